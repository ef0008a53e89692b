import { existsSync } from 'node:fs'
import { isBuiltin } from 'node:module'
import { dirname, isAbsolute, join, resolve } from 'node:path'
import { realPath } from '../base/files.ts'
import { remember } from '../base/lazy.ts'
import { foldersUpFrom, moduleFolders, readManifest } from '../base/package.ts'
import { packageOf } from '../base/paths.ts'
import { isObject, type PlainObject } from '../base/values.ts'
import { probe } from './probes.ts'

const EXTENSIONS = ['.tsx', '.ts', '.jsx', '.js', '.css', '.json']
const CONFIGS = ['tsconfig.json', 'jsconfig.json']
// biome-ignore lint/suspicious/noTemplateCurlyInString: TypeScript's own spelling
const CONFIG_FOLDER = '${configDir}'

/** The modules of a bundle and what each imports, as in esbuild's metafile. */
export type Inputs = Record<string, { imports: { path: string; original?: string }[] }>

/** Whether esbuild's name for an input is a file's, unlike `<runtime>`, `(disabled):fs` and `imported:node:fs`. */
export const isFileInput = (input: string): boolean => !/^[<(]|^\w{2,}:/.test(input)

/**
 * The probes, with paths on disk, whose answers decide what the imports of a bundle mean. esbuild says what it read
 * but not where else it looked, so this names every place where it may have. One too many costs only a compilation.
 */
export function importProbes(root: string, inputs: Inputs, { tsconfig }: { tsconfig: boolean }): string[] {
  const search = new Search(tsconfig)
  for (const [input, { imports }] of Object.entries(inputs)) {
    if (input !== '<stdin>' && !isFileInput(input)) continue
    const folder = dirname(resolve(root, input))
    search.settingsAbove(folder)
    for (const { original, path } of imports) {
      const name = original ?? path
      if (isFileInput(name) && !isBuiltin(name)) search.import(name, folder)
    }
  }
  return [...search.probes]
}

/** A tsconfig.json or one of its bases. */
interface Config {
  folder: string
  options: PlainObject
}

class Search {
  readonly probes = new Set<string>()
  readonly #usesConfigs: boolean
  readonly #manifests = new Map<string, PlainObject | undefined>()
  readonly #configs = new Map<string, Config[]>()

  constructor(usesConfigs: boolean) {
    this.#usesConfigs = usesConfigs
  }

  /** Gives the folders whose package.json may rule the modules in this one, with what each says. */
  settingsAbove(from: string): [folder: string, manifest: PlainObject | undefined][] {
    this.#configsAbove(from)
    return foldersUpFrom(from).map((folder) => [folder, this.#read(join(folder, 'package.json'))])
  }

  import(name: string, from: string): void {
    if (name.includes('*')) this.probes.add(probe(resolve(from, name.replace(/[^/]*\*.*/, '')), 'files'))
    else if (isPath(name)) this.#path(resolve(from, name))
    else {
      for (const path of this.#aliases(name, from)) this.#path(path)
      for (const [folder, manifest] of this.settingsAbove(from)) {
        for (const target of targetsIn(manifest?.imports, name))
          if (isPath(target)) this.#path(resolve(folder, target))
          else this.#installed(target, folder)
        if (manifest?.name === packageOf(name)) this.#exported(name, folder)
      }
      this.#installed(name, from)
    }
  }

  /** Gives the files that a bare name may stand for. */
  #installed(name: string, from: string): string[] {
    return moduleFolders(from).flatMap((modules) => {
      const folder = join(modules, packageOf(name) ?? name)
      // With no node_modules here, one probe stands for all that could be in it.
      if (!this.#exists(modules)) return []
      return [...this.#path(join(modules, name)), ...(this.#exists(folder) ? this.#exported(name, folder) : [])]
    })
  }

  #exported(name: string, folder: string): string[] {
    const exports = this.#read(join(folder, 'package.json'))?.exports
    const hasSubpaths = isObject(exports) && Object.keys(exports).some((key) => key.startsWith('.'))
    const targets = targetsIn(hasSubpaths ? exports : { '.': exports }, `.${name.slice(packageOf(name)?.length)}`)
    return targets.flatMap((target) => this.#spellings(resolve(folder, target)))
  }

  /** Gives the files that a path may stand for, as a file or as a folder. */
  #path(path: string): string[] {
    const files = this.#spellings(path)
    if (!existsSync(path)) return files
    const { main, module, browser, tsconfig } = this.#read(join(path, 'package.json')) ?? {}
    const entries = textsIn([main, module, browser, tsconfig]).map((entry) => resolve(path, entry))
    const stems = [...entries, ...[...entries, path].map((folder) => join(folder, 'index'))]
    return [...files, ...stems.flatMap((stem) => this.#spellings(stem))]
  }

  #spellings(path: string): string[] {
    // TypeScript's imports name the files that it would emit.
    const typed = ['ts', 'tsx'].map((extension) => path.replace(/(?<=\.[cm]?)jsx?$/, extension))
    return [path, ...typed, ...EXTENSIONS.map((extension) => path + extension)].filter((it) => this.#exists(it))
  }

  /** Where `baseUrl` and `paths` may lead a name, whichever of a config and its bases has the last word. */
  #aliases(name: string, from: string): string[] {
    const configs = this.#configsAbove(from)
    const within = (folder: string, path: string): string[] =>
      path.startsWith(CONFIG_FOLDER)
        ? configs.map((config) => join(config.folder, path.slice(CONFIG_FOLDER.length)))
        : [resolve(folder, path)]
    const bases = configs.flatMap(({ folder, options }) => textsIn(options.baseUrl).flatMap((it) => within(folder, it)))
    const mapped = configs.flatMap(({ folder, options }) =>
      targetsIn(options.paths, name).flatMap((target) => [folder, ...bases].flatMap((base) => within(base, target))),
    )
    return [...bases.map((base) => join(base, name)), ...mapped]
  }

  #configsAbove(from: string): Config[] {
    if (!this.#usesConfigs) return []
    return foldersUpFrom(from).flatMap((folder) => CONFIGS.flatMap((name) => this.#withBases(join(folder, name))))
  }

  #withBases(file: string): Config[] {
    return remember(this.#configs, file, () => {
      // A config may extend itself.
      this.#configs.set(file, [])
      const config = this.#read(file)
      if (!config) return []
      const folders = [...new Set([file, ...this.#spellings(file).map(realPath)].map((it) => dirname(it)))]
      return folders.flatMap((folder) => {
        const found = textsIn(config.extends).flatMap((name) =>
          [name, `${name}/tsconfig.json`].flatMap((it) =>
            isPath(it) ? this.#spellings(resolve(folder, it)) : this.#installed(it, folder),
          ),
        )
        return [{ folder, options: Object(config.compilerOptions) }, ...found.flatMap((it) => this.#withBases(it))]
      })
    })
  }

  #exists(path: string): boolean {
    this.probes.add(probe(path, 'place'))
    return existsSync(path)
  }

  #read(file: string): PlainObject | undefined {
    this.probes.add(probe(file, 'settings'))
    return remember(this.#manifests, file, readManifest)
  }
}

const isPath = (name: string): boolean => /^\.\.?(\/|$)/.test(name) || isAbsolute(name)

/** Every string in a value, at any depth. */
function textsIn(value: unknown): string[] {
  return typeof value === 'string' ? [value] : isObject(value) ? Object.values(value).flatMap(textsIn) : []
}

/** What `exports`, `imports` or `paths` may turn a name into, under any condition. */
function targetsIn(patterns: unknown, name: string): string[] {
  return Object.entries(isObject(patterns) ? patterns : {}).flatMap(([pattern, targets]) => {
    const [start = '', end] = pattern.split('*')
    if (end === undefined) return name === start ? textsIn(targets) : []
    if (!name.startsWith(start) || !name.endsWith(end)) return []
    return textsIn(targets).map((target) => target.split('*').join(name.slice(start.length, name.length - end.length)))
  })
}
