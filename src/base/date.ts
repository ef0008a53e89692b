import type { SiteDate } from '../api/index.ts'
import { offsetIn } from './calendar.ts'
import { fault } from './errors.ts'
import { isLanguageCode } from './locale.ts'
import { strftime } from './strftime.ts'
import { BareDate } from './values.ts'

/** Milliseconds since 1970, and the minutes that the writer's clock was ahead of UTC. */
export type StoredDate = [time: number, offset: number]

const RFC_3339 = '%FT%T%:z'

const two = (number: number): string => (number < 10 ? `0${number}` : `${number}`)
const dayOf = (at: Date): string =>
  `${String(at.getUTCFullYear()).padStart(4, '0')}-${two(at.getUTCMonth() + 1)}-${two(at.getUTCDate())}`
const timeOf = (at: Date): string => `${two(at.getUTCHours())}:${two(at.getUTCMinutes())}:${two(at.getUTCSeconds())}`

export class ZonedDate implements SiteDate {
  readonly #time: number
  readonly #offset: number
  readonly #language: string | undefined

  constructor(stored: StoredDate, language?: string) {
    this.#language = language
    this.#time = stored[0]
    this.#offset = stored[1]
  }

  /** The minutes that the writer's clock was ahead of UTC. */
  get offset(): number {
    return this.#offset
  }

  /** The code of the language in which it names months and days, if that is not English by default. */
  get language(): string | undefined {
    return this.#language
  }

  get year(): number {
    return this.#wallClock().getUTCFullYear()
  }

  get month(): number {
    return this.#wallClock().getUTCMonth() + 1
  }

  get day(): number {
    return this.#wallClock().getUTCDate()
  }

  format(pattern: string, language = this.#language): string {
    // The two forms that most pages print are worth a short cut.
    if (pattern === '%F') return dayOf(this.#wallClock())
    if (pattern === RFC_3339 && this.#offset === 0)
      return `${dayOf(this.#wallClock())}T${timeOf(this.#wallClock())}+00:00`
    if (/^[^%]*(YY|yy|MM)[^%]*$/.test(pattern))
      throw fault(`"${pattern}" is not a strftime pattern.`, 'Write, for example: %Y-%m-%d, or %-d %B %Y')
    return strftime(pattern, this.#wallClock(), this.#offset, checkedCode(language))
  }

  toISOString(): string {
    return new Date(this.valueOf()).toISOString()
  }

  valueOf(): number {
    return this.#time
  }

  toString(): string {
    return this.format('%F')
  }

  toJSON(): string {
    return xmlschema(this)
  }

  /** Text under `+`, as `Date` is; a number under `-` and `<`. */
  [Symbol.toPrimitive](hint: string): string | number {
    return hint === 'number' ? this.valueOf() : this.toString()
  }

  stored(): StoredDate {
    return [this.valueOf(), this.#offset]
  }

  #wallClock(): Date {
    return new BareDate(this.#time + this.#offset * 60_000)
  }
}

function checkedCode(language: string | undefined): string | undefined {
  const code = language?.toString().replaceAll('_', '-')
  if (code === undefined || isLanguageCode(code)) return code
  throw fault(`"${code}" is not a language code.`, 'Use one such as fr, pt-BR or zh-Hant.')
}

/** RFC 3339, with the offset that the date was written in. */
export function xmlschema(date: SiteDate): string {
  return date.format(RFC_3339).replace('+00:00', 'Z')
}

export function isTimezone(name: string): boolean {
  try {
    atTime(0, name)
    return true
  } catch {
    return false
  }
}

/** A moment as the clocks of a time zone show it. */
export function atTime(time: number, timezone: string): StoredDate {
  return [time, timezone === 'UTC' ? 0 : offsetIn(timezone, time)]
}

/** The moment at which the clocks of a time zone show what `wallTime` is in UTC. */
export function atWallTime(wallTime: number, timezone: string): StoredDate {
  if (timezone === 'UTC') return [wallTime, 0]
  // An hour that occurs twice is read as its first.
  const offsets = [-1, 1].map((days) => atTime(wallTime + days * 86_400_000, timezone)[1])
  const offset = offsets.find((guess) => atTime(wallTime - guess * 60_000, timezone)[1] === guess) ?? offsets[0] ?? 0
  return [wallTime - offset * 60_000, offset]
}
