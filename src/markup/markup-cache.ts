import { closeSync, mkdirSync, openSync, readSync, writev } from 'node:fs'
import { dirname } from 'node:path'
import { promisify } from 'node:util'
import { crc32 } from 'node:zlib'
import { statIfPresent, writeAtomically } from '../base/files.ts'
import { once } from '../base/lazy.ts'
import { cachePath, readCache, writeCache } from '../base/store.ts'
import type { PlainObject } from '../base/values.ts'

type Location = [offset: number, length: number, checksum: number]

const PACK = 'markup.pack'
const INDEX = 'markup.index'
/** Ends the key of all that was worked out from one text. */
const DERIVED = '+'
const TOLERATED_WASTE = 256 * 1024

export const hasMarkupCache = (root: string): boolean => statIfPresent(cachePath(root, INDEX)) !== undefined

/**
 * Converted bodies, by a digest of what they were converted from. They lie in one file and are read one at a time, so
 * a build pays only for those it uses. Each is checked as it is read; a damaged one is a miss.
 */
export class MarkupCache {
  /** Whether anything is stored. Finding out does not load the index. */
  readonly exists: () => boolean
  readonly root: string
  readonly #index: () => Map<string, Location>
  readonly #added = new Map<string, Buffer>()
  readonly #used = new Set<string>()
  #pack: number | undefined

  constructor(root: string, { empty = false } = {}) {
    this.root = root
    this.exists = once(() => !empty && hasMarkupCache(root))
    this.#index = once(() => new Map(empty ? [] : readCache<[string, Location][]>(root, INDEX)))
  }

  has(key: string): boolean {
    return this.#added.has(key) || this.#index().has(key)
  }

  get(key: string): string | undefined {
    this.#used.add(key)
    return (this.#added.get(key) ?? this.#read(key))?.toString()
  }

  set(key: string, text: string | Buffer): void {
    this.#added.set(key, typeof text === 'string' ? Buffer.from(text) : text)
  }

  /** Something that is worked out from the text under a key, and is JSON. It is kept for as long as that text. */
  derived(key: string, name: string, compute: () => unknown): unknown {
    const values: PlainObject = JSON.parse(this.get(key + DERIVED) ?? '{}')
    if (Object.hasOwn(values, name)) return values[name]
    values[name] = compute()
    this.set(key + DERIVED, JSON.stringify(values))
    return values[name]
  }

  /** Stores what was added. When over half of the file is of no use to the site, it is written anew without that. */
  async save(liveKeys: () => Iterable<string>): Promise<void> {
    if (this.#added.size === 0) return
    const index = this.#index()
    const path = cachePath(this.root, PACK)
    const wanted = index.size ? [...liveKeys(), ...this.#used] : []
    const live = new Set([...wanted, ...wanted.map((key) => key + DERIVED)].filter((key) => index.has(key)))
    const liveSize = [...live].reduce((sum, key) => sum + (index.get(key)?.[1] ?? 0), 0)
    let end = statIfPresent(path)?.size ?? 0
    const rewrite = end > 2 * liveSize + TOLERATED_WASTE
    if (rewrite) {
      for (const key of live) {
        const bytes = this.#read(key)
        if (bytes) this.#added.set(key, bytes)
      }
      this.close()
      index.clear()
      writeAtomically(path, '')
      end = 0
    }
    const added = [...this.#added]
    this.#added.clear()
    mkdirSync(dirname(path), { recursive: true })
    const file = openSync(path, 'a')
    // The bytes are written by another thread. An index that gets ahead of them points to misses.
    const writing = promisify(writev)(
      file,
      added.map(([, bytes]) => bytes),
    ).finally(() => closeSync(file))
    try {
      for (const [key, bytes] of added) {
        index.set(key, [end, bytes.length, crc32(bytes)])
        end += bytes.length
      }
      writeCache(this.root, INDEX, [...index])
    } finally {
      await writing
    }
  }

  /** Lets go of the file. A later read opens it again. */
  close(): void {
    if (this.#pack !== undefined) closeSync(this.#pack)
    this.#pack = undefined
  }

  #read(key: string): Buffer | undefined {
    const location = this.#index().get(key)
    if (!location) return undefined
    const [offset, length, checksum] = location
    const bytes = Buffer.allocUnsafe(length)
    try {
      this.#pack ??= openSync(cachePath(this.root, PACK), 'r')
      return readSync(this.#pack, bytes, 0, length, offset) === length && crc32(bytes) === checksum ? bytes : undefined
    } catch {
      return undefined
    }
  }
}
