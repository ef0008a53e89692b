import { createHash } from 'node:crypto'
import { closeSync, openSync, readFileSync, readSync, type Stats, statSync } from 'node:fs'
import { resolve } from 'node:path'
import { fault, type Problem, SiteError } from '../base/errors.ts'
import { readIfPresent, realPath, stampOf, statIfPresent } from '../base/files.ts'
import { blobId } from '../base/hash.ts'
import { once } from '../base/lazy.ts'
import { normalName } from '../base/names.ts'
import { isInside, isUnder, SOURCE_FOLDER } from '../base/paths.ts'
import type { Settings } from './config.ts'
import { decodeText, LARGEST_TEXT, refuseOversized } from './decode.ts'
import { askGit } from './git.ts'
import { Probes, pathOfProbe } from './probes.ts'
import { readListenerFor } from './read-listeners.ts'
import { type Listing, NAME_THE_FOLDER, type Since, stillHolds, walkSources } from './walk.ts'

/** A file's blob id, and its size and times when it had that id. */
export type Fingerprint = [id: string, stamp: string]

export const sourceChanged = (file: string): SiteError =>
  fault('This file changed while the site was being built.', 'Build again.', { file, code: 'source-changed' })

/** Whether an error says only that a file is no longer what it was when the site was opened. Opening it again helps. */
export function isSourceChanged(error: unknown): boolean {
  return error instanceof SiteError && error.problems.some(({ code }) => code === 'source-changed')
}

/** Starting git costs about as much as hashing this many files, or bytes. */
const WORTH_ASKING_GIT = { files: 16, bytes: 4_000_000 }
const MOST_BYTES_HELD = 48_000_000
const LARGEST_HASHED_AGAIN = 500_000

const sizeOf = ([, stamp]: Fingerprint): number => Number.parseInt(stamp, 10)

/** The site's files at one moment. Paths are relative to its root, with `/`, in NFC. */
export class Sources {
  readonly root: string
  readonly fingerprints = new Map<string, Fingerprint>()
  readonly listing: Listing
  readonly probes: Probes
  /** Is told of each file whose bytes, id or size is asked for. */
  onAsked: ((path: string) => void) | undefined
  readonly #allowed: string[]
  readonly #known: ReadonlyMap<string, Fingerprint>
  readonly #warn: (warning: Problem) => void
  readonly #startedAt = Date.now()
  readonly #sorted = once(() => [...this.listing.files.keys()].sort())
  /** Bytes that were read to be hashed, kept so that they need not be read again. */
  readonly #held = new Map<string, Buffer>()
  #heldBytes = 0

  private constructor(
    root: string,
    settings: Settings,
    known: ReadonlyMap<string, Fingerprint>,
    warn: (warning: Problem) => void,
    since: Since | undefined,
  ) {
    this.root = root
    this.probes = new Probes(root)
    this.#allowed = [root, ...settings.externalFolders]
    this.#known = known
    this.#warn = warn
    this.listing = since && stillHolds(root, since) ? since.listing : walkSources(root, this.#allowed, warn)
  }

  /**
   * Fingerprints every source, reading only those that neither their `known` stamp nor git can vouch for. A watcher
   * can name all that was touched since `known` was taken, and then no other file is looked at.
   */
  static async scan(
    root: string,
    settings: Settings,
    known: ReadonlyMap<string, Fingerprint>,
    warn: (warning: Problem) => void,
    since?: Since,
  ): Promise<Sources> {
    const sources = new Sources(root, settings, known, warn, since)
    await sources.#fingerprintAll(since?.touched.map(normalName))
    return sources
  }

  /** The files below a folder, in order. */
  list(folder: string): string[] {
    const prefix = `${folder}/`
    return this.#sorted().filter((path) => path.startsWith(prefix))
  }

  get folders(): readonly string[] {
    return this.listing.folders
  }

  /** The blob id of a file, which need not be under `_src`, or the answer to a probe. Nothing if nothing is there. */
  idOf(path: string): string | undefined {
    this.onAsked?.(path)
    const found = this.fingerprints.get(path)
    if (found) return found[0]
    if (pathOfProbe(path) !== path) return this.probes.answer(path)
    if (isUnder(path, SOURCE_FOLDER) && !path.includes('/node_modules/')) return undefined
    readListenerFor(this.root).file(this.pathOnDisk(path))
    const stats = statIfPresent(this.pathOnDisk(path))
    if (stats?.isFile() && !this.#takeKnown(path, stats)) this.#hash(path, stats)
    return this.fingerprints.get(path)?.[0]
  }

  sizeOf(path: string): number {
    this.onAsked?.(path)
    const fingerprint = this.fingerprints.get(path)
    return fingerprint ? sizeOf(fingerprint) : 0
  }

  pathOnDisk(path: string): string {
    const onDisk = this.listing.files.get(path)
    return onDisk ? `${this.root}/${onDisk}` : resolve(this.root, path)
  }

  /** Refuses a path that leads out of the site. */
  confine(path: string): void {
    if (this.listing.files.has(path)) return
    const target = realPath(this.pathOnDisk(path))
    if (!this.#allowed.some((folder) => isInside(target, folder)))
      throw fault(`"${path}" is outside the site.`, NAME_THE_FOLDER)
  }

  /** The bytes that the file's fingerprint stands for. Anything else would be cached under the wrong key. */
  bytes(path: string): Buffer {
    const id = this.idOf(path)
    const held = this.#held.get(path)
    if (held) return held
    const bytes = readIfPresent(this.pathOnDisk(path))
    if (!bytes || !(this.#isLargeAndUntouched(path) || blobId(bytes) === id)) throw sourceChanged(path)
    return bytes
  }

  /** Takes a file as it is now. Nothing may have been made of it yet. */
  renew(path: string): void {
    this.#held.delete(path)
    this.#hash(path, statSync(this.pathOnDisk(path)))
  }

  /** Bytes that the caller may change. */
  ownBytes(path: string): Buffer {
    const bytes = this.bytes(path)
    return this.#held.has(path) ? Buffer.from(bytes) : bytes
  }

  /** A photo is read once for each size that is made of it. Its stamp, taken after reading, spares hashing it each time. */
  #isLargeAndUntouched(path: string): boolean {
    const stats = this.sizeOf(path) > LARGEST_HASHED_AGAIN ? statIfPresent(this.pathOnDisk(path)) : undefined
    return stats !== undefined && stampOf(stats) === this.fingerprints.get(path)?.[1]
  }

  text(path: string, warn = this.#warn): string {
    refuseOversized(this.sizeOf(path), path)
    return decodeText(this.bytes(path), path, warn)
  }

  async #fingerprintAll(touched: readonly string[] | undefined): Promise<void> {
    const unsure: [path: string, stats: Stats][] = []
    for (const path of this.listing.files.keys()) {
      // Comparing prefixes is quick, and taking `a.md` as touched when `a` was costs only a look.
      const known = touched && !touched.some((it) => path.startsWith(it)) ? this.#known.get(path) : undefined
      if (known) {
        this.fingerprints.set(path, known)
        continue
      }
      const stats = statIfPresent(this.pathOnDisk(path))
      if (!stats) this.listing.files.delete(path)
      else if (!this.#takeKnown(path, stats)) unsure.push([path, stats])
    }

    // After a clone or a switch of branch the times are new and most of the content is not. Git's id is taken only
    // where it is the one we had, at the same size, since a checkout may have changed the line ends.
    const sameSize = new Map(unsure.filter(([path, stats]) => stats.size === sizeOf(this.#known.get(path) ?? ['', ''])))
    const bytes = [...sameSize.values()].reduce((sum, stats) => sum + stats.size, 0)
    const git =
      sameSize.size > WORTH_ASKING_GIT.files || bytes > WORTH_ASKING_GIT.bytes
        ? await askGit(this.root, sameSize)
        : undefined
    for (const [path, stats] of unsure) {
      const id = git?.get(path)
      if (id && id === this.#known.get(path)?.[0]) this.#record(path, id, stats)
      else this.#hash(path, stats)
    }
  }

  #takeKnown(path: string, stats: Stats): boolean {
    const known = this.#known.get(path)
    if (known?.[1] !== stampOf(stats)) return false
    this.fingerprints.set(path, known)
    return true
  }

  #hash(path: string, stats: Stats): void {
    if (stats.size > LARGEST_TEXT) {
      this.#record(path, blobIdOfLargeFile(this.pathOnDisk(path), stats.size), stats)
      return
    }
    const bytes = readIfPresent(this.pathOnDisk(path))
    if (!bytes) throw sourceChanged(path)
    this.#heldBytes += bytes.length
    if (this.#heldBytes < MOST_BYTES_HELD) this.#held.set(path, bytes)
    this.#record(path, blobId(bytes), stats)
  }

  #record(path: string, id: string, stats: Stats): void {
    // A file written twice within one tick of the file system's clock keeps its stamp, so a fresh one proves nothing.
    const tick = stats.ctimeMs % 1000 === 0 ? 2000 : 30
    const settled = stats.ctimeMs < this.#startedAt - tick
    this.fingerprints.set(path, [id, settled ? stampOf(stats) : String(stats.size)])
  }
}

/** The blob id of a file of any size, without holding a large one in memory. */
export function blobIdOfFile(path: string, size: number): string {
  return size > LARGEST_TEXT ? blobIdOfLargeFile(path, size) : blobId(readFileSync(path))
}

function blobIdOfLargeFile(path: string, size: number): string {
  const hash = createHash('sha1').update(`blob ${size}\0`)
  const chunk = Buffer.allocUnsafe(1 << 20)
  const file = openSync(path, 'r')
  try {
    for (let length = readSync(file, chunk); length > 0; length = readSync(file, chunk))
      hash.update(chunk.subarray(0, length))
  } finally {
    closeSync(file)
  }
  return hash.digest('hex')
}
