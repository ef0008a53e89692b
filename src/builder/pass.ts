import { availableParallelism } from 'node:os'
import { resolve } from 'node:path'
import { setImmediate } from 'node:timers/promises'
import { fault, type Problem, SiteError } from '../base/errors.ts'
import { blobId } from '../base/hash.ts'
import { remember } from '../base/lazy.ts'
import { limitTo } from '../base/limit.ts'
import { compareText } from '../base/names.ts'
import type { ReadyFile } from '../render/copies.ts'
import type { Rendering } from '../render/rendering.ts'
import type { Page } from '../routing/page.ts'
import { describeClash, RouteTable } from '../routing/table.ts'
import type { OpenSite } from '../site/open.ts'
import { isWritablePath } from './destination.ts'
import { atMention } from './mentions.ts'

export type { ReadyFile }

/** What a command does with the outputs: write them, compare them, check them, serve them or send them. */
export interface Sink {
  /** Whether to make an output at all. */
  wants?(page: Page): boolean | Promise<boolean>
  /** Is offered each page first. If the page need not be rendered, this gives the files that it requests. */
  reuse?(rendering: Rendering): Iterable<string> | undefined
  takePage(bytes: Buffer, rendering: Rendering): void
  /** Is offered each derived file that is cached. True if it has those bytes already. */
  keeps?(page: Page, id: string): boolean
  takeFile?(page: Page, file: ReadyFile): void
  failed?(page: Page): void
}

export interface PassOptions {
  /** The output folder, if it is not the config's. */
  dest?: string
  onProgress?(done: number, total: number): void
}

export type PassSite = Pick<OpenSite, 'settings' | 'sources' | 'code' | 'table' | 'onDemand' | 'renderer'>

/** How long a pass may keep timers and sockets waiting, in seconds. A queued job's lock is renewed by a timer. */
const LONGEST_TURN = 0.015

/** The one way from a site to its outputs. Whatever one command refuses, all do. */
export class Pass {
  /** The faults met by `visitAll`. */
  readonly problems: Problem[] = []
  /** The outputs that the pages so far have requested. */
  readonly requested: RouteTable
  readonly #site: PassSite
  readonly #sink: Sink
  readonly #isSiteRoot: boolean
  readonly #onProgress: PassOptions['onProgress']
  /** For each request, its clash with another output, if it has one. */
  readonly #clashes = new Map<string, Problem | undefined>()
  readonly #askers = new Map<string, Page | undefined>()
  /** Reads are recorded for the page at hand, so there can be only one. */
  readonly #oneAtATime = limitTo(1)
  readonly #pool = limitTo(availableParallelism())
  #done = 0
  #total = 0
  #turnEnds = 0

  constructor(site: PassSite, sink: Sink, { dest, onProgress }: PassOptions = {}) {
    const { root } = site.sources
    this.#site = site
    this.#sink = sink
    this.#isSiteRoot = resolve(root, dest ?? site.settings.dest) === root
    this.#onProgress = onProgress
    this.requested = new RouteTable(site.table.base)
    this.problems.push(...this.#noteRequests(site.renderer.takeRequests(), undefined))
  }

  /** Visits every routed output, and then every requested one. */
  async run(): Promise<void> {
    await this.visitAll(this.#site.table.pages)
    // A requested stylesheet may request more.
    for (let seen = 0, all = this.requested.pages; seen < all.length; seen = all.length, all = this.requested.pages)
      await this.visitAll(all.slice(seen).sort((a, b) => compareText(a.path, b.path)))
    this.#onProgress?.(this.#total, this.#total)
  }

  /** Visits outputs in order, and derived files several at a time. Faults are collected, so that one run shows all. */
  async visitAll(pages: readonly Page[], until?: () => boolean): Promise<void> {
    this.#total += pages.length
    this.#onProgress?.(this.#done, this.#total)
    const deriving: Promise<void>[] = []
    for (const page of pages) {
      if (until?.()) break
      const visiting = this.visit(page).then(this.#count, (error) => this.#noteFault(error, page))
      if (page.maker.kind !== 'derived') await visiting
      // Its failure is met below. Until then it must not count as unhandled.
      else {
        deriving.push(visiting)
        visiting.catch(() => {})
      }
      if (process.uptime() < this.#turnEnds) continue
      await setImmediate()
      this.#turnEnds = process.uptime() + LONGEST_TURN
    }
    await Promise.all(deriving)
  }

  /** Throws, with the faults of all outputs, if any failed. */
  throwProblems(): void {
    if (this.problems.length) throw new SiteError(this.problems)
  }

  /** Makes one output and hands it to the sink, or rejects with its fault. Calls may overlap. */
  visit(page: Page): Promise<void> {
    const { maker } = page
    const request = maker.kind === 'derived' ? maker.request : undefined
    const visiting = request ? this.#pool(() => this.#derive(page, request)) : this.#oneAtATime(() => this.#make(page))
    return visiting.catch((error) => {
      throw atMention(error, this.#site.sources, request ? this.#askers.get(request) : page)
    })
  }

  async #make(page: Page): Promise<void> {
    const { renderer, code, onDemand } = this.#site
    const sink = this.#sink
    if (!isWritablePath(page.path, this.#isSiteRoot)) {
      const place = code.placeOf(page.origin) ?? { file: page.source }
      throw fault(`${page.path} would be written into a folder that is not output.`, 'Give it another URL.', place)
    }
    // Most pages have nothing to wait for, and even then an `await` has a cost.
    const wanted = sink.wants?.(page) ?? true
    if (wanted !== true && !(await wanted)) return
    if (page.maker.kind === 'copy') {
      onDemand.followLinks(page)
      this.#request(renderer.takeRequests(), page)
      const file = onDemand.copyOf(page)
      return sink.takeFile?.(page, file)
    }

    const begun = renderer.begin(page)
    const rendering = begun instanceof Promise ? await begun : begun
    const reused = sink.reuse?.(rendering)
    const bytes = reused ? undefined : await renderer.finish(rendering)
    this.#request([...(reused ?? rendering.recording.requests), ...renderer.takeRequests()], page)
    if (bytes) sink.takePage(bytes, rendering)
  }

  #request(requests: string[], asker: Page): void {
    const clashes = requests.length ? this.#noteRequests(requests, asker) : []
    if (clashes.length) throw new SiteError(clashes)
  }

  async #derive(page: Page, request: string): Promise<void> {
    const { onDemand } = this.#site
    const known = onDemand.knownId(request)
    if (known !== undefined && this.#sink.keeps?.(page, known)) return
    const bytes = await onDemand.bytes(request).catch((error: SiteError) => {
      const asker = this.#askers.get(request)
      throw asker && error.problems
        ? new SiteError(error.problems.map((it) => ({ ...it, pages: [asker.path] })))
        : error
    })
    this.#sink.takeFile?.(page, { id: blobId(bytes), size: bytes.length, bytes: () => bytes })
  }

  /** Gives the clashes of these requests with other outputs. */
  #noteRequests(requests: string[], asker: Page | undefined): Problem[] {
    const { table, onDemand, code } = this.#site
    const add = (request: string): Problem | undefined => {
      const page = onDemand.pageFor(request)
      const rival = table.rivalOf(page.path) ?? this.requested.rivalOf(page.path)
      this.#askers.set(request, asker)
      if (!rival) return void this.requested.add(page)
      // Sources with one name and the same bytes have the same derived file.
      const isSame = rival.maker.kind === 'derived' && page.maker.kind === 'derived'
      return isSame ? undefined : describeClash(rival, page, (origin) => code.placeOf(origin))
    }
    return requests.flatMap((request) => remember(this.#clashes, request, add) ?? [])
  }

  readonly #count = (): void => this.#onProgress?.(++this.#done, this.#total)

  #noteFault(error: unknown, page: Page): void {
    if (!(error instanceof SiteError)) throw error
    this.problems.push(...error.problems)
    this.#sink.failed?.(page)
    this.#count()
  }
}
