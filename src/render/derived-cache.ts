import { readdirSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { readIfPresent, statIfPresent, writeAtomically } from '../base/files.ts'
import { blobId } from '../base/hash.ts'
import { once } from '../base/lazy.ts'
import { makeStateFolder } from '../base/state-folder.ts'
import { cachePath, readCache, writeCache } from '../base/store.ts'

/** An empty cache that is written with the files, and lapses as any does when plainsite or a library changes. */
const SEAL = 'derived.seal'

/** Derived files, each named by its key and its blob id. So one listing tells what all of them are, and damage shows. */
export class DerivedCache {
  readonly #root: string
  readonly #folder: string
  readonly #isWritable: boolean
  readonly #ids: () => Map<string, string>
  readonly #used = new Set<string>()

  constructor(root: string, { isEmpty, isWritable }: { isEmpty: boolean; isWritable: boolean }) {
    this.#root = root
    this.#folder = cachePath(root, 'derived')
    this.#isWritable = isWritable
    const names = (): string[] => (isEmpty || !this.#isSealed() ? [] : this.#names())
    this.#ids = once(() => new Map(names().map((name) => name.split('-') as [string, string])))
  }

  idOf(key: string): string | undefined {
    this.#used.add(key)
    return this.#ids().get(key)
  }

  read(key: string): Buffer | undefined {
    const id = this.idOf(key)
    const bytes = id === undefined ? undefined : readIfPresent(join(this.#folder, `${key}-${id}`))
    return bytes && blobId(bytes) === id ? bytes : undefined
  }

  write(key: string, bytes: Buffer): void {
    if (!this.#isWritable) return
    const id = blobId(bytes)
    try {
      makeStateFolder(this.#root)
      if (!this.#isSealed()) rmSync(this.#folder, { force: true, recursive: true })
      writeCache(this.#root, SEAL, true)
      writeAtomically(join(this.#folder, `${key}-${id}`), bytes)
      this.#ids().set(key, id)
    } catch {
      // A site may be served from a folder that is read-only. The file is then made again next time.
    }
  }

  /** Removes the files that were not asked for. */
  prune(): void {
    const wanted = new Set(Array.from(this.#used, (key) => `${key}-${this.#ids().get(key)}`))
    for (const name of this.#names())
      if (!wanted.has(name)) rmSync(join(this.#folder, name), { force: true, recursive: true })
  }

  #isSealed(): boolean {
    return readCache(this.#root, SEAL) !== undefined
  }

  #names(): string[] {
    return statIfPresent(this.#folder)?.isDirectory() ? readdirSync(this.#folder) : []
  }
}
