import { lstatSync, mkdirSync, readdirSync, renameSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { fault } from '../base/errors.ts'
import { patiently, realPath, statIfPresent } from '../base/files.ts'
import { normalName } from '../base/names.ts'
import { isInside, relativePath, SOURCE_FOLDER } from '../base/paths.ts'
import { removeEmptyFolders } from '../builder/writer.ts'
import { inSite } from '../site/presentable.ts'
import { locatePost, postFiles } from './locate-post.ts'

export interface TrashOptions {
  root?: string
  /** A data id or a path. */
  post: string
  /** Bring it back. Of several with one name, that is the last to have been trashed. */
  restore?: boolean
}

/** Where the file was and is, relative to the site's root. */
export interface TrashResult {
  from: string
  to: string
}

const TRASH = `${SOURCE_FOLDER}/_trash`
/** A post whose place in the trash is taken goes into a numbered folder, so it keeps its name. */
const ROUND = /^~(\d+)\//

const exists = (path: string): boolean => statIfPresent(path, lstatSync) !== undefined

/** Moves a post to `_src/_trash`, or back. Nothing is ever overwritten. */
export function trash({ root: folder, post, restore }: TrashOptions): Promise<TrashResult> {
  return inSite(folder, (root) => {
    const [path, onDisk] = restore
      ? locatePost(root, post, trashedFiles(root), ' in the trash')
      : locatePost(root, post, postFiles(root))
    const to = restore ? `${SOURCE_FOLDER}/${path}` : freePlace(root, path)
    const target = join(root, to)
    if (exists(target))
      throw fault('A file is in its old place, so it stays in the trash.', 'Rename or trash that file first.', {
        file: to,
      })
    if (!restore && !isInside(realPath(dirname(target)), root))
      throw fault('The trash leads out of the site.', 'Make it a folder.', { file: TRASH })
    mkdirSync(dirname(target), { recursive: true })
    patiently(() => renameSync(onDisk, target))
    const from = relativePath(root, onDisk)
    if (restore) removeEmptyFolders(root, from)
    return { from, to }
  })
}

function freePlace(root: string, path: string): string {
  // No category starts with `_`, so pages have a place of their own.
  const inTrash = path.startsWith('data/') ? path.slice('data/'.length) : `_${path}`
  for (let round = 1; ; round++) {
    const place = `${TRASH}/${round > 1 ? `~${round}/` : ''}${inTrash}`
    if (!exists(join(root, place))) return place
  }
}

/** The trashed files by the path under `_src` that they came from. */
function trashedFiles(root: string): Map<string, string> {
  const folder = join(root, TRASH)
  const entries = exists(folder) ? readdirSync(folder, { recursive: true, withFileTypes: true }) : []
  const paths = entries
    .filter((entry) => !entry.isDirectory())
    .map((entry) => relativePath(folder, join(entry.parentPath, entry.name)))
  const roundOf = (path: string): number => Number(ROUND.exec(path)?.[1] ?? 1)
  const origin = (path: string): string =>
    normalName(path.replace(ROUND, '')).replace(/^(_pages\/)?/, (pages) => (pages ? 'pages/' : 'data/'))
  return new Map(paths.sort((a, b) => roundOf(a) - roundOf(b)).map((path) => [origin(path), join(folder, path)]))
}
