import type { StoredDate } from '../../base/date.ts'
import { looseKey } from '../../base/names.ts'
import { parseDate } from '../../base/parse-date.ts'
import { isObject, isPlainObject, type PlainObject } from '../../base/values.ts'
import { WrittenDate } from '../../base/written-date.ts'
import { identityOf, markUnsignable } from '../../tracking/signature.ts'
import type { Issue, Path, Verdict } from './validate.ts'

/** A schema's output with its dates as they were written, and with the keys that it does not name back in its groups. */
export class Output {
  /** The dates that the schema took, and should not have. */
  readonly issues: Issue[] = []
  readonly fields: PlainObject
  readonly #verdict: Verdict
  readonly #timezone: string
  readonly #ancestors = new Set<unknown>()

  constructor(verdict: Verdict, timezone: string) {
    this.#verdict = verdict
    this.#timezone = timezone
    this.fields = this.#settle(verdict.output, verdict.input, []) as PlainObject
  }

  #settle(value: unknown, given: unknown, path: Path): unknown {
    if (!isObject(value) || identityOf(value) || value instanceof WrittenDate) return value
    if (value instanceof Date) return this.#dateOf(value, given, path)
    if (this.#ancestors.has(value) || !(Array.isArray(value) || isPlainObject(value))) return markUnsignable(value)
    this.#ancestors.add(value)
    const settled = Array.isArray(value)
      ? value.map((entry, at) => this.#settle(entry, sourceOf(entry, given, at), [...path, String(at)]))
      : this.#withDroppedKeys(value, isPlainObject(given) ? given : {}, path)
    this.#ancestors.delete(value)
    return settled
  }

  #withDroppedKeys(value: PlainObject, given: PlainObject, path: Path): PlainObject {
    const named = new Set([...Object.keys(value), ...(this.#verdict.asked.get(given) ?? [])].map(looseKey))
    return Object.fromEntries([
      ...Object.entries(value).map(([key, entry]) => [key, this.#settle(entry, given[key], [...path, key])]),
      ...Object.entries(given).filter(([key]) => path.length > 0 && !named.has(looseKey(key))),
    ])
  }

  /** `new Date(text)` forgets the offset, and reads a time with none in the machine's zone. */
  #dateOf(date: Date, given: unknown, path: Path): Date {
    const time = date.getTime()
    const isAsGiven = typeof given === 'string' && Date.parse(given) === time
    // A transform may have moved it to another key.
    const written = this.#writtenAs(time, isAsGiven || given instanceof Date ? given : this.#verdict.input)
    if (written) return new WrittenDate(written)
    // JavaScript takes 30 February, and guesses at 03/04/2024.
    if (Number.isNaN(time) || (isAsGiven && /^\d+[-/.]\d+[-/.]\d/.test(given)))
      this.issues.push({ path, message: 'Invalid date', value: given })
    const isLocalMidnight = date.getHours() === 0 && date.getMinutes() === 0
    return new WrittenDate([time, isLocalMidnight ? -date.getTimezoneOffset() || 0 : 0])
  }

  #writtenAs(time: number, given: unknown): StoredDate | undefined {
    if (given instanceof WrittenDate) return given.getTime() === time ? given.zoned.stored() : undefined
    if (typeof given === 'string') return Date.parse(given) === time ? parseDate(given, this.#timezone) : undefined
    return (isObject(given) ? Object.values(given) : []).map((it) => this.#writtenAs(time, it)).find(Boolean)
  }
}

/** The entry of a list that another was made from, unless the schema has put the list in another order. */
function sourceOf(entry: unknown, list: unknown, at: number): unknown {
  const entries: unknown[] = Array.isArray(list) ? list : []
  if (!isPlainObject(entry)) return entries[at]
  const likeness = (other: unknown): number =>
    isPlainObject(other) ? Object.keys(entry).filter((key) => other[key] === entry[key]).length : 0
  return entries.reduce((best, other) => (likeness(other) > likeness(best) ? other : best), entries[at])
}
