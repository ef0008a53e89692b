import { isPlainObject } from '../base/values.ts'

export interface Link {
  name: string
  url: string
}

/** Themes write a menu as `Name: /url || icon`, or as objects, in a map or a list, and some nest it. */
export function linksIn(value: unknown, key = ''): Link[] {
  if (typeof value === 'string')
    return [{ name: key.replace(/\|\|.*/, '').trim(), url: value.replace(/\|\|.*/, '').trim() }]
  if (Array.isArray(value)) return value.flatMap((it) => linksIn(it))
  if (!isPlainObject(value)) return []
  const first = (...keys: string[]): string | undefined =>
    keys.map((it) => value[it]).find((it) => typeof it === 'string')
  const name = first('name', 'title', 'text', 'key') ?? key
  const url = first('url', 'path', 'link', 'href', 'default')
  const isEntry = (inner: string): boolean =>
    !/^(name|title|text|key|url|path|link|href|default|icon|fa|target)$/.test(inner)
  const below = Object.entries(value).flatMap(([inner, it]) => (isEntry(inner) ? linksIn(it, inner) : []))
  return [...(url ? [{ name, url }] : []), ...below.filter((it) => /\/|\.html$/.test(it.url))]
}
