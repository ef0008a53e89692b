import { type StoredDate, ZonedDate } from '../base/date.ts'
import { isObject, isPlainObject, mapValues, type PlainObject } from '../base/values.ts'
import { isPrivateCopy, privateCopy } from './private-copy.ts'
import { identityOf, type Reference } from './signature.ts'

/** An argument of a recorded call, as JSON. */
export type Encoded = string | number | boolean | null | Reference

/** Thrown for an argument that cannot be kept for the next build, and for one that the next build cannot find. */
export class Unreplayable extends Error {}

/** Finds content again in another build. */
export interface References {
  /** Throws `Unreplayable` if it is gone. */
  resolve(reference: Reference): unknown
  /** Where a long text came from, if it is a body that was just read. */
  originOf(text: string): Reference | undefined
}

const LONG_TEXT = 200
const LONGEST_TEXT = 16_000
const DEEPEST = 32

/** `handleOf` gives the number of an object that the page was handed earlier. */
export function encodeArgument(
  value: unknown,
  references: References,
  handleOf: (object: object) => number | undefined,
  depth = 0,
): Encoded {
  if (typeof value === 'string') {
    const origin = value.length > LONG_TEXT ? references.originOf(value) : undefined
    if (!origin && value.length > LONGEST_TEXT) throw new Unreplayable('a very long text')
    return origin ?? value
  }
  if (value === undefined) return ['undefined']
  if (value === null || typeof value === 'boolean') return value
  if (typeof value === 'number') return Number.isFinite(value) ? value : ['number', String(value)]
  if (!isObject(value)) throw new Unreplayable(`a ${typeof value}`)

  const handle = handleOf(value)
  if (handle !== undefined) return ['handle', handle]
  const identity = identityOf(value)
  if (identity) return identity.reference
  if (value instanceof ZonedDate) return ['date', value.stored()]
  if (value instanceof Date) return ['Date', String(value.getTime())]
  if (value instanceof RegExp) return ['RegExp', value.source, value.flags]
  if (depth > DEEPEST) throw new Unreplayable('data that contains itself')

  const encode = (entry: unknown): Encoded => encodeArgument(entry, references, handleOf, depth + 1)
  if (Array.isArray(value)) return ['array', value.map(encode), isPrivateCopy(value)]
  if (isPlainObject(value)) return ['object', mapValues(value, encode), isPrivateCopy(value)]
  throw new Unreplayable(typeof value === 'function' ? 'a function' : 'an object of its own making')
}

export function decodeArgument(encoded: Encoded, references: References, objects: readonly object[]): unknown {
  if (!Array.isArray(encoded)) return encoded
  const decode = (entry: unknown): unknown => decodeArgument(entry as Encoded, references, objects)
  const [kind, first, second] = encoded
  switch (kind) {
    case 'undefined':
      return undefined
    case 'number':
      return Number(first)
    case 'handle':
      return objects[first as number]
    case 'date':
      return new ZonedDate(first as StoredDate)
    case 'Date':
      return new Date(Number(first))
    case 'RegExp':
      return new RegExp(first as string, second as string)
    case 'array':
    case 'object': {
      const data = Array.isArray(first) ? first.map(decode) : mapValues(first as PlainObject, decode)
      return second ? privateCopy(data) : data
    }
    default:
      return references.resolve(encoded)
  }
}
