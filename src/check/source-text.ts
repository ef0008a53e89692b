import { SiteError } from '../base/errors.ts'
import type { PostEntity } from '../content/post.ts'
import { withoutCode } from '../render/literal-code.ts'
import type { Workshop } from '../site/workshop.ts'

/** The text of a source. One that is absent or is not text has nothing to point at. */
export function sourceText({ sources }: Workshop, file: string): string {
  try {
    return sources.idOf(file) ? sources.text(file, () => {}) : ''
  } catch (error) {
    if (error instanceof SiteError) return ''
    throw error
  }
}

export function postsByFile(parts: Workshop): Map<string, PostEntity> {
  return new Map(parts.allPosts().map((post) => [post.file, post]))
}

/** A post's body without its code, on the lines that it has in the file. */
export function proseOf(parts: Workshop, { file, entry, extensions }: PostEntity): string {
  const text = sourceText(parts, file)
  const isMarkdown = extensions.some((extension) => parts.engines.coreFormat(extension) === 'markdown')
  return text.slice(0, entry.bodyStart).replace(/[^\n]/g, '') + withoutCode(text.slice(entry.bodyStart), isMarkdown)
}
