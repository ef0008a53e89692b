import { types } from 'node:util'
import { SiteError } from '../base/errors.ts'
import { remember } from '../base/lazy.ts'
import { isObject } from '../base/values.ts'
import { emptyLiteral, entriesOf, fillLiteral, literalKindOf } from './literals.ts'
import { inspect, isExposed, type Membrane, standIn, targetOf } from './membrane.ts'
import { isAtom, sign } from './signature.ts'
import type { Tracker } from './tracker.ts'

/** One side's object, and its entries when the two sides last agreed. */
interface Half {
  object: object
  seen: unknown[]
}

/** One literal, as each side holds it. A replay has no template, so that half comes later or never. */
interface Twins {
  site: Half
  template?: Half
}

/** How many entries one page may compare before rendering it is the cheaper way. */
const MOST_COMPARED = 1_000_000
const CHANGES_SHARED = "its template changes an object that the site's code also holds"

const halfOf = (object: object): Half => ({ object, seen: entriesOf(object) })
const isGlobal = (value: object): boolean =>
  typeof value === 'function' && Reflect.get(globalThis, value.name) === value

/**
 * Carries values between one page's templates and the site's code, so that each side finds its own objects again at
 * any depth. The template has a stand-in for each of the site's objects. The site has a twin of each of the template's
 * literals, kept equal to it, and a stand-in for whatever else the template made.
 */
export class Border {
  readonly #tracker: Tracker
  readonly #trace: Membrane
  readonly #forSite = new Map<object, object>()
  readonly #forTemplate = new Map<object, object>()
  /** By the site's half. */
  readonly #twins = new Map<object, Twins>()
  /** Those that are compared around each call: all of them, until that has cost too much. */
  readonly #watched = new Set<Twins>()
  /** Bytes cross as they are, and are too costly to compare more than once. */
  readonly #bytes = new Map<Uint8Array, string>()
  #compared = 0

  constructor(tracker: Tracker, trace: Membrane) {
    this.#tracker = tracker
    this.#trace = trace
  }

  get hasTwins(): boolean {
    return this.#twins.size > 0
  }

  /** The site's form of an object that has crossed already. */
  knownToSite(value: object): object {
    return this.#forSite.get(value) ?? (targetOf(value) as object)
  }

  readonly toSite = (value: unknown): unknown => {
    if (!isObject(value)) return value
    const known = this.#forSite.get(value)
    const twins = known && this.#twins.get(known)
    if (twins && !this.#watched.has(twins)) {
      this.#watched.add(twins)
      this.#copy(twins.template, twins.site, this.toSite)
    }
    if (known) return known
    if (targetOf(value) !== value) return targetOf(value)
    if (types.isDate(value)) return this.join(value, value)
    if (isExposed(value) || isAtom(value) || types.isRegExp(value) || ArrayBuffer.isView(value) || isGlobal(value))
      return value
    const kind = literalKindOf(value)
    if (!kind) return this.#pair(value, standIn(value, this.#intoTemplate))
    // Paired before it is filled, since it may contain itself.
    const twin = this.#pair(value, emptyLiteral(kind))
    fillLiteral(twin, entriesOf(value).map(this.toSite))
    return this.join(value, twin)
  }

  readonly toTemplate = (value: unknown): unknown => {
    if (!isObject(value)) return value
    const known = this.#forTemplate.get(value)
    if (known) return known
    if (types.isDate(value)) return this.join(value, value)
    if (value instanceof Uint8Array) remember(this.#bytes, value, sign)
    if (isAtom(value)) return value
    const made = standIn(value, this.#trace)
    this.#pair(made, value)
    return made
  }

  /** An error stays itself, which is the best to report, unless it carries objects. */
  thrownToTemplate(thrown: unknown): unknown {
    const isBare = thrown instanceof Error && ![thrown.cause, ...Object.values(thrown)].some(isObject)
    const stays = (isBare || thrown instanceof SiteError) && !this.#forTemplate.has(thrown)
    return stays ? this.#pair(thrown, thrown) : this.toTemplate(thrown)
  }

  /** Has two objects count as one, or, with no `template`, watches what a replay made. */
  join(template: object | undefined, site: object): object {
    if (template) this.#pair(template, site)
    if (!this.#twins.has(site) && !types.isDate(site) && (isAtom(site) || types.isRegExp(site))) return site
    const twins = remember(this.#twins, site, (): Twins => ({ site: halfOf(site) }))
    twins.template ??= template && halfOf(template)
    this.#watched.add(twins)
    return site
  }

  /** Before the site's code runs: passes on what the template changed. */
  send(): void {
    if (this.#compared > MOST_COMPARED) {
      this.#tracker.renderAlways('its template passes a great many objects to helpers')
      this.#watched.clear()
    }
    this.#sendEach(this.#watched)
  }

  close(): void {
    this.#sendEach(this.#twins.values())
    for (const [bytes, signature] of this.#bytes)
      if (sign(bytes) !== signature) this.#tracker.renderAlways(CHANGES_SHARED)
  }

  /** After the site's code has run: passes on what it changed, and says whether it changed anything. */
  receive(): boolean {
    let isChanged = false
    for (const { site, template } of this.#watched)
      if (template ? this.#copy(site, template, this.toTemplate) : this.#differs(site)) isChanged = true
    return isChanged
  }

  #sendEach(all: Iterable<Twins>): void {
    for (const { template, site } of all)
      if (this.#copy(template, site, this.toSite)) this.#tracker.renderAlways(CHANGES_SHARED)
  }

  #pair(template: object, site: object): object {
    this.#forSite.set(template, site)
    this.#forTemplate.set(site, template)
    return site
  }

  #differs({ object, seen }: Half): boolean {
    const entries = entriesOf(object)
    this.#compared += entries.length + 1
    return entries.length !== seen.length || entries.some((entry, at) => !Object.is(entry, seen[at]))
  }

  #copy(from: Half | undefined, to: Half, carry: (value: unknown) => unknown): boolean {
    if (!from || !this.#differs(from)) return false
    from.seen = entriesOf(from.object)
    fillLiteral(to.object, from.seen.map(carry))
    to.seen = entriesOf(to.object)
    return true
  }

  /** Runs the template's own code, such as a callback, for the site's. A page that passes one is always rendered. */
  #callBack(values: unknown[], perform: (...values: unknown[]) => unknown): unknown {
    const tracker = this.#tracker
    const depth = tracker.userCodeDepth
    this.receive()
    tracker.userCodeDepth = 0
    try {
      return this.toSite(perform(...values.map(this.toTemplate)))
    } catch (thrown) {
      throw thrown instanceof Error ? thrown : this.toSite(thrown)
    } finally {
      tracker.userCodeDepth = depth
      this.send()
    }
  }

  readonly #intoTemplate: Membrane = {
    inspect: (operation, object, key) =>
      operation === 'get' ? this.#callBack([], () => inspect(operation, object, key)) : inspect(operation, object, key),
    call: (callee, receiver, args) =>
      this.#callBack([receiver, ...args], (self, ...rest) => Reflect.apply(callee as () => unknown, self, rest)),
    alter: (_, values, perform) => this.#callBack(values, perform),
  }
}
