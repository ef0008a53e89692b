import { lstatSync, readlinkSync } from 'node:fs'
import { basename, dirname, isAbsolute, join, resolve } from 'node:path'
import { statIfPresent } from '../base/files.ts'
import { normalName } from '../base/names.ts'
import { folderOf, isInside, relativePath, SOURCE_FOLDER, STATE_FOLDER } from '../base/paths.ts'
import { FOLDER_OF_PACKAGE } from '../sources/packages.ts'
import { pathOfProbe } from '../sources/probes.ts'
import type { Sources } from '../sources/sources.ts'
import { isWritablePath } from './destination.ts'

const foldedName = (path: string): string => normalName(path).toLowerCase()

/** Some files and folders of the output folder, under any spelling that the disk takes for them. */
export class Places {
  readonly paths: string[]
  readonly #dest: string
  readonly #spellings = new Map<string, string[]>()

  constructor(dest: string, paths: Iterable<string>) {
    this.#dest = dest
    this.paths = [...new Set(paths)].sort()
    for (const path of this.paths)
      this.#spellings.set(foldedName(path), [path, ...(this.#spellings.get(foldedName(path)) ?? [])])
  }

  /** The one that a path names. A disk may ignore case, and how accents are encoded. */
  at(path: string): string | undefined {
    const inodeOf = (it: string): number | undefined => statIfPresent(`${this.#dest}/${it}`, lstatSync)?.ino
    return this.#spellings.get(foldedName(path))?.find((it) => it === path || (inodeOf(it) ?? -1) === inodeOf(path))
  }

  /** Whether a path is one of them, or lies in one. */
  covers(path: string): boolean {
    return this.paths.length > 0 && (this.at(path) !== undefined || (path !== '' && this.covers(folderOf(path))))
  }
}

/** Of some real paths, those that lie where outputs may be written, as paths in the output folder. */
export function within(root: string, dest: string, paths: string[]): string[] {
  return paths.map((path) => relativePath(dest, path)).filter((path) => isWritablePath(path, dest === root))
}

/** What a site has read of its output folder so far: files, folders that links lead to, and each link on the way. */
export function findInputs(sources: Sources, dest: string): Places {
  const { root, listing, fingerprints, probes } = sources
  const links: string[] = []
  const resolved = new Map([[root, root]])
  const follow = (path: string): string => {
    const known = dirname(path) === path ? path : resolved.get(path)
    if (known) return known
    const here = join(follow(dirname(path)), basename(path))
    resolved.set(path, here)
    if (!statIfPresent(here, lstatSync)?.isSymbolicLink()) return here
    links.push(here)
    // Not joined, since `..` after a link must start from where the link leads.
    const target = readlinkSync(here)
    const end = follow(isAbsolute(target) ? target : `${dirname(here)}/${target}`)
    resolved.set(path, end)
    return end
  }

  const ends = new Set([SOURCE_FOLDER, STATE_FOLDER, ...listing.links].map((path) => follow(join(root, path))))
  for (const path of fingerprints.keys()) {
    if (listing.files.has(path)) continue
    // An installed package counts as one folder, which spares a look at each of its files.
    const home = resolve(root, FOLDER_OF_PACKAGE.exec(path)?.[0] ?? path)
    ends.add(follow(home) === home ? home : follow(resolve(root, path)))
  }
  for (const [key, answer] of probes.answers) {
    const end = answer === undefined ? undefined : follow(resolve(root, pathOfProbe(key)))
    if (end && statIfPresent(end)?.isFile()) ends.add(end)
  }
  return new Places(dest, [...ends].some((end) => isInside(dest, end)) ? [''] : within(root, dest, [...ends, ...links]))
}
