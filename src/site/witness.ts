import { atTime } from '../base/date.ts'
import { normalName } from '../base/names.ts'
import type { Entry, EntrySource } from '../content/entry.ts'
import type { PostEntity } from '../content/post.ts'
import { stillHolds } from '../sources/walk.ts'
import { STEADY_GLOBALS } from '../tracking/built-ins.ts'
import type { OpenSite } from './open.ts'

/** Steady enough for a template, but these can tell the time, or show that the code has run. */
const TELLING_GLOBALS = new Set(['Date', 'Intl', 'console'])
/** `plainsite` itself is not one, since it can run programs. */
const HARMLESS_PACKAGE = /^(plainsite\/jsx-(dev-)?runtime|(node:)?path(\/posix)?)$/

type WitnessedSite = Pick<OpenSite, 'sources' | 'code' | 'content' | 'settings' | 'now'>

/**
 * Sees what one opening's setup depends on. Code that reaches only the site, and never looked at a post's body, does
 * the same whatever that body is and whenever it runs. So it can run before a save, and serve for after it.
 */
export class Witness {
  /** Whether the setup used nothing but the site, so that running it again can neither differ nor be noticed. */
  isRepeatable = true
  #watched: WitnessedSite | undefined
  readonly #consulted = new Set<string>()
  readonly #indexed = new Map<string, Omit<EntrySource, 'text'>>()

  /** It goes on after the setup, which may have left work running, until it is told to stop. */
  watch(site: WitnessedSite): void {
    const { sources, code, content } = site
    const { packages, loadsLate } = code.compiled
    this.isRepeatable = !loadsLate && packages.every((name) => HARMLESS_PACKAGE.test(name))
    if (!this.isRepeatable) return
    this.#watched = site
    code.scope = new Proxy({}, { has: (_, name) => this.#noteGlobal(String(name)) })
    sources.onAsked = (file) => this.#consulted.add(file)
    content.context.index.onAsked = (source) => {
      const { name, format } = this.#indexed.get(source.file) ?? source
      if (name !== source.name || format !== source.format) this.#consulted.add(source.file)
      this.#indexed.set(source.file, source)
    }
  }

  stop(): void {
    if (!this.#watched) return
    this.#watched.sources.onAsked = undefined
    this.#watched.content.context.index.onAsked = undefined
    this.#watched = undefined
  }

  /** For the site's time, and for a template or an engine, whose own ways to the world are not watched. */
  noteUnseen(): void {
    if (this.#watched) this.isRepeatable = false
  }

  /**
   * Makes a site that has rendered nothing into the one that opening it now would give, if only the bodies of posts
   * have changed. If this says no, or throws, the site is of no more use.
   */
  bringUpToDate(site: WitnessedSite, touched: readonly string[]): boolean {
    const { sources, content, settings, now } = site
    const time = Date.now()
    this.stop()
    if (!this.isRepeatable || !stillHolds(sources.root, { listing: sources.listing, touched })) return false
    if (time < now[0] || content.allPosts().some((post) => hasMomentBetween(post, now[0], time))) return false
    Object.assign(now, atTime(time, settings.timezone))
    return touched.map(normalName).every((file) => !sources.listing.files.has(file) || this.#takeBody(site, file))
  }

  #takeBody({ sources, content }: WitnessedSite, file: string): boolean {
    const { index } = content.context
    const source = this.#indexed.get(file)
    if (!source || this.#consulted.has(file)) return false
    const before = index.entryFor(source)
    sources.renew(file)
    const after = index.entryFor(source)
    if (withoutBody(before) !== withoutBody(after)) return false
    for (const post of content.postsFrom(file)) post.entry = Object.assign({}, post.entry, { body: after.body })
    return true
  }

  /** Always false, so that the code finds the global itself. */
  #noteGlobal(name: string): false {
    if (this.#watched && (!STEADY_GLOBALS.has(name) || TELLING_GLOBALS.has(name))) this.isRepeatable = false
    return false
  }
}

const withoutBody = (entry: Entry): string => JSON.stringify({ ...entry, body: '' })

/** Whether a post has come due, or a warning about it has come to apply or ceased to. */
function hasMomentBetween({ entry: { date, notices } }: PostEntity, start: number, end: number): boolean {
  const isBetween = (time = Number.NaN): boolean => start < time && time <= end
  return isBetween(date?.[0]) || (notices?.some(({ from, until }) => isBetween(from) || isBetween(until)) ?? false)
}
