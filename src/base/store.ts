import { isAscii } from 'node:buffer'
import { join } from 'node:path'
import { crc32 } from 'node:zlib'
import { readIfPresent, writeAtomically } from './files.ts'
import { edition } from './package.ts'
import { STATE_FOLDER } from './paths.ts'

export function cachePath(root: string, name: string): string {
  return join(root, STATE_FOLDER, 'cache', name)
}

const headerFor = (body: Uint8Array): string => `${edition} ${crc32(body)}\n`

/** A cached value, unless it is missing, damaged or from another edition of plainsite. */
export function readCache<Value>(root: string, name: string): Value | undefined {
  const bytes = readIfPresent(cachePath(root, name))
  if (!bytes) return undefined
  const start = bytes.indexOf('\n') + 1
  const body = bytes.subarray(start)
  return bytes.toString('utf8', 0, start) === headerFor(body)
    ? (JSON.parse(body.toString(isAscii(body) ? 'latin1' : 'utf8')) as Value)
    : undefined
}

export function writeCache(root: string, name: string, value: unknown): void {
  const body = Buffer.from(JSON.stringify(value))
  writeAtomically(cachePath(root, name), [Buffer.from(headerFor(body)), body])
}
