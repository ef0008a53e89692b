// What a site has on disk and git does not hold is no part of a change, so the checkout is given the same.
import { lstatSync, mkdirSync, readdirSync, statSync, symlinkSync } from 'node:fs'
import { basename, dirname, join, resolve } from 'node:path'
import { fault } from '../base/errors.ts'
import { realPath, statIfPresent } from '../base/files.ts'
import { foldersUpFrom } from '../base/package.ts'
import { isInside, SOURCE_FOLDER, STATE_FOLDER } from '../base/paths.ts'
import type { Checkout } from './checkout.ts'

const PACKAGES = 'node_modules'

/** Adds the caches, the installed packages, what git ignores, and what the site `reads` from outside the repository. */
export function surround(checkout: Checkout, root: string, reads: string[]): void {
  const isIgnored = (path: string): boolean => foldersUpFrom(path).some((it) => checkout.ignored.has(it))
  const source = join(root, SOURCE_FOLDER)
  if (isIgnored(source)) throw fault('Git ignores this site, so it has no history.', 'Take it out of .gitignore.')

  const folders = new Set([source, ...checkout.folders].flatMap(foldersUpFrom))
  for (const folder of folders) addPackages(checkout, join(folder, PACKAGES))
  link(checkout, join(root, STATE_FOLDER))

  // These are copied, since a site refuses a link that leads out of it.
  for (const path of reads.filter((it) => !it.includes(`${PACKAGES}/`)).map((it) => realPath(resolve(root, it))))
    if (isFree(checkout, path) && (isIgnored(path) || !isInside(path, checkout.top))) checkout.copy(path)
  for (const path of checkout.ignored)
    if (!isInside(path, source) && basename(path) !== PACKAGES && !isInside(realPath(path), source))
      link(checkout, path)
}

/** Has the checkout lead to something on disk, unless it has its own. */
export function link(checkout: Checkout, real: string, target = real): void {
  const stats = statIfPresent(real)
  if (!stats || !isFree(checkout, real)) return
  const place = checkout.placeOf(real)
  mkdirSync(dirname(place), { recursive: true })
  // Windows lets anyone link a folder, as a junction, but not a file.
  if (stats.isDirectory() || process.platform !== 'win32') symlinkSync(target, place, 'junction')
  else checkout.copy(real)
}

/** Whether nothing is at a place, and it is not reached through a link, which could lead back to the work tree. */
function isFree(checkout: Checkout, real: string): boolean {
  const place = checkout.placeOf(real)
  const above = statIfPresent(foldersUpFrom(dirname(place)).find((it) => statIfPresent(it, lstatSync)) as string)
  return !statIfPresent(place, lstatSync) && above?.isDirectory() === true && realPath(place) === place
}

/** Links each package on its own, so that one which is a folder of the repository is that folder as it was. */
function addPackages(checkout: Checkout, folder: string): void {
  if (!statIfPresent(folder)?.isDirectory()) return
  for (const name of readdirSync(folder)) {
    const path = join(folder, name)
    const real = realPath(path)
    const isOwn = isInside(real, checkout.top) && statIfPresent(checkout.placeOf(real)) !== undefined
    if (name.startsWith('@') && statSync(path).isDirectory()) addPackages(checkout, path)
    else link(checkout, path, isOwn ? checkout.placeOf(real) : real)
  }
}
