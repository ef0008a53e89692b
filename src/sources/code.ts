import { join } from 'node:path'
import type { Place } from '../base/errors.ts'
import { digest } from '../base/hash.ts'
import { nameOf, relativePath, SOURCE_FOLDER } from '../base/paths.ts'
import { type CompiledCode, compileCode } from './compile-code.ts'
import { Script } from './script.ts'
import type { Sources } from './sources.ts'

/** Compiled code, and a digest of all that it was compiled from. */
interface DigestedCode extends CompiledCode {
  digest: string
}

export interface CachedCode extends DigestedCode {
  /** The modules that are templates, each compiled on its own. */
  templates: Record<string, DigestedCode>
}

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

/** Whether a path may hold code that runs at build time: assets and what lies beside posts are for browsers. */
const isBuildCode = (path: string): boolean => isCodeFile(path) && !/^_src\/(assets|data)\//.test(path)

export const isController = (path: string): boolean =>
  isBuildCode(path) && /^controller\.m?[jt]s$/.test(nameOf(path)) && !/^_src\/(templates|extensions)\//.test(path)

/** A module under `templates/`, or one that says what it makes, as `feed.json.ts` does. Any other is a script. */
export const isTemplateModule = (path: string): boolean =>
  isBuildCode(path) &&
  /^_src\/templates\/.*\.ts$|\.(html?|xml|json|txt|svg|css|csv|rss|atom|webmanifest|md)\.ts$/.test(path)

/** routes.ts, the extensions, controllers and template modules, and whatever they import. */
export class SiteCode {
  /** The last to be run, for placing an error that reaches the process with nothing waiting for it. */
  static latest: SiteCode | undefined
  readonly compiled: CachedCode
  readonly templates = new Map<string, Script>()
  readonly #entries: string[]
  readonly #script: Script

  private constructor(root: string, entries: string[], compiled: CachedCode) {
    this.#entries = entries
    this.compiled = compiled
    this.#script = new Script(root, 'routes', compiled)
    for (const [path, code] of Object.entries(compiled.templates))
      this.templates.set(path, new Script(root, path, code))
  }

  /** Compiles the modules at `entries` and the template modules, unless `cached` was compiled from the same files. */
  static async prepare(sources: Sources, entries: string[], cached: CachedCode | undefined): Promise<SiteCode> {
    // A new module can change what an import means: `./lib` may now be lib.ts, where it was lib/index.ts.
    const neighbours = sources.list(SOURCE_FOLDER).filter(isBuildCode)
    const prepare = async (paths: string[], known: DigestedCode | undefined): Promise<DigestedCode> => {
      const digestOf = (code: CompiledCode): string =>
        digest(
          JSON.stringify([
            paths,
            neighbours,
            filesBehind(sources.root, code).map((path) => [path, sources.idOf(path)]),
          ]),
        )
      if (known && known.digest === digestOf(known)) return known
      const code = await compileCode(sources, paths)
      return { ...code, digest: digestOf(code) }
    }

    const main = await prepare(entries, cached)
    const templates: CachedCode['templates'] = {}
    for (const path of neighbours.filter(isTemplateModule))
      templates[path] = await prepare([path], cached?.templates[path])
    const isSame = main === cached && Object.entries(templates).every(([path, code]) => code === cached.templates[path])
    return new SiteCode(sources.root, entries, isSame ? cached : { ...main, templates })
  }

  isImported(path: string): boolean {
    return [this.compiled, ...Object.values(this.compiled.templates)].some((code) => code.inputs.includes(path))
  }

  /** Runs the modules afresh, and gives the default export of each entry. */
  async run(): Promise<Map<string, unknown>> {
    SiteCode.latest = this
    for (const script of [this.#script, ...this.templates.values()]) await script.loadPackages()
    const defaults = await this.#script.run()
    return new Map(this.#entries.map((entry, index) => [entry, defaults[index]]))
  }

  /** The innermost place in the site's code that an error passed through. */
  placeOf(error: unknown): Place | undefined {
    return [this.#script, ...this.templates.values()].map((script) => script.placeOf(error)).find(Boolean)
  }
}

/** Every file whose change could change what some code does. */
export function filesBehind(root: string, code: CompiledCode): string[] {
  const packages = code.packages.filter((name) => name.startsWith('./')).map((name) => name.slice(2))
  // The lock file is beside the node_modules that a package came from, which may be above the site.
  const homes = new Set(['', SOURCE_FOLDER, ...packages.map((path) => path.slice(0, path.indexOf('node_modules/')))])
  const manifests = [...homes].flatMap((home) =>
    PACKAGE_FILES.map((name) => relativePath(root, join(root, home, name))),
  )
  return [...code.inputs, ...packages, ...manifests]
}
