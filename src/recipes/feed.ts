import { checkOptions, type FeedOptions, type Post, type PostList, type Site, type SiteDate } from '../public/index.ts'
import { fault } from './faults.ts'
import { warnWithoutHost } from './host.ts'
import { element, xmlDocument } from './xml.ts'

interface Feed {
  title: string
  description: string | undefined
  author: string
  language: string | undefined
  home: string
  self: string
  updated: SiteDate | undefined
  entries: Entry[]
}

interface Entry {
  id: string
  title: string
  url: string
  html: string
  date: SiteDate | undefined
  updated: SiteDate | undefined
  author: string | undefined
  tags: string[]
}

const DEFAULT_LENGTH = 20
/** Atom requires a date. Where there is none, a fixed one keeps the clock out of the feed. */
const NO_DATE = '1970-01-01T00:00:00Z'
const ATOM = 'http://www.w3.org/2005/Atom'

const FORMATS = {
  atom: { write: atom, contentType: 'application/atom+xml' },
  rss: { write: rss, contentType: 'application/rss+xml' },
  json: { write: json, contentType: 'application/feed+json' },
}

export function addFeed(site: Site, options: FeedOptions = {}): void {
  checkOptions('A feed', options, ['url', 'format', 'posts', 'title', 'description', 'excerpts', 'id'])
  const { url = '' } = options
  const format = options.format ?? (url.endsWith('.json') ? 'json' : /\brss(\.xml)?$/.test(url) ? 'rss' : 'atom')
  if (!Object.hasOwn(FORMATS, format)) throw fault(`"${format}" is not a feed format.`, "Use 'atom', 'rss' or 'json'.")
  warnWithoutHost(site)
  const listed = typeof options.posts === 'string' ? (site.data.get(options.posts) as PostList) : options.posts
  if (listed && !listed[Symbol.iterator])
    throw fault('The posts of a feed must be a list.', "For example: posts: 'essays/**'")
  const { title, description, excerpts, id } = options
  if (id !== undefined && typeof id !== 'string')
    throw fault('The id of a feed is the name of a front-matter key.', "For example: id: 'guid'")
  const path = options.url ?? (format === 'json' ? 'feed.json' : 'feed.xml')
  const type = FORMATS[format].contentType
  const mainFeed = () => ({ url: site.urlFor(path.replace(/^\/+/, '')), type })
  site.helpers({ mainFeed }, { pure: true, inputs: [path, type], ifTaken: 'keep' })
  site.route({
    urlPattern: () => path,
    absoluteLinks: true,
    contentType: type,
    pure: true,
    data: {
      format,
      title,
      description,
      excerpts,
      id,
      posts: listed && [...listed].filter((post) => !isFallback(post)),
    },
    template: (data) => FORMATS[data.format].write(describeFeed(site, [...(data.posts ?? newestPosts(site))], data)),
  })
}

/** A key of that name is the site's own, and means something else. */
const isFallback = (post: Post): boolean => post.isFallback && post.meta.isFallback === undefined

function newestPosts(site: Site): Post[] {
  const posts: Post[] = []
  for (const post of site.data.allPosts) {
    if (posts.length === DEFAULT_LENGTH || !post.date) break
    if (post.url && !isFallback(post)) posts.push(post)
  }
  return posts
}

/** An author may be a name, a list of names, or `{ name, email }`. */
function nameOf(author: unknown): string | undefined {
  return (
    [author ?? []]
      .flat()
      .map((it) => String((it as { name?: unknown } | null)?.name ?? it))
      .join(', ') || undefined
  )
}

function idOf(post: Post, key: string | undefined): string | undefined {
  const id = key && post.meta[key]
  return typeof id === 'string' || typeof id === 'number' ? String(id).trim() || undefined : undefined
}

function describeFeed(site: Site, posts: Post[], options: Omit<FeedOptions, 'posts'>): Feed {
  const entries = posts.map((post) => ({
    id: idOf(post, options.id) ?? site.absoluteUrl(post),
    title: post.title,
    url: site.absoluteUrl(post),
    html: options.excerpts ? post.excerpt : post.content,
    date: post.date,
    updated: post.lastModified,
    author: nameOf(post.author ?? post.authors),
    tags: post.tags.map((tag) => tag.name),
  }))
  const home = site.absoluteUrl(site.lang)
  const title = options.title ?? site.config.name ?? home
  return {
    title,
    description: options.description ?? (site.config.description as string | undefined),
    author: nameOf(site.config.author) ?? title,
    language: site.lang.isDeclared ? site.lang.code : undefined,
    home,
    self: site.absoluteUrl(site.currentUrl ?? '/'),
    updated: entries.flatMap((entry) => entry.updated ?? []).sort((a, b) => Number(b) - Number(a))[0],
    entries,
  }
}

function atom(feed: Feed): string {
  const author = (name: string | undefined): string =>
    element('author', name === undefined ? name : [element('name', name)])
  const updated = (date: SiteDate | undefined): string => element('updated', date ? date.toJSON() : NO_DATE)
  const entries = feed.entries.map((entry) =>
    element('entry', [
      element('title', entry.title),
      element('id', entry.id),
      element('link', [], { href: entry.url }),
      element('published', entry.date?.toJSON()),
      updated(entry.updated),
      author(entry.author),
      ...entry.tags.map((term) => element('category', [], { term })),
      element('content', entry.html, { type: 'html' }),
    ]),
  )
  const head = [
    element('title', feed.title),
    element('subtitle', feed.description),
    element('id', feed.self),
    element('link', [], { href: feed.home }),
    element('link', [], { href: feed.self, rel: 'self' }),
    updated(feed.updated),
    author(feed.author),
  ]
  return xmlDocument(element('feed', [...head, ...entries], { xmlns: ATOM, 'xml:lang': feed.language }))
}

function rss(feed: Feed): string {
  const rfc822 = (date: SiteDate | undefined): string | undefined => date?.format('%a, %d %b %Y %T %z')
  const items = feed.entries.map((entry) =>
    element('item', [
      element('title', entry.title),
      element('link', entry.url),
      element('guid', entry.id, { isPermaLink: entry.id === entry.url ? undefined : 'false' }),
      element('pubDate', rfc822(entry.date)),
      element('dc:creator', entry.author),
      ...entry.tags.map((tag) => element('category', tag)),
      element('description', entry.html),
    ]),
  )
  const channel = element('channel', [
    element('title', feed.title),
    element('link', feed.home),
    element('description', feed.description ?? feed.title),
    element('language', feed.language),
    element('atom:link', [], { href: feed.self, rel: 'self', type: FORMATS.rss.contentType }),
    element('lastBuildDate', rfc822(feed.updated)),
    ...items,
  ])
  return xmlDocument(
    element('rss', [channel], { version: '2.0', 'xmlns:atom': ATOM, 'xmlns:dc': 'http://purl.org/dc/elements/1.1/' }),
  )
}

function json(feed: Feed): string {
  const document = {
    version: 'https://jsonfeed.org/version/1.1',
    title: feed.title,
    description: feed.description,
    language: feed.language,
    home_page_url: feed.home,
    feed_url: feed.self,
    authors: [{ name: feed.author }],
    items: feed.entries.map((entry) => ({
      id: entry.id,
      url: entry.url,
      title: entry.title,
      content_html: entry.html,
      date_published: entry.date,
      date_modified: entry.updated,
      authors: entry.author && [{ name: entry.author }],
      tags: entry.tags,
    })),
  }
  return `${JSON.stringify(document, null, 2)}\n`
}
