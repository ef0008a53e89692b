import type { Engine, EngineContext, JinjaEngineOptions } from '../api/index.ts'
import type { Place } from '../base/errors.ts'
import { printed } from '../base/escape.ts'
import { remember } from '../base/lazy.ts'
import { isPlainObject, type PlainObject } from '../base/values.ts'
import { formatDate } from './dates.ts'
import { placeIn, renderFault } from './failure.ts'
import { includeForeign, isForeign, noTemplate, Run, type SourceFile } from './includes.ts'
import { compileJinja } from './jinja-compiler.ts'
import { loadLibrary } from './library.ts'
import { madeWith } from './made-with.ts'
import {
  arrayIfList,
  type Callable,
  HTML_HELPERS,
  helperNamed,
  isPostList,
  nameReader,
  noFilter,
  watched,
} from './names.ts'
import { observed } from './observed.ts'

interface Frame {
  variables: PlainObject
  parent?: Frame
}

interface Environment {
  globals: PlainObject
  filters: Record<string, Callable>
}

interface Nunjucks {
  Environment: new (loaders: [], options: object) => Environment
  Template: new (source: object, environment: Environment, path: string, eager: true) => { render(): string }
  runtime: Record<'memberLookup' | 'inOperator' | 'markSafe', Callable>
}

type Filter = (context: EngineContext, ...args: unknown[]) => unknown
type Done = (error: null, result: unknown) => void

const PYTHON_NAMES = new Map(Object.entries({ True: true, False: false, None: null }))
const PYTHON_METHODS = new Map<unknown, (object: object) => unknown>([
  ['items', Object.entries],
  ['keys', Object.keys],
  ['values', Object.values],
])

/** A Jinja engine with settings of your own, for `site.engine`. */
export function jinjaEngine(options: JinjaEngineOptions = {}): Engine {
  const settings = { ...options.nunjucks, autoescape: options.escape ?? true, dev: true }
  const readName = nameReader(options)
  const filters = new Map<string, Filter>([
    ['date', (context, value, pattern = '%F', zone) => formatDate(context, value, printed(pattern), zone)],
  ])
  for (const [name, hook] of Object.entries(options.filters ?? {})) {
    const call = watched(hook, `the filter ${name}`)
    filters.set(name, (context, ...args) => call(context, context, ...args))
  }

  return {
    ...madeWith(options),
    kind: 'template',
    tracked: true,
    compile(source, file) {
      const nunjucks = loadLibrary<Nunjucks>('nunjucks', file)
      const standard = new nunjucks.Environment([], { ...settings })
      const runtime = amendedRuntime(nunjucks)
      const markingHtml = (name: string, value: unknown): unknown =>
        typeof value === 'function' && HTML_HELPERS.has(name)
          ? (...args: unknown[]) => nunjucks.runtime.markSafe(value(...args.map(plain)))
          : value
      const compiled = new Map<string, object>()
      const codeFor = (found: SourceFile): object =>
        remember(compiled, `${found.path}\n${found.source}`, () => compileJinja(found, settings))
      const main = codeFor({ ...file, source })

      return (context) => {
        const run = new Run(context, file)
        let place = (): Place => placeIn(file)
        const templateOf = (code: object, path: string) =>
          new nunjucks.Template({ type: 'code', obj: code }, environment, path, true)
        const environment: Environment = Object.assign(Object.create(standard), {
          runtime,
          globals: new Proxy(standard.globals, {
            has: () => true,
            get(own, name: string) {
              if (PYTHON_NAMES.has(name)) return PYTHON_NAMES.get(name)
              return Object.hasOwn(own, name) ? own[name] : markingHtml(name, readName(name, context))
            },
          }),
          at(path: string, line: number): void {
            place = () => placeIn(run.fileAt(path), line)
          },
          getFilter: (name: string) => markingHtml(name, filterNamed(name, filters, standard, context)),
          getTemplate(name: unknown, _eager: boolean, from: string, mayBeAbsent: boolean, done: Done): void {
            const found = run.find(printed(name), from)
            if (!found && !mayBeAbsent) throw noTemplate(printed(name))
            if (!found)
              done(
                null,
                templateOf(
                  printing(() => ''),
                  from,
                ),
              )
            else if (!isForeign(found, 'njk')) done(null, templateOf(codeFor(found), found.path))
            else
              done(
                null,
                templateOf(
                  printing((locals) => includeForeign(run, found, locals)),
                  from,
                ),
              )
          },
        })
        try {
          return observed(context, file.path, () => templateOf(main, file.path).render())
        } catch (error) {
          throw renderFault(error, place())
        }
      }
    },
  }
}

/** The code of a template that prints what a function makes of the variables that have been set. */
function printing(make: (locals: PlainObject) => string): object {
  const variablesIn = (frame?: Frame): PlainObject =>
    frame ? { ...variablesIn(frame.parent), ...frame.variables } : {}
  return {
    root: (_: unknown, context: { ctx: PlainObject }, frame: Frame, __: unknown, done: Done) =>
      done(null, make({ ...context.ctx, ...variablesIn(frame) })),
  }
}

function filterNamed(name: string, own: Map<string, Filter>, standard: Environment, context: EngineContext): Callable {
  const filter = own.get(name)
  if (filter) return (...args) => filter(context, ...args.map(plain))
  const known = Object.hasOwn(standard.filters, name) ? standard.filters[name] : undefined
  if (!known) return (...args) => (helperNamed(name, context) ?? noFilter(name))(...args.map(plain))
  return function (this: unknown, value, ...args) {
    return known.call(this, isPostList(value) ? [...value] : value, ...args)
  }
}

/** An argument without nunjucks's wrapping: a safe string as text, and named arguments as an object. */
function plain(value: unknown): unknown {
  if (value instanceof String) return String(value)
  if (!isPlainObject(value) || !Object.hasOwn(value, '__keywords')) return value
  const { __keywords, ...named } = value
  return named
}

/** Lists of posts can be indexed and searched, a tag is found by its name, and a mapping has `items()`. */
function amendedRuntime({ runtime }: Nunjucks): object {
  return {
    ...runtime,
    memberLookup(object: unknown, key: unknown): unknown {
      if (isPostList(object) && typeof key === 'number') return object.at(key)
      const member = runtime.memberLookup(object, key)
      const method = member === undefined && isPlainObject(object) && PYTHON_METHODS.get(key)
      return method ? () => method(object) : member
    },
    inOperator(wanted: unknown, within: unknown): unknown {
      const list = arrayIfList(within) ?? []
      if (!Array.isArray(list)) return runtime.inOperator(wanted, list)
      return list.some((it) => it === wanted || (typeof wanted === 'string' && String(it) === wanted))
    },
  }
}
