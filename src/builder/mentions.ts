import { type Place, type Problem, positionAt, SiteError } from '../base/errors.ts'
import { normalName } from '../base/names.ts'
import { decodePath, folderOf, isUnder, nameOf, SOURCE_FOLDER } from '../base/paths.ts'
import type { Page } from '../routing/page.ts'
import type { Sources } from '../sources/sources.ts'

const TEXT_NAME = /\.(md|markdown|html?|textile|eta|ejs|liquid|njk|pug|haml|slim|ya?ml|toml|json|tsx?)$/i

/**
 * Moves the fault of a file such as a damaged photo, which has no line to show, to the line that names the file.
 * Rendering keeps no map of positions, so the sources are searched, the likeliest first.
 */
export function atMention(error: unknown, sources: Sources, page: Page | undefined): unknown {
  if (!(error instanceof SiteError)) return error
  const isUnplaced = ({ code, file, line }: Problem): boolean => code === 'derive-failed' && !!file && !line
  return new SiteError(
    error.problems.map((it) => (isUnplaced(it) ? { ...it, ...mentionOf(it.file as string, sources, page) } : it)),
  )
}

function mentionOf(file: string, sources: Sources, page: Page | undefined): Place | undefined {
  const nearness = (it: string): number =>
    it === page?.source ? Number.MAX_SAFE_INTEGER : isUnder(file, folderOf(it)) ? folderOf(it).length : 0
  const texts = sources.list(SOURCE_FOLDER).filter((it) => it !== file && (it === page?.source || TEXT_NAME.test(it)))
  const name = nameOf(file)
  for (const source of texts.sort((a, b) => nearness(b) - nearness(a))) {
    // Each bundle has its own cover.jpg.
    if (source !== page?.source && sources.idOf(`${folderOf(source)}/${name}`) && folderOf(source) !== folderOf(file))
      continue
    const text = normalName(decodePath(sources.bytes(source).toString()))
    for (let at = text.indexOf(name); at >= 0; at = text.indexOf(name, at + 1))
      if (!/[\w.-]/.test(text[at - 1] ?? '')) return { file: source, line: positionAt(text, at).line }
  }
  return undefined
}
