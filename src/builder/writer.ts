import { accessSync, constants, existsSync, mkdirSync, rmdirSync, rmSync, unlinkSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { fault } from '../base/errors.ts'
import { isMissing } from '../base/files.ts'
import { folderOf, relativePath } from '../base/paths.ts'
import type { OutputChanges } from './changes.ts'
import type { OutputFolder } from './output-folder.ts'
import { isOurs, type Owned, VANISHED, writeOwnership } from './ownership.ts'
import { copyAside } from './replaced.ts'
import { Staging } from './staging.ts'
import type { Threads } from './threads.ts'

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

/** OutputChanges the output folder, and keeps the record of which files in it are ours true at every moment. */
export class DiskWriter implements Writer {
  readonly #output: OutputFolder
  readonly #staging: Staging
  #madeDest = false

  constructor(output: OutputFolder, threads: Threads) {
    this.#output = output
    this.#staging = new Staging(output.dest, threads)
    rmSync(this.#staging.folder, { recursive: true, force: true })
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

  async publish(
    { wanted, written, removed, foreign, absent }: OutputChanges,
    meanwhile: () => Promise<void>,
  ): Promise<void> {
    const { root, dest, owned } = this.#output
    await this.#staging.written()
    const blockers = this.#blockers(new Set(removed))
    for (const folder of new Set(removed.map(folderOf))) accessSync(`${dest}/${folder}`, constants.W_OK)
    for (const path of foreign) copyAside(root, dest, path)
    if (written.length) writeOwnership(root, dest, this.#journal(wanted, written))

    for (const path of removed) unlinkSync(`${dest}/${path}`)
    for (const path of blockers) rmSync(`${dest}/${path}`, { recursive: true, force: true })
    const moving = this.#staging.moveIntoPlace()
    try {
      await meanwhile()
    } finally {
      await moving
    }
    for (const path of owned.keys())
      if (!wanted.has(path) && this.#output.mayTouch(path)) removeEmptyFolders(dest, path)
    this.#record(wanted, absent)
    this.#madeDest = false
  }

  async discard(): Promise<void> {
    await this.#staging.idle()
    if (this.#staging.moves.size) rmSync(this.#staging.folder, { recursive: true, force: true })
    if (this.#madeDest) removeIfEmpty(this.#output.dest)
  }

  #record(wanted: Map<string, string>, absent: string[]): void {
    const { root, dest, owned, lostRecord } = this.#output
    const next = new Map<string, Owned>()
    let differs = wanted.size + absent.length !== owned.size || lostRecord
    for (const path of absent) {
      const [id, stamp] = owned.get(path) as Owned
      next.set(path, [id, VANISHED])
      differs ||= stamp !== VANISHED
    }
    for (const [path, id] of wanted) {
      const before = owned.get(path)
      const found = this.#output.find(path)
      // An output that this build passed over may have been altered. Its record stays, and will not vouch for it.
      const stamp = this.#staging.stamps.get(path) ?? (found?.[0] === id ? found[1] : undefined)
      const isSame = before && (stamp === undefined || (before[0] === id && before[1] === stamp))
      next.set(path, isSame ? before : [id, stamp ?? ''])
      differs ||= !isSame
    }
    if (differs) writeOwnership(root, dest, next)
  }

  /** Folders that must make way for a file. Fails, before anything has changed, if something not ours is in the way. */
  #blockers(removed: Set<string>): string[] {
    const output = this.#output
    const blockers: string[] = []
    for (const target of this.#staging.moves.keys()) {
      const isFolder = this.#staging.isFolder(target)
      const entry = !isFolder && output.find(target) ? undefined : output.entryAt(target)
      if (!entry || (!isFolder && !entry.isDirectory())) continue
      const [obstacle] = (isFolder ? [target] : [...output.walk(target)]).filter((path) => !removed.has(path))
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
  #journal(wanted: Map<string, string>, written: string[]): Map<string, Owned> {
    const journal = new Map(this.#output.owned)
    for (const path of written) {
      const [found] = this.#output.find(path) ?? []
      journal.set(path, [wanted.get(path) as string, '', ...(found && isOurs(journal.get(path), found) ? [found] : [])])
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
