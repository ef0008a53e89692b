import type { SiteDate } from '../api/index.ts'
import { type StoredDate, ZonedDate } from './date.ts'
import { fault } from './errors.ts'

/** A real `Date`, as a schema promises, that shows the day and time that were written and not the machine's. */
export class WrittenDate extends Date implements SiteDate {
  readonly #zoned: ZonedDate

  constructor(stored: StoredDate, language?: string) {
    super(stored[0])
    this.#zoned = new ZonedDate(stored, language)
  }

  get zoned(): ZonedDate {
    return this.#zoned
  }

  get year(): number {
    return this.#zoned.year
  }

  get month(): number {
    return this.#zoned.month
  }

  get day(): number {
    return this.#zoned.day
  }

  format(pattern: string, language?: string): string {
    return this.#zoned.format(pattern, language)
  }

  override toString(): string {
    return this.#zoned.toString()
  }

  override toJSON(): string {
    return this.#zoned.toJSON()
  }

  override getTimezoneOffset(): number {
    return -this.#zoned.offset || 0
  }

  override toDateString(): string {
    return this.format('%a %b %d %Y', 'en')
  }
}

/** The same day and time, in UTC. */
const wallClockOf = (date: WrittenDate): Date => new Date(date.getTime() + date.zoned.offset * 60_000)

const define = (name: string, value: unknown): boolean =>
  Reflect.defineProperty(WrittenDate.prototype, name, { value, configurable: true, writable: true })

for (const part of ['FullYear', 'Month', 'Date', 'Day', 'Hours', 'Minutes'] as const) {
  define(`get${part}`, function (this: WrittenDate): number {
    return wallClockOf(this)[`getUTC${part}`]()
  })
}
for (const name of ['toLocaleString', 'toLocaleDateString', 'toLocaleTimeString'] as const) {
  define(name, function (this: WrittenDate, locales?: string, options?: Intl.DateTimeFormatOptions): string {
    if (options?.timeZone) return new Date(this.getTime())[name](locales, options)
    return wallClockOf(this)[name](locales, { ...options, timeZone: 'UTC' })
  })
}
// Every page holds the same object, so none may change it. Libraries copy a date through its constructor.
for (const name of Object.getOwnPropertyNames(Date.prototype).filter((it) => it.startsWith('set'))) {
  define(name, () => {
    throw fault("A post's date cannot be changed.", 'Change a copy: new Date(date).')
  })
}
define('constructor', Date)

/** A plain `Date` has no day of its own, and is taken in UTC. */
export function zonedOf(date: Date): ZonedDate {
  return date instanceof WrittenDate ? date.zoned : new ZonedDate([date.getTime(), 0])
}
