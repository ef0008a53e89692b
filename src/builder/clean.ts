import { rmSync } from 'node:fs'
import { normalName } from '../base/names.ts'
import { isUnder, relativePath } from '../base/paths.ts'
import { attachmentAt } from '../routing/assets.ts'
import { type OpenSite, withSite } from '../site/open.ts'
import { findDestination, isWritablePath } from './destination.ts'
import { withLock } from './lock.ts'
import { OutputFolder } from './output-folder.ts'
import { removeEmptyFolders } from './writer.ts'

/** In the site's root, only what looks like a page of the site is ever taken for output. */
const PAGE_LIKE = /\.(html?|rss|atom)$|(^|\/)(feed|atom|rss|index|sitemap[\d-]*)\.xml$/i
const PROJECT_FOLDERS = /(^|\/)([._]|node_modules(\/|$))|^(src|test|tests|scripts|docs|bin|lib|vendor)(\/|$)/

/** The files in the output folder that are not outputs. */
export function findStrays(
  { sources }: Pick<OpenSite, 'sources'>,
  output: OutputFolder,
  isOutput: (path: string) => boolean,
): string[] {
  const isSiteRoot = output.dest === output.root
  const inputs = [...sources.fingerprints.keys()].map((path) => relativePath(output.dest, sources.pathOnDisk(path)))
  const isInput = new Set(inputs.filter((path) => !isUnder(path, '..')))
  const skip = (path: string): boolean =>
    !isWritablePath(path, isSiteRoot) || (isSiteRoot && PROJECT_FOLDERS.test(path))
  return [...output.walk('', skip)]
    .filter((path) => !isOutput(normalName(path)) && !isInput.has(path) && (!isSiteRoot || PAGE_LIKE.test(path)))
    .sort()
}

export interface CleanOptions {
  root?: string
  dest?: string
  /** Is shown the files, and says whether to remove them. Without it, they are only listed. */
  confirm?(files: string[]): boolean | Promise<boolean>
}

export interface CleanResult {
  /** The files in the output folder that the site does not make, relative to it. */
  found: string[]
  removed: string[]
}

export function clean({ root: folder, dest, confirm }: CleanOptions = {}): Promise<CleanResult> {
  return withSite({ root: folder }, async (site) => {
    const { root } = site.options
    const list = (): [OutputFolder, string[]] => {
      const output = new OutputFolder(root, findDestination(root, site.settings, dest))
      const isOutput = (path: string): boolean =>
        output.owned.has(path) ||
        site.table.at(path) !== undefined ||
        attachmentAt(site.content.tree(), path) !== undefined
      return [output, findStrays(site, output, isOutput)]
    }
    const [, found] = list()
    if (found.length === 0 || !(await confirm?.(found))) return { found, removed: [] }

    // Listed again, since a build may have run while the question was open.
    return withLock(root, undefined, async () => {
      const [output, still] = list()
      const agreed = new Set(found)
      const removed = still.filter((path) => agreed.has(path))
      for (const path of removed) {
        rmSync(`${output.dest}/${path}`, { force: true })
        removeEmptyFolders(output.dest, path)
      }
      return { found, removed }
    })
  })
}
