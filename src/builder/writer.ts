import {
  accessSync,
  constants,
  existsSync,
  mkdirSync,
  readdirSync,
  rmdirSync,
  rmSync,
  unlinkSync,
  writeFileSync,
} from 'node:fs'
import { join } from 'node:path'
import { fault } from '../base/errors.ts'
import { isMissing, patiently } from '../base/files.ts'
import { folderOf, isUnder, relativePath } from '../base/paths.ts'
import type { OutputChanges } from './changes.ts'
import { STAGING_FOLDER } from './destination.ts'
import type { OutputFolder } from './output-folder.ts'
import { isOurs, type Owned, originOf, VANISHED, writeOwnership } from './ownership.ts'
import { copyAside } from './replaced.ts'
import { Staging } from './staging.ts'
import type { Thread } from './threads.ts'

/** Takes a build's files as they are rendered, and publishes them when all are ready. */
export interface Writer {
  /** `content` is bytes, or the path of a large file to copy, and then the place of the copy is returned. */
  stage(path: string, content: Buffer | string): string | undefined
  /** `meanwhile` is called once nothing stands in the way, while other threads may still be at work. */
  publish(changes: OutputChanges, meanwhile: () => Promise<void>): Promise<void>
  /** Removes whatever is still staged. */
  discard(): Promise<void>
}

export const dryWriter: Writer = { stage: () => undefined, async publish() {}, async discard() {} }

/** Changes the output folder, and keeps the record of which files in it are ours true at every moment. */
export class DiskWriter implements Writer {
  readonly #output: OutputFolder
  readonly #staging: Staging
  #madeDest = false

  constructor(output: OutputFolder, thread: Thread, isCrowded: () => boolean) {
    this.#output = output
    this.#staging = new Staging(output.dest, thread, isCrowded)
    this.#clearStaging()
  }

  stage(path: string, content: Buffer | string): string | undefined {
    if (this.#staging.moves.size === 0) {
      this.#madeDest = !existsSync(this.#output.dest)
      mkdirSync(this.#staging.folder, { recursive: true })
      // A killed build leaves the folder behind, in an output that may be committed.
      writeFileSync(join(this.#staging.folder, '.gitignore'), '*\n')
    }
    const target = this.#output.gapAbove(path) ?? path
    return typeof content === 'string'
      ? this.#staging.copy(path, target, content)
      : void this.#staging.write(path, target, content)
  }

  async publish(changes: OutputChanges, meanwhile: () => Promise<void>): Promise<void> {
    const { wanted, written, removed } = changes
    const { root, dest, owned } = this.#output
    await this.#staging.written()
    const blockers = this.#blockers(new Set(removed))
    for (const folder of new Set(removed.map(folderOf))) accessSync(`${dest}/${folder}`, constants.W_OK)
    for (const path of [...written, ...removed]) if (this.#output.needsCopy(path)) copyAside(root, dest, path)
    const journal = written.length ? this.#journal(changes) : owned
    if (written.length) writeOwnership(root, dest, { files: journal, read: this.#read() })

    for (const path of removed) patiently(() => unlinkSync(`${dest}/${path}`))
    for (const path of blockers) patiently(() => rmSync(`${dest}/${path}`, { recursive: true, force: true }))
    const moving = this.#staging.moveIntoPlace()
    // Its failure is met below. Until then it must not count as unhandled.
    moving.catch(() => {})
    try {
      await meanwhile()
    } finally {
      await moving
    }
    for (const path of owned.keys())
      if (!wanted.has(path) && this.#output.mayTouch(path)) removeEmptyFolders(dest, path)
    this.#record(changes, journal)
    this.#madeDest = false
  }

  async discard(): Promise<void> {
    await this.#staging.idle()
    if (this.#staging.moves.size) this.#clearStaging()
    if (this.#madeDest) removeIfEmpty(this.#output.dest)
  }

  /** Only what a build puts in the staging folder is removed from it. */
  #clearStaging(): void {
    const { folder } = this.#staging
    const entry = this.#output.entryAt(STAGING_FOLDER)
    if (!entry) return
    if (!entry.isDirectory())
      throw fault('This is in the way of the folder where a build keeps its files.', 'Move or remove it.', {
        file: relativePath(this.#output.root, folder),
      })
    for (const name of readdirSync(folder))
      if (/^(\d+|\.gitignore)$/.test(name)) rmSync(`${folder}/${name}`, { recursive: true, force: true })
    removeIfEmpty(folder)
  }

  /** What the site reads of the output folder, and what it once read and is still there. */
  #read(): string[] {
    const output = this.#output
    return [...new Set([...output.inputs.paths, ...output.readBefore])]
      .filter((path) => path && output.entryAt(path))
      .sort()
  }

  #record({ wanted, absent }: OutputChanges, journal: Map<string, Owned>): void {
    const { root, dest, owned, lostRecord, inputs, readBefore } = this.#output
    const next = new Map<string, Owned>()
    const read = this.#read()
    let differs = lostRecord || journal !== owned || read.join('\n') !== readBefore.join('\n')
    for (const path of absent) {
      const [id, stamp] = owned.get(path) as Owned
      next.set(path, [id, VANISHED])
      differs ||= stamp !== VANISHED
    }
    for (const [path, id] of wanted) {
      if (inputs.covers(path)) continue
      const row = this.#rowFor(path, id, journal.get(path))
      next.set(path, row)
      differs ||= row !== owned.get(path)
    }
    if (differs || next.size !== owned.size) writeOwnership(root, dest, { files: next, read })
  }

  #rowFor(path: string, id: string, before: Owned | undefined): Owned {
    const written = this.#staging.stamps.get(path)
    const found = this.#output.find(path)
    const stamp = written ?? (found?.[0] === id ? found[1] : undefined)
    // An output that this build passed over may have been altered. Its record stays, and will not vouch for it.
    if (before && (stamp === undefined || (before[0] === id && before[1] === stamp))) return before
    const origin = isOurs(before, id) ? originOf(before) : 'found'
    return origin && (origin !== 'copied' || written) ? [id, stamp ?? '', origin] : [id, stamp ?? '']
  }

  /** Folders that must make way for a file. Fails, before anything has changed, if something not ours is in the way. */
  #blockers(removed: Set<string>): string[] {
    const output = this.#output
    const blockers: string[] = []
    for (const target of this.#staging.moves.keys()) {
      const isFolder = this.#staging.isFolder(target)
      const entry = !isFolder && output.find(target) ? undefined : output.entryAt(target)
      if (!entry || (!isFolder && !entry.isDirectory())) continue
      const inside = isFolder
        ? []
        : [...output.walk(target), ...output.inputs.paths.filter((it) => isUnder(it, target))]
      const [obstacle] = (isFolder ? [target] : inside).filter((path) => !removed.has(path))
      if (obstacle !== undefined) {
        const what = entry.isSymbolicLink()
          ? 'This link, which plainsite does not write through,'
          : 'This file, which plainsite did not write,'
        throw fault(`${what} is in the way of ${target}${isFolder ? '/' : ''}.`, 'Move or remove it.', {
          file: relativePath(output.root, join(output.dest, obstacle)),
        })
      }
      if (!isFolder) blockers.push(target)
    }
    return blockers
  }

  /** The record to leave if this build is killed: each file is ours as it was and as it is about to be. */
  #journal({ wanted, written }: OutputChanges): Map<string, Owned> {
    const journal = new Map(this.#output.owned)
    const sourceIds = new Set(Array.from(this.#output.sources.fingerprints.values(), ([id]) => id))
    for (const path of written) {
      const [found] = this.#output.find(path) ?? []
      const id = wanted.get(path) as string
      const earlier = found && isOurs(journal.get(path), found) ? [found] : []
      journal.set(path, [id, '', sourceIds.has(id) ? 'copied' : 'rendered', ...earlier])
    }
    return journal
  }
}

function removeIfEmpty(folder: string): boolean {
  try {
    rmdirSync(folder)
    return true
  } catch (error) {
    return isMissing(error)
  }
}

/** Removes the folders above a path that are empty, up to but not including `top`. */
export function removeEmptyFolders(top: string, path: string): void {
  let folder = folderOf(path)
  while (folder && removeIfEmpty(`${top}/${folder}`)) folder = folderOf(folder)
}
