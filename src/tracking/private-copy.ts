import { remember } from '../base/lazy.ts'
import { looseKey } from '../base/names.ts'
import { isPlainObject } from '../base/values.ts'

type Data = Record<string | symbol, unknown>

const LARGE = 500

const copies = new WeakSet<object>()
const large = new WeakSet<object>()
const spellings = new WeakMap<object, Map<string, string>>()

export function isPrivateCopy(value: object): boolean {
  return copies.has(value)
}

/** The keys of an object by their loose form. The first of two that are alike wins. */
function spellingsOf(data: object): Map<string, string> {
  if (!spellings.has(data)) {
    const keys = Object.keys(data).reverse()
    spellings.set(data, new Map(keys.map((key) => [looseKey(key), key])))
  }
  return spellings.get(data) as Map<string, string>
}

/**
 * A private copy of front matter or loaded data, with loose keys. Sorting or changing it cannot reach another page.
 * Each level is copied when it is first read, and a large one only when it is listed or changed, so that a look-up
 * costs the same in a file of any size.
 */
export function privateCopy<Value>(value: Value): Value {
  if (!Array.isArray(value) && !isPlainObject(value)) return value
  const original = value as Data
  const isList = Array.isArray(value)
  if (!isList && !large.has(original) && Object.keys(original).length > LARGE) large.add(original)
  const own = (isList ? value.slice() : large.has(original) ? {} : { ...original }) as Data
  let source = large.has(original) ? original : own
  let members: Map<string, unknown> | undefined
  let added: Map<string, string> | undefined

  const filled = (): Data => {
    if (source !== own) Object.defineProperties(own, Object.getOwnPropertyDescriptors(original))
    source = own
    return own
  }
  const get = (_: unknown, key: string | symbol): unknown => {
    if (typeof key === 'symbol') return source[key]
    const name = isList || key in source ? key : (spellingsOf(original).get(looseKey(key)) ?? added?.get(looseKey(key)))
    if (name === undefined) return undefined
    const member = source[name]
    if (typeof member !== 'object' || member !== original[name] || !Object.hasOwn(source, name)) return member
    members ??= new Map()
    return remember(members, name, () => privateCopy(member))
  }
  const copy = new Proxy(own, {
    get,
    has: (_, key) => key in source,
    ownKeys: () => Reflect.ownKeys(filled()),
    getOwnPropertyDescriptor: (_, key) =>
      Object.hasOwn(source, key) ? Reflect.getOwnPropertyDescriptor(filled(), key) : undefined,
    deleteProperty: (_, key) => Reflect.deleteProperty(filled(), key),
    defineProperty(_, key, descriptor) {
      if (!isList && typeof key === 'string') {
        added ??= new Map()
        added.set(looseKey(key), key)
      }
      return Reflect.defineProperty(filled(), key, descriptor)
    },
    preventExtensions() {
      // A proxy may not give a copy in place of a frozen member.
      for (const key of Object.keys(filled())) own[key] = get(own, key)
      return Reflect.preventExtensions(own)
    },
  })
  copies.add(copy)
  return copy as Value
}
