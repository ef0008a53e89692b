import type { Place } from '../base/errors.ts'
import { looseKey } from '../base/names.ts'
import { findFrontMatter, lineOfKey } from '../sources/front-matter.ts'
import type { PostEntity } from './post.ts'

/** Where a post's key is written, which for a translation may be in the original. */
export function placeOfKey({ file, origin, entry, context }: PostEntity, key: string): Place & { file: string } {
  const lineIn = (path: string): number | undefined => {
    // The index has already warned of the file's encoding.
    const text = context.sources.text(path, () => {})
    return lineOfKey(text.slice(0, findFrontMatter(text, path)?.bodyStart), key)
  }
  const line = lineIn(file)
  const hasKey = Object.keys(entry.fields).some((it) => looseKey(it) === looseKey(key))
  const inherited = line === undefined && hasKey ? lineIn(origin.originalFile) : undefined
  return inherited ? { file: origin.originalFile, line: inherited } : { file, line }
}
