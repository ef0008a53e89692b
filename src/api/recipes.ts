import type { Post } from './content.ts'
import type { ImagesOptions } from './images.ts'
import type { Linkable } from './site.ts'

/** The features that come with plainsite. Each is written on the rest of `Site`, as one of your own would be. */
export interface Recipes {
  feed(options?: FeedOptions): void
  sitemap(options?: SitemapOptions): void
  /** Indexes posts, and gives templates `searchBox()`. */
  search(options?: SearchOptions): void
  redirect(from: string, to: Linkable): void
  /** Follows `aliases`, `redirect_from` and `redirect_to` in front matter. */
  redirects(options?: RedirectsOptions): void
  /** Makes each `<img>` of the site's own photos responsive, and keeps their location out of all that is published. */
  images(options?: ImagesOptions): void
}

export interface FeedOptions {
  /** Default `feed.xml`, or `feed.json` for a JSON Feed. */
  url?: string
  /** Default `atom`, unless the URL ends in `.json`, `.rss` or `rss.xml`. */
  format?: 'atom' | 'rss' | 'json'
  /** A list or a query. Default: the twenty newest dated posts. */
  posts?: Iterable<Post> | string
  /** Default: `name` in the config. */
  title?: string
  /** Default: `description` in the config. */
  description?: string
  /** Give excerpts in place of whole posts. */
  excerpts?: boolean
  /** A front-matter key, such as `guid`, that holds a post's id. Default, and for a post without it: its URL. */
  id?: string
}

export interface SearchOptions {
  /** A list or a query. Default: every post. Those with `search: false` or without a URL are left out. */
  posts?: Iterable<Post> | string
  /** `headings` leaves out the text under them, which makes the index far smaller. Default `full`. */
  text?: 'full' | 'headings'
}

export interface SitemapOptions {
  /** Default `sitemap.xml`. */
  url?: string
}

export interface RedirectsOptions {
  /** Also write `_redirects`, as Netlify reads it. */
  netlify?: boolean
  /** Also write `_redirects`, as Cloudflare Pages reads it. */
  cloudflare?: boolean
  /** Also write an nginx map: to `redirects.map`, or to the path given. */
  nginx?: boolean | string
}
