import type { SiteDate } from '../api/index.ts'
import { fault } from './errors.ts'
import { writeDate } from './locale.ts'
import { unobserved } from './observer.ts'
import { isPlainObject } from './values.ts'

const STYLES = new Map<unknown, Intl.DateTimeFormatOptions>([
  ['full', { dateStyle: 'full' }],
  ['long', { dateStyle: 'long' }],
  ['medium', { dateStyle: 'medium' }],
  ['short', { dateStyle: 'short' }],
  ['month', { month: 'long', year: 'numeric' }],
  ['day', { month: 'short', day: 'numeric' }],
])

/** A date as a language writes it, in a style by its name or with the options of `Intl.DateTimeFormat`. */
export function styledDate(date: SiteDate, code: string, style: unknown): string {
  if (typeof style === 'string' && style.includes('%')) return date.format(style, code)
  const options: Intl.DateTimeFormatOptions | undefined = isPlainObject(style) ? style : STYLES.get(style)
  if (!options) throw fault(`"${style}" is not a style of date.`, `Use one of ${[...STYLES.keys()].join(', ')}.`)
  // A page that prints the day of `site.now` must not depend on its time.
  const hasTime = Object.keys(options).some((key) => /^(timeStyle|hour|minute|second|dayPeriod)$/.test(key))
  return writeDate(
    code,
    unobserved(() => new Date(date.format(hasTime ? '%FT%TZ' : '%F'))),
    options,
  )
}
