// The functions of Hugo's templates, for the components that were shortcodes. They see them as `go`.
import type { Site } from 'plainsite'
import { fenceInfo } from './markdown.ts'
import { urlize } from './paths.ts'
import { at } from './settings.ts'

interface Use {
  args: string[]
  attributes: Record<string, unknown>
}

const text = (value: unknown): string => String(value ?? '')
const sizeOf = (value: unknown): number =>
  typeof value === 'object' && value ? Object.keys(value).length : text(value).length
const is = (value: unknown): boolean => (typeof value === 'object' ? sizeOf(value) > 0 : Boolean(value))
const isAddress = (url: unknown): boolean => /^(\w+:|\/\/)/.test(text(url))
const marksOf = (marks: unknown): string => `[${text(marks).replace(/[\\\]^-]/g, '\\$&')}]+`

function pattern(written: unknown): RegExp {
  const [, flags = '', source = ''] = /^(?:\(\?([ims]+)\))?(.*)$/s.exec(text(written)) ?? []
  return new RegExp(source, `g${flags}`)
}

function printf(format: unknown, ...values: unknown[]): string {
  return text(format).replace(/%(0?)(\d*)(?:\.(\d+))?([a-z%])/g, (_, zero, width, digits, verb) => {
    if (verb === '%') return '%'
    const value = values.shift()
    if (verb === 'q') return JSON.stringify(text(value))
    return (verb === 'f' ? Number(value).toFixed(digits ?? 6) : text(value)).padStart(Number(width), zero || ' ')
  })
}

/** It lasts for one use of a component, and not for the page. */
function scratch() {
  const values = new Map<unknown, unknown>()
  const Add = (key: unknown, value: unknown): void => {
    const had = values.get(key)
    if (Array.isArray(had)) values.set(key, had.concat(value))
    else values.set(key, typeof value === 'number' ? Number(had ?? 0) + value : text(had) + text(value))
  }
  return { Get: (key: unknown) => values.get(key), Set: (key: unknown, it: unknown) => void values.set(key, it), Add }
}

const PLAIN = {
  is,
  at,
  printf,
  scratch,
  fenceInfo,
  /** An argument by its name or its number. */
  get(use: Use | undefined, key: string | number): unknown {
    const value = (typeof key === 'number' ? use?.args[key] : use?.attributes[key]) ?? ''
    return value === 'true' || (value !== 'false' && value)
  },
  /** What a shortcode encloses, as written, unless other shortcodes in it have had to run. */
  inner: (rawBody: string, body: string) => (/\{\{[<%](?!\/\*)/.test(rawBody) ? body : rawBody),
  params: ({ args, attributes }: Use) => (sizeOf(attributes) ? attributes : args),
  /** What `range` runs over. */
  entries(value: unknown): [unknown, unknown][] {
    if (typeof value === 'number') return Array.from({ length: value }, (_, index) => [index, index])
    return Array.isArray(value)
      ? [...value.entries()]
      : Object.entries(value || {}).sort(([a], [b]) => (a < b ? -1 : 1))
  },
  and: (...values: unknown[]) => values.find((it, index) => !is(it) || index === values.length - 1),
  or: (...values: unknown[]) => values.find(is) ?? values.at(-1),
  not: (value: unknown) => !is(value),
  eq: (value: unknown, ...others: unknown[]) => others.some((it) => text(it) === text(value)),
  ne: (a: unknown, b: unknown) => text(a) !== text(b),
  lt: (a: unknown, b: unknown) => Number(a) < Number(b),
  le: (a: unknown, b: unknown) => Number(a) <= Number(b),
  gt: (a: unknown, b: unknown) => Number(a) > Number(b),
  ge: (a: unknown, b: unknown) => Number(a) >= Number(b),
  add: (a: unknown, b: unknown) => (Number.isNaN(Number(a) + Number(b)) ? text(a) + text(b) : Number(a) + Number(b)),
  sub: (a: unknown, b: unknown) => Number(a) - Number(b),
  mul: (a: unknown, b: unknown) => Number(a) * Number(b),
  mod: (a: unknown, b: unknown) => Number(a) % Number(b),
  int: (value: unknown) => Math.trunc(Number(value)),
  string: text,
  cond: (test: unknown, yes: unknown, no: unknown) => (is(test) ? yes : no),
  default: (fallback: unknown, value: unknown) => (is(value) || value === false ? value : fallback),
  len: sizeOf,
  index: (value: unknown, ...keys: unknown[]) => at(value, ...keys.map(text)),
  isset: (value: unknown, key: unknown) => at(value, text(key)) !== undefined,
  in: (all: unknown, one: unknown) => (Array.isArray(all) ? all.map(text) : text(all)).includes(text(one)),
  slice: (...values: unknown[]) => values,
  dict: (...values: unknown[]) => Object.fromEntries(values.flatMap((it, n) => (n % 2 ? [] : [[it, values[n + 1]]]))),
  first: (count: unknown, list: unknown) => [list ?? []].flat().slice(0, Number(count)),
  split: (value: unknown, mark: unknown) => text(value).split(text(mark)),
  delimit: (list: unknown, mark: unknown) => [list ?? []].flat().join(text(mark)),
  print: (...values: unknown[]) => values.map(text).join(''),
  lower: (value: unknown) => text(value).toLowerCase(),
  upper: (value: unknown) => text(value).toUpperCase(),
  title: (value: unknown) => text(value).replace(/(?<!\S)\p{L}/gu, (it) => it.toUpperCase()),
  humanize: (value: unknown) => text(value).replace(/^.|[-_]/g, (it) => it.toUpperCase().replace(/[-_]/, ' ')),
  chomp: (value: unknown) => text(value).replace(/\n+$/, ''),
  trim: (value: unknown, marks: unknown) => text(value).replace(pattern(`^${marksOf(marks)}|${marksOf(marks)}$`), ''),
  trimspace: (value: unknown) => text(value).trim(),
  trimprefix: (start: unknown, it: unknown) => text(it).slice(text(it).startsWith(text(start)) ? sizeOf(start) : 0),
  hasprefix: (value: unknown, start: unknown) => text(value).startsWith(text(start)),
  hassuffix: (value: unknown, end: unknown) => text(value).endsWith(text(end)),
  contains: (value: unknown, part: unknown) => text(value).includes(text(part)),
  substr: (value: unknown, start: number, length?: number) => text(value).slice(start).slice(0, length),
  replace: (value: unknown, from: unknown, to: unknown) => text(value).split(text(from)).join(text(to)),
  replacere: (from: unknown, to: unknown, value: unknown) =>
    text(value).replace(pattern(from), text(to).replace(/\$\{(\d)\}/g, '$$$1')),
  findre: (wanted: unknown, value: unknown, most?: number) => text(value).match(pattern(wanted))?.slice(0, most) ?? [],
  plainify: (value: unknown) => text(value).replace(/<[^>]*>/g, ''),
  urlize: (value: unknown) => urlize(text(value)),
  anchorize: (value: unknown) => urlize(text(value).replace(/[./#+~@]/g, '')),
  urlquery: (value: unknown) => encodeURIComponent(text(value)),
  jsonify: (value: unknown) => JSON.stringify(value),
  /** A text of one paragraph loses the tags around it. */
  unwrap: (html: unknown) => text(html).replace(/^\s*<p>((?:(?!<p>).)*)<\/p>\s*$/s, '$1'),
  relurl: (url: unknown) => (isAddress(url) ? text(url) : text(url).replace(/^\/?/, '/')),
}

export function goFunctions(site: Site) {
  /** What was in Hugo's `data` folder: a file by its path without the extension, a folder, or a value in a file. */
  function data(...keys: string[]): unknown {
    const all: Record<string, unknown> = {}
    for (const { path } of site.files(`datasets/${keys[0] ?? ''}*{,/**}`)) {
      const names = path.replace(/\.\w+$/, '').split('/')
      let folder = all
      for (const name of names.slice(1, -1)) {
        folder[name] ??= {}
        folder = folder[name] as typeof all
      }
      folder[names.at(-1) ?? ''] = site.load(path)
    }
    return at(all, ...keys)
  }
  return { ...PLAIN, data, absurl: (url: unknown) => (isAddress(url) ? url : site.absoluteUrl(PLAIN.relurl(url))) }
}
