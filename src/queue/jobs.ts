import { join } from 'node:path'
import { type Problem, problemsOf, UsageError } from '../base/errors.ts'
import { readIfPresent } from '../base/files.ts'
import { digest } from '../base/hash.ts'
import { SOURCE_FOLDER } from '../base/paths.ts'
import { presentable } from '../site/presentable.ts'
import { LOCK_FILES } from '../sources/packages.ts'
import { isGone } from './absence.ts'
import { BatchRenderer } from './batch-renderer.ts'
import { answer } from './call.ts'
import type { Connection, Lane } from './connection.ts'
import { awaited, batchJob, pushJob, type Reply } from './messages.ts'
import { refusal } from './open-for-plan.ts'
import { updateCached } from './page-cache.ts'
import { type Checkout, PushRenderer } from './push-renderer.ts'

/** What became of one job. */
export interface JobReport {
  /** A job from `push`, or a batch of a build's pages. */
  kind: 'push' | 'batch'
  /** How many pages were rendered. */
  rendered: number
  /** Why it failed. Empty if it did not. */
  problems: Problem[]
  warnings: Problem[]
}

interface Done extends Pick<JobReport, 'rendered' | 'warnings'> {
  result: Reply['result']
}

/** What a worker does with the data of a job: checks it, does the work, and tells the caller. */
export class Jobs {
  readonly #root: string
  readonly #connection: Connection
  readonly #pushes: PushRenderer
  readonly #batches: BatchRenderer
  readonly #packages: string

  constructor(checkout: Checkout, connection: Connection) {
    this.#root = checkout.root
    this.#connection = connection
    this.#pushes = new PushRenderer(checkout)
    this.#batches = new BatchRenderer(checkout.root, connection)
    this.#packages = this.#digestPackages()
  }

  /** Gives nothing for a job that is best left to another worker. Rejects only if the caller could not be told. */
  async run(lane: Lane, data: unknown): Promise<JobReport | undefined> {
    let done: Done
    try {
      if (isGone(this.#root)) throw refusal(this.#root, 'its folder is gone.', 'Put it back, or stop the worker.')
      // Node keeps the packages that it has loaded, so pages would be made by the old ones and recorded as the new.
      if (this.#digestPackages() !== this.#packages)
        throw refusal(this.#root, "the site's packages have changed since it started.", 'Restart it.')
      done = await (lane === 'pushes' ? this.#push(data) : this.#batch(data))
    } catch (error) {
      return (await this.#isForAnother(data)) ? undefined : this.fail(lane, data, error)
    }
    await this.#reply(data, { result: done.result })
    return { kind: kindOf(lane), rendered: done.rendered, problems: [], warnings: done.warnings }
  }

  async fail(lane: Lane, data: unknown, error: unknown): Promise<JobReport> {
    const misuse = error instanceof UsageError ? error.message : undefined
    const problems = misuse ? [{ message: misuse }] : problemsOf(presentable(error, this.#root))
    await this.#reply(data, { problems, misuse })
    return { kind: kindOf(lane), rendered: 0, problems, warnings: [] }
  }

  close(): void {
    this.#batches.close()
  }

  /** The last worker keeps a job that someone waits for, so as to say why it cannot be done. */
  async #isForAnother(data: unknown): Promise<boolean> {
    return isGone(this.#root) && !(awaited(data) && (await this.#connection.isLastWorker()))
  }

  async #push(data: unknown): Promise<Done> {
    if (!pushJob(data) || data.paths?.length === 0 || (data.ttl ?? 1) < 1) throw this.#unreadable()
    const { named, count, warnings } = await this.#pushes.run(data)
    await updateCached(this.#connection, data, named)
    const pages = data.returns ? [...named.values()].flatMap((it) => Object.entries(it)) : []
    return { result: Object.fromEntries(pages), rendered: count, warnings }
  }

  async #batch(data: unknown): Promise<Done> {
    if (!batchJob(data)) throw this.#unreadable()
    const result = await this.#batches.run(data)
    return { result, rendered: result.pages.length, warnings: [] }
  }

  async #reply(data: unknown, reply: Partial<Reply>): Promise<void> {
    if (awaited(data)) await answer(this.#connection, data.call, { ...reply, number: data.number })
  }

  #unreadable(): Error {
    return refusal(this.#root, 'it is not one that it can read.', 'Run the same version of plainsite everywhere.')
  }

  #digestPackages(): string {
    const files = ['', SOURCE_FOLDER].flatMap((home) => LOCK_FILES.map((name) => join(this.#root, home, name)))
    return files.map((file) => digest(readIfPresent(file) ?? '')).join()
  }
}

const kindOf = (lane: Lane): JobReport['kind'] => (lane === 'pushes' ? 'push' : 'batch')
