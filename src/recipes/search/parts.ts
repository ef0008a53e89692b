import type { Category, Post, PostList, Site } from '../../public/index.ts'
import { type IndexedPage, type IndexPart, RECEIVER, type Section } from './format.ts'
import { sectionsOf } from './sections.ts'

/** An edit makes one part again, so parts are small. A reader fetches them all, so they are few. */
const POSTS_A_PART = 50
const MOST_PARTS = 64

export interface Part {
  number: number
  count: number
  posts: Iterable<Post>
  hasText: boolean
}

/** A post's part follows from its file's name, so a new post moves no other until the number of parts doubles. */
export function splitIntoParts(posts: PostList | Post[], hasText: boolean): Part[] {
  let count = 1
  while (count * POSTS_A_PART < posts.length && count < MOST_PARTS) count *= 2
  const numberOf = (post: Post): number => hashOf(post.source) % count
  // A list is found unchanged by one comparison, and an array only post by post.
  const lists = Array.isArray(posts) ? undefined : posts.groupBy(numberOf)
  const postsIn = (number: number): Iterable<Post> =>
    lists ? (lists.find(({ key }) => key === number)?.posts ?? []) : posts.filter((post) => numberOf(post) === number)
  return Array.from({ length: count }, (_, number) => ({ number, count, posts: postsIn(number), hasText }))
}

/** FNV-1a, whose high bits are the better mixed. A digest for each post would show in a build with nothing to do. */
function hashOf(text: string): number {
  let hash = 0x811c9dc5
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193)
  return hash >>> 16
}

export function renderPart({ count, posts, hasText }: Part, site: Site): string {
  const pages = [...posts].filter(isSearched).map((post): IndexedPage => {
    const description = typeof post.description === 'string' ? post.description : ''
    const sections = sectionsOf(post.content)
    return {
      url: site.urlFor(post),
      title: post.title,
      about: [description, ...post.tags.map((tag) => tag.name)].filter(Boolean).join(' · '),
      sections: hasText ? sections : sections.map(([id, heading]): Section => [id, heading, '']),
    }
  })
  return `${RECEIVER}(${JSON.stringify({ parts: count, pages } satisfies IndexPart)})\n`
}

const isSearched = (post: Post): boolean =>
  post.url !== undefined && !/^(false|no|off)$/i.test(String(post.search ?? settingIn(folderOf(post))))

/** An index post is listed by the category above the folder that it is in. */
const folderOf = (post: Post): Category =>
  (post.dataId.endsWith('/index') && post.category.subs.find(({ index }) => index === post)) || post.category

const settingIn = (folder: Category | undefined): unknown => folder && (folder.meta.search ?? settingIn(folder.parent))
