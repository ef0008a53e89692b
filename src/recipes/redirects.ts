import type { Linkable, Post, RedirectsOptions, RoutedPage, Site } from '../api/index.ts'
import { fault, type Place, problemsOf, SiteError } from '../base/errors.ts'
import { escapeHtml } from '../base/escape.ts'
import { decodePath, isHtmlPath } from '../base/paths.ts'
import { checkOptions } from '../base/suggest.ts'
import { isExternal, splitLink } from '../markup/html-links.ts'
import { endsInExtension, locate } from '../routing/pattern.ts'

/** `site.redirect` and `site.redirects`. Targets are resolved after the routes, so the order of calls does not matter. */
export class Redirects {
  readonly #site: Site
  readonly #placeOfKey: (post: Post, key: string) => Place

  constructor(site: Site, placeOfKey: (post: Post, key: string) => Place) {
    this.#site = site
    this.#placeOfKey = placeOfKey
  }

  add(from: string, to: Linkable): void {
    // Made now, so that a fault found later can still name this line of routes.ts.
    const origin = new Error()
    this.#site.afterRoutes(() => {
      try {
        this.#routeFrom(from, to)
      } catch (error) {
        throw error instanceof SiteError ? Object.assign(error, { stack: origin.stack }) : error
      }
    })
  }

  addFromFrontMatter(options: RedirectsOptions = {}): void {
    checkOptions('site.redirects', options, ['netlify', 'nginx'])
    const { netlify, nginx } = options
    const site = this.#site
    site.afterRoutes(() => {
      for (const page of site.routes) {
        const post = page.item as Post | undefined
        if (post?.source === undefined || post.meta === undefined || post.url !== page.url) continue
        this.#addFor(post, page)
      }
    })
    const list = (path: string, write: (pages: RoutedPage[]) => string): void =>
      site.route(
        () => path,
        {},
        () => write(site.routes.filter((page) => page.redirectTo)),
      )
    if (netlify) list('_redirects', netlifyRules)
    if (nginx) list(nginx === true ? 'redirects.map' : nginx, nginxMap)
  }

  #addFor(post: Post, page: RoutedPage): void {
    const forKey = (key: string, add: (value: unknown) => void): void => {
      try {
        if (post[key] !== undefined) add(post[key])
      } catch (error) {
        throw new SiteError(problemsOf(error, this.#placeOfKey(post, key)))
      }
    }
    const [elsewhere] = [post.redirectTo ?? []].flat().map(String)
    if (elsewhere) forKey('redirect_to', () => this.#route(page.path, elsewhere, 'replace'))
    for (const key of ['aliases', 'redirect_from']) {
      forKey(key, (aliases) => {
        for (const alias of aliasesIn(aliases)) this.#routeFrom(alias, elsewhere ?? post, post)
      })
    }
  }

  #routeFrom(from: string, to: Linkable, post?: Post): void {
    if (isExternal(from))
      throw fault(`A redirect cannot start at "${from}".`, 'Give a path on this site, such as /old/page/.')
    if (from.includes('?')) {
      this.#site.warn(
        `No redirect was written for "${from}": files cannot tell queries apart. Add a rule to the server.`,
        post,
      )
      return
    }
    const path = decodePath(splitLink(from)[0])
    // A folder with an index is the one form that every host serves without an extension.
    this.#route(locate(endsInExtension(path) ? path : `${path}/`, false).link || '/', to, 'warn', post)
  }

  #route(path: string, to: Linkable, ifTaken: 'warn' | 'replace', post?: Post): void {
    const site = this.#site
    const url = site.urlFor(to)
    if (isExternal(url) && !/^(https?:)?\/\//i.test(url)) {
      throw fault(`A redirect cannot lead to "${url}".`, 'Give a path, or an address that starts with https://.')
    }
    const redirectTo = url.replace(/[^!#-&(-;=?-[\]_a-z~]/gu, (mark) =>
      mark === "'" ? '%27' : encodeURIComponent(mark),
    )
    const template = (): string => redirectPage(site.urlFor(redirectTo), site.absoluteUrl(redirectTo))
    const contentType = isHtmlPath(path) || path.endsWith('/') ? undefined : 'text/html'
    site.route({ urlPattern: () => path, data: post, template, redirectTo, ifTaken, contentType })
  }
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
      return Array.from(keys, (key) => `${quote(decodePath(key))} ${quote(redirectTo.replaceAll('$', '%24'))};\n`)
    })
    .join('')
}
