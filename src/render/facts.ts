import type { Fact, FactOptions, SourceFile } from '../api/index.ts'
import { fault } from '../base/errors.ts'
import { digest } from '../base/hash.ts'
import { remember } from '../base/lazy.ts'
import { unobserved } from '../base/observer.ts'
import { checkOptions } from '../base/suggest.ts'
import {
  type FileFunction,
  type FileFunctionsContext,
  failure,
  pathOfArgument,
  register,
  runAlone,
  sourceFile,
  versionOf,
} from './file-functions.ts'

/** Small values that are worked out from a file's bytes, and kept so that the file need not be opened again. */
export class Facts {
  readonly #context: FileFunctionsContext
  readonly #kinds = new Map<string, FileFunction<unknown>>()
  /** Each as JSON, by the digests of its file and of its kind. */
  readonly #known: Map<string, string>

  constructor(context: FileFunctionsContext, cached: ReadonlyMap<string, string>) {
    this.#context = context
    const digests = new Set(cached.size ? Array.from(context.sources.fingerprints.values(), ([id]) => id) : [])
    this.#known = new Map([...cached].filter(([key]) => digests.has(key.slice(0, key.indexOf(' ')))))
  }

  /** Grows as pages are rendered. */
  get known(): ReadonlyMap<string, string> {
    return this.#known
  }

  add<Value>(options: FactOptions, find: (file: SourceFile) => Value): Fact<Value> {
    const kind = this.declare('site.fact', options, find)
    return (file) => {
      const path = pathOfArgument(kind.name, file)
      // Reading the digest makes the page depend on the file's bytes.
      void file?.digest
      return this.of(kind, path, (value) => value)
    }
  }

  declare<Result>(owner: string, options: FactOptions, run: (file: SourceFile) => Result): FileFunction<Result> {
    checkOptions(owner, options, ['name', 'version'])
    if (typeof options?.name !== 'string' || typeof run !== 'function')
      throw fault(`${owner} needs a name and a function.`, "Write them so: { name: 'mine', version: 1 }, (file) => …")
    return register(this.#kinds, owner, { ...options, run, origin: new Error() }) as FileFunction<Result>
  }

  /** What `keep` makes of the function's result for a file. Each caller gets its own copy. */
  of<Result, Value>(kind: FileFunction<Result>, path: string, keep: (result: Result) => Value): Value {
    const { sources, codeDigest } = this.#context
    // One entry for each name, so that old versions do not pile up.
    const key = `${sources.idOf(path)} ${kind.name}`
    const version = digest(JSON.stringify(versionOf(kind, codeDigest)))
    if (!this.#known.get(key)?.startsWith(version)) this.#known.delete(key)
    const entry = remember(this.#known, key, () => version + JSON.stringify({ value: this.run(kind, path, keep) }))
    return JSON.parse(entry.slice(version.length)).value
  }

  run<Result, Value>(kind: FileFunction<Result>, path: string, take: (result: Result) => Value): Value {
    const { tracker, sources, explain } = this.#context
    try {
      const result = unobserved(() => runAlone(tracker, () => kind.run(sourceFile(sources, path))))
      if (!(result instanceof Promise)) return take(result)
      result.catch(() => {})
      throw fault('Its function is async.', 'Return the value at once.')
    } catch (error) {
      throw failure(explain(error, kind.origin), path, `"${kind.name}" could not be worked out for ${path}.`)
    }
  }
}
