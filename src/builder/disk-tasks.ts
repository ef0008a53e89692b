// Work on the output folder that another thread can do.
import {
  accessSync,
  closeSync,
  constants,
  fstatSync,
  ftruncateSync,
  lstatSync,
  mkdirSync,
  openSync,
  writeFileSync,
} from 'node:fs'
import { stampOf, statIfPresent } from '../base/files.ts'
import { readOwnership } from './ownership.ts'

/** Our files whose stamp is not the recorded one. */
export function findTouched({ root, dest }: { root: string; dest: string }): string[] {
  const touched: string[] = []
  for (const [path, [, stamp]] of readOwnership(root, dest)?.files ?? []) {
    const stats = statIfPresent(`${dest}/${path}`, lstatSync)
    if (!stats?.isFile() || stampOf(stats) !== stamp) touched.push(path)
  }
  return touched
}

export interface WriteBatch {
  /** The folders that the files will be moved to. One that refuses must do so before any file has moved. */
  homes: Set<string>
  /** Each after the one that holds it. */
  folders: string[]
  files: [path: string, length: number, mayReplace: boolean][]
  /** The files' bytes, end to end. */
  bytes: Uint8Array
}

/** Gives each file's stamp. */
export function writeFiles({ homes, folders, files, bytes }: WriteBatch): string[] {
  for (const home of homes) accessSync(home, constants.W_OK)
  for (const folder of folders) mkdirSync(folder, { recursive: true })
  let end = 0
  return files.map(([path, length, mayReplace]) => {
    const file = openSync(path, 'w')
    try {
      // ext4 starts to write a file out when it replaces another. This has it do so now, while pages are still rendered.
      if (mayReplace) ftruncateSync(file)
      end += length
      writeFileSync(file, bytes.subarray(end - length, end))
      return stampOf(fstatSync(file))
    } finally {
      closeSync(file)
    }
  })
}
