// The files from which servers learn a site's redirects.
import type { RoutedPage } from '../public/index.ts'
import { decodeUrl } from './urls.ts'

export interface Wildcard {
  prefix: string
  redirectTo: string
}

type Page = Pick<RoutedPage, 'url' | 'redirectTo'>

/** `pages` are all of the site's, redirects or not. */
export type Rules = (pages: readonly Page[], wildcards: Wildcard[]) => string

/** The decoded paths at which a page is served: with and without a final slash. */
const pathsOf = ({ url }: Page): string[] => [url, url.replace(/(?<=.)\/$/, '')].map(decodeUrl)

function listing(pages: readonly Page[], wildcards: Wildcard[], status: string): string {
  const spelled = (url: string): string => url.replaceAll('*', '%2A')
  return [
    ...pages.flatMap(({ url, redirectTo }) => (redirectTo ? `${spelled(url)} ${redirectTo} ${status}\n` : [])),
    ...wildcards.map(({ prefix, redirectTo }) => `${spelled(prefix)}* ${redirectTo} ${status}\n`),
  ].join('')
}

/** Each rule is forced, since the page that stands in for it would otherwise win. */
export const netlifyRules: Rules = (pages, wildcards) => listing(pages, wildcards, '301!')

/** A rule always wins over a page here, and one that is forced is refused. */
export const cloudflareRules: Rules = (pages, wildcards) => listing(pages, wildcards, '301')

/** Keys are matched against `$uri`, which is decoded, with and without a final slash. */
export const nginxMap: Rules = (pages, wildcards) => {
  const quote = (text: string): string => `"${text.replace(/["\\]/g, '\\$&')}"`
  const line = (key: string, to: string): string => `${quote(key)} ${quote(to.replaceAll('$', '%24'))};\n`
  const starting = (path: string): string => `~^${path.replace(/[$()*+.?[\]^{|}]/g, '\\$&')}`
  const real = pages.flatMap((page) =>
    page.redirectTo ? [] : [...pathsOf(page), decodeUrl(page.url).replace(/\.html$/, '')],
  )
  const targets = new Map<string, string>()
  for (const page of pages) if (page.redirectTo) for (const path of pathsOf(page)) targets.set(path, page.redirectTo)

  // A plain key is found at once, and ignores case, so `/About` would send `/about` to itself. A pattern does neither.
  const spellings = new Map<string, number>()
  for (const path of [...real, ...targets.keys()].map((it) => it.toLowerCase()))
    spellings.set(path, (spellings.get(path) ?? 0) + 1)
  const isPlain = (key: string, to: string): boolean =>
    spellings.get(key.toLowerCase()) === 1 && decodeUrl(to.replace(/[?#].*/, '')).toLowerCase() !== key.toLowerCase()
  return [
    ...Array.from(targets, ([key, to]) => line(isPlain(key, to) ? key : `${starting(key)}$`, to)),
    ...wildcards.map(({ prefix, redirectTo }) => line(starting(decodeUrl(prefix)), redirectTo)),
  ].join('')
}
