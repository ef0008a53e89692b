import type { Derive, Derived, DeriveOptions, SourceFile } from '../api/index.ts'
import { fault } from '../base/errors.ts'
import { blobId } from '../base/hash.ts'
import { remember } from '../base/lazy.ts'
import { slugify } from '../base/names.ts'
import { extensionOf, SOURCE_FOLDER, withoutExtension } from '../base/paths.ts'
import { checkOptions } from '../base/suggest.ts'
import { isObject, isPlainObject } from '../base/values.ts'
import { FileEntity } from '../content/files.ts'
import type { Page } from '../routing/page.ts'
import type { RouteTable } from '../routing/table.ts'
import { Subject } from '../tracking/subject.ts'
import { entityOf } from '../tracking/view.ts'
import type { DerivedCache } from './derived-cache.ts'
import {
  FILE,
  type FileFunction,
  type FileFunctionsContext,
  failure,
  pathOfArgument,
  register,
  runAlone,
  sourceFile,
  versionOf,
} from './file-functions.ts'

export const DERIVED_FOLDER = 'derived'
const LONGEST_STEM = 60

export interface DerivedContext extends FileFunctionsContext {
  table: RouteTable
  cache: DerivedCache
}

type Kind = FileFunction<unknown> & DeriveOptions

interface Job {
  kind: Kind
  file: SourceFile
  params: unknown
  /** A digest of all that the bytes depend on. The source's name is no part of it, so a move costs nothing. */
  key: string
  page: Page
}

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
    register(this.#kinds, 'site.derive', { ...options, run: make as Kind['run'], origin: new Error() })

    return (file, params) => {
      pathOfArgument(name, file)
      return this.#request(name, asJson(file), params)
    }
  }

  /** Declares files that are made from none of the site's, such as a library's fonts. Each is asked for by a name. */
  addWithoutSource<Params>(
    options: Required<Omit<DeriveOptions, 'extension'>>,
    make: (name: string, params: Params) => string | Uint8Array,
  ): (name: string, params: Params) => string {
    const run: Kind['run'] = ({ name }, params) => make(name, params as Params)
    this.#kinds.set(options.name, { ...options, run, origin: new Error() })
    return (name, params) => this.#request(options.name, { name }, params)
  }

  #request(kind: string, file: unknown, params: unknown): string {
    const request = JSON.stringify([kind, file, asJson(params ?? {})])
    this.tracker.note(this, request)
    this.tracker.request(request)
    return this.pageFor(request).url
  }

  value(request: string): string {
    return this.pageFor(request).path
  }

  describe(request: string): string {
    const [name, file] = JSON.parse(request)
    return `the ${name} of ${file[FILE]?.replace(`${SOURCE_FOLDER}/`, '') ?? file.name}`
  }

  override sourceOf(request: string): string | undefined {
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
      const { table, sources, codeDigest } = this.#context
      const [name, file, params] = JSON.parse(request, (_, value) =>
        value?.[FILE] ? sourceFile(sources, value[FILE]) : value,
      )
      const kind = this.#kinds.get(name) as Kind
      const extension = kind.extension?.replace(/^\./, '') ?? extensionOf(file.name)
      const inputs = [name, extension, versionOf(kind, codeDigest), file, params]
      const key = blobId(Buffer.from(JSON.stringify(inputs))).slice(0, 16)
      const stem = [...slugify(withoutExtension(file.name))].slice(0, LONGEST_STEM).join('') || 'file'
      const path = `${DERIVED_FOLDER}/${stem}-${key}${extension && `.${extension}`}`
      const maker = { kind: 'derived', request } as const
      const page = { path, url: table.urlOf(path), maker, source: this.sourceOf(request), origin: kind.origin }
      return { kind, file, params, key, page }
    })
  }

  async #make({ kind, file, params, key, page }: Job): Promise<Buffer> {
    const { cache, explain } = this.#context
    try {
      const made: unknown = await runAlone(this.tracker, () => kind.run(file, params))
      if (typeof made !== 'string' && !(made instanceof Uint8Array))
        throw fault(`Its function returned ${made === null ? 'null' : typeof made}.`, 'Return text or bytes.')
      const bytes = Buffer.from(made)
      cache.write(key, bytes)
      return bytes
    } catch (error) {
      throw failure(
        explain(error, kind.origin),
        page.source as string,
        `"${kind.name}" could not be made from ${page.source}.`,
      )
    }
  }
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
