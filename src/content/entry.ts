import type { SiteDate } from '../api/index.ts'
import { type StoredDate, ZonedDate } from '../base/date.ts'
import { fault, type Problem, positionAt } from '../base/errors.ts'
import { digest } from '../base/hash.ts'
import { isYes, looseKey, normalName, wordsOf } from '../base/names.ts'
import { DATE_REMEDY, parseDate } from '../base/parse-date.ts'
import type { PlainObject } from '../base/values.ts'
import { WrittenDate } from '../base/written-date.ts'
import { firstHeading, opensWithHeading } from '../markup/first-heading.ts'
import { lineOfKey, parseFrontMatter } from '../sources/front-matter.ts'
import { foreignKeys, holdingKeys, type Notice, UPDATED_ELSEWHERE } from './foreign-keys.ts'

/** All that routes need to know of a post, without its body. Entries are cached from one build to the next. */
export interface Entry {
  fields: PlainObject
  title: string
  heading?: string
  slug: string
  date?: StoredDate
  updated?: StoredDate
  tags: string[]
  /** A digest of the body. */
  body: string
  bodyStart: number
  /** The part of the body that became the title. */
  cut?: [start: number, end: number]
  /** The loose keys whose values are not for plainsite to act on. */
  foreign?: string[]
  notices?: Notice[]
  warnings?: Problem[]
}

export interface EntrySource {
  file: string
  text: string
  /** The file's name without extensions; for an index post, its folder's. */
  name: string
  /** `markdown`, `html`, or the extension of another markup. */
  format: string
  timezone: string
}

const DATED_NAME = /^(\d{4}-\d\d?-\d\d?)(?:[-_ ](.+))?$/s

export function readEntry({ file, text, name, format, timezone }: EntrySource, warnings: Problem[] = []): Entry {
  const parsed = parseFrontMatter(text, file)
  // A first build must see exactly what a later one reads back from the cache.
  const fields: PlainObject = JSON.parse(JSON.stringify(parsed.fields))
  const byKey = new Map(Object.entries(fields).map(([key, value]) => [looseKey(key), value]))
  const placeOf = (key: string) => ({ file, line: lineOfKey(text, key) })
  if ((byKey.get('tags') ?? undefined) === undefined) byKey.set('tags', (byKey.get('taxonomies') as PlainObject)?.tags)
  const nameOf = (key: string): string => Object.keys(fields).find((name) => looseKey(name) === key) ?? key
  const keys = { values: byKey, nameOf, placeOf }
  const foreign = foreignKeys(keys, warnings)
  for (const key of foreign) byKey.delete(key)
  const notices = holdingKeys(keys, timezone)

  const textOf = (key: string): string | undefined => {
    const value = byKey.get(key) ?? ''
    return (typeof value === 'object' ? JSON.stringify(value) : String(value)).trim() || undefined
  }

  /** Under another generator's name, a value that is no date must not stop the build. */
  const updatedElsewhere = (): StoredDate | undefined => {
    for (const key of UPDATED_ELSEWHERE) {
      const written = textOf(key)
      const date = written === undefined ? undefined : parseDate(written, timezone)
      if (date) return date
      if (written && /^\d/.test(written))
        warnings.push({
          ...placeOf(key),
          message: `"${written}" is not a date, so it is passed over.`,
          remedy: DATE_REMEDY,
        })
    }
    return undefined
  }

  const dateOf = (key: string, fallback?: StoredDate): StoredDate | undefined => {
    const written = textOf(key)
    const date = written === undefined ? undefined : parseDate(written, timezone)
    if (date || written === undefined) return date
    const cause = /^\d\d?[-/.]\d\d?[-/.]\d+/.test(written) ? 'has no clear order of day and month' : 'is not a date'
    const stamping =
      written === 'now' && `To have the next build fill it in, write: ${key === 'updated' ? 'update' : 'publish'}: now`
    if (!fallback) throw fault(`"${written}" ${cause}.`, stamping || DATE_REMEDY, placeOf(key))
    warnings.push({
      ...placeOf(key),
      message: `"${written}" ${cause}, so the date in the file's name is used.`,
      remedy: DATE_REMEDY,
    })
    return fallback
  }

  const [, namedDay, namedSlug] = DATED_NAME.exec(name) ?? []
  const namedDate = namedDay === undefined ? undefined : parseDate(namedDay, timezone)
  const date = dateOf('date', namedDate) ?? dateOf('created', namedDate) ?? namedDate
  if (namedDay && !date) throw fault(`"${namedDay}" in this file's name is not a date.`, 'Rename the file.', { file })

  const slug = normalName(textOf('slug') ?? namedSlug ?? name)
  if (/(^|\/)\.\.?(\/|$)|\\/.test(slug)) {
    throw fault(`The slug "${slug}" would lead out of its folder.`, 'Write it without ".." or "\\".', placeOf('slug'))
  }

  // A draft that is published by mistake cannot be taken back.
  const draft = textOf('draft')
  if (draft !== undefined && !isYes(draft) && !/^(false|no|off|0)$/i.test(draft))
    throw fault(`"${draft}" is neither true nor false.`, 'Write: draft: true', placeOf('draft'))
  const nearMiss = [...byKey.keys()].find((key) => /^(darft|drfat|dratf|rdaft|drafts|draf|drat|isdraft)$/.test(key))
  if (nearMiss && isYes(byKey.get(nearMiss)) && !byKey.has('draft'))
    throw fault('This key does not make the post a draft.', 'Did you mean "draft"?', placeOf(nearMiss))

  const body = text.slice(parsed.bodyStart)
  const title = textOf('title')
  const found = title === undefined || opensWithHeading(body) ? firstHeading(body, format) : undefined
  const cut: Entry['cut'] = title === undefined && found?.text ? [found.start, found.end] : undefined
  return {
    fields,
    title: title ?? (found?.text || slug),
    heading: textOf('heading') ?? (found?.text || undefined),
    slug,
    date,
    updated: dateOf('updated') ?? updatedElsewhere(),
    tags: wordsOf(byKey.get('tags')).map(normalName),
    body: digest(cut ? `${cut}${body}` : body),
    bodyStart: parsed.bodyStart,
    cut,
    foreign: foreign.length ? foreign : undefined,
    notices: notices.length ? notices : undefined,
    warnings: warnings.length ? warnings : undefined,
  }
}

/** An entry's date as pages see it. Where a schema made the key's value a `Date`, it is that one. */
export function siteDate(stored: StoredDate | undefined, field: unknown, locale?: string): SiteDate | undefined {
  return field instanceof WrittenDate ? field : stored && new ZonedDate(stored, locale)
}

/** The body to convert, and the line of the file on which it starts. Lines keep their numbers where a title is cut. */
export function bodyIn(text: string, { bodyStart, cut }: Entry): { source: string; firstLine: number } {
  const body = text.slice(bodyStart)
  const source = cut ? body.slice(0, cut[0]) + body.slice(...cut).replace(/[^\n]/g, '') + body.slice(cut[1]) : body
  return { source, firstLine: positionAt(text, bodyStart).line }
}
