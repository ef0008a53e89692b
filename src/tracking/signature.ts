import { randomUUID } from 'node:crypto'
import { ZonedDate } from '../base/date.ts'
import { digest } from '../base/hash.ts'
import { BareDate, isObject } from '../base/values.ts'
import { WrittenDate } from '../base/written-date.ts'

/** How to find a value again in another build: a kind, and whatever that kind needs. */
export type Reference = [kind: string, ...details: unknown[]]

export const IDENTITY = Symbol('identity')

/** A value that records its own reads, so that only which one it is matters. */
export interface Identity {
  readonly signature: string
  readonly reference: Reference
}

export function identityOf(value: unknown): Identity | undefined {
  return isObject(value) ? (value as { [IDENTITY]?: Identity })[IDENTITY] : undefined
}

const LONGEST_KEPT = 64

const unsignable = new WeakMap<object, string>()

/** For content that holds more than its entries tell, such as a `Map` or a function. It differs in every build. */
export function markUnsignable(value: object): object {
  unsignable.set(value, `!${randomUUID()}`)
  return value
}

/** Whether a value is compared by content: there is nothing in it to follow. */
export function isAtom(value: unknown): boolean {
  return (
    !isObject(value) ||
    identityOf(value) !== undefined ||
    value instanceof ZonedDate ||
    value instanceof BareDate ||
    value instanceof Uint8Array
  )
}

/** A short text that differs whenever two values of content or plain data differ. */
export function sign(value: unknown): string {
  if (value === undefined) return ''
  if (typeof value === 'string') return value.length > LONGEST_KEPT ? `#${digest(value)}` : `'${value}`
  if (!isObject(value)) return `${(typeof value)[0]}${String(value)}`
  const identity = identityOf(value)
  if (identity) return identity.signature
  if (unsignable.has(value)) return unsignable.get(value) as string
  if (value instanceof WrittenDate) return `w${sign(value.zoned)}`
  if (value instanceof ZonedDate) return `d${value.valueOf()} ${value.offset}${value.language ?? ''}`
  // A `Date` prints in the machine's time zone.
  if (value instanceof BareDate) return `D${value.getTime()} ${value.getTimezoneOffset()}`
  if (value instanceof Uint8Array) return `B${digest(value)}`
  if (Array.isArray(value)) {
    let signatures = '['
    for (const entry of value) {
      const signature = sign(entry)
      signatures += `${signature.length}:${signature}`
    }
    return signatures.length > LONGEST_KEPT ? `]${digest(signatures)}` : signatures
  }
  return `{${digest(JSON.stringify(Object.entries(value).map(([key, entry]) => [key, sign(entry)])))}`
}

/**
 * The signature of a value that is costly to compute, with a cheap `hint` of its inputs. While the hint holds, the
 * value need not be computed; when it does not, the value may still turn out the same.
 */
export function signWithHint(hint: string, previous: string | undefined, compute: () => unknown): string {
  return previous?.startsWith(`?${hint}?`) ? previous : `?${hint}?${sign(compute())}`
}

export function isSameSignature(a: string, b: string): boolean {
  const unhinted = (signature: string): string => signature.slice(signature.indexOf('?', 1))
  return a === b || (a[0] === '?' && b[0] === '?' && unhinted(a) === unhinted(b))
}
