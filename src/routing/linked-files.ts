import { extensionOf, isHtmlPath } from '../base/paths.ts'
import { findLinks, guessLinks, isExternal, splitLink } from '../markup/html-links.ts'
import { linksInScript, linksInText } from '../markup/text-links.ts'
import type { Page } from './page.ts'

/** Gives the request for the file at a link from the root or a whole URL, if one must be published for it. */
type RequestAt = (url: string) => string | undefined

/** A URL that may be of this site, and that names a file rather than a page. */
const FILE_URL = /^(?:https?:)?\/\/[^/]+\/.*\.(?!html?$)\w+$/i

export function formatOf({ path, contentType }: Page): 'html' | 'css' | undefined {
  if (isHtmlPath(path) || contentType?.startsWith('text/html')) return 'html'
  return extensionOf(path) === 'css' ? 'css' : undefined
}

export const isScript = ({ path }: Page): boolean => /\.m?js$/i.test(path)

/** Follows a link from the page at a URL. */
export function resolveLink(from: string, link: string): string {
  const resolved = URL.parse(link, `http://site${from}`)
  return resolved ? resolved.pathname + resolved.search + resolved.hash : link
}

/** The files that must be published for the links in a finished output to work. */
export function requestsIn(page: Page, text: string, requestAt: RequestAt): string[] {
  const requestsOf = (links: string[], from = page.url): string[] => {
    const requests: string[] = []
    for (const link of links) {
      const [path] = splitLink(link)
      if (!path || (isExternal(path) && !FILE_URL.test(path))) continue
      const request = requestAt(isExternal(path) || /^\/(?!.*\.\/)/.test(path) ? path : resolveLink(from, path))
      if (request) requests.push(request)
    }
    return requests
  }

  const format = formatOf(page)
  if (!format) return requestsOf(isScript(page) ? linksInScript(text) : linksInText(text))
  // Most pages link to no such file, and a guess is enough to tell.
  const guess = format === 'html' ? guessLinks(text) : undefined
  if (guess && requestsOf([...guess.links, ...guess.scripts.flatMap(linksInScript)]).length === 0) return []
  const { links, scripts } = findLinks(text, format)
  const base = links.find(({ tag }) => tag === 'base')
  const all = [...links.map(({ link }) => link), ...scripts.flatMap(linksInScript)]
  return requestsOf(all, base && resolveLink(page.url, base.link))
}
