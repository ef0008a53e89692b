import type { Context } from 'liquidjs'
import { escapeHtml } from '../base/escape.ts'
import { isObject, type PlainObject } from '../base/values.ts'
import { identityOf } from '../tracking/signature.ts'
import { arrayIfList, isHtmlMember, isPostList, kindOf } from './names.ts'

export type LiquidLibrary = typeof import('liquidjs')

const printsAsName = (value: unknown): boolean => /^(tag|category|language)$/.test(kindOf(value) ?? '')

/** liquidjs calls any function that it reads, with no arguments. No method of `site` is of use so. */
const isSiteMethod = (object: unknown, key: unknown): boolean =>
  identityOf(object)?.reference?.[0] === 'site' && typeof (object as PlainObject)[String(key)] === 'function'

/** Carries values between the site and liquidjs, which knows only arrays and compares only plain values. */
export class LiquidValues {
  readonly escapes: boolean
  readonly #library: LiquidLibrary
  readonly #originals = new WeakMap<object, unknown>()
  readonly #named = new WeakMap<object, object>()

  constructor(library: LiquidLibrary, escapes: boolean) {
    this.#library = library
    this.escapes = escapes
  }

  toLiquid(value: unknown): unknown {
    if (!isObject(value)) return value
    if (isPostList(value)) return this.#standingFor(value, arrayIfList(value) as object)
    if (Array.isArray(value)) return value.some(printsAsName) ? value.map((it) => this.toLiquid(it)) : value
    if (!printsAsName(value)) return value
    if (!this.#named.has(value)) this.#named.set(value, this.#drop(value, value as PlainObject))
    return this.#named.get(value)
  }

  /** A value as helpers and hooks expect it. */
  fromLiquid(value: unknown): unknown {
    if (!isObject(value)) return value
    if (this.#originals.has(value)) return this.#originals.get(value)
    if (!Array.isArray(value)) return this.#library.toValue(value)
    return value.some((it) => this.#originals.has(it)) ? value.map((it) => this.fromLiquid(it)) : value
  }

  /** Marks a text as HTML, so that printing it does not escape it. */
  html(text: unknown): unknown {
    if (!this.escapes || typeof text !== 'string' || text === '') return text
    return this.#drop(text, { size: text.length, length: text.length, toJSON: () => text })
  }

  isHtml(value: unknown): boolean {
    return isObject(value) && typeof this.#originals.get(value) === 'string'
  }

  /** What `{{ value }}` prints. */
  print(value: unknown): string {
    if (Array.isArray(value)) return value.map((it) => this.print(it)).join('')
    const text = String(this.#library.toValue(value) ?? '')
    return this.escapes && !this.isHtml(value) ? escapeHtml(text) : text
  }

  /** Makes a liquidjs context, and those that it spawns, convert each value that they read. */
  adapt(scope: Context, names: () => object): Context {
    const read = scope.readProperty.bind(scope)
    const spawn = scope.spawn.bind(scope)
    scope.readProperty = (object, key) => {
      if (isSiteMethod(object, key)) return undefined
      const value = read(object, key)
      return isHtmlMember(object, key) ? this.html(value) : this.toLiquid(value)
    }
    // Filters such as `where` pass the item to test. `{% render %}` passes nothing, and sees the page's names.
    scope.spawn = (item) => this.adapt(spawn(item === undefined ? names() : item), names)
    return scope
  }

  /** liquidjs compares, sorts and prints a drop by its `valueOf`, and still reads its members. */
  #drop(original: unknown, members: PlainObject): object {
    const text = (): string => String(original)
    const drop = new Proxy(Object.create(this.#library.Drop.prototype), {
      has: (_, key) => key in members,
      get(own, key) {
        if (key === 'valueOf' || key === 'toString') return text
        return typeof key === 'symbol' || key === 'liquidMethodMissing' ? own[key] : members[key]
      },
    })
    return this.#standingFor(original, drop)
  }

  #standingFor(original: unknown, made: object): object {
    this.#originals.set(made, original)
    return made
  }
}
