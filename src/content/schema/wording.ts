import type { Place, Problem } from '../../base/errors.ts'
import { looseKey } from '../../base/names.ts'
import { DATE_REMEDY } from '../../base/parse-date.ts'
import { isOneSlipFrom } from '../../base/suggest.ts'
import { isObject, isPlainObject } from '../../base/values.ts'
import type { Issue, Path, Verdict } from './validate.ts'

type Placer = (path: Path) => Place

const KINDS: Record<string, string> = {
  string: 'text',
  number: 'a number',
  int: 'a whole number',
  integer: 'a whole number',
  boolean: 'true or false',
  array: 'a list',
  object: 'a group of keys',
  record: 'a group of keys',
  date: 'a date',
}

/** What a value should be, by the stock messages of zod and valibot. Any other message is passed on as it is. */
const DEMANDS: [RegExp, (first: string, second: string) => string | undefined][] = [
  [/^(?:Invalid (?:input|type): )?expected (\w+)(?:,| but) received/i, (kind) => KINDS[kind.toLowerCase()]],
  [/^Invalid (?:option|input|type): expected (?:one of )?\(?(".*?")\)?(?: but received .*)?$/i, oneOf],
  [/^Invalid (ISO date$|date: Received ")/, () => 'a date such as 2024-03-01'],
  [/^Invalid (date|integer)(?:: .*)?$/, (kind) => KINDS[kind]],
  [/^(?:Too \w+: expected number to be|Invalid value: Expected) ([<>]=?)(-?[\d.]+)(?: |$)/, bound],
  [/^(?:Too \w+: expected \w+ to have|Invalid length: Expected) ([<>]=?)(\d+)/, (a, b) => `${bound(a, b)} long`],
]

/** Keys that mean something to any post, and so are no slip. */
const KNOWN_KEY = /^(title|heading|slug|date|created|updated|tags|flags|libs|draft|layout|template|lang|order|weight)$/

function oneOf(choices: string): string {
  return choices.replace(/" ?\| ?(?="[^|]*$)/, '" or ').replace(/" ?\| ?"/g, '", "')
}

function bound(sign: string, limit: string): string {
  return `${{ '<': 'under', '<=': 'at most', '>': 'over', '>=': 'at least' }[sign]} ${limit}`
}

/** Authors count from one: `authors > #1 > name`. */
const nameOf = (path: Path): string =>
  `"${path.map((it) => (/^\d+$/.test(it) ? `#${Number(it) + 1}` : it)).join(' > ')}"`

function shown(value: unknown): string {
  if (value === null) return 'empty'
  if (isObject(value) && !(value instanceof Date)) return Array.isArray(value) ? 'a list' : 'a group of keys'
  const text = String(value)
  return typeof value === 'string' ? JSON.stringify(text.length > 60 ? `${text.slice(0, 60)}…` : text) : text
}

/** An issue of a schema, for the post's author. `slips` are the post's misspelt keys. */
export function problemsFor({ path, message, value }: Issue, slips: Slip[], placeOf: Placer): Problem[] {
  const refused = /^Invalid key: Expected never/.test(message)
    ? [path]
    : (/^Unrecognized keys?\b.*?: (.*)/.exec(message)?.[1]?.split(', ') ?? []).map((key) => [...path, key.slice(1, -1)])
  if (refused.length) {
    return refused.map((it) => ({
      ...placeOf(it),
      message: `The schema has no key ${nameOf(it)}.`,
      remedy: 'Check its spelling, remove it, or add it to the schema.',
    }))
  }
  if (path.length === 0) return [{ ...placeOf(path), message: sentence(message) }]

  const isStock = /^(Invalid|Required|Expected|Too (big|small))\b|\bmust be .*\(was /.test(message)
  if (value === undefined) {
    const slip = slips.find(({ meant }) => meant.join() === path.join())
    const key = path.at(-1)
    const remedy = slip ? `Did you mean "${key}" for "${slip.written.at(-1)}"?` : `Add a line that starts with ${key}:`
    const cause = `This post has no ${nameOf(path)}${isStock ? '.' : `: ${sentence(message)}`}`
    return [{ ...placeOf(slip?.written ?? path), message: cause, remedy }]
  }
  const demand = DEMANDS.map(([form, word]) => {
    const [matched, first = '', second = ''] = form.exec(message) ?? []
    return matched && word(first, second)
  }).find(Boolean)
  if (!demand) return [{ ...placeOf(path), message: `${nameOf(path)} is ${shown(value)}: ${sentence(message)}` }]
  const [, size] = /^(.* \d+) long$/.exec(demand) ?? []
  const unit = typeof value === 'string' ? 'characters' : 'entries'
  const cause = size
    ? `should have ${size} ${unit}, and has ${(value as string).length}`
    : `should be ${demand}, and is ${shown(value)}`
  return [{ ...placeOf(path), message: `${nameOf(path)} ${cause}.`, remedy: remedyFor(demand, value) }]
}

const sentence = (message: string): string => message.replace(/(?<![.!?。])$/, '.')

function remedyFor(demand: string, value: unknown): string | undefined {
  if (demand === 'a date') return DATE_REMEDY
  if (isObject(value) || value === null) return undefined
  if (demand === 'a list') return `Put it in brackets: [${value}]`
  if (demand === 'text') return `Put it in quotes: "${value}"`
  return demand === 'a number' && /^-?[\d.]+$/.test(String(value)) ? 'Write it without quotes.' : undefined
}

export interface Slip {
  written: Path
  meant: Path
}

/** The keys that the schema does not name, and that are one slip from one that it does. */
export function slipsIn(verdict: Verdict, value: unknown = verdict.input, path: Path = []): Slip[] {
  if (!isPlainObject(value) && !Array.isArray(value)) return []
  const asked = [...(verdict.asked.get(value) ?? [])]
  return Object.entries(value).flatMap(([key, entry]) => {
    const meant = asked.includes(key) || KNOWN_KEY.test(looseKey(key)) ? undefined : asked.find((it) => isSlip(it, key))
    const own = meant === undefined ? [] : [{ written: [...path, key], meant: [...path, meant] }]
    return [...own, ...(entry === undefined ? [] : slipsIn(verdict, entry, [...path, key]))]
  })
}

const isSlip = (meant: string, key: string): boolean =>
  meant.length > 2 && isOneSlipFrom(looseKey(meant), looseKey(key))
