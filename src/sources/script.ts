import { createRequire, SourceMap } from 'node:module'
import { dirname, join, resolve } from 'node:path'
import { pathToFileURL } from 'node:url'
import { compileFunction } from 'node:vm'
import type { Place } from '../base/errors.ts'
import { realPath } from '../base/files.ts'
import { once, remember } from '../base/lazy.ts'
import { decodePath, SOURCE_FOLDER } from '../base/paths.ts'
import { watchBuiltIns } from '../tracking/built-ins.ts'
import { type CompiledCode, HOST, LATE_IMPORT } from './compile-code.ts'
import { forgetModules, type Packages } from './packages.ts'

type Compiled = (...outer: unknown[]) => (host: object) => unknown

/** Compiled code that can be run. Each run has modules of its own, so none sees what another left. */
export class Script {
  readonly code: CompiledCode
  readonly #root: string
  readonly #name: string
  readonly #packages: Packages
  #loaded: Record<string, unknown> = {}
  readonly #sourceMap = once(() => new SourceMap(JSON.parse(this.code.sourceMap)))
  readonly #compiled = new Map<boolean, Compiled>()

  /** `name` marks the script's frames in a stack trace. */
  constructor(root: string, name: string, code: CompiledCode, packages: Packages) {
    this.#packages = packages
    this.#root = root
    this.#name = `plainsite:${name}`
    this.code = code
  }

  get isAsync(): boolean {
    return this.code.isAsync
  }

  /** Must come before the first run. */
  async loadPackages(): Promise<void> {
    watchBuiltIns()
    this.#loaded = await this.#packages.load()
    if (this.code.loadsLate) forgetModules([realPath(join(this.#root, SOURCE_FOLDER))], /node_modules|\.node$/)
  }

  /**
   * The default export of each entry. It is a promise only if the script `isAsync`. Each name that the code does not
   * declare is first looked for in `scope`.
   */
  run(scope?: object): unknown[] | Promise<unknown[]> {
    const root = this.#root
    const from = join(root, SOURCE_FOLDER, 'routes.ts')
    const host = {
      modules: [] as { default?: unknown }[],
      packages: this.#loaded,
      placeOf(path: string): object {
        const filename = resolve(root, path)
        return { url: pathToFileURL(filename).href, filename, dirname: dirname(filename) }
      },
    }
    const compiled = remember(this.#compiled, scope !== undefined, (isScoped) => this.#compile(isScoped))
    const running = compiled(createRequire(from), (name: string) => importThroughTsx(name, from), scope)(host)
    const defaults = (): unknown[] => host.modules.map((module) => module.default)
    return running instanceof Promise ? running.then(defaults) : defaults()
  }

  #compile(isScoped: boolean) {
    const run = `${this.isAsync ? 'async ' : ''}(${HOST}) => { 'use strict';\n${this.code.script}\n}`
    const body = `${isScoped ? 'with (__scope) ' : ''}return ${run}`
    const options = { filename: this.#name, lineOffset: -1 }
    return compileFunction(body, ['require', LATE_IMPORT, '__scope'], options) as Compiled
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

async function importThroughTsx(specifier: string, from: string): Promise<unknown> {
  const { tsImport } = await import('tsx/esm/api')
  const module = await tsImport(specifier, pathToFileURL(from).href)
  // Outside a "type": "module" package, tsx compiles to CommonJS and the exports arrive wrapped.
  return module.default?.__esModule ? module.default : module
}
