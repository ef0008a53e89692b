import { constants, copyFileSync, lstatSync, mkdirSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { codeOf } from '../base/errors.ts'
import { statIfPresent } from '../base/files.ts'
import { STATE_FOLDER } from '../base/paths.ts'
import { blobIdOfFile } from '../sources/sources.ts'
import type { OutputFolder } from './output-folder.ts'

export const REPLACED_FOLDER = `${STATE_FOLDER}/replaced`

function idOf(file: string): string | undefined {
  const stats = statIfPresent(file, lstatSync)
  return stats?.isFile() ? blobIdOfFile(file, stats.size) : undefined
}

/** Keeps a file that an output is to replace. No earlier copy is lost: a later one goes in a folder named by its id. */
export function copyAside(output: OutputFolder, path: string): void {
  const { root, dest } = output
  const [id = ''] = output.find(path) ?? []
  const first = join(root, REPLACED_FOLDER, path)
  const copyTo = (copy: string, mode?: number): void => {
    mkdirSync(dirname(copy), { recursive: true })
    copyFileSync(join(dest, path), copy, mode)
  }
  try {
    if (idOf(first) !== id) copyTo(first, constants.COPYFILE_EXCL)
  } catch (error) {
    if (!/^E(EXIST|NOTDIR|ISDIR|PERM)$/.test(codeOf(error) ?? '')) throw error
    copyTo(join(root, REPLACED_FOLDER, id.slice(0, 12), path))
  }
}
