import type { EngineContext } from '../api/index.ts'
import { STEADY_GLOBALS } from '../tracking/built-ins.ts'
import { noteGlobal } from './observed.ts'

/**
 * An object for `with`, in which every name exists: JavaScript's own, then the page's, else
 * `undefined`. `adapt` lets an engine wrap a value or supply one of its own.
 */
export function scopeObject(
  context: EngineContext,
  adapt: (name: string, value: unknown) => unknown = (_, value) => value,
): object {
  return new Proxy(Object.create(null) as Record<string, unknown>, {
    has: () => true,
    get(assigned, name) {
      if (typeof name === 'symbol') return undefined
      if (name in assigned) return assigned[name]
      // Keys match in any case, so `Date` and `URL` would otherwise find a post's date and URL.
      if (!STEADY_GLOBALS.has(name)) {
        const value = adapt(name, context.lookup(name))
        if (value !== undefined || !Object.hasOwn(globalThis, name)) return value
      }
      noteGlobal(name)
      return Reflect.get(globalThis, name)
    },
  })
}
