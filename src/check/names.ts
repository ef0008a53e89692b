import type { EngineFile } from '../api/index.ts'
import { remember } from '../base/lazy.ts'
import { looseKey, memberNames } from '../base/names.ts'
import { suggest } from '../base/suggest.ts'
import { isObject } from '../base/values.ts'
import { NEWER_CATEGORY_MEMBERS } from '../content/category.ts'
import { splitAddress } from '../content/languages.ts'
import { namesOf } from '../content/members.ts'
import { NEWER_POST_MEMBERS } from '../content/post.ts'
import type { Page } from '../routing/page.ts'
import type { OpenSite } from '../site/open.ts'
import type { Read } from '../tracking/tracker.ts'
import { entityOf } from '../tracking/view.ts'
import { type PrintedName, printedNames } from './printed-names.ts'
import type { CheckProblem } from './result.ts'
import { postsByFile, proseOf, sourceText } from './source-text.ts'

/** The members of posts, pagers, categories, tags and archives. They are no typos, even in a site that has none yet. */
export const CONTENT_NAMES =
  `title heading slug dataId source date updated lastModified category parent parents tags flags libs unpublished url
  prevPost nextPost meta content raw excerpt summary toc readingTime posts number totalPosts pages prevPage nextPage tag
  name displayName allPosts subs index year month years months`.split(/\s+/)

const NEWER_NAMES = [...namesOf(NEWER_POST_MEMBERS), ...namesOf(NEWER_CATEGORY_MEMBERS)]

/** What engines supply after a look-up has come back empty. */
const ENGINE_NAMES = new Set(['it', 'capture', 'output', 'yield'])

type Kind = 'bare' | 'config' | 'member'

/**
 * Finds typos in templates. A name is one if the template prints it unguarded, rendering found it absent, and nothing
 * in the site defines it.
 */
export class NameCheck {
  /** Every name that something defines, by its loose key. */
  readonly #defined = new Map([...CONTENT_NAMES, ...NEWER_NAMES].map((name) => [looseKey(name), name]))
  /** For each file, the pages on which each `kind key` was absent. */
  readonly #absent = new Map<string, Map<string, string[]>>()
  /** The bare names that each file has looked up for the page at hand, and whether they were found. */
  #lookups = new Map<string, Map<string, boolean>>()

  readonly noteLookup = (name: string, file: EngineFile, found: boolean): void => {
    remember(this.#lookups, file.path, () => new Map()).set(name, found)
    if (found) this.#define(name)
  }

  visit(page: Page, reads: Read[]): void {
    const lookups = this.#lookups
    this.#lookups = new Map()
    const item = entityOf(page.item)
    if (!item && isObject(page.item) && !Array.isArray(page.item)) memberNames(page.item).forEach(this.#define)

    // Looking up a bare name reads the item too, which says nothing about `something.name`.
    const bare = new Set([...lookups.values()].flatMap((names) => Array.from(names.keys(), looseKey)))
    const members = reads
      .filter(({ address, member, signature }) => !signature && !(address === item?.address && bare.has(member)))
      .map(({ address, member }) => `${splitAddress(address)[0] === 'config' ? 'config' : 'member'} ${member}`)
    for (const [file, names] of lookups) {
      const absent = remember(this.#absent, file, () => new Map())
      const missed = [...names].filter(([, found]) => !found).map(([name]) => `bare ${looseKey(name)}`)
      for (const key of new Set([...missed, ...members])) remember(absent, key, () => []).push(page.path)
    }
  }

  /** Forgets the look-ups of a page that failed. */
  skip(): void {
    this.#lookups.clear()
  }

  problems(site: Pick<OpenSite, 'sources' | 'content' | 'languages' | 'helperNames'>): CheckProblem[] {
    const posts = postsByFile(site)
    for (const post of posts.values()) Object.keys(post.entry.fields).forEach(this.#define)
    for (const category of site.content.allCategories()) category.meta.keys().forEach(this.#define)
    site.helperNames().forEach(this.#define)
    const configKeys = site.languages.all.flatMap(({ config }) => config.keys())

    return [...this.#absent].flatMap(([file, absent]) => {
      const post = posts.get(file)
      const text = post ? proseOf(site, post) : sourceText(site, file)
      const printed = printedNames(text, { dashPrints: /\.ejs(\.|$)/i.test(file) })
      const distinct = new Map(printed.map((use) => [`${use.line} ${use.written}`, use]))
      return [...distinct.values()].flatMap((use) => {
        const kind = kindOf(use)
        const pages = absent.get(`${kind} ${looseKey(use.name)}`)
        // Params come from a queued job, which a check has none of.
        return pages && use.owner !== 'params' && !this.#isDefined(use.name, kind, configKeys)
          ? [this.#describe(use, file, pages, configKeys)]
          : []
      })
    })
  }

  readonly #define = (name: string): void => {
    remember(this.#defined, looseKey(name), () => name)
  }

  #isDefined(name: string, kind: Kind, configKeys: string[]): boolean {
    if (kind === 'config') return configKeys.some((key) => looseKey(key) === looseKey(name))
    return this.#defined.has(looseKey(name)) || (kind === 'bare' && (ENGINE_NAMES.has(name) || name in globalThis))
  }

  #describe(use: PrintedName, file: string, pages: string[], configKeys: string[]): CheckProblem {
    const { name, written, line } = use
    const isConfig = kindOf(use) === 'config'
    const otherwise = 'Define it, or give it a fallback if it is meant to be optional.'
    return {
      kind: 'name',
      file,
      line,
      message: `"${written}" is printed, but ${isConfig ? 'the config does not define' : 'no page defines'} it.`,
      remedy: suggest(name, isConfig ? configKeys : this.#defined.values(), otherwise),
      pages,
    }
  }
}

function kindOf({ owner }: PrintedName): Kind {
  if (owner === undefined || owner === 'it') return 'bare'
  return owner === 'config' ? 'config' : 'member'
}
