import { isAscii } from 'node:buffer'
import { join } from 'node:path'
import { crc32 } from 'node:zlib'
import { readIfPresent, writeAtomically } from './files.ts'
import { edition } from './package.ts'
import { STATE_FOLDER } from './paths.ts'
import { type Tool, toolsUsed, useTool, versionOf } from './tools.ts'

export function cachePath(root: string, name: string): string {
  return join(root, STATE_FOLDER, 'cache', name)
}

const headerFor = (body: Uint8Array): string => `${edition()} ${crc32(body)}\n`

/** A cached value, unless it is missing or damaged, or was made by another edition of plainsite or of a tool. */
export function readCache<Value>(root: string, name: string): Value | undefined {
  const bytes = readIfPresent(cachePath(root, name))
  if (!bytes) return undefined
  const start = bytes.indexOf('\n') + 1
  const body = bytes.subarray(start)
  if (bytes.toString('utf8', 0, start) !== headerFor(body)) return undefined
  const [tools, value]: [[Tool, string][], Value] = JSON.parse(body.toString(isAscii(body) ? 'latin1' : 'utf8'))
  const holds = tools.every(([tool, version]) => versionOf(root, tool) === version)
  // What is made from this value owes as much to its tools, though they may not run again. Without it, all is made
  // anew, by the versions of today.
  for (const [tool] of holds ? tools : toolsUsed(root)) useTool(root, tool)
  return holds ? value : undefined
}

export function writeCache(root: string, name: string, value: unknown): void {
  const body = Buffer.from(JSON.stringify([[...toolsUsed(root)], value]))
  writeAtomically(cachePath(root, name), [Buffer.from(headerFor(body)), body])
}
