import type { StandardSchema } from '../../api/index.ts'
import { remember } from '../../base/lazy.ts'
import { looseKey, wordsOf } from '../../base/names.ts'
import { parseDate } from '../../base/parse-date.ts'
import { isObject, isPlainObject, type PlainObject } from '../../base/values.ts'
import { WrittenDate } from '../../base/written-date.ts'
import { isTextKey } from '../../sources/text-keys.ts'

/** The keys and indexes that lead to a value. */
export type Path = string[]

export interface Issue {
  path: Path
  message: string
  /** What the post has there. */
  value: unknown
}

export interface Verdict {
  /** The front matter as the schema was last given it. */
  input: PlainObject
  output: unknown
  issues: Issue[]
  /** The keys that the schema looked for, in each object of the input. */
  asked: Map<object, Set<string>>
}

interface Result {
  value?: unknown
  issues?: readonly { message: string; path?: readonly (PropertyKey | { key: PropertyKey })[] }[]
}

const WRONG_TYPE = /^(Invalid (input|type|option)|Expected)\b|\(was a?n? ?\w+\)$/

const valueAt = (data: unknown, path: Path): unknown =>
  path.reduce((at, key) => (isObject(at) && Object.hasOwn(at, key) ? (at as PlainObject)[key] : undefined), data)

/**
 * Runs a schema on front matter. Front matter is looser than a schema: keys match in any spelling, and dates are text.
 * So whatever the schema does not find or does not take is offered again, as plainsite itself reads it. `implied` has
 * the values that the post has without a key. Gives the schema's promise, if it made one.
 */
export function validate(
  schema: StandardSchema,
  fields: PlainObject,
  implied: PlainObject,
  timezone: string,
): Verdict | Promise<unknown> {
  const input = structuredClone(fields)
  /** What was wrong with each value as it was written, by its path. */
  const reread = new Map<string, Issue>()
  for (;;) {
    const asked: Verdict['asked'] = new Map()
    const result = schema['~standard'].validate(watched(input, asked)) as Result | Promise<unknown>
    if (result instanceof Promise) return result
    if (respell(input, implied, asked)) continue

    const issues = (result.issues ?? []).map(({ message, path: steps = [] }) => {
      const path = Array.from(steps, (step) => String(isObject(step) ? step.key : step))
      return { message, path, value: valueAt(input, path) }
    })
    const before = reread.size
    for (const issue of issues) {
      const key = String(issue.path)
      if (!reread.has(key) && offerAgain(input, issue.path, timezone)) reread.set(key, issue)
    }
    if (reread.size > before) continue
    // Where neither reading is taken, the one to report is that which had the right type.
    const telling = (issue: Issue): Issue => (WRONG_TYPE.test(issue.message) && reread.get(String(issue.path))) || issue
    return { input, output: result.value, issues: issues.map(telling), asked }
  }
}

/** Standard Schema does not list a schema's keys, but any library has to look each one up. */
function watched(value: unknown, asked: Verdict['asked']): unknown {
  if (Array.isArray(value)) return value.map((entry) => watched(entry, asked))
  if (!isPlainObject(value)) return value
  // Once a library has listed the keys, it reads them because they are there, and not because it names them.
  let isListed = false
  const note = (key: string | symbol): void => {
    if (typeof key !== 'string' || key in Object.prototype || key === 'then' || key === 'toJSON') return
    if (!isListed || !Object.hasOwn(value, key)) remember(asked, value, () => new Set()).add(key)
  }
  const copy = Object.fromEntries(Object.entries(value).map(([key, entry]) => [key, watched(entry, asked)]))
  return new Proxy(copy, {
    get(_, key) {
      note(key)
      return Reflect.get(copy, key)
    },
    has(_, key) {
      note(key)
      return key in copy
    },
    ownKeys() {
      isListed = true
      return Reflect.ownKeys(copy)
    },
  })
}

/** Gives each key that was looked for in vain the value of its other spelling, or its implied one. */
function respell(input: PlainObject, implied: PlainObject, asked: Verdict['asked']): boolean {
  let isChanged = false
  for (const [object, keys] of asked as Map<PlainObject, Set<string>>) {
    for (const key of [...keys].filter((it) => !Object.hasOwn(object, it) && !tried(object).has(it))) {
      const written = Object.keys(object).find((it) => looseKey(it) === looseKey(key) && !tried(object).has(it))
      const value = written === undefined ? (object === input ? implied[key] : undefined) : object[written]
      if (value === undefined) continue
      if (written !== undefined) delete object[written]
      object[key] = value
      tried(object).add(key)
      isChanged = true
    }
  }
  return isChanged
}

const triedKeys = new WeakMap<object, Set<string>>()

/** Each key is filled in once, or a schema that names two spellings would have them swapped for ever. */
function tried(object: object): Set<string> {
  if (!triedKeys.has(object)) triedKeys.set(object, new Set())
  return triedKeys.get(object) as Set<string>
}

/** Replaces a value by its other reading, and says whether it has one. */
function offerAgain(input: PlainObject, path: Path, timezone: string): boolean {
  const [owner, key = ''] = [valueAt(input, path.slice(0, -1)) as PlainObject, path.at(-1)]
  const value = valueAt(input, path)
  // A key with nothing after it is an absent one.
  if (value === null && !Array.isArray(owner)) return delete owner[key]
  const reading = typeof value === 'string' ? otherReading(value, key, timezone) : undefined
  if (reading !== undefined) owner[key] = reading
  return reading !== undefined
}

function otherReading(text: string, key: string, timezone: string): unknown {
  if (/^(tags|flags|libs)$/.test(key)) return wordsOf(text)
  if (key === 'draft') return /^(true|yes|on)$/i.test(text)
  const date = parseDate(text, timezone)
  if (date) return new WrittenDate(date)
  // `version: 1.10` is kept as text, unless a schema wants the number.
  return isTextKey(key) && /^-?\d+(\.\d+)?$/.test(text) ? Number(text) : undefined
}
