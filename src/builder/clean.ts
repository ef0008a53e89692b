import { rmSync } from 'node:fs'
import { once } from '../base/lazy.ts'
import { normalName } from '../base/names.ts'
import { attachmentAt } from '../routing/assets.ts'
import { withSite } from '../site/open.ts'
import { findDestination, isWritablePath } from './destination.ts'
import { Places } from './inputs.ts'
import { withLock } from './lock.ts'
import { OutputFolder } from './output-folder.ts'
import { Pass } from './pass.ts'
import { copyAside } from './replaced.ts'
import { removeEmptyFolders } from './writer.ts'

const PROJECT_FOLDERS = /(^|\/)([._]|node_modules(\/|$))|^(src|test|tests|scripts|docs|bin|lib|vendor)(\/|$)/

/** The files in the output folder that the site neither makes nor reads. */
export function findStrays(output: OutputFolder, outputs: Iterable<string>): string[] {
  const isSiteRoot = output.dest === output.root
  const made = once(() => new Places(output.dest, outputs))
  const skip = (path: string): boolean =>
    !isWritablePath(path, isSiteRoot) || (isSiteRoot && PROJECT_FOLDERS.test(path)) || output.isTheirs(path)
  return [...output.walk('', skip)].filter((path) => !output.mayBeProjectFile(path) && !made().at(path)).sort()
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
  /** A copy of each is kept in `.plainsite/replaced`. */
  removed: string[]
}

export function clean({ root: folder, dest, confirm }: CleanOptions = {}): Promise<CleanResult> {
  return withSite({ root: folder }, async (site) => {
    const { root } = site.options
    const destination = findDestination(root, site.settings, dest)
    const pass = new Pass(site, { takePage() {} }, { dest: destination })
    const list = (): string[] => {
      const output = new OutputFolder(site, destination)
      const made = [...site.table.pages, ...pass.requested.pages].map((page) => page.path)
      const strays = findStrays(output, [...output.owned.keys(), ...made])
      return strays.filter((path) => !attachmentAt(site.content.tree(), site.table, normalName(path)))
    }
    if (list().length === 0) return { found: [], removed: [] }

    // Only rendering shows all that the site reads.
    await pass.run()
    pass.throwProblems()
    const found = list()
    if (found.length === 0 || !(await confirm?.(found))) return { found, removed: [] }

    // Listed again, since a build may have run while the question was open.
    return withLock(root, undefined, async () => {
      const agreed = new Set(found)
      const removed = list().filter((path) => agreed.has(path))
      for (const path of removed) {
        copyAside(root, destination, path)
        rmSync(`${destination}/${path}`, { force: true })
        removeEmptyFolders(destination, path)
      }
      return { found, removed }
    })
  })
}
