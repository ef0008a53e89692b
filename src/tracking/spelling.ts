import { isObject } from '../base/values.ts'
import { identityOf } from './signature.ts'

/**
 * Spells out something that routes.ts hands over for good, such as an engine or `inputs`, so that the next build can tell
 * whether it is the same. It is JSON, with what JSON would drop. It cannot see what a function closes over.
 */
export function spellOut(given: unknown): string {
  const numbers = new Map<object, number>()
  return JSON.stringify([given], (_, value: unknown) => {
    if (value === undefined || value === null || typeof value === 'string') return value
    if (!isObject(value) || typeof value === 'function' || value instanceof RegExp)
      return { [typeof value]: String(value) }
    if (identityOf(value)?.signature === '@site') return { site: '' }
    if (numbers.has(value)) return { again: String(numbers.get(value)) }
    numbers.set(value, numbers.size)
    return value instanceof Map || value instanceof Set ? { entries: [...value] } : value
  })
}
