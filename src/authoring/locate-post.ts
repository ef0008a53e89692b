import { readFileSync } from 'node:fs'
import { isAbsolute, posix } from 'node:path'
import { fault } from '../base/errors.ts'
import { realPath } from '../base/files.ts'
import { looseGet, normalName } from '../base/names.ts'
import { folderOf, nameOf, relativePath, SOURCE_FOLDER, withoutExtension } from '../base/paths.ts'
import { suggest } from '../base/suggest.ts'
import { Engines } from '../engines/registry.ts'
import { readSettings } from '../sources/config.ts'
import { decodeText } from '../sources/decode.ts'
import { parseFrontMatter } from '../sources/front-matter.ts'
import { walkSources } from '../sources/walk.ts'

/** The names by which an author may call a file that lies at `path` under `_src`, the shortest first. */
export function namesOf(path: string, onDisk: string): string[] {
  const inside = path.replace(/^data\//, '')
  const { extensions, rest } = new Engines().chainOf(inside)
  const stem = extensions.length ? rest : withoutExtension(inside)
  const undated = posix.join(folderOf(stem), nameOf(stem).replace(/^\d{4}-\d\d?-\d\d?[-_ ]/, ''))
  const slug = extensions.length ? slugIn(onDisk) : undefined
  const ids = extensions.length
    ? [...(slug ? [posix.join(folderOf(stem), slug)] : []), undated.replace(/\/index$/, ''), undated, stem]
    : []
  return [...ids, inside, path, `${SOURCE_FOLDER}/${path}`]
}

function slugIn(onDisk: string): string | undefined {
  try {
    return looseGet(parseFrontMatter(decodeText(readFileSync(onDisk), onDisk), onDisk).fields, 'slug')?.toString()
  } catch {
    // A post with a fault can still be named by its file.
    return undefined
  }
}

/** The files under `_src/data` and `_src/pages`, by their path under `_src`, with where each is on disk. */
export function postFiles(root: string): Map<string, string> {
  const { files } = walkSources(root, [root, ...readSettings(root).externalFolders], () => {})
  const within = [...files].map(
    ([path, onDisk]) => [path.slice(SOURCE_FOLDER.length + 1), `${root}/${onDisk}`] as const,
  )
  return new Map(within.filter(([path]) => /^(data|pages)\//.test(path)))
}

/** Which of some files a data id or a path means. The site's code is not run, so this works on a broken site too. */
export function locatePost(
  root: string,
  asked: string,
  files: Map<string, string>,
  where = '',
): [path: string, onDisk: string] {
  const name = normalName(
    isAbsolute(asked) ? relativePath(root, realPath(asked)) : posix.normalize(asked.replaceAll('\\', '/')),
  )
  const named = Array.from(files, ([path, onDisk]) => ({ path, onDisk, names: namesOf(path, onDisk) }))
  const [match, other] = named.filter(({ names }) => names.includes(name))
  if (match && other)
    throw fault(`"${asked}" names two posts: ${match.path} and ${other.path}.`, 'Give the path of the one you mean.')
  if (match) return [match.path, match.onDisk]
  const remedy = suggest(
    name,
    named.flatMap(({ names }) => names),
    where ? 'Look under _src/_trash for what is there.' : 'Give its path under _src/data, or its category and slug.',
  )
  throw fault(`There is no post "${asked}"${where}.`, remedy)
}
