import {
  checkOptions,
  escapeHtml,
  type Post,
  type RoutedPage,
  type Site,
  type SitemapOptions,
} from '../public/index.ts'
import { warnWithoutHost } from './host.ts'
import { isHtmlFile } from './urls.ts'
import { element, xmlDocument } from './xml.ts'

/** The protocol's limit for one file. */
const MOST_URLS = 50_000
/** The protocol's 50 MB, less room for the tags around what the lines hold. */
const MOST_LETTERS = 10_000_000
const xmlns = 'http://www.sitemaps.org/schemas/sitemap/0.9'

const ERROR_PAGE = /^(404|500)(\/index)?\.html$/
const ERROR_URL = /^(404|500)(\/|\.html)?$/

export function addSitemap(site: Site, options: SitemapOptions = {}): void {
  checkOptions('A sitemap', options, ['url'])
  const { url = 'sitemap.xml' } = options
  warnWithoutHost(site)
  // The lines are one text, so that finding the sitemap fresh is one comparison however many pages it lists.
  const add = (path: string, lines: string[], template: typeof urlset, groups = ''): void =>
    site.route({ urlPattern: () => path, data: { lines: lines.join('\n'), groups }, template, pure: true })

  // Asked for twice over, so that it comes after the pages that other late callbacks add.
  site.afterRoutes(() =>
    site.afterRoutes(() => {
      const translations = new Translations()
      const lines = site.routes.filter(isListed).map((page) => lineFor(page) + translations.markOf(page))
      const groups = translations.lines.join('\n')
      const size = groups
        ? Math.min(MOST_URLS, Math.ceil(MOST_LETTERS / (longest(lines) + longest(translations.lines))))
        : MOST_URLS
      if (lines.length <= size) return add(url, lines, urlset, groups)
      const parts = Array.from({ length: Math.ceil(lines.length / size) }, (_, index) => {
        const path = `${url.replace(/\.\w+$/, '')}-${index + 1}.xml`
        add(path, lines.slice(index * size, (index + 1) * size), urlset, groups)
        return path
      })
      add(url, parts, sitemapIndex)
    }),
  )
}

const longest = (lines: string[]): number => lines.reduce((most, line) => Math.max(most, line.length), 1)

function isListed({ path, url, redirectTo, item, lang }: RoutedPage): boolean {
  const post = item as Partial<Post> | undefined
  const isErrorPage = ERROR_PAGE.test(path) || (lang && ERROR_URL.test(url.slice(lang.url.length)))
  return isHtmlFile(path) && !redirectTo && !isErrorPage && post?.sitemap !== false && !(lang && post?.isFallback)
}

/** A page's URL and, after a space, when it last changed. */
function lineFor({ url, item }: RoutedPage): string {
  const modified = (item as Partial<Post> | undefined)?.lastModified
  return typeof modified?.format === 'function' && modified.toJSON ? `${url} ${modified.toJSON()}` : url
}

/** The groups of pages that are translations of each other. Each is spelled once, as its languages and their URLs. */
class Translations {
  readonly lines: string[] = []
  readonly #marks = new Map<object, string>()

  /** A tab and the number of the page's group, if it is in one. */
  markOf({ alternates = [] }: RoutedPage): string {
    const first = alternates[0]
    if (!first || alternates.length === 1) return ''
    if (!this.#marks.has(first))
      this.#marks.set(first, `\t${this.lines.push(alternates.map((it) => `${it.lang} ${it.url}`).join(' ')) - 1}`)
    return this.#marks.get(first) as string
  }
}

function urlset({ lines, groups }: { lines: string; groups: string }, site: Site): string {
  // A routed URL is complete but for the host, which is therefore looked up once.
  const origin = URL.parse(site.absoluteUrl('/'))?.origin ?? ''
  const links = lines.includes('\t') ? groups.split('\n').map((group) => alternateLinks(origin, group)) : []
  const entries = (lines ? lines.split('\n') : []).map((line) => {
    const [own = '', group] = line.split('\t')
    const [url, modified] = own.split(' ')
    return `<url><loc>${escapeHtml(origin + url)}</loc>${element('lastmod', modified)}${links[Number(group)] ?? ''}</url>`
  })
  const xhtml = links.length ? 'http://www.w3.org/1999/xhtml' : undefined
  return xmlDocument(element('urlset', entries, { xmlns, 'xmlns:xhtml': xhtml }))
}

function alternateLinks(origin: string, alternates: string): string {
  const link = (_: string, code: string, url: string): string =>
    `<xhtml:link rel="alternate" hreflang="${code}" href="${escapeHtml(origin + url)}"/>`
  return `${alternates} x-default ${alternates.split(' ', 2)[1]}`.replace(/(\S+) (\S+) ?/g, link)
}

function sitemapIndex({ lines }: { lines: string }, site: Site): string {
  const entries = lines.split('\n').map((path) => element('sitemap', [element('loc', site.absoluteUrl(path))]))
  return xmlDocument(element('sitemapindex', entries, { xmlns }))
}
