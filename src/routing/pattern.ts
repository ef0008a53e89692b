import type { SiteDate } from '../api/index.ts'
import { ZonedDate } from '../base/date.ts'
import { fault } from '../base/errors.ts'
import { looseGet, looseKey, memberNames, normalName, slugify } from '../base/names.ts'
import { isContained } from '../base/paths.ts'
import { closest } from '../base/suggest.ts'
import { BareDate, isObject } from '../base/values.ts'
import { zonedOf } from '../base/written-date.ts'
import { entityOf } from '../tracking/view.ts'

interface Placeholder {
  written: string
  keys: string[]
  format: string | undefined
}

/** A parsed `urlPattern`. */
export interface Pattern {
  /** `label` names the item in messages. */
  fill(item: unknown, label: string): string
  /** Whether the pattern itself ends in an extension. A dot in a slug is no extension. */
  hasExtension: boolean
}

export const endsInExtension = (path: string): boolean => /\.[a-z][a-z\d]*$/i.test(path)

export function parsePattern(pattern: string): Pattern {
  const parts = pattern.split(/(\{[^{}]*\})/).map((part, index) => (index % 2 ? parsePlaceholder(part) : part))
  if (parts.some((part) => typeof part === 'string' && /[{}]/.test(part))) {
    throw fault(
      `The braces in the pattern "${pattern}" do not pair up.`,
      'Write each key as {key}, or pass a function.',
    )
  }
  return {
    hasExtension: endsInExtension(pattern) || /\.\{[^{}]*\}$/.test(pattern),
    fill: (item, label) => parts.map((part) => (typeof part === 'string' ? part : fill(part, item, label))).join(''),
  }
}

function parsePlaceholder(written: string): Placeholder {
  const [path = '', ...rest] = written.slice(1, -1).split(':')
  const keys = path.split('.').map((key) => key.trim())
  const format = rest.length ? rest.join(':').trim() : undefined
  if (keys.includes('') || (format !== undefined && format !== 'slug' && !format.includes('%'))) {
    throw fault(`${written} is not a placeholder.`, 'Write {key}, {a.b}, {title:slug} or {date:%Y/%m}.')
  }
  return { written, keys, format }
}

function asDate(value: unknown): SiteDate | undefined {
  if (value instanceof BareDate) return Number.isNaN(value.getTime()) ? undefined : zonedOf(value)
  return value instanceof ZonedDate ? value : undefined
}

function isPrintable(value: unknown): boolean {
  if (Array.isArray(value)) return value.every(isPrintable)
  if (!isObject(value)) return typeof value !== 'symbol'
  if (typeof value === 'function' || value instanceof BareDate || typeof value.toString !== 'function') return false
  return entityOf(value) !== undefined || !String(value).startsWith('[object ')
}

function fill({ written, keys, format }: Placeholder, item: unknown, label: string): string {
  let value = item
  for (const key of keys) {
    const owner = asDate(value) ?? value
    value = looseGet(owner, key)
    if (value === undefined || value === null) {
      throw fault(`${written} in the URL pattern has no value for ${label}.`, remedyForAbsent(owner, key, keys[0]))
    }
    if (owner instanceof ZonedDate && /^(month|day)$/i.test(key)) value = String(value).padStart(2, '0')
  }

  const date = asDate(value)
  if (!date && !isPrintable(value)) {
    throw fault(`${written} in the URL pattern is not text for ${label}.`, 'Name one of its members, as in {a.b}.')
  }
  if (format?.includes('%') && !date)
    throw fault(`${written} needs a date, and ${label} has "${String(value)}".`, 'Give it a date.')
  const plain = date ? date.format(format?.includes('%') ? format : '%F') : String(value)
  const text = format === 'slug' ? slugify(plain) : plain
  if (!text.trim()) throw fault(`${written} in the URL pattern is empty for ${label}.`, 'Give it a value.')
  return text
}

function remedyForAbsent(owner: unknown, key: string, firstKey = key): string {
  const names = isObject(owner) ? memberNames(owner) : []
  if (names.includes('date') && /^(year|month|day)$/.test(key)) return `Did you mean {date.${key}}?`
  if (names.includes('allPosts') && /^(slug|date)$/.test(key))
    return 'For a page for each of its posts, end the query in /*.'
  const meant = names.some((name) => looseKey(name) === looseKey(key)) ? undefined : closest(key, names)
  return meant
    ? `Did you mean "${meant}"?`
    : `Give it a ${key}, or leave it out of the route, as with where('${firstKey}').`
}

/** Where an output is written, and the site path that it is linked by. Neither starts with `/`. */
export interface Location {
  path: string
  link: string
}

/**
 * Applies the rules for `/`, `index/` and a missing `.html` to a filled pattern, and puts it under a language's prefix,
 * unless it starts at the root with that already.
 */
export function locate(filled: string, addHtml: boolean, prefix = ''): Location {
  const tidy = normalName(!prefix || filled.startsWith(`/${prefix}`) ? filled : prefix + filled.replace(/^\.\//, ''))
    .replace(/\/{2,}/g, '/')
    .replace(/^\.?\//, '')
    .replace(/(^|\/)index\/$/, '$1')
  const path = tidy === '' || tidy.endsWith('/') ? `${tidy}index.html` : addHtml ? `${tidy}.html` : tidy
  if (!isContained(path)) {
    throw fault(
      `The URL ${JSON.stringify(filled)} would lead out of the output folder, or is no file name.`,
      'Write it without "..", "\\" or control characters.',
    )
  }
  const isIndex = path === 'index.html' || path.endsWith('/index.html')
  return { path, link: isIndex ? path.slice(0, -'index.html'.length) : tidy }
}
