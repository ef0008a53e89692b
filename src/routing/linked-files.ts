import { once } from '../base/lazy.ts'
import { extensionOf, isHtmlPath } from '../base/paths.ts'
import { findLinks, guessLinks, isExternal, splitLink } from '../markup/html-links.ts'
import { linksInScript, linksInText } from '../markup/text-links.ts'
import type { Page } from './page.ts'

export interface LinkedFiles {
  /** The request for the file at a link from the root or a whole URL, if one must be published for it. */
  requestAt(url: string): string | undefined
  /** The site's own host, in lower case. */
  host(): string | undefined
  /** Whether any such file is an `index.html`, to which a link that ends in `/` could lead. */
  hasIndexFiles(): boolean
}

/** A whole URL that names a file rather than a page. */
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
export function requestsIn(page: Page, text: string, files: LinkedFiles): string[] {
  // Most links are to a folder or another host. One look-up for each kind keeps them out of the page's record.
  const [host, hasIndexFiles] = [once(files.host), once(files.hasIndexFiles)]
  const mayBeFile = (path: string): boolean =>
    isExternal(path)
      ? FILE_URL.test(path) && URL.parse(path, 'http://site')?.host === host()
      : path !== '' && (!path.endsWith('/') || hasIndexFiles())
  const requestsOf = (links: string[], from = page.url): string[] => {
    const requests: string[] = []
    for (const link of links) {
      const [path] = splitLink(link)
      if (!mayBeFile(path)) continue
      const request = files.requestAt(isExternal(path) || /^\/(?!.*\.\/)/.test(path) ? path : resolveLink(from, path))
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
