import { types } from 'node:util'
import { isPlainObject, type PlainObject } from '../base/values.ts'
import { isPrivateCopy, privateCopy } from './private-copy.ts'

/** The kinds of object that are wholly told by their entries, each with a way to make an empty one. */
const KINDS = {
  array: () => [],
  object: () => ({}),
  dictionary: () => Object.create(null) as object,
  'loaded array': () => privateCopy([]),
  'loaded object': () => privateCopy({}),
  Map: () => new Map<unknown, unknown>(),
  Set: () => new Set(),
  Date: () => new Date(0),
}

export type LiteralKind = keyof typeof KINDS

export const emptyLiteral = (kind: LiteralKind): object => KINDS[kind]()

/** Nothing for an object that may hold more than its entries tell: an instance, a getter, a hole, a frozen member. */
export function literalKindOf(value: object): LiteralKind | undefined {
  const isLoaded = isPrivateCopy(value)
  if ((!isLoaded && types.isProxy(value)) || !Object.isExtensible(value)) return undefined
  const prototype: unknown = Object.getPrototypeOf(value)
  const keys = Reflect.ownKeys(value)
  const native = (['Map', 'Set', 'Date'] as const).find((kind) => prototype === globalThis[kind].prototype)
  if (native) return keys.length === 0 ? native : undefined

  const isList = Array.isArray(value) && prototype === Array.prototype
  if (isList ? keys.pop() !== 'length' || keys.length !== value.length : !isPlainObject(value)) return undefined
  for (const key of keys) {
    const { enumerable, writable } = Object.getOwnPropertyDescriptor(value, key) as PropertyDescriptor
    if (typeof key === 'symbol' || !enumerable || !writable) return undefined
  }
  if (isList) return isLoaded ? 'loaded array' : 'array'
  return isLoaded ? 'loaded object' : prototype ? 'object' : 'dictionary'
}

/** All that a literal holds, as one list. Where there are keys, each comes before its value. */
export function entriesOf(literal: object): unknown[] {
  if (Array.isArray(literal) || literal instanceof Set) return [...literal]
  if (types.isDate(literal)) return [literal.getTime()]
  const entries: unknown[] = []
  if (literal instanceof Map) for (const entry of literal) entries.push(...entry)
  else for (const key of Object.keys(literal)) entries.push(key, (literal as PlainObject)[key])
  return entries
}

/** Makes a literal hold these entries and no others. */
export function fillLiteral(literal: object, entries: unknown[]): void {
  const put = (key: unknown, value: unknown): boolean =>
    Reflect.defineProperty(literal, key as string, { value, writable: true, enumerable: true, configurable: true })
  if (types.isDate(literal)) literal.setTime(entries[0] as number)
  else if (Array.isArray(literal)) {
    Reflect.set(literal, 'length', entries.length)
    for (const [at, entry] of entries.entries()) put(at, entry)
  } else if (literal instanceof Set) {
    literal.clear()
    for (const entry of entries) literal.add(entry)
  } else if (literal instanceof Map) {
    literal.clear()
    for (let at = 0; at < entries.length; at += 2) literal.set(entries[at], entries[at + 1])
  } else {
    for (const key of Object.keys(literal)) Reflect.deleteProperty(literal, key)
    for (let at = 0; at < entries.length; at += 2) put(entries[at], entries[at + 1])
  }
}
