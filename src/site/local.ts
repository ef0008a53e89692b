import type { Site } from '../api/index.ts'
import { remember } from '../base/lazy.ts'
import type { PlainObject } from '../base/values.ts'
import type { LanguageEntity, Languages } from '../content/languages.ts'
import { RECIPES } from '../recipes/index.ts'
import { IDENTITY } from '../tracking/signature.ts'

type Method = (...args: unknown[]) => unknown

/** The recipes that make something for each language. Any other is about the whole site. */
const LOCAL_RECIPES = ['feed', 'redirect', 'search']
const SITE_WIDE = [
  'markdown',
  'engine',
  'derive',
  'fact',
  'rewrite',
  'math',
  'fence',
  'highlighter',
  ...Object.keys(RECIPES),
]

export interface LocalContext {
  site(): Site
  languages: Languages
  /** Where `site.helpers` keeps those that are not pure, and those that are. */
  helpers: PlainObject
  builtIns: PlainObject
}

/** The `site` of each language: the site's own members, asked for in that language. */
export class LocalSites {
  readonly #context: LocalContext
  readonly #sites = new Map<LanguageEntity, Site>()
  /** The results of site-wide calls, by what was asked, in the order in which one language asked it. */
  readonly #calls = new Map<string, unknown[]>()
  readonly #helpers = new Map<PlainObject, Map<string, Map<LanguageEntity | undefined, PropertyDescriptor>>>()

  constructor(context: LocalContext) {
    this.#context = context
  }

  of(language: LanguageEntity | undefined): Site {
    return language?.locale ? remember(this.#sites, language, () => this.#make(language)) : this.#context.site()
  }

  #make(language: LanguageEntity): Site {
    const { languages } = this.#context
    const site = this.#context.site()
    const local = { [IDENTITY]: { signature: `@${language.own('site')}`, reference: ['site', language.code] } }
    const asked = new Map<string, number>()
    const methodFor = (name: string, method: Method): Method => {
      const recipe = (RECIPES as Record<string, unknown>)[name] as Method
      if (LOCAL_RECIPES.includes(name)) return (...args) => recipe(local, ...args)
      if (SITE_WIDE.includes(name)) return (...args) => this.#onceForAll(asked, name, method, args)
      if (name === 'helpers') return (...args) => this.#addHelpers(language, ...(args as Parameters<Site['helpers']>))
      return (...args) => languages.within(language, () => method(...args))
    }
    for (const [name, { value }] of Object.entries(Object.getOwnPropertyDescriptors(site))) {
      const get = (): unknown => languages.within(language, () => site[name as keyof Site])
      const member = typeof value === 'function' ? { value: methodFor(name, value as Method) } : { get }
      Object.defineProperty(local, name, { ...member, enumerable: true })
    }
    return Object.freeze(local) as unknown as Site
  }

  /** In a loop over the languages, what is about the whole site is done in the first turn and not again. */
  #onceForAll(asked: Map<string, number>, name: string, method: Method, args: unknown[]): unknown {
    const call = `${name} ${shapeOf(args)}`
    const turn = asked.get(call) ?? 0
    asked.set(call, turn + 1)
    const results = remember(this.#calls, call, () => [])
    if (turn === results.length) results.push(method(...args))
    return results[turn]
  }

  /** A page gets its own language's helper. Where that has none, it gets the first that was given the name. */
  #addHelpers(language: LanguageEntity, ...[helpers, { ifTaken, ...options } = {}]: Parameters<Site['helpers']>): void {
    const { site, languages } = this.#context
    const store = options.pure === true ? this.#context.builtIns : this.#context.helpers
    const before = Object.getOwnPropertyDescriptors(store)
    const members = Object.entries(Object.getOwnPropertyDescriptors(helpers)).filter(
      ([name]) => ifTaken !== 'keep' || !this.#isTaken(name, language),
    )
    site().helpers(Object.defineProperties({}, Object.fromEntries(members)), options)
    for (const [name, descriptor] of members) {
      const known = remember(this.#helpers, store, () => new Map())
      const versions = remember(known, name, () => new Map(before[name] && [[undefined, before[name]]]))
      versions.set(language, descriptor)
      const get = (): unknown => {
        const { get: read, value } = versions.get(languages.current) ?? versions.values().next().value
        return read ? read.call(store) : value
      }
      Object.defineProperty(store, name, { get, enumerable: true, configurable: true })
    }
  }

  /** A name that only other languages have is still free. */
  #isTaken(name: string, language: LanguageEntity): boolean {
    return [this.#context.helpers, this.#context.builtIns].some((store) => {
      const versions = this.#helpers.get(store)?.get(name)
      return versions ? versions.has(undefined) || versions.has(language) : name in store
    })
  }
}

/** Arguments as text, with each function as its source. An engine or an extension may refer to itself. */
function shapeOf(args: unknown[]): string {
  const seen = new Set<unknown>()
  return JSON.stringify(args, (_, value: unknown) => {
    if (typeof value === 'function' || typeof value === 'bigint' || value instanceof RegExp) return String(value)
    if (typeof value !== 'object' || value === null) return value
    return seen.has(value) ? null : seen.add(value) && value
  })
}
