import {
  chmodSync,
  copyFileSync,
  lstatSync,
  mkdirSync,
  mkdtempSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs'
import { dirname, join } from 'node:path'
import { fault } from '../base/errors.ts'
import { realPath, statIfPresent } from '../base/files.ts'
import { isInside, SOURCE_FOLDER } from '../base/paths.ts'
import type { Content } from './plan.ts'

const isTaken = (path: string): boolean => statIfPresent(path, lstatSync) !== undefined

/** Both paths are real ones, so a link cannot disguise one as apart from the other. */
export function refuseUnsafeRoot(source: string, root: string): void {
  const elsewhere = 'Name a new folder beside the old site with --root.'
  if (isInside(root, source))
    throw fault(`The new site would be written in ${source}, and the old site is never changed.`, elsewhere)
  if (isInside(source, realPath(join(root, 'public'))))
    throw fault(`The old site is in ${join(root, 'public')}, which the new site builds into.`, elsewhere)
  if (isTaken(join(root, SOURCE_FOLDER)))
    throw fault(`${root} has a ${SOURCE_FOLDER} already, and an import overwrites nothing.`, elsewhere)
}

/** Writes `_src` whole or not at all. Of the files beside it, one that is there already stays. */
export function writeSite(source: string, root: string, files: Map<string, Content>): void {
  mkdirSync(root, { recursive: true })
  const staging = mkdtempSync(join(root, '.import-'))
  try {
    for (const [path, content] of files) {
      const file = join(staging, path)
      mkdirSync(dirname(file), { recursive: true })
      if (typeof content === 'string' || Buffer.isBuffer(content)) writeFileSync(file, content, { flag: 'wx' })
      else copyWritable(join(source, content.copyOf), file)
    }
    for (const name of new Set([...files.keys()].map((path) => path.replace(/\/.*/s, '')))) {
      if (name === SOURCE_FOLDER || !isTaken(join(root, name))) renameSync(join(staging, name), join(root, name))
    }
  } finally {
    rmSync(staging, { recursive: true, force: true })
  }
}

/** The old site may be a read-only copy, and the new one is for editing. */
function copyWritable(from: string, to: string): void {
  copyFileSync(from, to)
  chmodSync(to, statSync(to).mode | 0o200)
}
