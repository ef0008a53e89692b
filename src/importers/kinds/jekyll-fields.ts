// What front matter and the config need, to mean in plainsite what they meant in Jekyll.
import type { PlainObject } from '../../base/values.ts'
import { keepingHeading } from '../carry.ts'
import { type Document, type FieldChanges, type Header, readHeader } from '../document.ts'

/** A block of text, whose lines are left alone, or a key whose whole value is one of Ruby's words for true and false. */
const TEXT_OR_WORD =
  /^( *)\S.*: +[|>][-+\d]* *\n(?:\1 .*\n| *\n)*|^( *(?:- +)?[\w-]+ *: +)(yes|no|on|off)(?= *(?:#.*)?$)/gim

/** Ruby's YAML reads `comments: no` as false. Today's YAML reads it as a word, which Liquid would take for true. */
export const spellBooleans = (yaml: string): string =>
  yaml.replace(TEXT_OR_WORD, (all, _, key?: string, word = '') => (key ? key + /^(yes|on)$/i.test(word) : all))

export function withRubyBooleans<Read extends Header & { path: string }>(header: Read): Read {
  const yaml = header.yaml && spellBooleans(header.yaml)
  return yaml && yaml !== header.yaml ? { ...header, ...readHeader(yaml, header.path) } : header
}

/** plainsite would put its own mark in place of the separator, which is right only for a comment. */
export function withOwnSeparator({ excerpt_separator: separator }: PlainObject): FieldChanges {
  const isHarmless = /^\s*(<!--.*-->\s*)?$/.test(String(separator ?? ''))
  return isHarmless ? {} : { excerpt_separator: undefined, old_excerpt_separator: separator }
}

/** plainsite would take an untitled body's first heading out of it, so such a body gets a title that is never shown. */
export function withoutTitle(document: Document & { all: PlainObject; name: string }): FieldChanges {
  if (String(document.all.title ?? '').trim()) return {}
  if (!/<h[1-6]|^ {0,3}(#|[=-]+\s*$)/im.test(document.body)) return {}
  return { title: keepingHeading({ ...document, fields: {} }).title ?? document.name, untitled: true }
}

/** Jekyll wrote `/old` to old.html, and took no notice of `aliases`. */
export function redirectsOf({ redirect_from: from, aliases }: PlainObject): FieldChanges {
  const paths = [from ?? []].flat().flatMap((it) => (it === null ? [] : String(it)))
  const files = paths.map((path) => (/\/$|\.[a-z]\w*$|[?#]/i.test(path) ? path : `${path}.html`))
  return {
    ...(files.some((file, at) => file !== paths[at] || /[\s,+]/.test(file)) && { redirect_from: files }),
    ...(aliases !== undefined && { aliases: undefined, old_aliases: aliases }),
  }
}
