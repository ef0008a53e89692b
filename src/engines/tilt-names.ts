import type { EngineContext } from '../api/index.ts'
import { ZonedDate } from '../base/date.ts'
import { messageOf } from '../base/errors.ts'
import { isObject, isPlainObject, mapValues, type PlainObject } from '../base/values.ts'
import { zonedOf } from '../base/written-date.ts'
import { entityOf } from '../tracking/view.ts'
import { arrayIfList, isHtmlMember, isHtmlName } from './names.ts'

interface RubyRecord {
  text?: string
  members: PlainObject
}

/** Members that are not for templates. */
const UNSENT = /^(constructor|routes|__proto__)$/

/**
 * The page's names for a program that cannot ask for them. Of the page, and of each post or other object that it
 * leads to, only the members that the code mentions are read. The first record is the page; the rest are referred to
 * by number, since they refer to each other.
 */
export function recordsFor(code: string, context: EngineContext): RubyRecord[] {
  const words = [...new Set(code.match(/[\p{L}_][\p{L}\d_]*/gu))].filter((word) => !UNSENT.test(word))
  if (words.includes('yield')) words.push('body')
  const objects = new Map<object, number>([[context, 0]])

  const encode = (given: unknown, within: unknown[] = []): unknown => {
    const value = arrayIfList(given)
    if (typeof value === 'function') return null
    if (!isObject(value)) return typeof value === 'bigint' ? String(value) : value
    if (value instanceof Date) return encode(zonedOf(value))
    if (value instanceof ZonedDate) return { date: value.format('%FT%T%:z') }
    if (within.includes(value)) return null
    if (Array.isArray(value)) return value.map((it) => encode(it, [...within, value]))
    if (isData(value, context)) return { hash: mapValues(value, (it) => encode(it, [...within, value])) }
    if (!objects.has(value)) objects.set(value, objects.size)
    return { id: objects.get(value) }
  }

  const member = (object: object, word: string): unknown => {
    try {
      const isPage = object === context
      const found = isPage ? context.lookup(word) : (object as PlainObject)[word]
      const value = word === 'summary' && typeof found === 'function' ? found() : found
      const isHtml = isPage ? isHtmlName(word, value, context) : isHtmlMember(object, word)
      return isHtml ? { html: value } : encode(value)
    } catch (error) {
      // The code may never use this member of this object.
      return { fault: messageOf(error) }
    }
  }

  const records: RubyRecord[] = []
  for (const object of objects.keys()) {
    const members = Object.fromEntries(words.map((word) => [word, member(object, word)]))
    records.push({ text: entityOf(object) && String(object), members })
  }
  return records
}

/** Front matter and loaded data are sent whole, so that Ruby can loop over their keys. */
function isData(value: object, context: EngineContext): value is PlainObject {
  return isPlainObject(value) && value !== context.lookup('site')
}
