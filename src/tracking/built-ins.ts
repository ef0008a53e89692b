import { currentObserver, processWide } from '../base/observer.ts'
import { isObject } from '../base/values.ts'
import { expose } from './membrane.ts'

/** The globals that give the same answers in every build, apart from the members that are watched below. */
export const STEADY_GLOBALS = new Set(
  `Array ArrayBuffer BigInt Boolean Buffer DataView Date Error Infinity Intl JSON Map Math NaN Number Object Promise
  Proxy RangeError Reflect RegExp Set String Symbol SyntaxError TextDecoder TextEncoder TypeError Uint8Array URL
  URLSearchParams WeakMap WeakSet atob btoa console decodeURI decodeURIComponent encodeURI encodeURIComponent isFinite
  isNaN parseFloat parseInt structuredClone undefined`.split(/\s+/),
)

/** Names are checked where a template looks them up. These are also watched for code that has no such scope. */
const UNSTEADY_GLOBALS = ['process', 'performance', 'crypto', 'fetch']
const CLOCK = 'the clock'
const IS_LOCAL_TIME = /^([gs]et(?!UTC|Time$)|to(Date|Time|Locale\w*)?String$)/
/** How errors keep their stacks, and the marks that Sass's runtime leaves when it is loaded. */
const TOOLS_OWN = /[sS]tackTrace|^___dart|^call\$/

type Note = (args: unknown[]) => void
type Method = (...args: unknown[]) => unknown

const state = processWide('built-ins', {
  watchers: new WeakSet<object>(),
  /** Each built-in object by its name, with the members that it had when it was last looked at. */
  known: new Map<string, { owner: object; members: Map<string, unknown> }>(),
  altered: new Set<string>(),
  /** A member that other code changed and that cannot be watched, so that any template may be using it. */
  unwatchable: '',
  changesByTemplates: 0,
})
const { watchers, known, altered } = state

const noteLocale = (): void => currentObserver()?.locale()
const noteClock = (): void => currentObserver()?.untracked(CLOCK)
const noteFormat: Note = ([date]) => (date === undefined ? noteClock() : noteLocale())

function noting(original: Method, note: Note, noteNew = note): Method {
  const watcher: Method = new Proxy(original, {
    apply(_, self, args) {
      note(args)
      return Reflect.apply(original, self, args)
    },
    construct(_, args, kind) {
      noteNew(args)
      return Reflect.construct(original, args, kind === watcher ? original : kind)
    },
  })
  watchers.add(watcher)
  return watcher
}

function watchMethods(owner: object, isWanted: (key: string) => boolean, note: Note): void {
  for (const key of Object.getOwnPropertyNames(owner).filter(isWanted)) {
    const { value } = Object.getOwnPropertyDescriptor(owner, key) as PropertyDescriptor
    if (typeof value === 'function' && !watchers.has(value)) Reflect.set(owner, key, noting(value, note))
  }
}

/** Reports each use of a member, whatever it comes to hold. Says whether that could be arranged. */
function watchMember(owner: object, key: string, what: string): boolean {
  const before = Object.getOwnPropertyDescriptor(owner, key)
  if (!before || (before.get && watchers.has(before.get))) return true
  let { value, get: read } = before
  function get(this: unknown): unknown {
    currentObserver()?.untracked(what)
    if (read) return read.call(this)
    return currentObserver() ? expose(value) : value
  }
  function set(this: object, given: unknown): void {
    currentObserver()?.untracked(what)
    if (before?.set && owner !== globalThis) before.set.call(this, given)
    else if (Object.hasOwn(this, key)) [value, read] = [given, undefined]
    else Reflect.defineProperty(this, key, { value: given, writable: true, enumerable: true, configurable: true })
  }
  watchers.add(get)
  return Reflect.defineProperty(owner, key, { get, set })
}

/** `Date` is looked at before each use, since tests of a site put a clock of their own there. */
function watchDate(): void {
  if (watchers.has(Date)) return
  const original = Date
  const watcher = noting(original as Method, noteClock, (args) => {
    if (args.length === 0) noteClock()
    else if (args.length > 1 || typeof args[0] !== 'number') noteLocale()
  })
  watchMethods(original, (key) => key === 'now', noteClock)
  watchMethods(original, (key) => key === 'parse', noteLocale)
  for (let owner = original.prototype; owner !== Object.prototype; owner = Object.getPrototypeOf(owner))
    watchMethods(owner, (key) => IS_LOCAL_TIME.test(key), noteLocale)
  if (original.prototype.constructor === original) original.prototype.constructor = watcher
  Reflect.set(globalThis, 'Date', watcher)
}

function watchIntl(): void {
  const { prototype: dates } = Intl.DateTimeFormat
  watchMethods(dates, (key) => key === 'formatToParts', noteFormat)
  watchMethods(Intl, (key) => /^[a-z]/.test(key), noteLocale)
  for (const name of Object.getOwnPropertyNames(Intl)) {
    const { prototype } = Reflect.get(Intl, name) as { prototype?: object }
    if (!prototype) continue
    watchMethods(prototype, (key) => key !== 'constructor', noteLocale)
    // `format` and `compare` are getters, which give a bound function.
    for (const [key, { get }] of Object.entries(Object.getOwnPropertyDescriptors(prototype))) {
      if (!get) continue
      const watched = function (this: object): unknown {
        noteLocale()
        const member: unknown = get.call(this)
        return typeof member === 'function'
          ? noting(member as Method, prototype === dates ? noteFormat : noteLocale)
          : member
      }
      Reflect.defineProperty(prototype, key, { get: watched })
    }
  }
  for (const { prototype } of [String, Number, BigInt])
    watchMethods(prototype, (key) => /locale/i.test(key), noteLocale)
}

/** A member's value, or its getter, which is not called. */
function heldAt(owner: object, key: string): unknown {
  const descriptor = Object.getOwnPropertyDescriptor(owner, key)
  return descriptor?.get ?? descriptor?.value
}

/**
 * Has the language's own ways to the clock, to chance and to the machine's locale report to the current observer.
 * They work as before. It must come before any of the site's code runs, which could keep one under another name.
 */
export function watchBuiltIns(): void {
  if (known.size > 0) return
  watchDate()
  watchIntl()
  watchMethods(
    Math,
    (key) => key === 'random',
    () => currentObserver()?.untracked('Math.random'),
  )
  const owners = new Map<string, object>(Object.entries({ globalThis, 'Function.prototype': Function.prototype }))
  for (const name of STEADY_GLOBALS) {
    const global: unknown = Reflect.get(globalThis, name)
    // Test runners and loggers change the console, which prints nothing into a page.
    if (!isObject(global) || name === 'console') continue
    owners.set(name, global)
    if ('prototype' in global && isObject(global.prototype)) owners.set(`${name}.prototype`, global.prototype)
  }
  for (const [name, owner] of owners) {
    const members = new Map(Object.getOwnPropertyNames(owner).map((key) => [key, heldAt(owner, key)]))
    known.set(name, { owner, members })
  }
}

/** Watches what other code has added to one built-in object or replaced in it. Gives one that is new, if any is. */
function watchChangesTo(name: string): string | undefined {
  const builtIn = known.get(name)
  if (!builtIn) return undefined
  const { owner, members } = builtIn
  const isGlobal = owner === globalThis
  let found: string | undefined
  for (const key of Object.getOwnPropertyNames(owner)) {
    // Node fills in many of its own globals on first use, and those are not steady in any case.
    const isExempt = isGlobal && (!STEADY_GLOBALS.has(key) || key === 'Date' || key === 'console')
    const isSame = members.has(key) && (isExempt || Object.is(members.get(key), heldAt(owner, key)))
    if (isSame || TOOLS_OWN.test(key)) continue
    found = isGlobal ? key : `${name}.${key}`
    if (!isGlobal || members.has(key)) altered.add(found)
    if (!watchMember(owner, key, found) && altered.has(found)) state.unwatchable = found
    members.set(key, heldAt(owner, key))
  }
  return found
}

/** Watches all that other code has changed, and lists the members of built-in objects among it. */
export function watchChanges(): string[] {
  watchBuiltIns()
  for (const name of known.keys()) watchChangesTo(name)
  for (const name of UNSTEADY_GLOBALS) watchMember(globalThis, name, name)
  return [...altered].sort()
}

/** Watches what a template has just done to a global that it named. Gives a member that it changed, if it did. */
export function watchChangesByTemplate(name: string): string | undefined {
  const [own, inherited] = [watchChangesTo(name), watchChangesTo(`${name}.prototype`)]
  if (own ?? inherited) state.changesByTemplates++
  return own ?? inherited
}

export const countChangesByTemplates = (): number => state.changesByTemplates

/** Makes ready for a template to run, and tells its observer of what cannot be watched. */
export function beginWatch(): void {
  watchDate()
  if (state.unwatchable)
    currentObserver()?.untracked(`built-in objects, where ${state.unwatchable} was changed for good`)
}
