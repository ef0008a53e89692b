import { setImmediate, setTimeout } from 'node:timers/promises'
import type { MessagePort } from 'node:worker_threads'
import { statIfPresent } from '../base/files.ts'
import { looseGet } from '../base/names.ts'
import { isUnder, SOURCE_FOLDER } from '../base/paths.ts'
import type { Dialect } from '../markup/dialect.ts'
import { type Body, keyOfDialect, type Markup } from '../markup/markup.ts'
import type { Page } from '../routing/page.ts'
import type { OpenSite } from '../site/open.ts'
import type { Settings } from '../sources/config.ts'
import type { Sources } from '../sources/sources.ts'
import { walkSources } from '../sources/walk.ts'
import { type Choices, type Conversions, take, type Worklist } from './convert-files.ts'
import { SPARE_CORES, Thread, workerThreads } from './threads.ts'

/** The first thread pays for its start sooner than the others do, since it works while the site is being opened. */
const FEWEST = { files: 40, bytes: 300_000 }
const FILES_A_THREAD = 100
const MOST_THREADS = 7
const MARKS_OF_CODE = ['```', '~~~', '<highlight']

const shared = (length: number): Int32Array => new Int32Array(new SharedArrayBuffer(length * 4))

function isWorthAThread(files: string[]): boolean {
  const bytes = (): number => files.reduce((sum, file) => sum + (statIfPresent(file)?.size ?? 0), 0)
  return files.length >= FEWEST.files || (files.length > 1 && bytes() >= FEWEST.bytes)
}

/**
 * Converts Markdown on other threads, ahead of the pages that print it. This only fills the cache: a body that is not
 * there in time, or that failed, is converted where it is read.
 */
export class ConvertAhead {
  readonly #root: string
  readonly #settings: Settings
  readonly #ports: MessagePort[] = []
  readonly #threads: Thread[] = []
  #running = 0
  #worklist: Worklist | undefined
  /** Each file's place in the worklist. */
  #indexes = new Map<string, number>()
  /** The bodies that pages are still waiting for, by that place. */
  readonly #awaited = new Map<number, Body>()
  #markup: Markup | undefined
  #dialectKey = ''
  #mustBeWorded = new Set<number>()
  #share: Generator<number, undefined> | undefined

  constructor(root: string, settings: Settings) {
    this.#root = root
    this.#settings = settings
  }

  get takesEveryCore(): boolean {
    return this.#threads.length >= SPARE_CORES
  }

  /** With no cache every post is needed, so work can begin while the site is still being opened. */
  startOnEverything(): void {
    const { files } = walkSources(this.#root, [this.#root, ...this.#settings.externalFolders], () => {})
    const posts = [...files].filter(([path]) => isUnder(path, `${SOURCE_FOLDER}/data`) && /\.(md|markdown)$/.test(path))
    this.#start(posts.map(([path, onDisk]) => [path, `${this.#root}/${onDisk}`]))
  }

  /** Has the threads start again in another dialect. The sooner they hear of it, the less of their work is lost. */
  readonly follow = (dialect: Dialect): void => {
    const key = keyOfDialect(dialect)
    if (key === this.#dialectKey) return
    this.#dialectKey = key
    this.#tell({ dialect, wordings: new Map() }, this.#indexes.values())
  }

  /** Turns to the bodies that the routed pages need, in their order. */
  aimAt({ sources, markup, unconvertedBodies }: Pick<OpenSite, 'sources' | 'markup' | 'unconvertedBodies'>): void {
    const bodies = unconvertedBodies()
    if (!this.#worklist) this.#start(Array.from(bodies.keys(), (file) => [file, sources.pathOnDisk(file)]))
    if (!this.#worklist) return
    const { taken, order, revision } = this.#worklist
    this.follow(markup.dialect)
    const wordings: Choices['wordings'] = new Map()
    for (const [file, body] of bodies) {
      const [index, wording] = [this.#indexes.get(file), markup.wordingOf(body)]
      if (index === undefined) continue
      this.#awaited.set(index, body)
      if (wording) wordings.set(index, wording)
    }
    // Quotation marks show in nearly every text. Other wording seldom does, so what was converted without it may serve.
    if (markup.dialect.smart) this.#mustBeWorded = new Set(wordings.keys())
    this.#tell({ dialect: markup.dialect, wordings }, this.#mustBeWorded)
    for (const index of this.#indexes.values()) if (!this.#awaited.has(index)) Atomics.store(taken, index, 1)
    order.set([...this.#awaited.keys()])
    Atomics.add(revision, 0, 1)
    this.#markup = markup
    this.#share = this.#ownShare(this.#worklist, sources)
  }

  /** Whether a page can be rendered without converting its own body here. */
  isReady({ source = '' }: Page): boolean {
    const index = this.#indexes.get(source) ?? -1
    if (this.#awaited.has(index)) this.#receive()
    return !this.#awaited.has(index)
  }

  /** Resolves when the page is ready, or no thread is left to make it so. Meanwhile, this thread takes a share. */
  async until(page: Page): Promise<void> {
    for (let turn = 1; !this.isReady(page) && this.#running > 0; turn++) {
      const index = this.#share?.next().value
      if (index === undefined) await setTimeout(1)
      else this.#convertHere(index)
      if (turn % 16 === 0) await setImmediate()
    }
  }

  async stop(): Promise<void> {
    for (const port of this.#ports) port.close()
    await Promise.all(this.#threads.map((thread) => thread.stop()))
  }

  /** The threads are told before the files are put back, so none of those is converted the old way again. */
  #tell(choices: Choices, again: Iterable<number>): void {
    if (!this.#worklist) return
    for (const port of this.#ports) port.postMessage(choices)
    for (const index of again) Atomics.store(this.#worklist.taken, index, 0)
    Atomics.add(this.#worklist.revision, 0, 1)
  }

  #start(files: [path: string, onDisk: string][]): void {
    const count = Math.min(SPARE_CORES, MOST_THREADS, Math.floor(files.length / FILES_A_THREAD) || 1)
    if (count < 1 || !isWorthAThread(files.map(([, onDisk]) => onDisk))) return
    const { fields, smartPunctuation } = this.#settings
    const worklist: Worklist = {
      files: files.map(([, onDisk]) => onDisk),
      dialect: { smart: smartPunctuation },
      separator: String(looseGet(fields, 'excerpt_separator') ?? '').trim() || undefined,
      taken: shared(files.length),
      order: shared(files.length),
      revision: shared(1),
    }
    worklist.order.set([...files.keys()])
    this.#worklist = worklist
    this.#dialectKey = keyOfDialect(worklist.dialect)
    this.#indexes = new Map(files.map(([path], index) => [path, index]))
    for (this.#running = 0; this.#running < count; this.#running++) {
      const { port1, port2 } = new (workerThreads().MessageChannel)()
      this.#ports.push(port1)
      const ended = (): void => void this.#running--
      const thread = new Thread()
      this.#threads.push(thread)
      thread.run('convertFiles', { worklist, port: port2 }, [port2]).then(ended, ended)
    }
  }

  /**
   * Each thread must warm up a grammar for itself. So this one takes prose first, and then works from the far end, where
   * the posts are of other years or sections, and often in other languages.
   */
  *#ownShare(worklist: Worklist, sources: Sources): Generator<number, undefined> {
    yield* take(worklist, (index) => this.#isProse(index, sources))
    for (const index of [...this.#awaited.keys()].reverse())
      if (Atomics.exchange(worklist.taken, index, 1) === 0) yield index
  }

  #isProse(index: number, sources: Sources): boolean {
    try {
      const bytes = sources.bytes(this.#awaited.get(index)?.file ?? '')
      return !MARKS_OF_CODE.some((mark) => bytes.includes(mark))
    } catch {
      return true
    }
  }

  #receive(): void {
    const { receiveMessageOnPort } = workerThreads()
    for (const port of this.#ports) {
      for (let received = receiveMessageOnPort(port); received; received = receiveMessageOnPort(port)) {
        const { done, bytes } = received.message as Conversions
        let start = bytes.byteOffset
        for (const { index, dialectKey, isWorded, digest, length } of done) {
          const packed = Buffer.from(bytes.buffer, start, length)
          start += length
          const body = this.#awaited.get(index)
          if (!body || dialectKey !== this.#dialectKey || (!isWorded && this.#mustBeWorded.has(index))) continue
          if (body.digest === digest) this.#markup?.accept(body, packed, isWorded)
          this.#awaited.delete(index)
        }
      }
    }
  }

  #convertHere(index: number): void {
    const body = this.#awaited.get(index)
    this.#awaited.delete(index)
    try {
      if (body) this.#markup?.prepare(body)
    } catch {
      // The page that reads the body meets the same fault, and reports it.
    }
  }
}
