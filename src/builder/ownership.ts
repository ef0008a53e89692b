import { join } from 'node:path'
import { readIfPresent, statIfPresent, writeAtomically } from '../base/files.ts'
import { digest } from '../base/hash.ts'
import { relativePath, STATE_FOLDER } from '../base/paths.ts'

/**
 * A file that plainsite wrote: its blob id, and its stamp when it had that id. While a build is publishing, the stamp
 * is empty and the ids that the file had before follow, so that whichever a killed build left is known as ours.
 */
export type Owned = [id: string, stamp: string, ...earlierIds: string[]]

/** The stamp of a former output that something else took away. */
export const VANISHED = 'vanished'

/** This is no cache: without it, nothing can be removed. Every later release must read this format. */
interface OwnershipFile {
  version: 1
  dest: string
  files: [path: string, ...Owned][]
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
export function readOwnership(root: string, dest: string): Map<string, Owned> | undefined {
  const bytes = readIfPresent(pathOf(root, dest))
  if (!bytes) return new Map()
  try {
    const { version, files } = JSON.parse(bytes.toString()) as OwnershipFile
    const owned = new Map<string, Owned>()
    for (const row of version === 1 ? files : []) {
      if (row.length > 2 && row.every(isText)) owned.set(row[0], row.slice(1) as Owned)
    }
    return version === 1 && owned.size === files.length ? owned : undefined
  } catch {
    return undefined
  }
}

export function sizeOfOwnership(root: string, dest: string): number {
  return statIfPresent(pathOf(root, dest))?.size ?? 0
}

export function writeOwnership(root: string, dest: string, files: Map<string, Owned>): void {
  const record: OwnershipFile = {
    version: 1,
    dest: relativePath(root, dest),
    files: Array.from(files, ([path, owned]) => [path, ...owned]),
  }
  writeAtomically(pathOf(root, dest), JSON.stringify(record))
}

export function isOurs(owned: Owned | undefined, id: string): boolean {
  return owned !== undefined && (owned[0] === id || owned.includes(id, 2))
}
