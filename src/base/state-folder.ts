import { mkdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { statIfPresent } from './files.ts'
import { STATE_FOLDER } from './paths.ts'

/** Makes `.plainsite`, which keeps itself out of git. */
export function makeStateFolder(root: string): void {
  const ignore = join(root, STATE_FOLDER, '.gitignore')
  if (statIfPresent(ignore)?.size) return
  mkdirSync(join(root, STATE_FOLDER), { recursive: true })
  writeFileSync(ignore, '*\n')
}
