import { resolve } from 'node:path'
import { fault } from '../base/errors.ts'
import { readIfPresent, realPath, statIfPresent } from '../base/files.ts'
import { isContained, isInside, relativePath, SOURCE_FOLDER, STATE_FOLDER } from '../base/paths.ts'
import type { Settings } from '../sources/config.ts'
import { lineOfKey } from '../sources/front-matter.ts'

/** Where a build keeps its files until all are ready. It is in the output folder, so that moving one is atomic. */
export const STAGING_FOLDER = '.plainsite-staging'

const IN_GIT = /(^|\/)\.git(\/|$)/i

/** In the site's root, only what looks like a page of the site is ever taken for output. */
export const isPageLike = (path: string): boolean =>
  /\.(html?|rss|atom)$|(^|\/)(feed|atom|rss|index|sitemap[\d-]*)\.xml$/i.test(path)

/** The output folder, with links resolved. `asked` overrides the config, and is relative to the site's root. */
export function findDestination(root: string, settings: Settings, asked?: string): string {
  const written = asked ?? settings.dest
  const dest = realPath(resolve(root, written))
  const cause = whyUnfit(dest, root)
  if (!cause) return dest
  const line = lineOfKey(readIfPresent(resolve(root, settings.file))?.toString() ?? '', 'dest')
  const place = asked === undefined ? { file: settings.file, line } : undefined
  throw fault(
    `The output folder "${written}" ${cause}.`,
    'Choose another, such as "public", or "." for the root of the site.',
    place,
  )
}

function whyUnfit(dest: string, root: string): string | undefined {
  const own = (name: string): string => realPath(resolve(root, name))
  const holder = [SOURCE_FOLDER, STATE_FOLDER, '.git'].find((name) => isInside(dest, own(name)))
  if (holder) return `is in ${holder}`
  if (IN_GIT.test(relativePath(root, dest))) return 'is in .git'
  if (dest !== root && (isInside(root, dest) || isInside(own(SOURCE_FOLDER), dest))) return 'holds the site itself'
  return statIfPresent(dest)?.isDirectory() === false ? 'is a file' : undefined
}

/** Whether plainsite may write and remove a path in the output folder. */
export function isWritablePath(path: string, isSiteRoot: boolean): boolean {
  const reserved = isSiteRoot ? /^(\.plainsite(-staging)?|_src)(\/|$)/i : /^\.plainsite-staging(\/|$)/i
  return isContained(path) && !reserved.test(path) && !IN_GIT.test(path)
}
