// The files from which servers learn a site's redirects. Each server has its own idea of which URLs are the same, and a
// rule that also matched a real page could send its readers round for ever.
import type { RoutedPage } from '../public/index.ts'
import { decodeUrl } from './urls.ts'

export interface Wildcard {
  prefix: string
  redirectTo: string
}

/** `pages` are all of the site's, redirects or not. */
export type Rules = (pages: readonly RoutedPage[], wildcards: Wildcard[]) => string

const withoutSlash = (url: string): string => url.replace(/(?<=.)\/$/, '')

/** The decoded paths at which the real pages are served: with and without `.html`, or a final slash. */
function realPaths(pages: readonly RoutedPage[]): Set<string> {
  const urls = pages.flatMap(({ url, redirectTo }) => (redirectTo ? [] : decodeUrl(url)))
  return new Set(urls.flatMap((url) => [url, withoutSlash(url), url.replace(/\.html$/, '')]))
}

function listing(pages: readonly RoutedPage[], wildcards: Wildcard[], status: string): string {
  const spelled = (url: string): string => url.replaceAll('*', '%2A')
  return [
    ...pages.flatMap(({ url, redirectTo }) => (redirectTo ? `${spelled(url)} ${redirectTo} ${status}\n` : [])),
    ...wildcards.map(({ prefix, redirectTo }) => `${spelled(prefix)}* ${redirectTo} ${status}\n`),
  ].join('')
}

/** Each rule is forced, since the page that stands in for it would otherwise win. Netlify ignores a final slash. */
export const netlifyRules: Rules = (pages, wildcards) => {
  const real = realPaths(pages)
  const safe = pages.filter(({ url }) => !url.endsWith('/') || !real.has(decodeUrl(withoutSlash(url))))
  return listing(safe, wildcards, '301!')
}

/** A rule always wins over a page here, and one that is forced is refused. */
export const cloudflareRules: Rules = (pages, wildcards) => listing(pages, wildcards, '301')

/** Keys are matched against `$uri`, which is decoded, with and without a final slash. */
export const nginxMap: Rules = (pages, wildcards) => {
  const quote = (text: string): string => `"${text.replace(/["\\]/g, '\\$&')}"`
  const line = (key: string, to: string): string => `${quote(key)} ${quote(to.replaceAll('$', '%24'))};\n`
  const starting = (path: string): string => `~^${path.replace(/[$()*+.?[\]^{|}]/g, '\\$&')}`
  const real = realPaths(pages)
  const targets = new Map<string, string>()
  for (const { url, redirectTo } of pages)
    for (const key of [url, withoutSlash(url)].map(decodeUrl))
      if (redirectTo && !real.has(key)) targets.set(key, redirectTo)

  // A plain key is found at once, and ignores case. A pattern does neither, so it is kept for where case matters.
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
