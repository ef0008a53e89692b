// Where Hexo puts a post, and the files in its folder.
import { createHash } from 'node:crypto'
import { crc32 } from 'node:zlib'
import type { Post, PostList, Site } from 'plainsite'
import { slugize } from './slug.ts'
import { categoryPathsOf, termSlug } from './terms.ts'

const PLACEHOLDER = /:(\w*[^_\W])/g
const DIGITS: Record<string, string> = { year: '4', month: '2', day: '2', i_month: '1,2', i_day: '1,2' }

/** The folder of the same name as a post's file, from `_src`. */
export const assetFolderOf = (post: Post): string => post.source.replace(/\.\w+$/, '')

/** What a post's path says, by `new_post_name` in the config. */
function partsOfName(site: Site, post: Post): Record<string, string | undefined> {
  const path = assetFolderOf(post).replace(/^data\//, '')
  const pattern = String(site.config.newPostName ?? ':title.md')
    .replace(/\.\w+$/, '')
    .replace(/[^\w:/-]/g, '\\$&')
    .replace(PLACEHOLDER, (_, key) => `(?<${key}>${DIGITS[key] ? `\\d{${DIGITS[key]}}` : '.+?'})`)
  return { title: slugize(path), ...new RegExp(`^${pattern}$`).exec(path)?.groups }
}

/** What `:title` and `{% post_link %}` know a post by. */
export const slugOf = (site: Site, post: Post): string => String(post.meta.slug ?? partsOfName(site, post).title)

function partsOfDate(site: Site, { date }: Post): Record<string, string | undefined> {
  if (!date) return {}
  const { timezone: timeZone } = site.config
  // Swedish writes a moment as 2024-03-01 17:02:30.
  const local = timeZone ? new Date(date.valueOf()).toLocaleString('sv', { timeZone }) : date.format('%F %T')
  const [year, month, day, hour, minute, second] = local.split(/\D/)
  const timestamp = String(Math.floor(date.valueOf() / 1000))
  return { year, month, day, hour, minute, second, timestamp, i_month: `${Number(month)}`, i_day: `${Number(day)}` }
}

/** A `urlPattern` from one of Hexo's, such as `:year/:month/:day/:title/`. Any front-matter key can be in it. */
export function permalink(site: Site, pattern: string): (post: Post) => string {
  const { permalinkDefaults, defaultCategory = 'uncategorized', abbrlink } = site.config
  return (post) => {
    const title = slugOf(site, post)
    const dated = partsOfDate(site, post)
    if (!post.date && /:(i_)?(year|month|day)/.test(pattern)) {
      if (!post.unpublished) site.warn(`This post has no date for its URL, so it is at /undated/${title}/.`, post)
      return `undated/${title}/`
    }
    const category = categoryPathsOf(post).at(-1)
    const known: Record<string, unknown> = {
      ...dated,
      title,
      slug: title,
      name: title.replace(/.*\//, ''),
      post_title: slugize(post.title, 1),
      hash: createHash('sha1').update(`${title}${dated.timestamp}`).digest('hex').slice(0, 12),
      category: category?.map((name) => termSlug(site, 'category', name)).join('/') ?? defaultCategory,
    }
    const usual: Record<string, unknown> = {
      id: title,
      abbrlink: crc32(post.title).toString((abbrlink as { rep?: string } | undefined)?.rep === 'hex' ? 16 : 10),
      ...(permalinkDefaults as object),
      ...partsOfName(site, post),
    }
    return pattern.replace(PLACEHOLDER, (_, key) => String(known[key] ?? post.meta[key] ?? usual[key]))
  }
}

/** Publishes the files in `trip/` under the URL of `trip.md`. A last `.file` keeps one from being read as a post. */
export function routeAssetFolders(site: Site, posts: PostList): void {
  const owners = new Map(posts.map((post) => [assetFolderOf(post), post.url]))
  const files = site.files('data/**').flatMap(({ path }) => {
    // The closest post has the file, so that a draft's stay back with it.
    let folder = path
    do folder = folder.replace(/\/?[^/]*$/, '')
    while (folder && !owners.has(folder) && !site.file(`${folder}.md`))
    const [url, name] = [owners.get(folder), path.slice(folder.length)]
    if (!url || /\/[_.]|\.(md|markdown|html?)$/.test(name)) return []
    const base = decodeURIComponent(url.slice(site.urlFor('/').length)).replace(/\.html?$/, '')
    return { path, to: `${base}${name.replace(/\.file$/, '')}` }
  })
  site.route({
    urlPattern: ({ to }) => to,
    data: files,
    template: ({ path }, site) => site.file(path)?.bytes() ?? '',
    pure: true,
    ifTaken: 'warn',
  })
}
