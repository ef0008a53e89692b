import { looseKey } from '../base/names.ts'
import { isPlainObject } from '../base/values.ts'

const lent = new WeakSet<object>()

export function isLent(value: object): boolean {
  return lent.has(value)
}

/**
 * A private copy of front matter or loaded data, with loose keys. Sorting or changing it cannot reach another page.
 * Each level is copied when it is first read, so a look-up in a large file stays cheap.
 */
export function lend<Value>(value: Value): Value {
  if (!Array.isArray(value) && !isPlainObject(value)) return value
  const original = value as Record<string | symbol, unknown>
  const copy = new Proxy((Array.isArray(value) ? value.slice() : { ...value }) as typeof original, {
    get(own, key) {
      if (typeof key === 'symbol') return own[key]
      const name =
        key in own || Array.isArray(own) ? key : Object.keys(own).find((it) => looseKey(it) === looseKey(key))
      if (name === undefined) return undefined
      const member = own[name]
      if (typeof member === 'object' && member !== null && Object.hasOwn(own, name) && !lent.has(member)) {
        if (Array.isArray(own) || member === original[name]) own[name] = lend(member)
      }
      return own[name]
    },
  })
  lent.add(copy)
  return copy as Value
}
