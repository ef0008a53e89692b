import { fault } from '../base/errors.ts'
import { slugify } from '../base/names.ts'
import { decodePath } from '../base/paths.ts'
import type { PostEntity } from '../content/post.ts'
import { endsInExtension, type Location, locate, parsePattern } from './pattern.ts'

/** No strftime directive looks like these. */
const ESCAPE = /(%[2-7][\da-f]|%[c-f][\da-f](?:%[89ab][\da-f])+)/i
const PLACEHOLDER = /:(title|slug|year|month|day)(?![a-z])|%[-_0^]?[a-zA-Z%]/g
const FOREIGN_PLACEHOLDER =
  /\{.*\}|(?<=^|[/_.-]):((title|slug|year|month|day)\w+|categor(y|ies)|sections?|collection|(file)?name|path|hour|minute|second|[a-z]+_[a-z]+)\b/

/**
 * Where a post's own front matter puts it. A `permalink` starts at the site's root, and its `:title` is the slug. A
 * `url_format` starts at the post's folder, its `:title` comes from the title, and it names a folder.
 */
export function permalinkOf(post: PostEntity, isHtml: boolean, prefix: string): Location | undefined {
  const permalink = post.field('permalink')
  const written = String(permalink ?? post.field('urlformat') ?? '').trim()
  if (!written) return undefined
  refuseForeignForms(written)

  const fill = (directive: string, name?: string): string => {
    if (name === 'title' && !permalink) return slugify(post.entry.title) || post.entry.slug
    if (name === 'title' || name === 'slug') return post.entry.slug
    if (!post.entry.date) throw fault(`${directive} needs a date, and this post has none.`, 'Give it a date.')
    return parsePattern(name ? `{date.${name}}` : `{date:${directive}}`).fill(post.view, post.dataId)
  }
  const filled = written
    .split(ESCAPE)
    .map((part, index) => (index % 2 ? decodePath(part) : part.replace(PLACEHOLDER, fill)))
    .join('')
  const bare = isHtml && !endsInExtension(written)
  if (permalink) return locate(filled, bare, prefix)
  return locate(`${filled.startsWith('/') ? '' : post.category.dataId}/${filled}${bare ? '/' : ''}`, false, prefix)
}

/** Other generators' forms would be taken as they are, and give a strange URL without a word. */
function refuseForeignForms(written: string): void {
  if (written === 'false') throw fault('"false" is not a URL.', 'To give the post no page, write: flags: hidden')
  if (/^https?:\/\//i.test(written))
    throw fault("A post's own URL is a path on this site.", 'To send readers elsewhere, use redirect_to.')
  const unknown = FOREIGN_PLACEHOLDER.exec(written.replace(PLACEHOLDER, 'x'))?.[0]
  if (unknown) throw fault(`"${unknown}" is not a placeholder here.`, 'Use :title, :slug, :year, :month or :day.')
}
