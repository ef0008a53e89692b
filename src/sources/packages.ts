import { createRequire, register } from 'node:module'
import { join, resolve } from 'node:path'
import { fileURLToPath, pathToFileURL } from 'node:url'
import { digest } from '../base/hash.ts'
import { once } from '../base/lazy.ts'
import { packageRoot, withDependencies } from '../base/package.ts'
import { isInside, relativePath, SOURCE_FOLDER } from '../base/paths.ts'
import { isObject } from '../base/values.ts'
import type { CompiledCode } from './compile-code.ts'
import { probe } from './probes.ts'
import type { Sources } from './sources.ts'

export const LOCK_FILES = [
  'package-lock.json',
  'npm-shrinkwrap.json',
  'pnpm-lock.yaml',
  'yarn.lock',
  'bun.lock',
  'bun.lockb',
]

export const FOLDER_OF_PACKAGE = /^.*node_modules\/(@[^/]+\/)?[^/]+/
const NEVER_RUN = /\.(d\.[cm]?ts|map)$/

const require = createRequire(import.meta.url)
const { cache } = require
/** By real folder: each package's files as this process last saw them, and whether it ever saw others. */
const seen = new Map<string, { id: string; hasChanged: boolean }>()

/** Node loads a module again if its URL is new. This passes the new part on to all that the module imports. */
const passOnReloads = once(() => {
  const hook = `export async function resolve(name, context, next) {
    const found = await next(name, context)
    const mark = /[?]reload=.*/.exec(context.parentURL)?.[0]
    return mark && /^file:[^?]*$/.test(found.url) ? { ...found, url: found.url + mark } : found
  }`
  register(`data:text/javascript,${encodeURIComponent(hook)}`)
})

/** What some code leaves for Node to load: `plainsite`, Node's modules, and package files by their path from the root. */
export class Packages {
  /** Of every file of the packages and of their dependencies, so that a patch counts as an upgrade does. */
  readonly digest: string
  readonly #root: string
  readonly #names: string[]
  readonly #reload: string

  constructor(sources: Sources, { packages: names, loadsLate }: CompiledCode) {
    const { root } = sources
    this.#root = root
    this.#names = names
    const imported = names.map((name) => FOLDER_OF_PACKAGE.exec(name)?.[0]).map((it) => it && resolve(root, it))
    const exists = (path: unknown): boolean => !!sources.idOf(probe(relativePath(root, String(path)), 'place'))
    const ids = new Map(Array.from(withDependencies(imported, exists).keys(), (it) => [it, idOfPackage(sources, it)]))
    const folders = [...ids.keys()]
    if (folders.filter((folder) => noteChange(folder, ids.get(folder) ?? '')).length) reloadModules(folders)
    const files = digest([...ids.values()].join())
    this.#reload = folders.some((folder) => seen.get(folder)?.hasChanged) ? `?reload=${files}` : ''
    // Node never reads a package.json twice, so a reload may fall short. The next process must not trust its pages.
    this.digest = files + this.#reload + (loadsLate ? idOfInstallation(sources) : '')
  }

  async load(): Promise<Record<string, unknown>> {
    if (this.#reload) passOnReloads()
    const loaded: Record<string, unknown> = {}
    for (const name of this.#names) loaded[name] = await importPackage(this.#locate(name))
    return loaded
  }

  #locate(name: string): string {
    if (name.startsWith('./')) return pathToFileURL(join(this.#root, name)).href + this.#reload
    const own = /^plainsite(?:\/(.+))?$/.exec(name)
    return own ? pathToFileURL(join(packageRoot, 'dist', `${own[1] ?? 'index'}.js`)).href : name
  }
}

function idOfPackage(sources: Sources, folder: string): string {
  const path = relativePath(sources.root, folder)
  const files = sources.probes.filesBelow(folder).filter((file) => !NEVER_RUN.test(file))
  return digest(JSON.stringify(files.map((file) => [file, sources.idOf(path + file)])))
}

/** Stands for packages that are loaded by a computed name. Those stay as they were first loaded. */
function idOfInstallation(sources: Sources): string {
  const id = digest(LOCK_FILES.flatMap((name) => [sources.idOf(name), sources.idOf(`${SOURCE_FOLDER}/${name}`)]).join())
  noteChange(sources.root, id)
  return id + seen.get(sources.root)?.hasChanged
}

/** Whether a package differs from when it was last seen. */
function noteChange(folder: string, id: string): boolean {
  const last = seen.get(folder)
  if (last?.id === id) return false
  seen.set(folder, { id, hasChanged: last !== undefined })
  return last !== undefined
}

/** Has `require` forget the modules in these folders, and gives their files. A native addon cannot be loaded twice. */
export function forgetModules(folders: string[], keep = /\.node$/): string[] {
  const files = Object.keys(cache).filter((file) => !keep.test(file) && folders.some((it) => isInside(file, it)))
  for (const file of files) delete cache[file]
  return files
}

/** If `import` were first to meet a forgotten module that another re-exports, Node would give an empty object for it. */
function reloadModules(folders: string[]): void {
  for (const file of forgetModules(folders)) {
    try {
      require(file)
    } catch {
      // It may be gone. If it is still needed, importing it will tell of the fault.
    }
  }
}

/** Node finds the names that a CommonJS package exports by scanning its text, and misses those of lodash and its like. */
async function importPackage(url: string): Promise<unknown> {
  const module = await import(url)
  const isCommonJs =
    url.startsWith('file:') && isObject(module.default) && cache[fileURLToPath(url)]?.exports === module.default
  return isCommonJs ? { ...module.default, ...module } : module
}
