export type PlainObject = Record<string, unknown>

export function isObject(value: unknown): value is object {
  return (typeof value === 'object' && value !== null) || typeof value === 'function'
}

/** The global comes to be a proxy that reports uses of the clock, and `new` and `instanceof` are slow on a proxy. */
export const BareDate = Date

/** An object literal, as opposed to an array or an instance of a class. */
export function isPlainObject(value: unknown): value is PlainObject {
  if (typeof value !== 'object' || value === null) return false
  const prototype = Object.getPrototypeOf(value)
  return prototype === Object.prototype || prototype === null
}

export function mapValues<From, To>(
  object: Record<string, From>,
  map: (value: From, key: string) => To,
): Record<string, To> {
  return Object.fromEntries(Object.entries(object).map(([key, value]) => [key, map(value, key)]))
}

/**
 * The same text, in one byte a letter if it fits. A part of a text with wide characters is stored wide too, and V8
 * compiles a regular expression once for each width that it meets.
 */
export const narrowed = (text: string): string =>
  /[^\0-\xff]/.test(text) ? text : Buffer.from(text, 'latin1').toString('latin1')
