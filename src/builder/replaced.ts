import { constants, copyFileSync, lstatSync, mkdirSync, readlinkSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { codeOf } from '../base/errors.ts'
import { statIfPresent } from '../base/files.ts'
import { blobId } from '../base/hash.ts'
import { STATE_FOLDER } from '../base/paths.ts'
import { blobIdOfFile } from '../sources/sources.ts'

export const REPLACED_FOLDER = `${STATE_FOLDER}/replaced`

/**
 * Keeps a copy of what is at `path` in `folder`, and says where, from the site's root. No copy is ever overwritten: if
 * its place is taken, it goes in a folder named by its id.
 */
export function copyAside(root: string, folder: string, path: string): string {
  const file = join(folder, path)
  const stats = lstatSync(file)
  // A link is kept as the text of its target, as git keeps one, so that no later copy is written through it.
  const target = stats.isFile() ? undefined : Buffer.from(stats.isSymbolicLink() ? readlinkSync(file) : '')
  const id = target ? blobId(target) : blobIdOfFile(file, stats.size)
  for (let tries = 0; ; tries++) {
    const place = tries ? `${REPLACED_FOLDER}/${id.slice(0, 11 + tries)}/${path}` : `${REPLACED_FOLDER}/${path}`
    const copy = join(root, place)
    const earlier = statIfPresent(copy, lstatSync)
    if (earlier?.isFile() && blobIdOfFile(copy, earlier.size) === id) return place
    try {
      mkdirSync(dirname(copy), { recursive: true })
      if (target) writeFileSync(copy, target, { flag: 'wx' })
      else copyFileSync(file, copy, constants.COPYFILE_EXCL | constants.COPYFILE_FICLONE)
      return place
    } catch (error) {
      if (tries > id.length || !/^E(EXIST|NOTDIR|ISDIR|PERM)$/.test(codeOf(error) ?? '')) throw error
    }
  }
}
