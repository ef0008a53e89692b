// Jekyll's posts, collections, archives and permalinks, for routes.ts and for extensions/jekyll.ts.
import type { Fields, Post, PostList, Site } from 'plainsite'

const COLLECTION = /^data\/collections\/([^/]+)\//

const DATE_PARTS: Record<string, string> = {
  year: '%Y',
  short_year: '%y',
  month: '%m',
  i_month: '%-m',
  short_month: '%b',
  long_month: '%B',
  day: '%d',
  i_day: '%-d',
  y_day: '%j',
  w_year: '%G',
  week: '%V',
  w_day: '%u',
  short_day: '%a',
  long_day: '%A',
  hour: '%H',
  minute: '%M',
  second: '%S',
}

const hyphenate = (text: string, unwanted: RegExp) => text.replace(unwanted, '-').replace(/^-|-$/g, '')
export const slugify = (text: string) => hyphenate(text, /[^\p{M}\p{L}\p{Nd}]+/gu).toLowerCase()

/** A source's path in its collection, as `guide/start.md`. */
export const pathOf = (post: Post) => post.source.replace(COLLECTION, '').replace(/^(data|pages)\/|\.liquid$/g, '')

export const labelOf = (post: Post) => COLLECTION.exec(post.source)?.[1] ?? 'posts'

export const isPage = (post: Post) => post.source.startsWith('pages/')

/** Where the file was in the old site. The import wrote `source_path` wherever this would not tell. */
export const oldPath = (post: Post) =>
  String(post.meta.source_path ?? (isPage(post) ? pathOf(post) : `_${labelOf(post)}/${pathOf(post)}`))

export const fileName = (path: string) => path.replace(/.*\//, '')
export const stemOf = (path: string) => fileName(path).replace(/\.\w+$/, '')

export const slugOf = (post: Post) =>
  String(post.meta.slug ?? stemOf(pathOf(post)).replace(/^\d{2,4}-\d\d?-\d\d?-|\.+$/g, ''))

/** Ruby puts capitals before small letters, and `sortBy` does not. */
export function sortedBy(posts: PostList, keyOf: (post: Post) => string): PostList {
  const ranks = new Map(
    posts
      .map(keyOf)
      .sort()
      .map((key, rank) => [key, rank]),
  )
  return posts.sortBy((post) => ranks.get(keyOf(post)))
}

const labelled = (site: Site, label: string) => site.data.allPosts.filter((post) => labelOf(post) === label)

/** The posts, newest first, and then by path from last to first. */
export const postsOf = (site: Site): PostList =>
  sortedBy(labelled(site, 'posts'), oldPath).reverse().sortBy('date', 'desc')

/** What config.yml says of each collection, the posts among them. */
export function collectionsOf(site: Site): Record<string, Fields | undefined> {
  const listed = site.config.collections ?? {}
  const settings = Array.isArray(listed) ? Object.fromEntries(listed.map((label) => [label, {}])) : listed
  return { ...settings, posts: { output: true, ...(settings as Record<string, Fields>).posts } }
}

/** The documents in data/collections/<label>: as its `order` or `sort_by` says, else oldest first and then by path. */
export function collection(site: Site, label: string): PostList {
  const { order, sort_by: key } = collectionsOf(site)[label] ?? {}
  const all = sortedBy(labelled(site, label), oldPath).sortBy('date')
  if (key) return all.sortBy((post) => (key === 'date' ? post.date : post.meta[String(key)]))
  if (!Array.isArray(order)) return all
  return all.sortBy((post) => (order.includes(pathOf(post)) ? order.indexOf(pathOf(post)) : undefined))
}

const listOf = (value: unknown) =>
  [value ?? []]
    .flat(2)
    .filter((it) => it !== null && it !== '')
    .map(String)
const wordsOf = (value: unknown) => listOf(typeof value === 'string' ? value.split(/\s+/) : value)

export const categoriesOf = ({ meta }: Post) => [...new Set([...wordsOf(meta.categories), ...listOf(meta.category)])]

export const tagsOf = ({ meta }: Post) => (meta.tag == null ? wordsOf(meta.tags) : listOf(meta.tag))

/** What a pager or a feed lists, newest first. A post with `hidden: true` is left out. */
export function listed(site: Site, wanted: { collection?: string; category?: string; tag?: string } = {}): PostList {
  const has = (names: string[], all = '') =>
    all
      .split(/\s*[,;]\s*/)
      .every((it) => !it || it === 'posts' || names.some((name) => name.toLowerCase() === it.toLowerCase()))
  const { collection: label = 'posts', category, tag } = wanted
  const all = label === 'posts' ? postsOf(site).where('date') : collection(site, label).reverse()
  return all.filter((post) => !post.meta.hidden && has(categoriesOf(post), category) && has(tagsOf(post), tag))
}

function placeholder(post: Post, name: string): string | undefined {
  const path = pathOf(post).replace(/\.\w+$/, '')
  const parts: Record<string, () => string> = {
    title: () => hyphenate(slugOf(post), /[^\p{M}\p{L}\p{Nd}._~!$&'()+,;=@]+/gu),
    slug: () => slugify(slugOf(post)),
    name: () => slugify(fileName(path)),
    path: () => path,
    collection: () => labelOf(post),
    categories: () => [...new Set(categoriesOf(post).map((it) => it.toLowerCase()))].join('/'),
    slugified_categories: () => [...new Set(categoriesOf(post).map(slugify))].join('/'),
    output_ext: () => '.html',
  }
  return DATE_PARTS[name] ? post.date?.format(DATE_PARTS[name]) : parts[name]?.()
}

/** A URL pattern from a Jekyll permalink. A post's own `url_pattern` outranks it. */
export function permalink(pattern: string) {
  return (post: Post): string =>
    String(post.meta.url_pattern ?? pattern)
      .replace(/:([a-z]+(?:_[a-z]+)?)/g, (written, name) => {
        const value = placeholder(post, name)
        if (value === undefined) throw new Error(`${post.source} has nothing for ${written} in its permalink.`)
        return value
      })
      .replaceAll('..', '/')
      .replaceAll('./', '')
      // The end of a slug such as node.js is no extension.
      .replace(/\.(?!html$)[a-z][a-z\d]*$/i, '$&.html')
}

const PERIODS = { year: '%Y', month: '%Y-%m', day: '%F' }

/** An item for each page of jekyll-archives. */
export function archives(site: Site, type: keyof typeof PERIODS | 'tag' | 'category') {
  const dated = postsOf(site).where('date')
  const groups =
    type === 'tag' || type === 'category'
      ? dated.groupBy(type === 'tag' ? tagsOf : categoriesOf).map(({ key, posts }) => ({ title: key, posts }))
      : dated.groupBy((post) => post.date?.format(PERIODS[type])).map(({ posts }) => ({ title: undefined, posts }))
  // C and C++ have one slug. Jekyll writes one page over the other.
  const pages = groups.map(({ title, posts }) => ({
    type,
    title,
    posts,
    slug: slugify(title ?? ''),
    date: posts.at(0)?.date,
  }))
  return pages.filter(
    (page, at) => !page.title || (page.slug && pages.findLastIndex((it) => it.slug === page.slug) === at),
  )
}
