import {
  checkOptions,
  escapeHtml,
  type Linkable,
  type Post,
  type RedirectsOptions,
  type RoutedPage,
  type Site,
  SiteError,
} from '../public/index.ts'
import { fault } from './faults.ts'
import { decodeUrl, isExternal, isHtmlFile } from './urls.ts'

/** The target is resolved after the routes, so the order of calls does not matter. */
export function addRedirect(site: Site, from: string, to: Linkable): void {
  // Made now, so that a fault found later can still name this line of routes.ts.
  const origin = new Error()
  site.afterRoutes(() => {
    try {
      routeFrom(site, from, to)
    } catch (error) {
      throw error instanceof SiteError ? Object.assign(error, { stack: origin.stack }) : error
    }
  })
}

export function addRedirects(site: Site, options: RedirectsOptions = {}): void {
  checkOptions('site.redirects', options, ['netlify', 'nginx'])
  const { netlify, nginx } = options
  site.afterRoutes(() => {
    for (const page of site.routes) {
      const post = page.item as Post | undefined
      if (post?.source !== undefined && post.meta !== undefined && post.url === page.url) followKeys(site, post, page)
    }
  })
  const list = (path: string, write: (pages: RoutedPage[]) => string): void =>
    site.route({ urlPattern: () => path, template: () => write(site.routes.filter((page) => page.redirectTo)) })
  if (netlify) list('_redirects', netlifyRules)
  if (nginx) list(nginx === true ? 'redirects.map' : nginx, nginxMap)
}

function followKeys(site: Site, post: Post, page: RoutedPage): void {
  const forKey = (key: string, add: (value: unknown) => void): void => {
    try {
      if (post[key] !== undefined) add(post[key])
    } catch (error) {
      if (!(error instanceof SiteError)) throw error
      throw new SiteError(error.problems.map((problem) => ({ ...site.placeOf(post, key), ...problem })))
    }
  }
  const [elsewhere] = [post.redirectTo ?? []].flat().map(String)
  if (elsewhere) forKey('redirect_to', () => route(site, page.path, elsewhere, 'replace'))
  for (const key of ['aliases', 'redirect_from']) {
    forKey(key, (aliases) => {
      for (const alias of aliasesIn(aliases)) routeFrom(site, alias, elsewhere ?? post, post)
    })
  }
}

function routeFrom(site: Site, from: string, to: Linkable, post?: Post): void {
  if (isExternal(from))
    throw fault(`A redirect cannot start at "${from}".`, 'Give a path on this site, such as /old/page/.')
  if (from.includes('?')) {
    site.warn(`No redirect was written for "${from}": files cannot tell queries apart. Add a rule to the server.`, post)
    return
  }
  const path = decodeUrl(from.replace(/#.*/s, ''))
  if (/(^|\/)\.\.(\/|$)|\/\.(\/|$)|[\\\p{Cc}]/u.test(path)) {
    const message = `The URL ${JSON.stringify(path)} would lead out of the output folder, or is no file name.`
    throw fault(message, 'Write it without "..", "\\" or control characters.')
  }
  // A folder with an index is the one form that every host serves without an extension.
  route(site, /\.[a-z][a-z\d]*$/i.test(path) ? path : `${path}/`, to, 'warn', post)
}

function route(site: Site, path: string, to: Linkable, ifTaken: 'warn' | 'replace', post?: Post): void {
  const url = site.urlFor(to)
  if (isExternal(url) && !/^(https?:)?\/\//i.test(url))
    throw fault(`A redirect cannot lead to "${url}".`, 'Give a path, or an address that starts with https://.')
  const redirectTo = url.replace(/[^!#-&(-;=?-[\]_a-z~]/gu, (mark) => (mark === "'" ? '%27' : encodeURIComponent(mark)))
  const template = (): string => redirectPage(site.urlFor(redirectTo), site.absoluteUrl(redirectTo))
  const contentType = isHtmlFile(path) || path.endsWith('/') ? undefined : 'text/html'
  site.route({ urlPattern: () => path, data: post, template, redirectTo, ifTaken, contentType })
}

/** A list, or one text in which spaces or commas separate the paths and `+` is a space. */
function aliasesIn(value: unknown): string[] {
  if (Array.isArray(value)) return value.filter((alias) => alias !== null).map(String)
  return String(value ?? '')
    .split(/[\s,]+/)
    .filter(Boolean)
    .map((alias) => alias.replaceAll('+', ' '))
}

function redirectPage(link: string, canonical: string): string {
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<title>Moved</title>
<link rel="canonical" href="${escapeHtml(canonical)}">
<meta http-equiv="refresh" content="0; url=${escapeHtml(link)}">
<main><h1>Moved</h1><p>This page is now at <a href="${escapeHtml(link)}">${escapeHtml(canonical)}</a>.</p></main>
</html>
`
}

/** Each rule is forced, since the page that stands in for it would otherwise win. */
function netlifyRules(pages: RoutedPage[]): string {
  return pages.map(({ url, redirectTo }) => `${url.replaceAll('*', '%2A')} ${redirectTo} 301!\n`).join('')
}

/** Keys are matched against `$uri`, which is decoded, with and without a final slash. */
function nginxMap(pages: RoutedPage[]): string {
  const quote = (text: string): string => `"${text.replace(/["\\]/g, '\\$&')}"`
  return pages
    .flatMap(({ url, redirectTo = '' }) => {
      const keys = new Set([url, url.replace(/(?<=.)\/$/, '')])
      return Array.from(keys, (key) => `${quote(decodeUrl(key))} ${quote(redirectTo.replaceAll('$', '%24'))};\n`)
    })
    .join('')
}
