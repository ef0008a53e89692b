// Hexo's categories, which are named in front matter, and the URLs of categories and tags.
import type { Post, PostList, Site, Tag } from 'plainsite'
import { slugize } from './slug.ts'

export interface Category {
  name: string
  /** Its names, from the top down. */
  names: string[]
  /** Its folder in the output. */
  path: string
  posts: PostList
}

/** `[a, b]` is b within a. `[[a, b], c]` is that, and c. */
export function categoryPathsOf(post: Post): string[][] {
  const written = [post.meta.categories ?? post.meta.category].flat()
  const paths = written.some(Array.isArray) ? written.map((it) => [it].flat()) : [written]
  return paths.map((names) => names.map((name) => String(name ?? '')).filter(Boolean)).filter((it) => it.length)
}

export function termSlug(site: Site, kind: 'category' | 'tag', name: string): string {
  const mapped = Object.entries(site.config[`${kind}_map`] ?? {}).find(([key]) => key === name)?.[1]
  return slugize(String(mapped ?? name), site.config.filenameCase) || kind
}

/** Hexo gives `C` and `C++` one URL, and loses a page. Here the later one gets a number. */
function unique(taken: Set<string>, path: string): string {
  let free = path
  for (let number = 2; taken.has(free.toLowerCase()); number++) free = `${path}-${number}`
  taken.add(free.toLowerCase())
  return free
}

/** To Hexo, `iOS` and `ios` were two. Here they are one, and the URL of each other spelling leads to it. */
function redirectSpellings(site: Site, path: string, spellings: string[]): void {
  for (const other of new Set(spellings))
    if (other !== path && other.toLowerCase() === path.toLowerCase())
      site.redirect(encodeURI(`/${other}/`), encodeURI(`/${path}/`))
}

/** The tags, each with its folder in the output. */
export function tagsAt(site: Site, folder: string): { path: string; tag: Tag }[] {
  const taken = new Set<string>()
  return site.tags.map((tag) => {
    const path = unique(taken, `${folder}/${termSlug(site, 'tag', tag.name)}`)
    const names = [...tag.posts].flatMap((post) => post.meta.tags ?? [])
    redirectSpellings(
      site,
      path,
      names.map((name) => `${folder}/${slugize(String(name), site.config.filenameCase)}`),
    )
    return { tag, path }
  })
}

/** The categories, each before those within it. Templates get them from `categoryLinks()` and `categoryLinks(post)`. */
export function categoriesAt(site: Site, folder: string): Category[] {
  // Paths that differ only in case cannot both be published, so such categories are one.
  const keyOf = (names: string[]): string => names.join('\n').toLowerCase()
  const within = (post: Post): string[][] =>
    categoryPathsOf(post).flatMap((names) => names.map((_, at) => names.slice(0, at + 1)))
  const keysOf = (post: Post): string[] => [...new Set(within(post).map(keyOf))]

  const taken = new Set<string>()
  const categories = new Map<string, Category>()
  const groups = site.data.allPosts.groupBy<string>(keysOf).sort((a, b) => (a.key < b.key ? -1 : 1))
  for (const { key, posts } of groups) {
    const names = within(posts.at(-1) as Post).find((it) => keyOf(it) === key) ?? []
    const name = names.at(-1) ?? ''
    const above = categories.get(keyOf(names.slice(0, -1)))?.path ?? folder
    const path = unique(taken, `${above}/${termSlug(site, 'category', name)}`)
    categories.set(key, { name, names, posts, path })
    const pathOf = (written: string[]): string =>
      [folder, ...written.map((it) => slugize(it, site.config.filenameCase))].join('/')
    redirectSpellings(site, path, [...posts].flatMap(within).map(pathOf))
  }

  site.helpers({
    categoryLinks: (post?: Post) =>
      (post ? keysOf(post) : [...categories.keys()]).flatMap((key) => {
        const { name, names, path, posts } = categories.get(key) ?? {}
        const url = encodeURI(`/${path}/`.replace('//', '/'))
        return posts ? { name, names, url, count: post ? undefined : posts.length } : []
      }),
  })
  return [...categories.values()]
}
