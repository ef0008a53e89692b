import { join } from 'node:path'
import { readIfPresent, statIfPresent, writeAtomically } from '../base/files.ts'
import { digest } from '../base/hash.ts'
import { relativePath, STATE_FOLDER } from '../base/paths.ts'

/**
 * An output: its blob id, its stamp when it had that id, and its origin if that is known. While a build is publishing,
 * the stamp is empty and the id that the file had before is noted too, so that whichever a killed build left is known.
 */
export type Owned = [id: string, stamp: string, ...notes: string[]]

/**
 * How an output came to be there. What was `rendered` is nobody's work. What was `copied` has a source's bytes, and is
 * known as a mere copy only while its stamp holds: the source may be moved over it. What was `found` was there first.
 * A file with no origin, as in a record from the first release, may be the user's, and is saved before it goes.
 */
export type Origin = 'rendered' | 'copied' | 'found'

export const originOf = (owned: Owned | undefined): Origin | undefined =>
  owned?.find((note): note is Origin => note === 'rendered' || note === 'copied' || note === 'found')

export interface Ownership {
  files: Map<string, Owned>
  /** The files and folders in the output folder that the site has read. */
  read: string[]
}

/** The stamp of a former output that something else took away. If a merge brings it back, it is saved and removed. */
export const VANISHED = 'vanished'

/**
 * A JSON file in `.plainsite/outputs`. This is no cache: without it, nothing can be removed. Every later release must
 * read this format.
 */
interface OwnershipFile {
  version: 1
  dest: string
  files: [path: string, ...Owned][]
  read?: string[]
}

function pathOf(root: string, dest: string): string {
  return join(
    root,
    STATE_FOLDER,
    'outputs',
    `${Buffer.from(digest(relativePath(root, dest))).toString('hex', 0, 8)}.json`,
  )
}

const isText = (value: unknown): boolean => typeof value === 'string'

/** Which files in an output folder are ours. Nothing if the record is there but cannot be read. */
export function readOwnership(root: string, dest: string): Ownership | undefined {
  const bytes = readIfPresent(pathOf(root, dest))
  if (!bytes) return { files: new Map(), read: [] }
  try {
    const { version, files, read = [] } = JSON.parse(bytes.toString()) as OwnershipFile
    const owned = new Map<string, Owned>()
    for (const row of version === 1 ? files : []) {
      if (row.length > 2 && row.every(isText)) owned.set(row[0], row.slice(1) as Owned)
    }
    return version === 1 && owned.size === files.length && read.every(isText) ? { files: owned, read } : undefined
  } catch {
    return undefined
  }
}

export function sizeOfOwnership(root: string, dest: string): number {
  return statIfPresent(pathOf(root, dest))?.size ?? 0
}

export function writeOwnership(root: string, dest: string, { files, read }: Ownership): void {
  const record: OwnershipFile = {
    version: 1,
    dest: relativePath(root, dest),
    files: Array.from(files, ([path, owned]) => [path, ...owned]),
    ...(read.length > 0 && { read }),
  }
  writeAtomically(pathOf(root, dest), JSON.stringify(record))
}

export function isOurs(owned: Owned | undefined, id: string): boolean {
  return owned !== undefined && (owned[0] === id || owned.includes(id, 2))
}
