import type { Recipes, Site } from '../public/index.ts'
import { addFeed } from './feed.ts'
import { addImages } from './images/index.ts'
import { addRedirect, addRedirects } from './redirects.ts'
import { addSearch } from './search/index.ts'
import { addSitemap } from './sitemap.ts'

/** Each is a function of the site, as a feature of a site's own would be, and becomes a method of it. */
export const RECIPES: { [Name in keyof Recipes]: (site: Site, ...args: Parameters<Recipes[Name]>) => void } = {
  feed: addFeed,
  sitemap: addSitemap,
  search: addSearch,
  redirect: addRedirect,
  redirects: addRedirects,
  images: addImages,
}
