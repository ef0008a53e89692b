/** What Hugo's config said about pages and their URLs. */
export interface Settings {
  /** By section or taxonomy, with `/` for pages at the top: `{ posts: '/:year/:month/:slug/' }`. */
  permalinks?: Record<string, string>
  /** The same for the page that lists a section, or the terms of a taxonomy. */
  listPermalinks?: Record<string, string>
  /** In place of both: the first whose `target` fits a page gives its `pattern`. */
  permalinkRules?: { pattern: string; target?: unknown }[]
  /** Front-matter keys whose values each get a page. */
  taxonomies?: string[]
  /** The sections that the home page lists. Default: the largest. */
  mainSections?: string[]
  pageSize?: number
  /** The `page` of `/page/2/`. */
  pagePath?: string
  /** `about.html` in place of `about/`, everywhere or in some sections. */
  uglyUrls?: boolean | string[]
  /** With `uglyUrls`, sections and taxonomies are folders all the same, as they are since Hugo 0.148. */
  prettyLists?: boolean
  /** A list that is named after its folder gets no capital. */
  plainTitles?: boolean
  keepCase?: boolean
  removeAccents?: boolean
  /** The keys that give each date, in order. By `:filename`, `2020-01-31-hello.md` has that day and the slug `hello`. */
  dates?: { date?: string[]; publishdate?: string[]; expirydate?: string[] }
  /** A page whose `sites.matrix` leaves this role or version out is not published. */
  edition?: { roles?: string; versions?: string }
  /** Publish the HTML documents in a page's bundle even if nothing links to them, as Hugo did before 0.123. */
  bundledHtml?: boolean
  /** Publish a page even after its `expiryDate`, or before its `publishDate`. */
  buildExpired?: boolean
  buildFuture?: boolean
  cascade?: unknown
}

/** Hugo reads keys in any case. */
export function at(value: unknown, ...keys: string[]): unknown {
  return keys.reduce((object, key) => {
    if (typeof object !== 'object' || object === null) return undefined
    const name = Object.keys(object).find((it) => it.toLowerCase() === key.toLowerCase())
    return (object as Record<string, unknown>)[name ?? key] ?? undefined
  }, value)
}

export const textsOf = (value: unknown): string[] => [value ?? []].flat().flatMap((it) => String(it ?? '').trim() || [])

export const folderOf = (path: string): string => path.replace(/\/?[^/]*$/, '')

/** A path and the folders above it, nearest first. The last is the empty one. */
export const upFrom = (path: string): string[] => (path ? [path, ...upFrom(folderOf(path))] : [''])
