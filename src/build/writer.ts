import { copyFileSync, mkdirSync, renameSync, rmdirSync, rmSync, statSync, unlinkSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { fault } from '../base/errors.ts'
import { isMissing, stampOf } from '../base/files.ts'
import { folderOf, relativePath, STATE_FOLDER } from '../base/paths.ts'
import { STAGING_FOLDER } from './destination.ts'
import type { OutputFolder } from './output-folder.ts'
import { isOurs, type Owned, writeOwnership } from './ownership.ts'

export const REPLACED_FOLDER = `${STATE_FOLDER}/replaced`

/** What a build changes in the output folder. */
export interface Changes {
  /** The blob id of every output that is to be on disk afterwards. */
  wanted: Map<string, string>
  written: string[]
  removed: string[]
  /** Files to be overwritten that plainsite did not write. */
  foreign: string[]
}

/** Takes a build's files as they are rendered, and publishes them when all are ready. */
export interface Writer {
  /** `content` is bytes, or the path of a file to copy. Returns where it was put. */
  stage(path: string, content: Buffer | string): string | undefined
  publish(changes: Changes): void
  /** Removes whatever is still staged. */
  discard(): void
}

export const dryWriter: Writer = { stage: () => undefined, publish() {}, discard() {} }

/**
 * Files are written beside the output and renamed into it, so a reader, a full disk or a kill never finds half a page.
 * A folder that is new as a whole is staged as one, and costs one rename.
 */
export class DiskWriter implements Writer {
  readonly #output: OutputFolder
  readonly #staging: string
  /** What is staged, by the path that it is to be moved to. */
  readonly #moves = new Map<string, string>()
  readonly #madeFolders = new Set<string>()
  #madeDest = false

  constructor(output: OutputFolder) {
    this.#output = output
    this.#staging = join(output.dest, STAGING_FOLDER)
    rmSync(this.#staging, { recursive: true, force: true })
  }

  stage(path: string, content: Buffer | string): string {
    if (this.#moves.size === 0) this.#madeDest = mkdirSync(this.#staging, { recursive: true }) !== this.#staging
    const target = this.#output.gapAbove(path) ?? path
    const staged = this.#moves.get(target) ?? `${this.#staging}/${this.#moves.size}`
    this.#moves.set(target, staged)
    const file = staged + path.slice(target.length)
    if (target !== path) this.#makeFolder(folderOf(file))
    if (typeof content === 'string') copyFileSync(content, file)
    else writeFileSync(file, content)
    return file
  }

  publish({ wanted, written, removed, foreign }: Changes): void {
    const { root, dest, owned } = this.#output
    const blockers = this.#blockers(new Set(removed))
    for (const path of foreign) {
      const copy = join(root, REPLACED_FOLDER, path)
      rmSync(copy, { recursive: true, force: true })
      mkdirSync(dirname(copy), { recursive: true })
      copyFileSync(join(dest, path), copy)
    }
    if (written.length) writeOwnership(root, dest, this.#journal(wanted, written))

    for (const path of removed) unlinkSync(`${dest}/${path}`)
    for (const path of blockers) rmSync(`${dest}/${path}`, { recursive: true, force: true })
    for (const [target, staged] of this.#moves) renameSync(staged, `${dest}/${target}`)
    this.#prune([...owned.keys()].filter((path) => !wanted.has(path)))

    const isNew = new Set(written)
    const next = new Map<string, Owned>()
    let differs = wanted.size !== owned.size || this.#output.lostRecord
    for (const [path, id] of wanted) {
      const before = owned.get(path)
      const [foundId, foundStamp] = this.#output.find(path) ?? []
      // An output that this build passed over may have been altered, and then has no stamp that vouches for it.
      const stamp = isNew.has(path) ? stampOf(statSync(`${dest}/${path}`)) : foundId === id ? (foundStamp ?? '') : ''
      next.set(path, stamp || !before ? [id, stamp] : before)
      differs ||= before?.[0] !== id || (stamp !== '' && before[1] !== stamp)
    }
    if (differs) writeOwnership(root, dest, next)
    this.#madeDest = false
  }

  discard(): void {
    if (this.#moves.size) rmSync(this.#staging, { recursive: true, force: true })
    if (this.#madeDest) removeIfEmpty(this.#output.dest)
  }

  #makeFolder(folder: string): void {
    if (folder === this.#staging || this.#madeFolders.has(folder)) return
    this.#makeFolder(folderOf(folder))
    mkdirSync(folder, { recursive: true })
    this.#madeFolders.add(folder)
  }

  /** Folders that must make way for a file. Fails, before anything has changed, if something not ours is in the way. */
  #blockers(removed: Set<string>): string[] {
    const output = this.#output
    const blockers: string[] = []
    for (const [target, staged] of this.#moves) {
      const isFolder = this.#madeFolders.has(staged)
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

  #prune(paths: string[]): void {
    for (const path of paths) {
      if (this.#output.mayTouch(path)) removeEmptyFolders(this.#output.dest, path)
    }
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
