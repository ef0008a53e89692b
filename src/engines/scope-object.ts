import type { EngineContext, EngineFile } from '../api/index.ts'

/** The globals that give the same answers in every build, given the checks for the clock and `Math.random`. */
const STEADY_GLOBALS = new Set(
  `Array BigInt Boolean Buffer Date Error Infinity Intl JSON Map Math NaN Number Object RegExp Set String Symbol TypeError
  URL URLSearchParams atob btoa console decodeURI decodeURIComponent encodeURI encodeURIComponent isFinite isNaN
  parseFloat parseInt structuredClone undefined`.split(/\s+/),
)

/**
 * An object for `with`, in which every name exists: JavaScript's own, then the page's, else
 * `undefined`. `adapt` lets an engine wrap a value or supply one of its own.
 */
export function scopeObject(
  context: EngineContext,
  file: EngineFile,
  adapt: (name: string, value: unknown) => unknown = (_, value) => value,
): object {
  return new Proxy(Object.create(null) as Record<string, unknown>, {
    has: () => true,
    get(assigned, name) {
      if (typeof name === 'symbol') return undefined
      if (name in assigned) return assigned[name]
      // Keys match in any case, so `Date` and `URL` would otherwise find a post's date and URL.
      if (STEADY_GLOBALS.has(name)) return Reflect.get(globalThis, name)
      const value = adapt(name, context.lookup(name))
      if (value !== undefined || !Object.hasOwn(globalThis, name)) return value
      context.renderAlways(`${file.path} mentions ${name}`)
      return Reflect.get(globalThis, name)
    },
  })
}
