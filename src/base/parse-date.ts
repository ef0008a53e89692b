import { atWallTime, type StoredDate } from './date.ts'
import { MONTHS, WEEKDAYS } from './strftime.ts'

const ORDINAL = '(?:st|nd|rd|th)?'
const DAY_FORMS = [
  /^(?<year>\d{4})([-/.])(?<month>\d\d?)\2(?<day>\d\d?)(?!\d)/,
  /^(?<year>\d{4})(?<month>\d\d)(?<day>\d\d)(?!\d)/,
  /^(?<year>\d{4}) ?[年년] ?(?<month>\d\d?) ?[月월] ?(?<day>\d\d?) ?[日일]/,
  new RegExp(`^(?<month>[a-z]{3,9})\\.? (?<day>\\d\\d?)${ORDINAL},? (?<year>\\d{4})(?!\\d)`, 'i'),
  new RegExp(`^(?<day>\\d\\d?)${ORDINAL}[ -](?<month>[a-z]{3,9})[.,]?[ -](?<year>\\d{4})(?!\\d)`, 'i'),
]
const CLOCK = /^(?:(?:T|,? (?:at )?)(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d+))?)?(?: ?([ap])\.?m\.?)?)?(?: ?(\S+))?$/i
const OFFSET = /^(?:UTC|GMT)?([+-])(\d\d?)(?::?([0-5]\d))?$/i
// The names that RFC 2822 allows. Other abbreviations mean different things in different countries.
const ZONE_HOURS = new Map(
  Object.entries({
    z: 0,
    ut: 0,
    utc: 0,
    gmt: 0,
    est: -5,
    edt: -4,
    cst: -6,
    cdt: -5,
    mst: -7,
    mdt: -6,
    pst: -8,
    pdt: -7,
  }),
)

export const DATE_REMEDY = 'Write it as year-month-day: 2024-03-01, or 2024-03-01 17:30 +01:00.'

const indexOfName = (names: string[], start: string): number =>
  names.findIndex((name) => name.toLowerCase().startsWith(start.toLowerCase()))

function parseOffset(zone: string): number | undefined {
  const named = ZONE_HOURS.get(zone.toLowerCase())
  if (named !== undefined) return named * 60
  const [, sign, hours, minutes = 0] = OFFSET.exec(zone) ?? []
  if (!sign || Number(hours) > 14) return undefined
  return (sign === '-' ? -1 : 1) * (Number(hours) * 60 + Number(minutes)) || 0
}

function tidied(written: string): string {
  return (
    written
      .trim()
      .replace(/\s+/g, ' ')
      .replace(/ \([a-z ]+\)$/i, '')
      .replace(/^([a-z]{3,9}),? /i, (all, word: string) => (indexOfName(WEEKDAYS, word) < 0 ? all : ''))
      // Go repeats the offset as a name, and git and `date` put the year after the time.
      .replace(/( [+-]\d{4}) [a-z]{3,5}$/i, '$1')
      .replace(/^([a-z]{3} \d\d?)( [\d:]{8})( [a-z]{3})?( \d{4})/i, '$1$4$2$3')
  )
}

/** Reads a date as people write it. Gives nothing for one that is ambiguous (`03/04/2020`) or does not exist. */
export function parseDate(written: string, timezone: string): StoredDate | undefined {
  const text = /^\S+$/.test(written) ? written : tidied(written)
  for (const form of DAY_FORMS) {
    const match = form.exec(text)
    const clock = match && CLOCK.exec(text.slice(match[0].length))
    // `2014-03-01-02` is not a day with an offset.
    if (!match || !clock || clock[0].startsWith('-')) continue
    const { year, month = '', day } = match.groups ?? {}
    const [, hours = 0, minutes = 0, seconds = 0, fraction = '', half, zone] = clock
    const monthIndex = /\d/.test(month) ? Number(month) - 1 : indexOfName(MONTHS, month)
    const hour = half ? (Number(hours) % 12) + (half.toLowerCase() === 'p' ? 12 : 0) : Number(hours)
    if (Number(hours) > (half ? 12 : 23) || Number(minutes) > 59 || Number(seconds) > 59) return undefined

    const wall = new Date(0)
    wall.setUTCFullYear(Number(year), monthIndex, Number(day))
    if (wall.getUTCMonth() !== monthIndex) return undefined
    const wallTime = wall.setUTCHours(
      hour,
      Number(minutes),
      Number(seconds),
      Number(fraction.padEnd(3, '0').slice(0, 3)),
    )
    if (zone === undefined) return atWallTime(wallTime, timezone)
    const offset = parseOffset(zone)
    return offset === undefined ? undefined : [wallTime - offset * 60_000, offset]
  }
  return undefined
}
