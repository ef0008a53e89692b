import type { EngineContext, Site, SiteDate } from '../api/index.ts'
import { atTime, isTimezone, ZonedDate } from '../base/date.ts'
import { fault } from '../base/errors.ts'
import { parseDate } from '../base/parse-date.ts'

function toDate(value: unknown, site: Site): SiteDate | undefined {
  if (typeof (value as SiteDate | undefined)?.format === 'function') return value as SiteDate
  if (value === 'now' || value === 'today') return site.now
  if (value === undefined || value === null) return undefined
  const timezone = site.config.timezone ?? 'UTC'
  const time = value instanceof Date ? value.getTime() : /^\d+$/.test(String(value)) ? Number(value) * 1000 : Number.NaN
  const stored = Number.isNaN(time) ? parseDate(String(value), timezone) : atTime(time, timezone)
  return stored && new ZonedDate(stored)
}

/** `zone` is a name, or minutes behind UTC as liquidjs takes them. */
function inZone(date: SiteDate, zone: unknown): SiteDate {
  if (zone === undefined || zone === null) return date
  if (typeof zone === 'number') return new ZonedDate([date.valueOf(), -zone])
  if (!isTimezone(String(zone))) throw fault(`"${zone}" is not a time zone.`, 'Use a name such as Europe/Paris.')
  return new ZonedDate(atTime(date.valueOf(), String(zone)))
}

/** Formats whatever stands for a date, in the page's language and never in the machine's zone. Anything else is returned as it is. */
export function formatDate(context: EngineContext, value: unknown, pattern: string, zone?: unknown): unknown {
  const site = context.lookup('site') as Site
  const found = toDate(value, site)
  if (!found) return value
  const date = inZone(found, zone)
  const { code } = site.lang
  const suffix = (): string => (/^en\b/i.test(code) ? ordinal(date.day) : '')
  return date.format(
    pattern.replace(/%[%q]/g, (directive) => (directive === '%q' ? suffix() : directive)),
    code,
  )
}

function ordinal(day: number): string {
  return (Math.floor(day / 10) !== 1 && ['th', 'st', 'nd', 'rd'][day % 10]) || 'th'
}
