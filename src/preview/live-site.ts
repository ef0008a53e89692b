import { setTimeout } from 'node:timers/promises'
import { type Problem, SiteError } from '../base/errors.ts'
import { type OpenSite, openSite } from '../site/open.ts'
import { loadSourceCache, type SourceCache } from '../site/source-cache.ts'
import { Witness } from '../site/witness.ts'
import { isSourceChanged } from '../sources/sources.ts'
import type { Listing } from '../sources/walk.ts'
import { asSiteError, keyOf } from './faults.ts'
import { Outputs } from './outputs.ts'
import { Spare } from './spare.ts'
import { type Touched, Watcher } from './watcher.ts'

export interface LiveSiteOptions {
  root: string
  /** A preview has drafts and future posts, and shows a fault where production keeps to the last sound site. */
  preview: boolean
  onChange?(): void
  onError?(error: SiteError): void
  onWarning?(warning: Problem): void
}

const MOST_ATTEMPTS = 5
/** How long an opening may hold up the next, in milliseconds. routes.ts may be awaiting what never comes. */
const PATIENCE = 2000

/** A site that is opened again, when next needed, after any of its inputs changed. */
export class LiveSite {
  readonly root: string
  readonly #options: LiveSiteOptions
  readonly #watcher: Watcher
  readonly #spare = new Spare()
  /** What has changed since the cache and the listing were taken. */
  readonly #changes: Touched[] = []
  #cache: SourceCache | undefined
  #listing: Listing | undefined
  /** In production, the last opening that had no fault. */
  #sound: Outputs | undefined
  #opening: Promise<Outputs | SiteError> | undefined
  /** Whoever waits for an opening that is overtaken gets the later one. */
  readonly #unsettled: ((opened: Outputs | SiteError) => void)[] = []
  #catchingUp: Promise<void> | undefined
  #openings = 0
  #staleAt = 0
  #isClosed = false
  readonly #toldFaults = new Set<string>()
  readonly #toldWarnings = new Set<string>()

  constructor(options: LiveSiteOptions) {
    this.root = options.root
    this.#options = options
    this.#watcher = new Watcher(options.root, {
      onChange: (changes) => {
        this.#invalidate(changes)
        options.onChange?.()
      },
      onWarning: (warning) => options.onWarning?.(warning),
    })
  }

  /** Does some work with the site as it is now. A fault is told once, and returned. */
  async use<Value>(work: (outputs: Outputs) => Promise<Value> | Value): Promise<Value | SiteError> {
    for (let attempt = 1; ; attempt++) {
      const opened = await this.#current()
      const outputs = opened instanceof Outputs ? opened : this.#sound
      try {
        if (!outputs) throw opened
        if (opened instanceof SiteError && !isSourceChanged(opened)) this.#tell(opened)
        return await work(outputs)
      } catch (error) {
        if (attempt === MOST_ATTEMPTS || !isSourceChanged(error)) return this.#tell(asSiteError(error, this.root))
        this.#invalidate('anything')
      } finally {
        this.#spare.postpone()
        for (const warning of outputs?.warnings() ?? []) this.#warn(warning)
      }
    }
  }

  /** Has the next use see every change on disk, even one that the system did not report. */
  audit(): void {
    this.#catchingUp = this.#watcher.catchUp()
  }

  close(): void {
    this.#isClosed = true
    this.#watcher.close()
    this.#spare.discard()
  }

  #invalidate(changes: Touched): void {
    this.#changes.push(changes)
    this.#staleAt = 0
  }

  async #current(): Promise<Outputs | SiteError> {
    await this.#catchingUp
    await this.#watcher.settled()
    if (!this.#opening || Date.now() >= this.#staleAt) {
      this.#staleAt = Number.POSITIVE_INFINITY
      // Only its end is passed on: the timer that it is raced with would keep a whole old site in memory.
      const opening = this.#open(this.#opening?.then(() => {}))
      this.#opening = new Promise((settle) => {
        this.#unsettled.push(settle)
        void opening.then((opened) => {
          for (const it of this.#unsettled.splice(0, this.#unsettled.indexOf(settle) + 1)) it(opened)
        })
      })
    }
    return this.#opening
  }

  async #open(previous: Promise<void> | undefined): Promise<Outputs | SiteError> {
    await Promise.race([previous, setTimeout(PATIENCE, undefined, { ref: false })])
    const { root, preview } = this.#options
    const turn = ++this.#openings
    const changes = [...this.#changes]
    try {
      this.#cache ??= loadSourceCache(root)
      const options = { root, cache: this.#cache, keepsDerived: true, preview, drafts: preview, future: preview }
      const listing = changes.includes('anything') ? undefined : this.#listing
      const since = listing && { listing, touched: changes.flat() }
      const site =
        this.#spare.take(since?.touched) ??
        (await openSite({ ...options, witness: preview ? new Witness() : undefined }, since))
      site.options.witness?.stop()
      site.close()
      const outputs = new Outputs(site)
      if (turn === this.#openings) this.#adopt(site, outputs, changes.length)
      return outputs
    } catch (thrown) {
      const error = asSiteError(thrown, root)
      this.#watcher.awaitFix(error.problems)
      return error
    }
  }

  #adopt(site: OpenSite, outputs: Outputs, changesSeen: number): void {
    const { sourceCache, sources, content } = site
    if (!this.#options.preview) this.#sound = outputs
    this.#cache = sourceCache()
    this.#listing = sources.listing
    this.#changes.splice(0, changesSeen)
    this.#toldFaults.clear()
    if (!this.#isClosed) this.#spare.follow(site)
    // A post that is held back until its date appears without any file changing.
    for (const { heldBack, entry } of content.tree().heldBack) {
      if (heldBack === 'future' && entry.date) this.#staleAt = Math.min(this.#staleAt, entry.date[0])
    }
  }

  #tell(error: SiteError): SiteError {
    const fresh = error.problems.filter((problem) => !this.#toldFaults.has(keyOf(problem)))
    for (const problem of fresh) this.#toldFaults.add(keyOf(problem))
    if (fresh.length) this.#options.onError?.(new SiteError(fresh))
    return error
  }

  #warn(warning: Problem): void {
    if (this.#toldWarnings.has(keyOf(warning))) return
    this.#toldWarnings.add(keyOf(warning))
    this.#options.onWarning?.(warning)
  }
}
