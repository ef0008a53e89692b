import { type FSWatcher, readlinkSync, watch } from 'node:fs'
import { basename, dirname, join, resolve } from 'node:path'
import { setImmediate } from 'node:timers/promises'
import { codeOf, type Problem } from '../base/errors.ts'
import { isMissing, realPath } from '../base/files.ts'
import { normalName } from '../base/names.ts'
import { isInside, relativePath, SOURCE_FOLDER } from '../base/paths.ts'
import { listenToReads, type ReadListener } from '../sources/read-listeners.ts'
import { isSkipped } from '../sources/walk.ts'
import { Ledger } from './ledger.ts'

/** The files and folders under `_src` that were touched, or word that anything may have changed. */
export type Touched = readonly string[] | 'anything'

export interface WatcherEvents {
  onChange(changes: Touched): void
  onWarning(warning: Problem): void
}

interface Watch {
  handle: FSWatcher | undefined
  isSourceFolder: boolean
  /** The entries that matter, though they are not sources. */
  names: Set<string>
}

/** More events than this are a checkout or the like, in which the system may have dropped some. */
const FLOOD = 200
/** How long the disk must be quiet, in milliseconds. Vim and JetBrains editors save in several steps. */
const QUIET = { save: 5, flood: 100 }
const LONGEST_WAIT = 2000
const LOOK_AGAIN = 1000
/** Audits are at least so many milliseconds apart, and on a large site take no more than this share of the time. */
const AUDITS = { apart: 1000, share: 1 / 200 }

/**
 * Watches whatever is read of a site, from just before it is read. It keeps one `fs.watch` a folder: chokidar, and
 * Node 20's recursive watch on Linux, keep one a file, which on a large site is slow to start and can run out.
 *
 * Events make it quick, and are not trusted to be complete. On macOS a watch starts late, and opening or closing one
 * drops events for the others (libuv#3866); a network or container mount may send none. So it also audits the disk.
 */
export class Watcher implements ReadListener {
  readonly #root: string
  readonly #events: WatcherEvents
  readonly #watches = new Map<string, Watch>()
  readonly #files = new Set<string>()
  readonly #ledger = new Ledger()
  readonly #leave: () => void
  #burst: { touched: Set<string> | undefined; count: number; since: number; waiting: (() => void)[] } | undefined
  #timer: NodeJS.Timeout | undefined
  #auditTimer: NodeJS.Timeout | undefined
  #lastEventAt = Number.NEGATIVE_INFINITY
  #isPartlyBlind = false
  #isClosed = false

  constructor(root: string, events: WatcherEvents) {
    this.#root = root
    this.#events = events
    this.#leave = listenToReads(root, this)
    this.#watchEntrance()
    this.#auditAfter(AUDITS.apart)
  }

  folder(path: string): void {
    this.#watch(resolve(path)).isSourceFolder = true
    this.#ledger.addFolder(resolve(path))
  }

  file(written: string): void {
    const file = resolve(written)
    if (this.#files.has(file)) return
    this.#files.add(file)
    // From the top down, since any folder on the way may be made or replaced.
    const folder = dirname(file)
    if (folder !== file && !isInside(this.#root, folder)) this.file(folder)
    this.#watch(folder).names.add(normalName(basename(file)))
    this.#ledger.addFile(file)
    const target = targetOf(file)
    if (target) this.file(target)
  }

  /** Watches for the mending of faults. */
  awaitFix(problems: Problem[]): void {
    for (const { file } of problems) if (file && !file.startsWith(SOURCE_FOLDER)) this.file(resolve(this.#root, file))
    // A module that is not there could turn up under many names, or in any node_modules above.
    if (!this.#burst && problems.some(({ code }) => code === 'missing-module' || code === 'missing-package')) {
      this.#after(LOOK_AGAIN, () => this.#note(undefined))
    }
  }

  /** Resolves when every change made so far has been told. */
  async settled(): Promise<void> {
    // A request can be read in the same turn as the event of the save before it.
    await setImmediate()
    const burst = this.#burst
    if (burst) await new Promise<void>((resume) => burst.waiting.push(resume))
  }

  /**
   * Notes the changes that no event told of, before a page is loaded. The one load that a save sets off is spared the
   * wait, since events are evidently arriving. On macOS that proves nothing.
   */
  async catchUp(): Promise<void> {
    await this.settled()
    const isSetOff = performance.now() - this.#lastEventAt < AUDITS.apart
    this.#lastEventAt = Number.NEGATIVE_INFINITY
    if (!isSetOff || this.#isPartlyBlind || process.platform === 'darwin') this.#audit()
  }

  close(): void {
    this.#isClosed = true
    this.#leave()
    this.#forget(() => true)
    clearTimeout(this.#timer)
    clearTimeout(this.#auditTimer)
    for (const resume of this.#burst?.waiting ?? []) resume()
    this.#burst = undefined
  }

  /** The config is read before the sources are listed, and may be all that is. */
  #watchEntrance(): void {
    for (const name of ['config.yml', 'config.yaml']) this.file(join(this.#root, SOURCE_FOLDER, name))
  }

  #watch(folder: string): Watch {
    const known = this.#watches.get(folder)
    if (known) return known
    const added: Watch = { handle: undefined, isSourceFolder: false, names: new Set() }
    this.#watches.set(folder, added)
    if (this.#isClosed) return added
    try {
      added.handle = watch(folder, { persistent: false }, (_, name) => {
        if (name === null || added.names.has(normalName(name))) return this.#note(undefined)
        if (added.isSourceFolder && this.#noteEntry(folder, name)) this.#lastEventAt = performance.now()
      })
      // Windows reports the removal of a watched folder as an error.
      added.handle.on('error', () => this.#note(undefined))
    } catch (error) {
      // The folders above the site are watched only in case a package or a config turns up there.
      const isAbove = folder !== this.#root && isInside(this.#root, folder)
      if (!isMissing(error) && !isAbove) this.#cannotWatch(folder, codeOf(error))
    }
    return added
  }

  #cannotWatch(folder: string, code: string | undefined): void {
    if (this.#isPartlyBlind) return
    this.#isPartlyBlind = true
    this.#events.onWarning({
      file: relativePath(this.#root, folder) || '.',
      message: `The system refused to watch this folder (${code}), so some saves will be noticed late.`,
      remedy:
        code === 'ENOSPC' || code === 'EMFILE'
          ? 'Close other programs that watch files, or on Linux raise the fs.inotify limits.'
          : 'Check that you may read it.',
    })
  }

  /** It costs a look at each file. */
  #audit(): void {
    if (this.#ledger.hasChangedFile()) this.#note(undefined)
    else for (const [folder, name] of this.#ledger.changedEntries()) this.#noteEntry(folder, name)
  }

  #auditAfter(milliseconds: number): void {
    this.#auditTimer = setTimeout(() => {
      const start = performance.now()
      if (!this.#burst) this.#audit()
      this.#auditAfter(Math.max(AUDITS.apart, (performance.now() - start) / AUDITS.share))
    }, milliseconds).unref()
  }

  /** False for what is no source. */
  #noteEntry(folder: string, name: string): boolean {
    const path = relativePath(this.#root, join(folder, name))
    if (isSkipped(path, name)) return false
    this.#note(path)
    return true
  }

  #note(path: string | undefined): void {
    this.#burst ??= { touched: new Set(), count: 0, since: performance.now(), waiting: [] }
    const burst = this.#burst
    const isFlood = ++burst.count > FLOOD
    if (path === undefined || isFlood || this.#isPartlyBlind) burst.touched = undefined
    else burst.touched?.add(path)
    if (burst.count > 1 && performance.now() - burst.since > LONGEST_WAIT) return
    this.#after(isFlood ? QUIET.flood : QUIET.save, () => {
      this.#burst = undefined
      this.#tell(burst.touched && [...burst.touched])
      for (const resume of burst.waiting) resume()
    })
  }

  #tell(touched: string[] | undefined): void {
    // A watch stays with a folder that is moved or removed. The next reading watches whatever is there by then.
    const folders = touched?.map((path) => join(this.#root, path)).filter((path) => this.#watches.has(path))
    this.#forget((folder) => folders?.some((it) => isInside(folder, it)) ?? true)
    for (const path of touched ?? []) this.#ledger.renew(join(this.#root, path))
    if (!touched) {
      this.#files.clear()
      this.#ledger.forgetFiles()
    }
    this.#watchEntrance()
    this.#events.onChange(touched ?? 'anything')
  }

  #forget(isDoubtful: (folder: string) => boolean): void {
    for (const [folder, { handle }] of this.#watches) {
      if (!isDoubtful(folder)) continue
      handle?.close()
      this.#watches.delete(folder)
      this.#ledger.forgetFolder(folder)
    }
  }

  #after(milliseconds: number, act: () => void): void {
    clearTimeout(this.#timer)
    if (!this.#isClosed) this.#timer = setTimeout(act, milliseconds).unref()
  }
}

/** Where a link leads, even if nothing is there. Nothing for any other path. */
function targetOf(path: string): string | undefined {
  try {
    const target = readlinkSync(path)
    return resolve(realPath(dirname(path)), target)
  } catch {
    return undefined
  }
}
