import { posix } from 'node:path'
import type { Context, Liquid, LiquidError, Template } from 'liquidjs'
import type { Engine, EngineContext, EngineFile, LiquidEngineOptions } from '../api/index.ts'
import type { SiteError } from '../base/errors.ts'
import { remember } from '../base/lazy.ts'
import { mapValues, type PlainObject } from '../base/values.ts'
import { placeIn, renderFault, syntaxFault } from './failure.ts'
import { Current, includeForeign, isForeign, noTemplate, Run, type SourceFile } from './includes.ts'
import { loadLibrary } from './library.ts'
import { addFilters } from './liquid-filters.ts'
import { addTags } from './liquid-tags.ts'
import { type LiquidLibrary, LiquidValues } from './liquid-values.ts'
import { madeWith } from './made-with.ts'
import { HTML_HELPERS, isHtmlName, nameReader } from './names.ts'
import { observed } from './observed.ts'

/** A Liquid engine with settings of your own, for `site.engine`. */
export function liquidEngine(options: LiquidEngineOptions = {}): Engine {
  const runners = new Map<LiquidLibrary, LiquidRunner>()
  return {
    ...madeWith(options),
    kind: 'template',
    tracked: true,
    compile(source, file) {
      const library = loadLibrary<LiquidLibrary>('liquidjs', file)
      const runner = remember(runners, library, () => new LiquidRunner(library, options))
      const templates = runner.parse({ ...file, source })
      // liquidjs times every render, to enforce a limit.
      return (context) =>
        observed(context, file.path, () => runner.render(templates, new Run(context, file)), 'performance')
    },
  }
}

/** liquidjs, set up to find its names and files through the page at hand. */
class LiquidRunner {
  readonly #library: LiquidLibrary
  readonly #liquid: Liquid
  readonly #values: LiquidValues
  readonly #readName: (name: string, context: EngineContext) => unknown
  readonly #run = new Current<Run>()
  readonly #included = new Map<string, { source: string; templates: Template[] }>()

  constructor(library: LiquidLibrary, options: LiquidEngineOptions) {
    const values = new LiquidValues(library, options.escape ?? true)
    const liquid = new library.Liquid({
      locale: 'en-US',
      timezoneOffset: 0,
      ...options.liquid,
      // The members of dates and of the site are getters of their classes.
      ownPropertyOnly: false,
      outputEscape: values.escapes ? (value) => values.print(value) : undefined,
    })
    this.#library = library
    this.#liquid = liquid
    this.#values = values
    this.#readName = nameReader(options)

    const loader = (folders: unknown) => (name: string, _sync?: boolean, from?: string) =>
      this.#load(name, [folders ?? []].flat().map(String), from)
    Object.assign(liquid, {
      _parsePartialFile: loader(options.liquid?.partials),
      _parseLayoutFile: loader(options.liquid?.layouts),
    })
    const context = (): EngineContext => this.#run.value.context
    addFilters(liquid, values, options, context)
    addTags(liquid, library, values, options, context)
    options.setup?.(liquid as never, library as never, context)
  }

  parse(file: SourceFile): Template[] {
    try {
      return this.#liquid.parse(file.source, file.path)
    } catch (error) {
      throw this.#fault(error, () => file)
    }
  }

  render(templates: Template[], run: Run): string {
    const liquid = this.#liquid
    const names = (): object => this.#names(run.context)
    const scope = new this.#library.Context(names(), liquid.options, { sync: true }, { liquid })
    try {
      return this.#run.during(run, () => liquid.renderSync(templates, this.#values.adapt(scope, names)))
    } catch (error) {
      throw this.#fault(error, (path) => run.fileAt(path))
    }
  }

  /** Every name exists, and is looked up only when it is read. */
  #names(context: EngineContext): object {
    return new Proxy(Object.create(null) as PlainObject, {
      has: () => true,
      get: (counters, name) => {
        if (typeof name === 'symbol' || name === 'toLiquid') return undefined
        if (name in counters) return counters[name]
        const value = this.#readName(name, context)
        // liquidjs calls any function that it reads. These are filters here.
        if (typeof value === 'function' && /^(include|block|render)$/.test(name)) return undefined
        if (typeof value === 'function' && HTML_HELPERS.has(name)) return () => this.#values.html(value())
        return this.#values.escapes && isHtmlName(name, value, context) ? this.#values.html(value) : value
      },
    })
  }

  #load(name: string, folders: string[], from: string | undefined): Template[] {
    const run = this.#run.value
    const found = [...folders.map((folder) => posix.join('/', folder, name)), name].reduce<SourceFile | undefined>(
      (first, candidate) => first ?? run.find(candidate, from),
      undefined,
    )
    if (!found) throw noTemplate(name)
    if (isForeign(found, 'liquid')) {
      const render = (scope: Context): string => includeForeign(run, found, this.#assignedIn(scope))
      return [{ render } as unknown as Template]
    }
    const known = this.#included.get(found.path)
    const templates = known?.source === found.source ? known.templates : this.parse(found)
    this.#included.set(found.path, { source: found.source, templates })
    return templates
  }

  #assignedIn(scope: Context): object {
    const { scopes } = scope as unknown as { scopes: PlainObject[] }
    return mapValues(Object.assign({}, ...scopes), (value) => this.#values.fromLiquid(value))
  }

  #fault(error: unknown, fileAt: (path?: string) => EngineFile): SiteError {
    if (!this.#library.LiquidError.is(error)) return renderFault(error, placeIn(fileAt()))
    const { token, originalError, message, name } = error as LiquidError
    const place = placeIn(fileAt(token.file), ...(token.file ? token.getPosition() : []))
    if (name === 'RenderError') return renderFault(originalError, place)
    return syntaxFault('Liquid', message.replace(/(, file:.*)?, line:\d+, col:\d+$/, ''), place)
  }
}
