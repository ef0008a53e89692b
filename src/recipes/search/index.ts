import { checkOptions, type Post, type PostList, type SearchOptions, type Site } from '../../public/index.ts'
import { fault } from '../faults.ts'
import { FOLDER, readScript, SCRIPTS, searchBox } from './box.ts'
import { partName } from './format.ts'
import { type Part, renderPart, splitIntoParts } from './parts.ts'
import { warnIfLarge } from './size.ts'

export function addSearch(site: Site, options: SearchOptions = {}): void {
  checkOptions('A search', options, ['posts', 'text'])
  const { posts, text = 'full' } = options
  if (text !== 'full' && text !== 'headings') {
    throw fault(`A search cannot index ${JSON.stringify(text)}.`, "Write text: 'full' or text: 'headings'.")
  }
  const chosen = posts === undefined ? undefined : postsIn(site, posts)
  let parts: Part[] = []
  // Reading the posts now would make it too late to add an engine or a language.
  site.afterRoutes(() => {
    parts = splitIntoParts(chosen ?? site.data.allPosts, text === 'full')
    const urlPattern = ({ number }: Part): string => `${FOLDER}/${partName(number)}`
    site.route({ urlPattern, data: parts, template: renderPart, pure: true })
  })
  site.route({ urlPattern: (name) => `${FOLDER}/${name}`, data: SCRIPTS, template: readScript, pure: true })
  site.helpers({ searchBox: () => searchBox(site) }, { pure: true, ifTaken: 'keep' })
  site.afterBuild(({ dest, written }) => {
    if (written.length === 0) return
    const items = new Set<unknown>(parts)
    const paths = site.routes.filter(({ item }) => items.has(item)).map(({ path }) => path)
    if (paths.some((path) => written.includes(path))) warnIfLarge(site, dest, paths, text === 'full')
  })
}

function postsIn(site: Site, given: Iterable<Post> | string): PostList | Post[] {
  const found = typeof given === 'string' ? site.data.get(given) : given
  if (typeof (found as PostList | null)?.groupBy === 'function') return found as PostList
  const posts = Symbol.iterator in Object(found) ? [...(found as Iterable<Post>)] : undefined
  if (posts?.every((post) => typeof post?.source === 'string')) return [...new Set(posts)]
  throw fault('The posts of a search should be a list of posts.', "Give a list, or a query such as 'docs/**'.")
}
