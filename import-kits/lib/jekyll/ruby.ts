// Where Jekyll's Liquid and liquidjs differ: how tags are read, how values compare, and what some filters give.
import type { Fields } from 'plainsite'
import { divideAsRuby } from '../views.ts'
import { slugify } from './content.ts'
import { condition, strictly } from './lax.ts'

type Handler = (this: unknown, value: unknown, ...args: unknown[]) => unknown
type Operator = (left: unknown, right: unknown, context: unknown) => unknown

export interface Liquid {
  parse(source: string, path?: string): unknown
  filters: Record<string, Handler>
  registerFilter(name: string, filter: unknown): void
  options: { operators: Record<string, Operator> }
}

const isTable = (value: unknown): value is Fields =>
  typeof value === 'object' && value !== null && !Array.isArray(value) && !isDate(value)
const isDate = (value: unknown) => typeof (value as Fields | undefined)?.format === 'function'
const text = (value: unknown) => String(value ?? '')
const plain = (value: unknown) => (isDate(value) ? Number(value) : value)
const itemsOf = (list: unknown): unknown[] => (isTable(list) ? Object.values(list) : [list ?? []].flat())
const pairsOrItems = (list: unknown): unknown[] => (isTable(list) ? Object.entries(list) : itemsOf(list))

const ESCAPES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', "'": '&#39;' }
const escaping = (marks: RegExp) => (value: unknown) => text(value).replace(marks, (it) => ESCAPES[it] ?? it)

/** A key may have dots. Text that looks like a number is one. */
function propertyOf(item: unknown, key: unknown): unknown {
  const found = text(key)
    .split('.')
    .reduce((it, name) => (it as Fields | undefined)?.[name], item)
  return typeof found === 'string' && /^\s*-?(\d+\.?\d*|\.\d+)\s*$/.test(found) ? Number(found) : found
}

function compare(a: unknown, b: unknown): number {
  if (Array.isArray(a) && Array.isArray(b))
    return a.reduce((order, it, at) => order || compare(it, b[at]), 0) || a.length - b.length
  if (isTable(a) && isTable(b)) return compare(a.date, b.date) || compare(a.path, b.path)
  if (typeof plain(a) === 'number' && typeof plain(b) === 'number') return Number(a) - Number(b)
  return text(a) < text(b) ? -1 : Number(text(a) > text(b))
}

function sort(list: unknown, key?: unknown, nils = 'first'): unknown[] {
  const keyed = pairsOrItems(list).map((item) => ({ item, by: key == null ? item : propertyOf(item, key) }))
  const missing = keyed.filter(({ by }) => by == null)
  const others = keyed.filter(({ by }) => by != null).sort((a, b) => compare(a.by, b.by))
  return (nils === 'last' ? [...others, ...missing] : [...missing, ...others]).map(({ item }) => item)
}

function where(list: unknown, key: unknown, wanted: unknown): unknown {
  if (list == null || Array.isArray(wanted)) return list
  return itemsOf(list).filter((item) => {
    const found = propertyOf(item, key)
    if (wanted == null) return found == null
    return wanted === '' ? text(found) === '' : [found ?? []].flat().some((it) => text(it) === text(wanted))
  })
}

const SLUG_MODES: Record<string, RegExp> = {
  raw: /\s+/g,
  pretty: /[^\p{M}\p{L}\p{Nd}._~!$&'()+,;=@]+/gu,
  ascii: /[^A-Za-z\d]+/g,
}

function slug(value: unknown, mode = 'default'): unknown {
  if (value == null || mode === 'none') return value
  const letters = mode === 'latin' ? text(value).normalize('NFD').replace(/\p{M}/gu, '') : text(value)
  const unwanted = SLUG_MODES[mode === 'latin' ? 'ascii' : mode]
  return unwanted ? letters.replace(unwanted, '-').replace(/^-|-$/g, '').toLowerCase() : slugify(letters)
}

const encodeForm = (value: unknown) =>
  encodeURIComponent(text(value))
    .replace(/[!'()]/g, (mark) => `%${mark.charCodeAt(0).toString(16)}`)
    .replaceAll('%20', '+')

const words = (value: unknown) => text(value).match(/[^ \t\r\n]+/g) ?? []

const FILTERS: Record<string, (value: unknown, ...args: never[]) => unknown> = {
  sort,
  where,
  slugify: slug,
  find: (list, key, wanted) => itemsOf(where(list, key, wanted))[0],
  size: (value) =>
    isTable(value) ? Object.keys(value).length : Array.isArray(value) ? value.length : [...text(value)].length,
  first: (value) => (typeof value === 'string' ? undefined : pairsOrItems(value)[0]),
  join: (list, separator = ' ') => pairsOrItems(list).flat(9).map(text).join(text(separator)),
  escape: (value) => (value == null ? value : escaping(/[&<>"']/g)(value)),
  escape_once: escaping(/[<>"']|&(?![a-z]+;|#\d+;)/gi),
  xml_escape: escaping(/[&<>"]/g),
  strip_html: (value) =>
    text(value)
      .replace(/<script[\s\S]*?<\/script>|<!--[\s\S]*?-->|<style[\s\S]*?<\/style>/g, '')
      .replace(/<[^>]*>/g, ''),
  normalize_whitespace: (value) => words(value).join(' '),
  url_encode: encodeForm,
  cgi_escape: encodeForm,
  jsonify: (value) => JSON.stringify(value ?? null),
  strip_index: (url) => text(url).replace(/\/index\.html?$/, '/'),
}

/** Ruby also reads a month with no day, as in `August 2017`. */
function withDay(value: unknown): unknown {
  if (typeof value !== 'string') return value
  return value
    .replace(/^\s*((?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*)\.?,? +(\d{4})\s*$/i, '1 $1 $2')
    .replace(/^\d{4}\/\d\d?$/, '$&/1')
    .replace(/^(now|today)$/i, (word) => word.toLowerCase())
}

function amendFilters(liquid: Liquid): void {
  const amend = (name: string, around: (standard: Handler, value: unknown, ...args: unknown[]) => unknown) => {
    const standard = liquid.filters[name] as Handler
    liquid.registerFilter(name, function (this: unknown, value: unknown, ...args: unknown[]) {
      return around(standard.bind(this), value, ...args)
    })
  }
  for (const name of ['date', 'date_to_string', 'date_to_long_string', 'date_to_xmlschema', 'date_to_rfc822'])
    amend(name, (standard, value, ...args) => (name === 'date' && !args[0] ? value : standard(withDay(value), ...args)))
  for (const name of ['where_exp', 'find_exp'])
    amend(name, (standard, list, item, test) => standard(itemsOf(list), item, condition(text(test))))
  const sized = function* (groups: unknown): Generator<unknown, unknown, { name: unknown; items: unknown[] }[]> {
    return (yield groups).map((group) => ({ ...group, size: group.items.length }))
  }
  amend('group_by_exp', (standard, list, ...args) => sized(standard(itemsOf(list), ...args)))
  liquid.registerFilter('group_by', (list: unknown, key: unknown) => {
    const groups = new Map<string, unknown[]>()
    for (const item of itemsOf(list)) {
      const found = propertyOf(item, key)
      const name = Array.isArray(found) ? `[${found.map((it) => JSON.stringify(it)).join(', ')}]` : text(found)
      groups.set(name, [...(groups.get(name) ?? []), item])
    }
    return Array.from(groups, ([name, items]) => ({ name, items, size: items.length }))
  })
  amend('split', (standard, value, separator) => (separator === ' ' ? words(value) : standard(value, separator)))
  amend('map', (standard, list, key) => standard([list ?? []].flat(9), key))
}

function amendOperators({ options }: Liquid): void {
  const standard = options.operators
  const amended = (name: string, own: (left: unknown, right: unknown) => boolean | undefined): [string, Operator] => [
    name,
    (left, right, context) => own(left, right) ?? standard[name]?.(plain(left), plain(right), context),
  ]
  // Nothing is neither more nor less than anything.
  const orderings = ['<', '>', '<=', '>='].map((name) =>
    amended(name, (a, b) => (a == null || b == null ? false : undefined)),
  )
  options.operators = {
    ...standard,
    ...Object.fromEntries([
      ...orderings,
      ...['==', '!='].map((name) => amended(name, () => undefined)),
      amended('contains', (whole, part) => (part == null ? false : isTable(whole) ? text(part) in whole : undefined)),
    ]),
  }
}

/** For the `setup` of a Liquid engine. */
export function behaveAsRuby(liquid: Liquid): void {
  const parse = liquid.parse.bind(liquid)
  liquid.parse = (source, path) => parse(strictly(source), path)
  for (const [name, filter] of Object.entries(FILTERS))
    liquid.registerFilter(name, (value: unknown, ...args: unknown[]) =>
      filter(value, ...(args.map(literalOf) as never[])),
    )
  amendFilters(liquid)
  amendOperators(liquid)
  divideAsRuby(liquid)
}

/** `nil`, `empty` and `blank` are objects in liquidjs. */
const literalOf = (value: unknown) => (isTable(value) && 'equals' in value ? value.valueOf() : value)
