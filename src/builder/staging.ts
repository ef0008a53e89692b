import { copyFileSync, existsSync, mkdirSync, statSync } from 'node:fs'
import { stampOf } from '../base/files.ts'
import { folderOf } from '../base/paths.ts'
import { STAGING_FOLDER } from './destination.ts'
import { type WriteBatch, writeFiles } from './disk-tasks.ts'
import { moveFiles } from './move-files.ts'
import { SPARE_CORES, type Thread } from './threads.ts'

const FILES_A_BATCH = 64
const BYTES_A_BATCH = 1_000_000
/** A thread pays for its start after this many files: soon with a core of its own, and late if it must share one. */
const WORTH_A_THREAD = { alone: 300, crowded: 3000 }

const sharedBytes = (length: number): Uint8Array => new Uint8Array(new SharedArrayBuffer(length))

const emptyBatch = () => ({
  homes: new Set<string>(),
  folders: [] as string[],
  paths: [] as string[],
  files: [] as WriteBatch['files'],
  size: 0,
})

/**
 * Files that are written aside and then renamed into place, so that no reader, full disk or kill finds half a page. A
 * folder that is new as a whole is staged as one, and costs one rename. Many files are written by another thread.
 */
export class Staging {
  /** What is staged, by the path of the file or folder that it is to become. */
  readonly moves = new Map<string, string>()
  /** The stamp of each file, by its path in the output. It is final after `moveIntoPlace`. */
  readonly stamps = new Map<string, string>()
  readonly folder: string
  readonly #dest: string
  readonly #thread: Thread
  readonly #isCrowded: () => boolean
  readonly #folders = new Set<string>()
  readonly #writing: Promise<void>[] = []
  #batch = emptyBatch()
  #bytes = sharedBytes(BYTES_A_BATCH)
  /** Memory that a thread has finished with. Using it again costs far less than touching new memory. */
  readonly #spare: Uint8Array[] = []
  #count = 0
  #isThreadSound = true

  /** `isCrowded` says whether other work has taken every spare core. */
  constructor(dest: string, thread: Thread, isCrowded: () => boolean) {
    this.#isCrowded = isCrowded
    this.#dest = dest
    this.folder = `${dest}/${STAGING_FOLDER}`
    this.#thread = thread
  }

  isFolder(target: string): boolean {
    return this.#folders.has(this.moves.get(target) ?? '')
  }

  /** `target` is the path itself, or the topmost of its folders that does not exist yet. */
  write(path: string, target: string, content: Buffer): void {
    if (this.#batch.size + content.length > this.#bytes.length) {
      this.#flush()
      if (content.length > this.#bytes.length) this.#bytes = sharedBytes(content.length)
    }
    const batch = this.#batch
    batch.files.push([this.#placeOf(path, target), content.length, target === path])
    batch.paths.push(path)
    this.#bytes.set(content, batch.size)
    batch.size += content.length
    if (batch.files.length === FILES_A_BATCH) this.#flush()
  }

  /** Copies a file that is too large to hold in memory. Returns where the copy is. */
  copy(path: string, target: string, source: string): string {
    const file = this.#placeOf(path, target)
    mkdirSync(folderOf(file), { recursive: true })
    copyFileSync(source, file)
    this.stamps.set(path, stampOf(statSync(file)))
    return file
  }

  /** Resolves when everything is on disk. */
  async written(): Promise<void> {
    this.#flush()
    await Promise.all(this.#writing)
  }

  /** Resolves when no thread is writing any more, however that went. */
  async idle(): Promise<void> {
    await Promise.allSettled(this.#writing)
  }

  async moveIntoPlace(): Promise<void> {
    const all = [...this.moves]
    if (!this.#isWorthAThread(all.length)) return this.#move(all, moveFiles)
    try {
      await this.#move(all, (moves) => this.#thread.run('moveFiles', moves))
    } catch {
      // The rest are moved here. Those that the thread did move have no stamp, and are read next time.
      for (const [target] of all) this.stamps.set(target, '')
      const rest = all.filter(([, staged]) => existsSync(staged))
      await this.#move(rest, moveFiles)
    }
  }

  async #move(some: [target: string, staged: string][], move: typeof moveFiles): Promise<void> {
    const stamps = await move(
      some.map(([target, staged]) => [`${this.#dest}/${target}`, staged, !this.#folders.has(staged)]),
    )
    for (const [index, [target]] of some.entries()) this.stamps.set(target, stamps[index] as string)
  }

  #placeOf(path: string, target: string): string {
    const staged = this.moves.get(target) ?? `${this.folder}/${this.moves.size}`
    this.moves.set(target, staged)
    this.#batch.homes.add(folderOf(`${this.#dest}/${target}`))
    const file = staged + path.slice(target.length)
    if (target !== path) this.#need(folderOf(file))
    return file
  }

  #need(folder: string): void {
    if (folder === this.folder || this.#folders.has(folder)) return
    this.#need(folderOf(folder))
    this.#folders.add(folder)
    this.#batch.folders.push(folder)
  }

  #isWorthAThread(count: number): boolean {
    if (SPARE_CORES < 1 || !this.#isThreadSound) return false
    if (this.#thread.hasStarted) return count >= FILES_A_BATCH
    return count > (this.#isCrowded() ? WORTH_A_THREAD.crowded : WORTH_A_THREAD.alone)
  }

  #flush(): void {
    const { homes, folders, paths, files } = this.#batch
    const bytes = this.#bytes
    const task = { homes, folders, files, bytes }
    this.#batch = emptyBatch()
    const note = (stamps: string[]): void => {
      for (const [index, path] of paths.entries()) this.stamps.set(path, stamps[index] as string)
    }
    this.#count += files.length
    if (!this.#isWorthAThread(this.#count)) {
      note(writeFiles(task))
      return
    }

    // Doing it again here either succeeds, or fails with an error that still has its code and path.
    const again = (): string[] => {
      this.#isThreadSound = false
      return writeFiles(task)
    }
    this.#bytes = this.#spare.pop() ?? sharedBytes(BYTES_A_BATCH)
    const writing = this.#thread.run('writeFiles', task).catch(again).then(note)
    writing.then(() => bytes.length === BYTES_A_BATCH && this.#spare.push(bytes)).catch(() => {})
    this.#writing.push(writing)
  }
}
