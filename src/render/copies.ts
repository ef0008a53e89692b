import type { FactOptions, Rewrite } from '../api/index.ts'
import { fault } from '../base/errors.ts'
import { blobId } from '../base/hash.ts'
import { lazyPackage } from '../base/lazy.ts'
import { formatOf } from '../routing/linked-files.ts'
import type { Page } from '../routing/page.ts'
import type { Sources } from '../sources/sources.ts'
import type { Facts } from './facts.ts'
import type { FileFunction } from './file-functions.ts'

const picomatch = lazyPackage<typeof import('picomatch')>('picomatch')

/** An output that is copied or derived. Its bytes are read only if they are asked for. */
export interface ReadyFile {
  id: string
  size: number
  bytes(): Buffer
  /** Where a source lies, so that a large one need not be held in memory. */
  onDisk?: string
}

type Kind = FileFunction<ReturnType<Rewrite>>

/** The bytes of copied files: those of the source, unless a function rewrites them. Only their id is cached. */
export class Copies {
  readonly #sources: Sources
  readonly #facts: Facts
  readonly #rewrites: { kind: Kind; matches(path: string): boolean }[] = []

  constructor(sources: Sources, facts: Facts) {
    this.#sources = sources
    this.#facts = facts
  }

  addRewrite(glob: string, options: FactOptions, rewrite: Rewrite): void {
    if (typeof glob !== 'string' || !glob) throw fault('site.rewrite needs a glob.', "For example: '**/*.pdf'")
    const kind = this.#facts.declare('site.rewrite', options, rewrite)
    this.#rewrites.push({ kind, matches: picomatch()(glob.replace(/^\//, ''), { dot: true, nocase: true }) })
  }

  isRewritten(page: Page): boolean {
    return this.#kindFor(page) !== undefined
  }

  of(page: Page): ReadyFile {
    const sources = this.#sources
    const source = page.source as string
    const kind = this.#kindFor(page)
    let made: Buffer | undefined
    const rewritten =
      kind &&
      this.#facts.of(kind, source, (result) => {
        made = checkedBytes(result)
        return made && { id: blobId(made), size: made.length }
      })
    if (kind && rewritten)
      return { ...rewritten, bytes: () => made ?? (this.#facts.run(kind, source, checkedBytes) as Buffer) }
    const [id, size] = [sources.idOf(source) as string, sources.sizeOf(source)]
    return { id, size, bytes: () => sources.bytes(source), onDisk: sources.pathOnDisk(source) }
  }

  #kindFor(page: Page): Kind | undefined {
    const { path, source } = page
    // Under a base path these are no copies, and a site must not differ by where it is put.
    if (this.#rewrites.length === 0 || formatOf(page)) return undefined
    const [first, second] = new Set(this.#rewrites.filter(({ matches }) => matches(path)).map(({ kind }) => kind))
    if (!first || !second) return first
    const message = `Both "${first.name}" and "${second.name}" would rewrite this file.`
    throw fault(message, 'Narrow the glob that one of them gives to site.rewrite.', { file: source })
  }
}

function checkedBytes(result: unknown): Buffer | undefined {
  if (typeof result === 'string' || result instanceof Uint8Array) return Buffer.from(result)
  if (result === undefined) return undefined
  throw fault(`Its function returned ${result === null ? 'null' : typeof result}.`, 'Return text, bytes or nothing.')
}
