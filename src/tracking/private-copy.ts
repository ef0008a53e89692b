import { looseKey } from '../base/names.ts'
import { isPlainObject } from '../base/values.ts'

const copies = new WeakSet<object>()

export function isPrivateCopy(value: object): boolean {
  return copies.has(value)
}

/**
 * A private copy of front matter or loaded data, with loose keys. Sorting or changing it cannot reach another page.
 * Each level is copied when it is first read, so a look-up in a large file stays cheap.
 */
export function privateCopy<Value>(value: Value): Value {
  if (!Array.isArray(value) && !isPlainObject(value)) return value
  const original = value as Record<string | symbol, unknown>
  const copy = new Proxy((Array.isArray(value) ? value.slice() : { ...value }) as typeof original, {
    get(own, key) {
      if (typeof key === 'symbol') return own[key]
      const name =
        key in own || Array.isArray(own) ? key : Object.keys(own).find((it) => looseKey(it) === looseKey(key))
      if (name === undefined) return undefined
      const member = own[name]
      if (typeof member === 'object' && member !== null && Object.hasOwn(own, name) && !copies.has(member)) {
        if (Array.isArray(own) || member === original[name]) own[name] = privateCopy(member)
      }
      return own[name]
    },
  })
  copies.add(copy)
  return copy as Value
}
