import { lstatSync, readdirSync, type Stats } from 'node:fs'
import { stampOf, statIfPresent } from '../base/files.ts'
import { once, remember } from '../base/lazy.ts'
import { folderOf } from '../base/paths.ts'
import { blobIdOfFile } from '../sources/sources.ts'
import { isWritablePath } from './destination.ts'
import { isOurs, type Owned, readOwnership } from './ownership.ts'

export type Found = readonly [id: string, stamp: string, ...rest: string[]]

/** The output folder as it is, and which of its files are ours. This only reads. */
export class OutputFolder {
  readonly root: string
  readonly dest: string
  readonly owned: Map<string, Owned>
  /** Whether the record of our files was there but unreadable. */
  readonly lostRecord: boolean
  readonly #found = new Map<string, Found | undefined>()
  readonly #gaps = new Map<string, string | undefined>()
  readonly #ownedInAnyCase = once(() => new Set(Array.from(this.owned.keys(), (path) => path.toLowerCase())))
  readonly #touched: ReadonlySet<string> | undefined

  /** `touched` lists our files whose stamps have changed, if another thread has looked already. */
  constructor(root: string, dest: string, touched?: string[]) {
    this.#touched = touched && new Set(touched)
    this.root = root
    this.dest = dest
    const owned = readOwnership(root, dest)
    this.owned = owned ?? new Map()
    this.lostRecord = !owned
  }

  /** The blob id and stamp of the file at a path. A file that we wrote and nobody has touched is not read. */
  find(path: string): Found | undefined {
    const untouched = this.#touched && !this.#touched.has(path) ? this.owned.get(path) : undefined
    return untouched ?? remember(this.#found, path, this.#inspect)
  }

  /** Whether a path holds a file that plainsite did not write, or one that was edited since. */
  holdsStranger(path: string): boolean {
    const [id] = this.find(path) ?? []
    return id !== undefined && !isOurs(this.owned.get(path), id)
  }

  /** The topmost part of a path's folder that is not a real folder yet. */
  gapAbove(path: string): string | undefined {
    const folder = folderOf(path)
    if (folder === '') return undefined
    return remember(
      this.#gaps,
      folder,
      () => this.gapAbove(folder) ?? (this.entryAt(folder)?.isDirectory() ? undefined : folder),
    )
  }

  entryAt(path: string): Stats | undefined {
    return statIfPresent(`${this.dest}/${path}`, lstatSync)
  }

  /** Whether a path from the record is one that plainsite could have written, with no link on the way to it. */
  mayTouch(path: string): boolean {
    if (!isWritablePath(path, this.dest === this.root)) return false
    const gap = this.gapAbove(path)
    return gap === undefined || !this.entryAt(gap)
  }

  /** Our files that are no longer wanted: those that can go, that someone has edited since, and that are gone. */
  orphans(isWanted: (path: string) => boolean): Record<'removable' | 'edited' | 'absent', string[]> {
    const orphans = { removable: [] as string[], edited: [] as string[], absent: [] as string[] }
    for (const [path, owned] of this.owned) {
      if (isWanted(path) || !this.mayTouch(path)) continue
      const [id] = this.find(path) ?? []
      orphans[id === undefined ? 'absent' : isOurs(owned, id) ? 'removable' : 'edited'].push(path)
    }
    return orphans
  }

  /** Every file and link below a folder, other than those that `skip` names. */
  *walk(folder = '', skip: (path: string) => boolean = () => false): Generator<string> {
    if (!this.entryAt(folder)?.isDirectory()) return
    for (const entry of readdirSync(`${this.dest}/${folder}`, { withFileTypes: true })) {
      const path = folder ? `${folder}/${entry.name}` : entry.name
      if (skip(path)) continue
      if (entry.isDirectory()) yield* this.walk(path, skip)
      else yield path
    }
  }

  readonly #inspect = (path: string): Found | undefined => {
    const owned = this.owned.get(path)
    // Where the disk ignores case, this would find the file of a page that was renamed and is about to be removed.
    if (!owned && (this.gapAbove(path) || this.#ownedInAnyCase().has(path.toLowerCase()))) return undefined
    const stats = this.entryAt(path)
    if (!stats?.isFile()) return undefined
    const stamp = stampOf(stats)
    if (owned?.[1] === stamp) return [owned[0], stamp]
    return this.gapAbove(path) ? undefined : [blobIdOfFile(`${this.dest}/${path}`, stats.size), stamp]
  }
}
