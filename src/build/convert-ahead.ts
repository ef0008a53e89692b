import { availableParallelism } from 'node:os'
import { join } from 'node:path'
import { setImmediate } from 'node:timers/promises'
import { loadPackage } from '../base/lazy.ts'
import { packageRoot } from '../base/package.ts'
import type { Converted } from '../markup/markdown.ts'
import type { Batch } from '../markup/markdown-worker.ts'
import type { Body, Markup } from '../markup/markup.ts'
import type { Page } from '../routing/page.ts'
import type { Workshop } from '../site/workshop.ts'

/** Starting a thread costs about as much as converting this many bytes. */
const BYTES_A_THREAD = 600_000
const BATCH_BYTES = 128_000
const BATCHES_IN_HAND = 4

interface Job {
  bodies: Body[]
  /** Set once a thread has it. */
  result?: Promise<void>
  done?: boolean
}

/**
 * Converts bodies on other threads, ahead of the pages that print them. This only fills the cache: a body that is not
 * there in time, or that failed, is converted where it is read.
 */
export class ConvertAhead {
  readonly #markup: Markup
  readonly #pool: import('tinypool').Tinypool
  readonly #jobsBySource: Map<string, Job>
  readonly #waiting: Job[]

  private constructor(markup: Markup, jobsBySource: Map<string, Job>, threads: number) {
    this.#markup = markup
    this.#jobsBySource = jobsBySource
    this.#waiting = [...new Set(jobsBySource.values())]
    this.#pool = new (loadPackage<typeof import('tinypool')>('tinypool').Tinypool)({
      filename: join(packageRoot, 'dist', 'markdown-worker.js'),
      minThreads: threads,
      maxThreads: threads,
      concurrentTasksPerWorker: BATCHES_IN_HAND,
    })
    for (let count = 0; count < threads * BATCHES_IN_HAND; count++) this.#dispatch()
  }

  /** Nothing if there is too little to do. A site's Markdown extensions are closures, which no other thread can run. */
  static start({ markup, bodies, tree, sources, index, options }: Workshop, pages: Page[]): ConvertAhead | undefined {
    if (markup.hasExtensions) return undefined
    const jobs = new Map<string, Job>()
    let job: Job = { bodies: [] }
    let bytes = 0
    for (const { source = '' } of pages) {
      // A post that was indexed before was converted then, unless the cache is gone.
      if (markup.cache.exists() && index.entries.get(source) === options.memory.entries.get(source)) continue
      const post = jobs.has(source) ? undefined : tree().posts.get(source)
      const body = post && bodies.plainBody(post)
      if (!body || markup.cache.has(markup.keyOf(body) ?? '')) continue
      job.bodies.push(body)
      jobs.set(source, job)
      const before = Math.floor(bytes / BATCH_BYTES)
      bytes += sources.sizeOf(source)
      if (Math.floor(bytes / BATCH_BYTES) > before) job = { bodies: [] }
    }
    const threads = Math.min(availableParallelism() - 1, Math.floor(bytes / BYTES_A_THREAD), 7)
    return threads > 0 ? new ConvertAhead(markup, jobs, threads) : undefined
  }

  /** Resolves when a page's own body is ready. Meanwhile, this thread takes a share of the work. */
  async before({ source = '' }: Page): Promise<void> {
    const job = this.#jobsBySource.get(source)
    while (job && !job.done) {
      await setImmediate()
      if (job.done) return
      const own = this.#waiting.shift()
      if (own) this.#convertHere(own)
      else await job.result
    }
  }

  async stop(): Promise<void> {
    this.#waiting.length = 0
    await this.#pool.destroy()
  }

  #dispatch(): void {
    const job = this.#waiting.shift()
    if (job) job.result = this.#convertThere(job)
  }

  async #convertThere(job: Job): Promise<void> {
    try {
      const batch: Batch = {
        smart: this.#markup.smart,
        bodies: job.bodies.map((body) => ({ source: body.source(), format: body.format })),
      }
      const results: (Converted | undefined)[] = await this.#pool.run(batch)
      for (const [index, body] of job.bodies.entries()) if (results[index]) this.#markup.accept(body, results[index])
      this.#dispatch()
    } catch {
      // The page that reads the body meets the same fault, and reports it.
    }
    job.done = true
  }

  #convertHere(job: Job): void {
    try {
      for (const body of job.bodies) this.#markup.html(body)
    } catch {
      // As above.
    }
    job.done = true
  }
}
