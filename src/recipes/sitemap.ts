import type { Post, RoutedPage, Site, SitemapOptions } from '../api/index.ts'
import { xmlschema, ZonedDate } from '../base/date.ts'
import { escapeHtml } from '../base/escape.ts'
import { isHtmlPath, withoutExtension } from '../base/paths.ts'
import { checkOptions } from '../base/suggest.ts'
import { warnWithoutHost } from './host.ts'
import { element, xmlDocument } from './xml.ts'

/** The protocol's limit for one file. */
const MOST_URLS = 50_000
const xmlns = 'http://www.sitemaps.org/schemas/sitemap/0.9'

const ERROR_PAGE = /^(404|500)(\/index)?\.html$/

export function addSitemap(site: Site, options: SitemapOptions = {}): void {
  checkOptions('A sitemap', options, ['url'])
  const { url = 'sitemap.xml' } = options
  warnWithoutHost(site)
  const add = (path: string, root: () => string): void =>
    site.route(
      () => path,
      {},
      () => xmlDocument(root()),
    )
  const urlset = (pages: RoutedPage[]) => (): string => element('urlset', entries(site, pages), { xmlns })

  // Asked for twice over, so that it comes after the pages that other late callbacks add.
  site.afterRoutes(() =>
    site.afterRoutes(() => {
      const pages = site.routes.filter(isListed)
      if (pages.length <= MOST_URLS) return add(url, urlset(pages))
      const parts = Array.from({ length: Math.ceil(pages.length / MOST_URLS) }, (_, index) => {
        const path = `${withoutExtension(url)}-${index + 1}.xml`
        add(path, urlset(pages.slice(index * MOST_URLS, (index + 1) * MOST_URLS)))
        return path
      })
      add(url, () =>
        element(
          'sitemapindex',
          parts.map((path) => element('sitemap', [element('loc', site.absoluteUrl(path))])),
          { xmlns },
        ),
      )
    }),
  )
}

function isListed({ path, redirectTo, item }: RoutedPage): boolean {
  return (
    isHtmlPath(path) && !redirectTo && !ERROR_PAGE.test(path) && (item as Partial<Post> | undefined)?.sitemap !== false
  )
}

function entries(site: Site, pages: RoutedPage[]): string[] {
  // A routed URL is complete but for the host, which is therefore looked up once.
  const home = site.absoluteUrl('/')
  const origin = URL.parse(home)?.origin ?? ''
  return pages.map(({ url, item }) => {
    const modified = (item as Partial<Post> | undefined)?.lastModified
    const lastmod = modified instanceof ZonedDate ? `<lastmod>${xmlschema(modified)}</lastmod>` : ''
    return `<url><loc>${escapeHtml(origin + url)}</loc>${lastmod}</url>`
  })
}
