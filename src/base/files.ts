import { mkdirSync, readFileSync, realpathSync, renameSync, rmSync, type Stats, statSync, writeFileSync } from 'node:fs'
import { basename, dirname, join } from 'node:path'
import { codeOf } from './errors.ts'

export function isMissing(error: unknown): boolean {
  return codeOf(error) === 'ENOENT' || codeOf(error) === 'ENOTDIR'
}

export function statIfPresent(path: string, stat: typeof statSync = statSync): Stats | undefined {
  try {
    return stat(path, { throwIfNoEntry: false })
  } catch (error) {
    if (isMissing(error)) return undefined
    throw error
  }
}

/** What changes whenever a file is written, even if its size and modification time are put back. */
export function stampOf(stats: Stats): string {
  const micro = (milliseconds: number): string => Math.round(milliseconds * 1000).toString(36)
  return `${stats.size} ${micro(stats.mtimeMs)} ${micro(stats.ctimeMs)} ${stats.ino}`
}

/** Resolves links in a path whose last parts may not exist yet. */
export function realPath(path: string): string {
  try {
    return realpathSync.native(path)
  } catch (error) {
    if (!isMissing(error) || dirname(path) === path) throw error
    return join(realPath(dirname(path)), basename(path))
  }
}

/** Elsewhere than on Windows, a file is held only on a shared or mounted Windows disk, and a refusal is more often final. */
const HELD =
  process.platform === 'win32'
    ? { codes: ['EPERM', 'EBUSY', 'EACCES'], milliseconds: 30_000 }
    : { codes: ['EPERM', 'EBUSY'], milliseconds: 3000 }

/** Renames or removes a file, and tries again while it is held, as a virus scanner holds a new one for a moment. */
export function patiently(change: () => void): void {
  for (let waited = 0, pause = 5; ; waited += pause, pause = Math.min(pause * 2, 200)) {
    try {
      change()
      return
    } catch (error) {
      if (waited > HELD.milliseconds || !HELD.codes.includes(codeOf(error) ?? '')) throw error
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pause)
    }
  }
}

/** Writes a file whole or not at all. */
export function writeAtomically(path: string, content: string | Uint8Array | Uint8Array[], mode?: number): void {
  const temporary = join(dirname(path), `.${basename(path)}.${process.pid}~`)
  mkdirSync(dirname(path), { recursive: true })
  try {
    for (const [index, part] of [content].flat().entries())
      writeFileSync(temporary, part, { mode, flag: index ? 'a' : 'w' })
    patiently(() => renameSync(temporary, path))
  } finally {
    patiently(() => rmSync(temporary, { force: true }))
  }
}

export function readIfPresent(path: string): Buffer | undefined {
  try {
    return readFileSync(path)
  } catch (error) {
    if (isMissing(error) || codeOf(error) === 'EISDIR') return undefined
    throw error
  }
}
