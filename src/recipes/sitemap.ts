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
const xmlns = 'http://www.sitemaps.org/schemas/sitemap/0.9'

const ERROR_PAGE = /^(404|500)(\/index)?\.html$/

export function addSitemap(site: Site, options: SitemapOptions = {}): void {
  checkOptions('A sitemap', options, ['url'])
  const { url = 'sitemap.xml' } = options
  warnWithoutHost(site)
  // The lines are one text, so that finding the sitemap fresh is one comparison however many pages it lists.
  const add = (path: string, lines: string[], template: typeof urlset): void =>
    site.route({ urlPattern: () => path, data: { lines: lines.join('\n') }, template, pure: true })

  // Asked for twice over, so that it comes after the pages that other late callbacks add.
  site.afterRoutes(() =>
    site.afterRoutes(() => {
      const lines = site.routes.filter(isListed).map(lineFor)
      if (lines.length <= MOST_URLS) return add(url, lines, urlset)
      const parts = Array.from({ length: Math.ceil(lines.length / MOST_URLS) }, (_, index) => {
        const path = `${url.replace(/\.\w+$/, '')}-${index + 1}.xml`
        add(path, lines.slice(index * MOST_URLS, (index + 1) * MOST_URLS), urlset)
        return path
      })
      add(url, parts, sitemapIndex)
    }),
  )
}

function isListed({ path, redirectTo, item }: RoutedPage): boolean {
  return (
    isHtmlFile(path) && !redirectTo && !ERROR_PAGE.test(path) && (item as Partial<Post> | undefined)?.sitemap !== false
  )
}

/** A page's URL and, after a space, when it last changed. */
function lineFor({ url, item }: RoutedPage): string {
  const modified = (item as Partial<Post> | undefined)?.lastModified
  return typeof modified?.format === 'function' && modified.toJSON ? `${url} ${modified.toJSON()}` : url
}

function urlset({ lines }: { lines: string }, site: Site): string {
  // A routed URL is complete but for the host, which is therefore looked up once.
  const origin = URL.parse(site.absoluteUrl('/'))?.origin ?? ''
  const entries = (lines ? lines.split('\n') : []).map((line) => {
    const [url, modified] = line.split(' ')
    return `<url><loc>${escapeHtml(origin + url)}</loc>${element('lastmod', modified)}</url>`
  })
  return xmlDocument(element('urlset', entries, { xmlns }))
}

function sitemapIndex({ lines }: { lines: string }, site: Site): string {
  const entries = lines.split('\n').map((path) => element('sitemap', [element('loc', site.absoluteUrl(path))]))
  return xmlDocument(element('sitemapindex', entries, { xmlns }))
}
