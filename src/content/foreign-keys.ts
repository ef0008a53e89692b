import type { Place, Problem } from '../base/errors.ts'
import { isYes } from '../base/names.ts'
import { parseDate } from '../base/parse-date.ts'
import { isPlainObject } from '../base/values.ts'

/** A warning for a post that is published, if the time is before `until` or after `from`. */
export interface Notice {
  problem: Problem
  until?: number
  from?: number
}

/** A post's front matter. */
export interface Keys {
  /** By loose key. */
  values: Map<string, unknown>
  nameOf(key: string): string
  placeOf(key: string): Place
}

type Kind = [expected: string, isForeign: (value: unknown) => boolean]

const isCollection = (value: unknown): boolean => typeof value === 'object' && value !== null
const isFlag = (value: unknown): boolean => /^(true|false)$/.test(String(value))

const TEXT: Kind = ['one piece of text', isCollection]
const DATE: Kind = ['a date', (value) => isCollection(value) || isFlag(value)]
/** `false` means none, or has an error of its own. */
const nameOrFalse = (expected: string): Kind => [expected, (value) => isCollection(value) || String(value) === 'true']
const name = (expected: string): Kind => [expected, (value) => isCollection(value) || typeof value === 'boolean']
const list = (expected: string): Kind => [
  expected,
  (value) => isFlag(value) || [value].flat(2).some((it) => isPlainObject(it)),
]

/** The keys that plainsite acts on. `draft` is not here: a post that is published by mistake cannot be taken back. */
const KINDS = new Map<string, Kind>([
  ['title', TEXT],
  ['heading', TEXT],
  ['slug', TEXT],
  ['date', DATE],
  ['created', DATE],
  ['updated', DATE],
  ['tags', ['a list of names', (value) => [value].flat(2).some(isCollection)]],
  ['template', name("a template's name")],
  ['layout', nameOrFalse("a layout's name")],
  ['engine', nameOrFalse("an engine's name")],
  ['permalink', nameOrFalse('a path')],
  ['urlformat', nameOrFalse('a path')],
  ['contenttype', name('a content type')],
  ['excerptseparator', name('one piece of text')],
  ['aliases', list('a list of paths')],
  ['redirectfrom', list('a list of paths')],
  ['redirectto', list('a URL')],
])

/** What other generators call `updated`. */
export const UPDATED_ELSEWHERE = 'lastmod lastmodifiedat lastmodified modified modifiedat updatedat updateddate'.split(
  ' ',
)

/** The keys that hold another tool's kind of value. Each gets a warning, and is left to the templates. */
export function foreignKeys({ values, nameOf, placeOf }: Keys, warnings: Problem[]): string[] {
  const foreign: string[] = []
  for (const [key, value] of values) {
    const [expected, isForeign] = KINDS.get(key) ?? []
    if (!isForeign?.(value)) continue
    foreign.push(key)
    warnings.push({
      ...placeOf(key),
      message: `"${nameOf(key)}" should be ${expected}, so plainsite passes over it.`,
      remedy: 'If the value is text, put it in quotes. If it was meant for another tool, rename or remove the key.',
    })
  }
  return foreign
}

/** Keys with which other generators hold a post back. Acting on them would unpublish pages of existing sites. */
export function holdingKeys({ values, nameOf, placeOf }: Keys, timezone: string): Notice[] {
  const notices: Notice[] = []
  for (const [key, value] of values) {
    const note = (remedy: string, when: Omit<Notice, 'problem'> = {}): void => {
      const message = `"${nameOf(key)}" does not hold this post back, so it is published.`
      notices.push({ problem: { ...placeOf(key), message, remedy }, ...when })
    }
    const isStart = /^(publishdate|pubdate|published)$/.test(key)
    const time =
      isStart || /^(expirydate|unpublishdate)$/.test(key) ? parseDate(String(value), timezone)?.[0] : undefined
    if (time !== undefined && isStart) note(`To have it wait until then, write: date: ${value}`, { until: time })
    else if (time !== undefined) note('To withdraw it, write: flags: hidden', { from: time })
    const isUnrendered = key === 'build' && isPlainObject(value) && /^(never|false|link)$/.test(String(value.render))
    if (isUnrendered || (key === 'headless' && isYes(value))) note('To give it no page, write: flags: hidden')
  }
  return notices
}
