// Jekyll's posts, collections, archives and permalinks, for routes.ts and for extensions/jekyll.ts.
import type { Post, PostList, Site } from 'plainsite'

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

export const postsOf = (site: Site): PostList =>
  site.data.find('collections') ? site.data.allPosts.filter((post) => labelOf(post) === 'posts') : site.data.allPosts

/** The documents in data/collections/<label>, oldest first and then by path. */
export const collection = (site: Site, label: string): PostList =>
  site.data.allPosts
    .filter((post) => labelOf(post) === label)
    .sortBy('source')
    .sortBy('date')

export function categoriesOf({ meta }: Post): string[] {
  const listed = typeof meta.categories === 'string' ? meta.categories.split(/\s+/) : meta.categories
  return [...new Set([listed ?? [], meta.category ?? []].flat().filter(Boolean).map(String))]
}

export const tagsOf = (post: Post): string[] => post.tags.map((tag) => tag.name)

function placeholder(post: Post, name: string): string | undefined {
  const path = pathOf(post).replace(/\.\w+$/, '')
  const parts: Record<string, () => string> = {
    title: () => hyphenate(post.slug.replace(/\.+$/, ''), /[^\p{M}\p{L}\p{Nd}._~!$&'()+,;=@]+/gu),
    slug: () => slugify(post.slug),
    name: () => slugify(path.replace(/.*\//, '')),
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
