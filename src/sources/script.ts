import { createRequire, SourceMap } from 'node:module'
import { dirname, join, resolve } from 'node:path'
import { fileURLToPath, pathToFileURL } from 'node:url'
import { compileFunction } from 'node:vm'
import type { Place } from '../base/errors.ts'
import { once } from '../base/lazy.ts'
import { packageRoot } from '../base/package.ts'
import { decodePath, SOURCE_FOLDER } from '../base/paths.ts'
import { isObject } from '../base/values.ts'
import { type CompiledCode, HOST } from './compile-code.ts'

/** Compiled code that can be run. Each run has modules of its own, so none sees what another left. */
export class Script {
  readonly code: CompiledCode
  readonly #root: string
  readonly #name: string
  readonly #packages: Record<string, unknown> = {}
  readonly #sourceMap = once(() => new SourceMap(JSON.parse(this.code.sourceMap)))
  readonly #compiled = once(() => {
    const body = `return (${this.isAsync ? 'async ' : ''}() => { 'use strict';\n${this.code.script}\n})()`
    return compileFunction(body, [HOST, 'require'], { filename: this.#name, lineOffset: -1 })
  })

  /** `name` marks the script's frames in a stack trace. */
  constructor(root: string, name: string, code: CompiledCode) {
    this.#root = root
    this.#name = `plainsite:${name}`
    this.code = code
  }

  get isAsync(): boolean {
    return /\b(async|await)\b/.test(this.code.script)
  }

  /** Must come before the first run. */
  async loadPackages(): Promise<void> {
    for (const name of this.code.packages) this.#packages[name] = await importPackage(locate(name, this.#root))
  }

  /** The default export of each entry. It is a promise only if the script `isAsync`. */
  run(): unknown[] | Promise<unknown[]> {
    const root = this.#root
    const from = join(root, SOURCE_FOLDER, 'routes.ts')
    const host = {
      modules: [] as { default?: unknown }[],
      packages: this.#packages,
      placeOf(path: string): object {
        const filename = resolve(root, path)
        return { url: pathToFileURL(filename).href, filename, dirname: dirname(filename) }
      },
      import: (specifier: string) => importThroughTsx(specifier, from),
    }
    const running: unknown = this.#compiled()(host, createRequire(from))
    const defaults = (): unknown[] => host.modules.map((module) => module.default)
    return running instanceof Promise ? running.then(defaults) : defaults()
  }

  /** The innermost place in this script's sources that an error passed through. */
  placeOf(error: unknown): Place | undefined {
    const frames = (error instanceof Error ? (error.stack ?? '') : '').split(`${this.#name}:`).slice(1)
    for (const frame of frames) {
      const [line = 0, column = 0] = frame.split(':', 2).map((number) => Number.parseInt(number, 10))
      const entry = this.#sourceMap().findEntry(line - 1, column - 1)
      if (!('originalSource' in entry)) continue
      const file = decodePath(entry.originalSource)
      if (this.code.inputs.includes(file))
        return { file, line: entry.originalLine + 1, column: entry.originalColumn + 1 }
    }
    return undefined
  }
}

/** Node finds the names that a CommonJS package exports by scanning its text, and misses those of lodash and its like. */
async function importPackage(url: string): Promise<unknown> {
  const module = await import(url)
  const isCommonJs =
    url.startsWith('file:') &&
    isObject(module.default) &&
    createRequire(url).cache[fileURLToPath(url)]?.exports === module.default
  return isCommonJs ? { ...module.default, ...module } : module
}

async function importThroughTsx(specifier: string, from: string): Promise<unknown> {
  const { tsImport } = await import('tsx/esm/api')
  const module = await tsImport(specifier, pathToFileURL(from).href)
  // Outside a "type": "module" package, tsx compiles to CommonJS and the exports arrive wrapped.
  return module.default?.__esModule ? module.default : module
}

function locate(name: string, root: string): string {
  if (name.startsWith('./')) return pathToFileURL(join(root, name)).href
  const own = /^plainsite(?:\/(.+))?$/.exec(name)
  return own ? pathToFileURL(join(packageRoot, 'dist', `${own[1] ?? 'index'}.js`)).href : name
}
