import { dayOfYear, isoWeek } from './calendar.ts'
import { fault } from './errors.ts'
import { dayPeriod, monthName, writeDate } from './locale.ts'

export const MONTHS = 'January February March April May June July August September October November December'.split(' ')
export const WEEKDAYS = 'Sunday Monday Tuesday Wednesday Thursday Friday Saturday'.split(' ')

const twelveHour = (clock: Date): number => clock.getUTCHours() % 12 || 12

const NUMBERS: Record<string, [width: number, padding: string, value: (clock: Date) => number]> = {
  Y: [4, '0', (clock) => clock.getUTCFullYear()],
  C: [2, '0', (clock) => Math.floor(clock.getUTCFullYear() / 100)],
  y: [2, '0', (clock) => clock.getUTCFullYear() % 100],
  m: [2, '0', (clock) => clock.getUTCMonth() + 1],
  d: [2, '0', (clock) => clock.getUTCDate()],
  e: [2, ' ', (clock) => clock.getUTCDate()],
  j: [3, '0', dayOfYear],
  G: [4, '0', (clock) => isoWeek(clock).year],
  V: [2, '0', (clock) => isoWeek(clock).number],
  u: [1, '0', (clock) => clock.getUTCDay() || 7],
  w: [1, '0', (clock) => clock.getUTCDay()],
  H: [2, '0', (clock) => clock.getUTCHours()],
  k: [2, ' ', (clock) => clock.getUTCHours()],
  I: [2, '0', twelveHour],
  l: [2, ' ', twelveHour],
  M: [2, '0', (clock) => clock.getUTCMinutes()],
  S: [2, '0', (clock) => clock.getUTCSeconds()],
  L: [3, '0', (clock) => clock.getUTCMilliseconds()],
}

const WORDS: Record<string, (clock: Date, offset: number) => string | undefined> = {
  B: (clock) => MONTHS[clock.getUTCMonth()],
  b: (clock) => MONTHS[clock.getUTCMonth()]?.slice(0, 3),
  A: (clock) => WEEKDAYS[clock.getUTCDay()],
  a: (clock) => WEEKDAYS[clock.getUTCDay()]?.slice(0, 3),
  p: (clock) => (clock.getUTCHours() < 12 ? 'AM' : 'PM'),
  P: (clock) => (clock.getUTCHours() < 12 ? 'am' : 'pm'),
  s: (clock, offset) => String(Math.floor(clock.getTime() / 1000) - offset * 60),
  z: (_, offset) => offsetText(offset, ''),
  ':z': (_, offset) => offsetText(offset, ':'),
  Z: (_, offset) => (offset ? offsetText(offset, ':') : 'UTC'),
  n: () => '\n',
  t: () => '\t',
  '%': () => '%',
}

/** The words that differ in a language other than English. */
const LOCAL_WORDS: Record<string, (code: string, clock: Date, hasDay: boolean) => string | undefined> = {
  B: (code, clock, hasDay) => monthName(code, clock, 'long', hasDay),
  b: (code, clock, hasDay) => monthName(code, clock, 'short', hasDay),
  A: (code, clock) => writeDate(code, clock, { weekday: 'long' }),
  a: (code, clock) => writeDate(code, clock, { weekday: 'short' }),
  p: dayPeriod,
  P: (code, clock) => dayPeriod(code, clock)?.toLowerCase(),
}

/** The dates of RSS, mail and HTTP, which programs read, and only in English. */
const RFC_822 = /%-?[de] %b %Y (%T|%H:%M(:%S)?|00:00:00) (%[zZ]|GMT|UTC?|[+-]\d{4})/

const SHORTHANDS: Record<string, string> = {
  F: '%Y-%m-%d',
  T: '%H:%M:%S',
  R: '%H:%M',
  r: '%I:%M:%S %p',
  D: '%m/%d/%y',
  x: '%D',
  X: '%T',
  h: '%b',
  c: '%a %b %e %T %Y',
}

function offsetText(offset: number, separator: string): string {
  const minutes = Math.abs(Math.round(offset))
  const parts = [Math.floor(minutes / 60), minutes % 60].map((part) => String(part).padStart(2, '0'))
  return (offset < 0 ? '-' : '+') + parts.join(separator)
}

/** Formats the UTC fields of `clock`, which is a wall clock `offset` minutes ahead of UTC. */
export function strftime(pattern: string, clock: Date, offset: number, language = 'en'): string {
  const code = language === 'en' || RFC_822.test(pattern) ? undefined : language
  return pattern.replace(/%([-_0^]?)(:z|[a-zA-Z%])/g, (directive, flag: string, name: string) => {
    const number = NUMBERS[name]
    if (number) {
      const [width, padding, value] = number
      return String(value(clock)).padStart(flag === '-' ? 0 : width, flag === '_' ? ' ' : flag === '0' ? '0' : padding)
    }
    const shorthand = SHORTHANDS[name]
    const local = code && LOCAL_WORDS[name]?.(code, clock, /%[-_0]?[de]/.test(pattern))
    const text = shorthand ? strftime(shorthand, clock, offset, code) : (local ?? WORDS[name]?.(clock, offset))
    if (text === undefined) {
      throw fault(
        `"${directive}" is not a date directive.`,
        'Use one such as %Y, %m, %d or %B, or %% for a percent sign.',
      )
    }
    return flag === '^' ? text.toUpperCase() : text
  })
}
