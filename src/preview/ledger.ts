import { lstatSync, readdirSync } from 'node:fs'
import { basename, dirname, sep } from 'node:path'
import { stampOf } from '../base/files.ts'

/** How the watched paths looked when they were last told of. Comparing that with the disk finds what no event reported. */
export class Ledger {
  /** For each folder of sources, the stamp of each entry. */
  readonly #folders = new Map<string, Map<string, string>>()
  readonly #files = new Map<string, string>()

  addFolder(folder: string): void {
    if (!this.#folders.has(folder)) this.#folders.set(folder, entriesOf(folder))
  }

  addFile(file: string): void {
    if (!this.#files.has(file)) this.#files.set(file, stampAt(file))
  }

  /** Takes an entry of a folder as it is now. */
  renew(path: string): void {
    this.#folders.get(dirname(path))?.set(basename(path), stampAt(path))
  }

  forgetFolder(folder: string): void {
    this.#folders.delete(folder)
  }

  forgetFiles(): void {
    this.#files.clear()
  }

  hasChangedFile(): boolean {
    for (const [file, stamp] of this.#files) if (stampAt(file) !== stamp) return true
    return false
  }

  /** Each entry of a folder that was added, changed or removed. */
  *changedEntries(): Generator<[folder: string, name: string]> {
    for (const [folder, before] of this.#folders) {
      const now = entriesOf(folder)
      for (const [name, stamp] of now) if (before.get(name) !== stamp) yield [folder, name]
      for (const [name, stamp] of before) if (stamp && !now.has(name)) yield [folder, name]
    }
  }
}

function entriesOf(folder: string): Map<string, string> {
  try {
    return new Map(readdirSync(folder).map((name) => [name, stampAt(folder + sep + name)]))
  } catch {
    return new Map()
  }
}

/** Empty if nothing can be seen there. A folder's times are left out, since whatever is put in it changes them. */
function stampAt(path: string): string {
  try {
    const stats = lstatSync(path, { throwIfNoEntry: false })
    return !stats ? '' : stats.isDirectory() ? `folder ${stats.ino}` : stampOf(stats)
  } catch {
    return ''
  }
}
