import { AsyncLocalStorage } from 'node:async_hooks'
import type { Derive, Derived, DeriveOptions, SourceFile } from '../api/index.ts'
import { fault, type Problem, SiteError } from '../base/errors.ts'
import { blobId } from '../base/hash.ts'
import { remember } from '../base/lazy.ts'
import { slugify } from '../base/names.ts'
import { extensionOf, nameOf, SOURCE_FOLDER, withoutExtension } from '../base/paths.ts'
import { checkOptions } from '../base/suggest.ts'
import { isObject, isPlainObject } from '../base/values.ts'
import { FileEntity } from '../content/files.ts'
import type { Page } from '../routing/page.ts'
import type { RouteTable } from '../routing/table.ts'
import type { Sources } from '../sources/sources.ts'
import { Subject } from '../tracking/subject.ts'
import type { Tracker } from '../tracking/tracker.ts'
import { entityOf } from '../tracking/view.ts'
import type { DerivedCache } from './derived-cache.ts'

export const DERIVED_FOLDER = 'derived'
/** Stands for a file in a request. */
const FILE = '\0file'
const LONGEST_STEM = 60

export interface DerivedContext {
  tracker: Tracker
  sources: Sources
  table: RouteTable
  cache: DerivedCache
  /** Differs whenever the site's code does. */
  codeDigest: string
  explain(error: unknown, origin?: Error): Problem[]
}

interface Kind extends DeriveOptions {
  make: Derive<never>
  origin: Error
}

interface Job {
  kind: Kind
  file: SourceFile
  params: unknown
  /** A digest of all that the bytes depend on. The source's name is no part of it, so a move costs nothing. */
  key: string
  page: Page
}

/** Holds the name of the kind while its function runs, across its awaits. */
const making = new AsyncLocalStorage<string>()

/**
 * Files that are made from other files. A request is the JSON of a kind's name, a source and parameters, so a page that
 * is not rendered again can still ask. Each is also a member, whose value is the output's path, which holds the key.
 */
export class DerivedFiles extends Subject {
  readonly #context: DerivedContext
  readonly #kinds = new Map<string, Kind>()
  readonly #jobs = new Map<string, Job>()
  readonly #underWay = new Map<string, Promise<Buffer>>()

  constructor(context: DerivedContext) {
    super(context.tracker, 'derived')
    this.#context = context
  }

  add<Params>(options: DeriveOptions, make: Derive<Params>): Derived<Params> {
    checkOptions('site.derive', options, ['name', 'extension', 'version'])
    const { name, extension = 'x' } = options ?? {}
    if (typeof name !== 'string' || typeof make !== 'function' || !/^\.?\w+(\.\w+)*$/.test(extension)) {
      const example = "site.derive({ name: 'thumb', extension: 'webp', version: 1 }, async (file, params) => bytes)"
      throw fault(
        'site.derive needs a name and a function, and any extension must be a plain one.',
        `Write: ${example}`,
      )
    }
    if (this.#kinds.has(name)) throw fault(`site.derive has the name "${name}" twice.`, 'Give each its own.')
    this.#kinds.set(name, { ...options, make, origin: new Error() })

    return (file, params) => {
      if (!(entityOf(file) instanceof FileEntity)) {
        const given =
          file === undefined ? 'no file: the one that was looked for is not there' : 'something that is no file'
        throw fault(`"${name}" was given ${given}.`, 'Check the path, and pass what site.file or post.file gives.')
      }
      const request = JSON.stringify([name, asJson(file), asJson(params ?? {})])
      this.tracker.note(this, request)
      this.tracker.request(request)
      return this.pageFor(request).url
    }
  }

  value(request: string): string {
    return this.pageFor(request).path
  }

  describe(request: string): string {
    const [name, file] = JSON.parse(request)
    return `the ${name} of ${file[FILE].replace(`${SOURCE_FOLDER}/`, '')}`
  }

  override sourceOf(request: string): string {
    return JSON.parse(request)[1][FILE]
  }

  pageFor(request: string): Page {
    return this.#jobFor(request).page
  }

  /** The blob id of the file, if it was made before. The file is not opened. */
  knownId(request: string): string | undefined {
    return this.#context.cache.idOf(this.#jobFor(request).key)
  }

  async bytes(request: string): Promise<Buffer> {
    const job = this.#jobFor(request)
    const make = (): Promise<Buffer> => this.#make(job).finally(() => this.#underWay.delete(job.key))
    return this.#context.cache.read(job.key) ?? remember(this.#underWay, job.key, make)
  }

  #jobFor(request: string): Job {
    return remember(this.#jobs, request, () => {
      const { table, codeDigest } = this.#context
      const [name, file, params] = JSON.parse(request, (_, value) =>
        value?.[FILE] ? this.#sourceAt(value[FILE]) : value,
      )
      const kind = this.#kinds.get(name) as Kind
      const extension = kind.extension?.replace(/^\./, '') ?? extensionOf(file.name)
      const inputs = [name, extension, kind.version ?? [codeDigest, String(kind.make)], file, params]
      const key = blobId(Buffer.from(JSON.stringify(inputs))).slice(0, 16)
      const stem = [...slugify(withoutExtension(file.name))].slice(0, LONGEST_STEM).join('') || 'file'
      const path = `${DERIVED_FOLDER}/${stem}-${key}${extension && `.${extension}`}`
      const maker = { kind: 'derived', request } as const
      const page = { path, url: table.urlOf(path), maker, source: this.sourceOf(request), origin: kind.origin }
      return { kind, file, params, key, page }
    })
  }

  /** A file that records no reads, since the function is called for no page in particular. As JSON it is its digest. */
  #sourceAt(file: string): SourceFile & { toJSON(): unknown } {
    const { sources } = this.#context
    sources.confine(file)
    const digest = sources.idOf(file)
    if (digest === undefined) throw fault('This file is gone.', 'Build again.', { file })
    return {
      path: file.replace(`${SOURCE_FOLDER}/`, ''),
      name: nameOf(file),
      size: sources.sizeOf(file),
      digest,
      bytes: () => Buffer.from(sources.bytes(file)),
      text: () => sources.text(file),
      toJSON: () => ({ [FILE]: digest }),
    }
  }

  async #make({ kind, file, params, key, page }: Job): Promise<Buffer> {
    const { cache, explain } = this.#context
    this.tracker.onRead = refuseReadWhileMaking
    try {
      const made: unknown = await making.run(kind.name, kind.make, file, params as never)
      if (typeof made !== 'string' && !(made instanceof Uint8Array))
        throw fault(`Its function returned ${made === null ? 'null' : typeof made}.`, 'Return text or bytes.')
      const bytes = Buffer.from(made)
      cache.write(key, bytes)
      return bytes
    } catch (error) {
      throw new SiteError(
        explain(error, kind.origin).map((problem) => ({
          code: 'derive-failed',
          ...problem,
          file: problem.file ?? page.source,
          message: `"${kind.name}" could not be made from ${page.source}. ${problem.message}`,
        })),
      )
    }
  }
}

/** What the function read would be no part of the key, and the cached file would outlive a change in it. */
function refuseReadWhileMaking(): void {
  if (making.getStore() !== undefined)
    throw fault('Its function reads the site.', 'Pass that value or file among the parameters instead.')
}

/** Parameters with their keys in order and their files by path. */
function asJson(value: unknown): unknown {
  const entity = entityOf(value)
  if (entity instanceof FileEntity) return { [FILE]: entity.file }
  if (Array.isArray(value)) return value.map(asJson)
  if (isPlainObject(value))
    return Object.fromEntries(
      Object.keys(value)
        .sort()
        .map((key) => [key, asJson(value[key])]),
    )
  if (!isObject(value) && !/bigint|symbol/.test(typeof value) && (typeof value !== 'number' || Number.isFinite(value)))
    return value
  const remedy = 'Use text, numbers, true and false, files, and arrays and objects of those.'
  throw fault(
    `A derived file cannot have ${isObject(value) ? 'such an object' : String(value)} as a parameter.`,
    remedy,
  )
}
