import { type StoredDate, ZonedDate } from '../base/date.ts'
import { isObject } from '../base/values.ts'
import { WrittenDate } from '../base/written-date.ts'
import { emptyLiteral, entriesOf, fillLiteral, type LiteralKind, literalKindOf } from './literals.ts'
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

/**
 * Encodes the values that can be given again as the same things: primitives, content, literals, and objects that have
 * a number, which `handleOf` gives. `met` lists the other objects, so that one which occurs twice is still one.
 */
export function encodeArguments(
  values: unknown[],
  references: References,
  handleOf: (object: object) => number | undefined,
): { operand: Encoded[]; met: object[] } {
  const met = new Map<object, number>()
  const encode = (value: unknown, depth: number): Encoded => {
    if (!isObject(value)) return encodePrimitive(value, references)
    const handle = handleOf(value)
    if (handle !== undefined) return ['handle', handle]
    if (met.has(value)) return ['again', met.get(value)]
    met.set(value, met.size)

    const identity = identityOf(value)
    if (identity) return identity.reference
    if (value instanceof ZonedDate) return ['date', value.stored(), value.language ?? null]
    if (value instanceof WrittenDate) return ['written date', value.zoned.stored(), value.zoned.language ?? null]
    if (value instanceof RegExp) return ['RegExp', value.source, value.flags, value.lastIndex]
    const kind = literalKindOf(value)
    if (!kind) throw new Unreplayable(typeof value === 'function' ? 'a function' : 'an object of its own making')
    if (depth > DEEPEST) throw new Unreplayable('very deep data')
    return ['literal', kind, entriesOf(value).map((entry) => encode(entry, depth + 1))]
  }
  return { operand: values.map((value) => encode(value, 0)), met: [...met.keys()] }
}

function encodePrimitive(value: unknown, references: References): Encoded {
  if (typeof value === 'string') {
    const origin = value.length > LONG_TEXT ? references.originOf(value) : undefined
    if (!origin && value.length > LONGEST_TEXT) throw new Unreplayable('a very long text')
    return origin ? ['text', origin] : value
  }
  if (value === undefined) return ['undefined']
  if (value === null || typeof value === 'boolean') return value
  if (typeof value !== 'number') throw new Unreplayable(`a ${typeof value}`)
  if (Object.is(value, -0)) return ['number', '-0']
  return Number.isFinite(value) ? value : ['number', String(value)]
}

/** Makes the arguments again. `met` lists their objects in the order that `encodeArguments` does. */
export function decodeArguments(
  operand: Encoded[],
  references: References,
  objects: readonly object[],
): { values: unknown[]; met: object[] } {
  const met: object[] = []
  const meet = (object: unknown): object => met[met.push(object as object) - 1] as object
  const decode = (encoded: Encoded): unknown => {
    if (!Array.isArray(encoded)) return encoded
    const [kind, first, second, third] = encoded
    switch (kind) {
      case 'undefined':
        return undefined
      case 'number':
        return Number(first)
      case 'text':
        return references.resolve(first as Reference)
      case 'handle':
        return objects[first as number]
      case 'again':
        return met[first as number]
      case 'date':
        return meet(new ZonedDate(first as StoredDate, (second ?? undefined) as string | undefined))
      case 'written date':
        return meet(new WrittenDate(first as StoredDate, (second ?? undefined) as string | undefined))
      case 'RegExp':
        return meet(Object.assign(new RegExp(first as string, second as string), { lastIndex: third }))
      case 'literal': {
        const literal = meet(emptyLiteral(first as LiteralKind))
        fillLiteral(literal, (second as Encoded[]).map(decode))
        return literal
      }
      default:
        return meet(references.resolve(encoded))
    }
  }
  return { values: operand.map(decode), met }
}
