import { createRequire, SourceMap } from 'node:module'
import { dirname, join, resolve } from 'node:path'
import { pathToFileURL } from 'node:url'
import { compileFunction } from 'node:vm'
import type { Place } from '../base/errors.ts'
import { digest } from '../base/hash.ts'
import { once } from '../base/lazy.ts'
import { packageRoot } from '../base/package.ts'
import { relativePath, SOURCE_FOLDER } from '../base/paths.ts'
import { type CompiledCode, compileCode, HOST } from './compile-code.ts'
import type { Sources } from './sources.ts'

/** Compiled code, and a digest of all that it was compiled from. */
export interface CachedCode extends CompiledCode {
  digest: string
}

const SCRIPT_NAME = 'plainsite-site-code'
const FRAME = new RegExp(`${SCRIPT_NAME}:(\\d+):(\\d+)`, 'g')
const PACKAGE_FILES = [
  'package.json',
  'tsconfig.json',
  'package-lock.json',
  'npm-shrinkwrap.json',
  'pnpm-lock.yaml',
  'yarn.lock',
  'bun.lock',
  'bun.lockb',
]

export const isCodeFile = (path: string): boolean => /(?<!\.d)\.[cm]?[jt]sx?$/.test(path)

/** routes.ts, the extensions, and whatever they import. */
export class SiteCode {
  readonly compiled: CachedCode
  readonly #sources: Sources
  readonly #entries: string[]
  readonly #sourceMap = once(() => new SourceMap(JSON.parse(this.compiled.sourceMap)))

  private constructor(sources: Sources, entries: string[], compiled: CachedCode) {
    this.#sources = sources
    this.#entries = entries
    this.compiled = compiled
  }

  /** Compiles the modules at `entries`, unless `cached` was compiled from the same files. */
  static async prepare(sources: Sources, entries: string[], cached: CachedCode | undefined): Promise<SiteCode> {
    const digestOf = (code: CompiledCode): string => digestInputs(sources, entries, code)
    if (cached && cached.digest === digestOf(cached)) return new SiteCode(sources, entries, cached)
    const compiled = await compileCode(sources, entries)
    return new SiteCode(sources, entries, { ...compiled, digest: digestOf(compiled) })
  }

  /** Runs the modules afresh, and gives the default export of each entry. */
  async run(): Promise<Map<string, unknown>> {
    const { root } = this.#sources
    const from = join(root, SOURCE_FOLDER, 'routes.ts')
    const host = {
      modules: [] as { default?: unknown }[],
      packages: {} as Record<string, unknown>,
      placeOf(path: string): object {
        const filename = resolve(root, path)
        return { url: pathToFileURL(filename).href, filename, dirname: dirname(filename) }
      },
      async import(specifier: string): Promise<unknown> {
        const { tsImport } = await import('tsx/esm/api')
        const module = await tsImport(specifier, pathToFileURL(from).href)
        // Outside a "type": "module" package, tsx compiles to CommonJS and the exports arrive wrapped.
        return module.default?.__esModule ? module.default : module
      },
    }
    for (const name of this.compiled.packages) host.packages[name] = await import(locate(name, root))
    const body = `return (async () => { 'use strict';\n${this.compiled.script}\n})()`
    await compileFunction(body, [HOST, 'require'], { filename: SCRIPT_NAME, lineOffset: -1 })(host, createRequire(from))
    return new Map(this.#entries.map((entry, index) => [entry, host.modules[index]?.default]))
  }

  /** The innermost place in the site's code that an error passed through. */
  placeOf(error: unknown): Place | undefined {
    for (const [, line, column] of (error instanceof Error ? (error.stack ?? '') : '').matchAll(FRAME)) {
      const entry = this.#sourceMap().findEntry(Number(line) - 1, Number(column) - 1)
      const file = 'originalSource' in entry ? decodeURI(entry.originalSource) : ''
      if ('originalLine' in entry && this.compiled.inputs.includes(file)) {
        return { file, line: entry.originalLine + 1, column: entry.originalColumn + 1 }
      }
    }
    return undefined
  }
}

function locate(name: string, root: string): string {
  if (name.startsWith('./')) return pathToFileURL(join(root, name)).href
  const own = /^plainsite(?:\/(.+))?$/.exec(name)
  return own ? pathToFileURL(join(packageRoot, 'dist', `${own[1] ?? 'index'}.js`)).href : name
}

function digestInputs(sources: Sources, entries: string[], code: CompiledCode): string {
  // A new module can change what an import means: `./lib` may now be lib.ts, where it was lib/index.ts.
  const assets = `${SOURCE_FOLDER}/assets/`
  const neighbours = sources
    .list(SOURCE_FOLDER)
    .filter((path) => isCodeFile(path) && !path.startsWith(assets) && !path.startsWith(`${SOURCE_FOLDER}/data/`))
  const packages = code.packages.filter((name) => name.startsWith('./')).map((name) => name.slice(2))
  // The lock file is beside the node_modules that a package came from, which may be above the site.
  const homes = new Set([
    '',
    `${SOURCE_FOLDER}/`,
    ...packages.map((path) => path.slice(0, path.indexOf('node_modules/'))),
  ])
  const manifests = [...homes].flatMap((home) =>
    PACKAGE_FILES.map((name) => relativePath(sources.root, join(sources.root, home, name))),
  )
  const files = [...code.inputs, ...packages, ...manifests].map((path) => [path, sources.idOf(path)])
  return digest(JSON.stringify([entries, neighbours, files]))
}
