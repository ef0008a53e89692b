// Runs dist/core.cjs, which holds all the rest of plainsite. Compiling that is a quarter of a short build, so what V8
// compiled is kept for the next process. Node can do this itself only from version 22.

import { mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { fileURLToPath } from 'node:url'
import { Script } from 'node:vm'
import { crc32 } from 'node:zlib'

const coreUrl = new URL('core.cjs', import.meta.url)

/** A process compiles only the functions that it calls, so each of the first few builds adds its own. */
const BUILDS_TO_LEARN_FROM = 3
/** A checksum of four bytes, and a count of builds. */
const HEADER = 5

const source = readFileSync(coreUrl)
/** Inside the installed package, since whoever can write there can change our code anyway. */
const cacheFolder = fileURLToPath(new URL('../node_modules/.cache/plainsite', import.meta.url))
const cacheFile = `${cacheFolder}/${process.version}-${process.arch}`
const isCaching = !process.env.NODE_DISABLE_COMPILE_CACHE

/** V8 refuses code from another version or other flags. It notices neither damage nor a source of the same length. */
const checksumOf = (compiled: Uint8Array): number => crc32(compiled, crc32(source))

function readCompiled(): { compiled: Buffer; builds: number } | undefined {
  try {
    const bytes = readFileSync(cacheFile)
    const compiled = bytes.subarray(HEADER)
    return bytes.readUInt32LE(0) === checksumOf(compiled) ? { compiled, builds: bytes.readUInt8(4) } : undefined
  } catch {
    return undefined
  }
}

const cached = isCaching ? readCompiled() : undefined
const script = new Script(source.toString('latin1'), { filename: fileURLToPath(coreUrl), cachedData: cached?.compiled })

/** Saves what has been compiled so far, if the installation can be written. */
export function keepCompiledCode(): void {
  const builds = cached && !script.cachedDataRejected ? cached.builds : 0
  if (!isCaching || builds >= BUILDS_TO_LEARN_FROM) return
  const draft = `${cacheFile}.${process.pid}`
  try {
    mkdirSync(cacheFolder, { recursive: true })
    const compiled = script.createCachedData()
    const header = Buffer.alloc(HEADER, builds + 1)
    header.writeUInt32LE(checksumOf(compiled))
    try {
      writeFileSync(draft, Buffer.concat([header, compiled]))
      renameSync(draft, cacheFile)
    } finally {
      rmSync(draft, { force: true })
    }
  } catch {
    // The next process compiles for itself, as this one did.
  }
}

/** For each of the package's entry points, a function that runs its module and gives its exports. */
export const core: Record<string, () => unknown> = script.runInThisContext()(
  createRequire(coreUrl),
  coreUrl.href,
  (specifier: string) => import(specifier),
)
