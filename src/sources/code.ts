import type { Place } from '../base/errors.ts'
import { digest } from '../base/hash.ts'
import { nameOf, SOURCE_FOLDER } from '../base/paths.ts'
import { type CompiledCode, compileCode, isJsxFile } from './compile-code.ts'
import { Packages } from './packages.ts'
import { probe } from './probes.ts'
import { Script } from './script.ts'
import type { Sources } from './sources.ts'

interface DigestedCode extends CompiledCode {
  /** Of all that it was compiled from. While that is the same, there is no need to compile. */
  origin: string
  /** Of what it does. A comment changes the origin, and not this. */
  digest: string
}

export interface CachedCode extends DigestedCode {
  /** The modules that are templates, each compiled on its own. */
  templates: Record<string, DigestedCode>
}

type Faults = Map<string, unknown>

export const isCodeFile = (path: string): boolean => /(?<!\.d)\.[cm]?[jt]sx?$/.test(path)

/** Whether a path may hold code that runs at build time: assets and what lies beside posts are for browsers. */
const isBuildCode = (path: string): boolean => isCodeFile(path) && !/^_src\/(assets|data)\//.test(path)

export const isController = (path: string): boolean =>
  isBuildCode(path) && /^controller\.m?[jt]s$/.test(nameOf(path)) && !/^_src\/(templates|extensions)\//.test(path)

/** A module under `templates/`, or one that says what it makes, as `feed.json.ts` does. Any other is a script. */
export const isTemplateModule = (path: string): boolean =>
  isBuildCode(path) &&
  /(^_src\/templates\/.*|\.(html?|xml|json|txt|svg|css|csv|rss|atom|webmanifest|md))\.(tsx?|jsx)$/.test(path)

/** routes.ts, the extensions, controllers and template modules, and whatever they import. */
export class SiteCode {
  /** The last to be run, for placing an error that reaches the process with nothing waiting for it. */
  static latest: SiteCode | undefined
  readonly compiled: CachedCode
  readonly templates: Map<string, Script>
  /** Why a JSX module cannot run. That matters only once it is a page's template: it may be a browser's code. */
  readonly faults: Faults
  /** Where each name that the code does not declare is first looked for. */
  scope: object | undefined
  readonly #entries: string[]
  readonly #script: Script

  private constructor(
    entries: string[],
    compiled: CachedCode,
    script: Script,
    templates: Map<string, Script>,
    faults: Faults,
  ) {
    this.faults = faults
    this.#entries = entries
    this.compiled = compiled
    this.#script = script
    this.templates = templates
  }

  /** Compiles the modules at `entries` and the template modules, unless `cached` was compiled from the same files. */
  static async prepare(sources: Sources, entries: string[], cached: CachedCode | undefined): Promise<SiteCode> {
    const [main, script] = await prepareScript(sources, 'routes', entries, cached)
    const templates: CachedCode['templates'] = {}
    const scripts = new Map<string, Script>()
    const faults: Faults = new Map()
    for (const path of sources.list(SOURCE_FOLDER).filter(isTemplateModule)) {
      await keepingJsxFault(path, faults, async () => {
        const [code, template] = await prepareScript(sources, path, [path], cached?.templates[path])
        templates[path] = code
        scripts.set(path, template)
      })
      sources.probes.answers.set(probe(path, 'code'), templates[path]?.digest ?? 'faulty')
    }
    const paths = Object.keys({ ...templates, ...cached?.templates })
    const isSame = main === cached && paths.every((path) => templates[path] === cached.templates[path])
    return new SiteCode(entries, isSame ? cached : { ...main, templates }, script, scripts, faults)
  }

  isImported(path: string): boolean {
    return [this.compiled, ...Object.values(this.compiled.templates)].some((code) => code.inputs.includes(path))
  }

  /** Runs the modules afresh, and gives the default export of each entry. */
  async run(): Promise<Map<string, unknown>> {
    SiteCode.latest = this
    await this.#script.loadPackages()
    for (const [path, script] of this.templates) await keepingJsxFault(path, this.faults, () => script.loadPackages())
    const defaults = await this.#script.run(this.scope)
    return new Map(this.#entries.map((entry, index) => [entry, defaults[index]]))
  }

  /** The innermost place in the site's code that an error passed through. */
  placeOf(error: unknown): Place | undefined {
    // A module that only included the template at fault is not the place.
    const [, language, path = ''] = INNERMOST_TEMPLATE.exec((error instanceof Error && error.stack) || '') ?? []
    return (
      this.#script.placeOf(error) ?? (language === 'plainsite' ? this.templates.get(path)?.placeOf(error) : undefined)
    )
  }
}

const INNERMOST_TEMPLATE = /^ +at .*?\b(plainsite|eta|template):(_src\/.+):\d+:\d+\)?$/m

async function keepingJsxFault(path: string, faults: Faults, work: () => Promise<void>): Promise<void> {
  try {
    await work()
  } catch (error) {
    if (!isJsxFile(path)) throw error
    faults.set(path, error)
  }
}

async function prepareScript(
  sources: Sources,
  name: string,
  entries: string[],
  known: DigestedCode | undefined,
): Promise<[DigestedCode, Script]> {
  const idsOf = (paths: string[]): unknown[] => paths.map((path) => [path, sources.idOf(path)])
  const originOf = (code: CompiledCode): string =>
    digest(JSON.stringify([entries, idsOf(code.inputs), idsOf(code.probes)]))
  const compile = async (): Promise<Omit<DigestedCode, 'digest'>> => {
    const code = await compileCode(sources, entries)
    // A probe that is first answered now may have had another answer a moment ago, when esbuild looked.
    const isSure = code.probes.every((it) => sources.probes.answers.has(it))
    const origin = originOf(code)
    return isSure ? { ...code, origin } : compile()
  }

  const code = known && known.origin === originOf(known) ? known : await compile()
  const packages = new Packages(sources, code)
  // Code that computes the name of a module may load any.
  const loadable = code.loadsLate
    ? sources.list(SOURCE_FOLDER).filter((it) => isBuildCode(it) || it.endsWith('.json'))
    : []
  const late = idsOf(loadable.filter((path) => !code.inputs.includes(path)))
  const meaning = digest(JSON.stringify([entries, code.script, packages.digest, late]))
  const digested = code === known && known.digest === meaning ? known : { ...code, digest: meaning }
  return [digested, new Script(sources.root, name, digested, packages)]
}
