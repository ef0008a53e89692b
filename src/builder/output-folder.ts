import { lstatSync, readdirSync, type Stats } from 'node:fs'
import { stampOf, statIfPresent } from '../base/files.ts'
import { once, remember } from '../base/lazy.ts'
import { folderOf } from '../base/paths.ts'
import type { Settings } from '../sources/config.ts'
import { blobIdOfFile, type Sources } from '../sources/sources.ts'
import { isPageLike, isWritablePath } from './destination.ts'
import { findInputs, Places, within } from './inputs.ts'
import { isOurs, type Owned, originOf, readOwnership } from './ownership.ts'

export type Found = readonly [id: string, stamp: string, ...rest: string[]]

type Fate = 'removable' | 'edited' | 'theirs' | 'absent'

/** The output folder as it is, and which of its files are ours. This only reads. */
export class OutputFolder {
  readonly root: string
  readonly dest: string
  readonly sources: Sources
  readonly owned: Map<string, Owned>
  /** What earlier builds read of this folder. It is the user's, even once the site has no use for it. */
  readonly readBefore: string[]
  /** Whether the record of our files was there but unreadable. */
  readonly lostRecord: boolean
  readonly #found = new Map<string, Found | undefined>()
  readonly #gaps = new Map<string, string | undefined>()
  readonly #ownedPlaces = once(() => new Places(this.dest, this.owned.keys()))
  /** Spares reading a source again that is its own output. */
  readonly #idsByStamp = once(
    () => new Map(Array.from(this.sources.fingerprints.values(), ([id, stamp]) => [stamp, id])),
  )
  readonly #theirs: Places
  #inputs: [count: number, places: Places] | undefined
  readonly #touched: ReadonlySet<string> | undefined

  /** `touched` lists our files whose stamps have changed, if another thread has looked already. */
  constructor({ sources, settings }: { sources: Sources; settings: Settings }, dest: string, touched?: string[]) {
    const { root } = sources
    this.sources = sources
    this.#touched = touched && new Set(touched)
    this.root = root
    this.dest = dest
    const record = readOwnership(root, dest)
    this.owned = record?.files ?? new Map()
    this.readBefore = record?.read ?? []
    this.lostRecord = !record
    this.#theirs = new Places(dest, [...this.readBefore, ...within(root, dest, settings.externalFolders)])
  }

  /** What the site reads of this folder, which is never ours. It is complete once every page has been visited. */
  get inputs(): Places {
    const count = this.sources.fingerprints.size + this.sources.probes.answers.size
    if (this.#inputs?.[0] !== count) this.#inputs = [count, findInputs(this.sources, this.dest)]
    return this.#inputs[1]
  }

  /** Whether a path is somewhere that the site reads, has read, or is allowed to read by `external_folders`. */
  isTheirs(path: string): boolean {
    return this.inputs.covers(path) || this.#theirs.covers(path)
  }

  /** Whether a path is a file of the project that holds the site, such as its README, unless it is known otherwise. */
  mayBeProjectFile(path: string): boolean {
    return this.dest === this.root && !isPageLike(path)
  }

  /** The blob id and stamp of the file at a path. A file that we wrote and nobody has touched is not read. */
  find(path: string): Found | undefined {
    const untouched = this.#touched && !this.#touched.has(path) ? this.owned.get(path) : undefined
    return untouched ?? remember(this.#found, path, this.#inspect)
  }

  /** Whether a path holds a link, a file that was never an output, or one that was edited since. */
  holdsStranger(path: string): boolean {
    const [id] = this.find(path) ?? []
    if (id !== undefined) return !isOurs(this.owned.get(path), id)
    return !this.gapAbove(path) && this.entryAt(path)?.isSymbolicLink() === true
  }

  /** Whether a path holds a file that plainsite is not known to have written, and so must not lose. */
  needsCopy(path: string): boolean {
    if (this.holdsStranger(path)) return true
    const [found, owned] = [this.find(path), this.owned.get(path)]
    const origin = originOf(owned)
    return found !== undefined && origin !== 'rendered' && !(origin === 'copied' && found[1] === owned?.[1])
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

  /** Whether a path from the record is one that plainsite could have written: no input, and behind no link. */
  mayTouch(path: string): boolean {
    if (!isWritablePath(path, this.dest === this.root) || this.inputs.covers(path)) return false
    const gap = this.gapAbove(path)
    return gap === undefined || !this.entryAt(gap)
  }

  /** Our files that are no longer wanted: those that can go, that were edited, that were never ours, and that are gone. */
  orphans(isWanted: (path: string) => boolean): Record<Fate, string[]> {
    const orphans: Record<Fate, string[]> = { removable: [], edited: [], theirs: [], absent: [] }
    for (const path of this.owned.keys())
      if (!isWanted(path) && this.mayTouch(path)) orphans[this.#fateOf(path)].push(path)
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

  #fateOf(path: string): Fate {
    if (!this.find(path)) return 'absent'
    if (this.holdsStranger(path)) return 'edited'
    const wasFound = originOf(this.owned.get(path)) === 'found'
    return (wasFound && this.mayBeProjectFile(path)) || (this.needsCopy(path) && this.isTheirs(path))
      ? 'theirs'
      : 'removable'
  }

  readonly #inspect = (path: string): Found | undefined => {
    const owned = this.owned.get(path)
    if (!owned && this.gapAbove(path)) return undefined
    const stats = this.entryAt(path)
    if (!stats?.isFile()) return undefined
    const stamp = stampOf(stats)
    if (owned?.[1] === stamp) return [owned[0], stamp]
    if (this.gapAbove(path)) return undefined
    // Where the disk ignores case, this may be the file of a page that was renamed and is about to be removed.
    const twin = owned ? undefined : this.#ownedPlaces().at(path)
    if (twin && this.#fateOf(twin) === 'removable') return undefined
    return [this.#idsByStamp().get(stamp) ?? blobIdOfFile(`${this.dest}/${path}`, stats.size), stamp]
  }
}
