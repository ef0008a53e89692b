// Hexo's lists of posts, at its URLs.
import type { Pager, PostList, Site } from 'plainsite'

const pageAt = (site: Site, folder: string, number: number): string =>
  number === 1 ? `${folder}/` : `${folder}/${site.config.paginationDir ?? 'page'}/${number}/`

/** Routes `folder/`, `folder/page/2/` and so on. With a `perPage` of 0, there is one page. */
export function routeList(site: Site, folder: string, posts: PostList, perPage: number, title?: string): void {
  const pagers = posts.paginate(perPage || posts.length || 1).map((pager) => Object.assign(pager, { title }))
  const urlPattern = ({ number }: Pager): string => pageAt(site, folder, number)
  site.route({ urlPattern, data: pagers, template: 'list.html', ifTaken: 'warn' })
}

/** Without those that are `hidden`, and with the highest `sticky` or `top` first. */
export const forHome = (posts: PostList): PostList =>
  posts
    .filter((post) => post.meta.hidden !== true)
    .sortBy((post) => -Number(post.meta.sticky ?? post.meta.top ?? 0) || 0)

interface ArchiveOptions {
  /** How many posts Hexo had on a page. Each archive is now one page, and its later ones lead there. */
  perPage: number
  yearly?: boolean
  monthly?: boolean
  daily?: boolean
}

export function routeArchives(site: Site, folder: string, options: ArchiveOptions): void {
  const { perPage, yearly = true, monthly = yearly, daily = false } = options
  const route = (path: string, period: { posts: PostList }, template: string): void => {
    site.route({ urlPattern: () => `${path}/`, data: period, template, ifTaken: 'warn' })
    for (let number = 2; perPage && (number - 1) * perPage < period.posts.length; number++)
      site.redirect(`/${pageAt(site, path, number)}`, `/${path}/`)
  }
  route(folder, site.archive, 'archive.html')
  for (const year of yearly ? site.archive.years : []) route(`${folder}/${year.year}`, year, 'month.html')
  for (const month of monthly ? site.archive.months : [])
    route(`${folder}/${month.date.format('%Y/%m')}`, month, 'month.html')
  for (const { key, posts } of daily ? site.archive.posts.groupBy((post) => String(post.date)) : [])
    routeList(site, `${folder}/${key.replaceAll('-', '/')}`, posts, perPage, key)
}
