import { remember } from './lazy.ts'
import { unobserved } from './observer.ts'

const RIGHT_TO_LEFT = /^(Adlm|Arab|Hebr|Mand|Mend|Nkoo|Rohg|Samr|Syrc|Thaa|Yezi)$/

/** The form in which `pt_BR` and `pt-br` are one code. */
export const languageKey = (code: string): string => code.toLowerCase().replaceAll('_', '-')

/** Whether Intl takes a code. It need not know the language. */
export function isLanguageCode(code: string): boolean {
  if (!/^[a-z]{2,3}(-[a-z\d]+)*$/i.test(code)) return false
  try {
    return !code.includes('-') || Intl.getCanonicalLocales(code).length === 1
  } catch {
    return false
  }
}

/** A code and its broader forms: `zh-hant-tw`, `zh-hant`, `zh`. Taiwan, Hong Kong and Macao imply `zh-hant`. */
export function broadening(code: string): string[] {
  const key = languageKey(code)
  const parts = key.split('-')
  const codes = parts.map((_, index) => parts.slice(0, parts.length - index).join('-'))
  return /^zh-(tw|hk|mo)\b/.test(key) ? codes.toSpliced(-1, 0, 'zh-hant') : codes
}

const made = new Map<string, unknown>()

/** Intl would take the machine's language for one that it does not know, so English is always named second. */
function intl<Value>(kind: string, code: string, make: (locales: string[]) => Value): Value {
  return remember(made, `${kind} ${code}`, () => unobserved(() => make([code, 'en']))) as Value
}

export function directionOf(code: string): 'ltr' | 'rtl' {
  if (code === 'en') return 'ltr'
  return intl('dir', code, () => (RIGHT_TO_LEFT.test(new Intl.Locale(code).maximize().script ?? '') ? 'rtl' : 'ltr'))
}

/** What a language calls itself. */
export function ownNameOf(code: string): string {
  return intl('name', code, (locales) => {
    const name = new Intl.DisplayNames(locales, { type: 'language', fallback: 'none' }).of(code.replace(/-[ux]-.*/, ''))
    return name?.replace(/^./u, (first) => first.toLocaleUpperCase(code)) ?? code
  })
}

export function collatorOf(code: string): (a: string, b: string) => number {
  const collator = intl('order', code, (locales) => new Intl.Collator(locales))
  return (a, b) => unobserved(() => collator.compare(a, b))
}

export function pluralFormOf(code: string, count: number): string {
  return unobserved(() => intl('plural', code, (locales) => new Intl.PluralRules(locales)).select(count))
}

/** Formats the UTC fields of a wall clock. Persian and Thai have calendars of their own, in which the day would differ. */
function dateFormat(code: string, options: Intl.DateTimeFormatOptions): Intl.DateTimeFormat {
  const make = (locales: string[]) =>
    new Intl.DateTimeFormat(locales, { calendar: 'gregory', ...options, timeZone: 'UTC' })
  return intl(`date ${JSON.stringify(options)}`, code, make)
}

export function writeDate(code: string, clock: Date, options: Intl.DateTimeFormatOptions): string {
  return unobserved(() => dateFormat(code, options).format(clock))
}

/** What stands for AM or PM. */
export function dayPeriod(code: string, clock: Date): string | undefined {
  const parts = unobserved(() => dateFormat(code, { hour: 'numeric', hour12: true }).formatToParts(clock))
  return parts.find(({ type }) => type === 'dayPeriod')?.value
}

/** A month's name. Beside a day it takes another form in Russian, Polish, Greek and others. */
export function monthName(code: string, clock: Date, month: 'long' | 'short', isBesideDay: boolean): string {
  const parts = isBesideDay ? unobserved(() => dateFormat(code, { month, day: 'numeric' }).formatToParts(clock)) : []
  const name = parts.find(({ type }) => type === 'month')?.value
  return name && /\p{L}/u.test(name) ? name : writeDate(code, clock, { month })
}
