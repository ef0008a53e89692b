import { SiteError } from '../base/errors.ts'
import type { PostEntity } from '../content/post.ts'
import { withoutCode } from '../render/literal-code.ts'
import type { OpenSite } from '../site/open.ts'

export type ReadSite = Pick<OpenSite, 'sources' | 'content'>

/** The text of a source. One that is absent or is not text has nothing to point at. */
export function sourceText({ sources }: ReadSite, file: string): string {
  try {
    return sources.idOf(file) ? sources.text(file, () => {}) : ''
  } catch (error) {
    if (error instanceof SiteError) return ''
    throw error
  }
}

export function postsByFile(site: ReadSite): Map<string, PostEntity> {
  return new Map(site.content.allPosts().map((post) => [post.file, post]))
}

/** A post's body without its code, on the lines that it has in the file. */
export function proseOf(site: ReadSite, post: PostEntity): string {
  const { file, entry } = post
  const text = sourceText(site, file)
  const isMarkdown = site.content.isMarkdown(post)
  return text.slice(0, entry.bodyStart).replace(/[^\n]/g, '') + withoutCode(text.slice(entry.bodyStart), isMarkdown)
}
