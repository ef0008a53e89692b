import { fault, positionAt } from '../base/errors.ts'
import { looseKey } from '../base/names.ts'
import type { PlainObject } from '../base/values.ts'
import { exportedFields } from './exported-fields.ts'
import { parseFlatYaml } from './flat-yaml.ts'
import { asFields, parseJson, parseToml } from './formats.ts'
import { keyGivenTwice, type Start } from './text-keys.ts'
import { parseYaml } from './yaml.ts'

export { lineOfKey } from './text-keys.ts'

export type FrontMatterStyle = 'yaml' | 'toml' | 'json' | 'headers'

/** Where the parts of a file lie. The fields are between `start` and `end`, fences aside. */
export interface FrontMatterSpan {
  style: FrontMatterStyle
  start: number
  end: number
  bodyStart: number
}

export interface FrontMatter {
  /** Nothing if the file has no front matter. */
  style: FrontMatterStyle | undefined
  fields: PlainObject
  bodyStart: number
}

const LARGEST = 1024 * 1024
// After a space, only a language makes a fence: `--- Anon` is a line of text.
const OPENING = /^\s*(---|\+\+\+)(?:[ \t]+(?=ya?ml|toml|json|js\b|javascript|coffee))?([a-z]*)[ \t]*(?:\n|$)/i
const FIELD_LINE = /^[ \t]*["':]?\w[\w -]{0,100}["']?[ \t]*[:=]|^\s*\{|^\S+:\s/
const HEADER = /^:?([A-Za-z][\w -]{0,40}):(?:\s(.*))?$/s
const QUOTED_LIST = /^\[\s*(?:(?:"[^"\\]*"|'[^']*')\s*(?:,\s*|(?=\])))+\]$/

/** A paragraph of `Key: value` lines is front matter only if it has one of these, so `Note: read this` is not. */
const TELLING_HEADERS = new Set(
  `title date created updated tags layout template slug permalink urlformat aliases flags libs heading draft engine
  redirectto redirectfrom contenttype`.split(/\s+/),
)

/** The one way in for front matter. `text` comes from `decodeText`. */
export function parseFrontMatter(text: string, file: string, { isTemplate = false } = {}): FrontMatter {
  if (/\.[jt]sx$/.test(file) && !OPENING.test(text))
    return { style: undefined, fields: exportedFields(text, file), bodyStart: 0 }
  // A template may well be JSON, or start with `Title: <%= title %>`. There, only a layout makes that front matter.
  const isBare =
    isTemplate && !OPENING.test(text) && !/^[ \t{]*"?layout"?:/im.test(text.trimStart().split('\n\n', 1)[0] ?? '')
  const span = isBare ? undefined : findFrontMatter(text, file)
  if (!span) return { style: undefined, fields: {}, bodyStart: 0 }
  const start = { file, line: positionAt(text, span.start).line }
  if (span.end - span.start > LARGEST) {
    throw fault('This front matter is over the limit of 1 MB.', 'Move the data to a file for site.load.', start)
  }
  const parse = { yaml: parseYaml, toml: parseToml, json: parseJson, headers: parseHeaders }[span.style]
  const fields = asFields(parse(text.slice(span.start, span.end), start), start, text)
  return { style: span.style, fields, bodyStart: span.bodyStart }
}

export function findFrontMatter(text: string, file: string): FrontMatterSpan | undefined {
  const opening = OPENING.exec(text)
  if (opening) return findFenced(text, file, opening)
  const start = text.search(/\S/)
  return /^\{\s*"/.test(text.slice(start, start + 200)) ? findJson(text, file, start) : findHeaders(text, start)
}

function findFenced(text: string, file: string, opening: RegExpExecArray): FrontMatterSpan | undefined {
  const [{ length: start }, fence, tag = ''] = opening
  const language = tag.toLowerCase() || (fence === '+++' ? 'toml' : 'yaml')
  const place = { file, line: positionAt(text, start - 1).line }
  if (!/^(ya?ml|toml|json)$/.test(language)) {
    throw fault(
      `Front matter in "${tag}" is not read: plainsite never runs it.`,
      'Write it as YAML, TOML or JSON.',
      place,
    )
  }
  const closer = fence === '+++' ? /^\+\+\+[ \t]*(?:\n|$)/gm : /^(?:---|\.\.\.)[ \t]*(?:\n|$)/gm
  closer.lastIndex = start
  const closing = closer.exec(text)
  const inside = text.slice(start, closing?.index)
  const first = /^[ \t]*[^\s#].*/m.exec(inside)?.[0]
  // A body may open with a rule.
  const isProse = first && !FIELD_LINE.test(first) && !(closing && inside.split('\n', 50).some(isTellingHeader))
  if (!tag && fence === '---' && isProse) return undefined
  if (!closing) {
    if (!first && fence === '---') return undefined
    throw fault('This front matter is never closed.', `Add a line with only ${fence} after its last field.`, place)
  }
  const style = language === 'yml' ? 'yaml' : (language as FrontMatterStyle)
  return { style, start, end: closing.index, bodyStart: closing.index + closing[0].length }
}

function findJson(text: string, file: string, start: number): FrontMatterSpan | undefined {
  if (/\.json(\.|$)/i.test(file)) return undefined
  let depth = 0
  let quoted = false
  for (let at = start; at < text.length; at++) {
    const mark = text[at]
    if (quoted && mark === '\\') at++
    else if (mark === '"') quoted = !quoted
    else if (!quoted && mark === '{') depth++
    else if (!quoted && mark === '}' && --depth === 0) {
      const rest = /^[ \t]*\n?/.exec(text.slice(at + 1, at + 200))?.[0] ?? ''
      return { style: 'json', start, end: at + 1, bodyStart: at + 1 + rest.length }
    }
  }
  throw fault('This JSON front matter is never closed.', 'Add the missing } or ".', {
    file,
    ...positionAt(text, start),
  })
}

function findHeaders(text: string, start: number): FrontMatterSpan | undefined {
  if (start < 0 || !/^:?[A-Za-z][\w -]{0,40}:/.test(text.slice(start, start + 50))) return undefined
  const ending = /\n(---)?[ \t]*(?:\n|$)|$/g
  ending.lastIndex = start
  const { index: end, 0: gap, 1: fence } = ending.exec(text) as RegExpExecArray
  const lines = text.slice(start, end).split('\n')
  const isHeader = (line: string): boolean => HEADER.test(line) || /^[ \t]/.test(line) || (!!fence && line[0] === '-')
  if (!lines.some(isTellingHeader) || !lines.every(isHeader)) return undefined
  // Hexo writes YAML with a closing fence alone.
  return { style: fence ? 'yaml' : 'headers', start, end: fence ? end + 1 : end, bodyStart: end + gap.length }
}

function isTellingHeader(line: string): boolean {
  return TELLING_HEADERS.has(looseKey(HEADER.exec(line)?.[1] ?? '')) || /^(publish|update): +now\s*$/i.test(line)
}

/** An indented line continues the one before. A value is text, unless YAML reads it as a flag, a count or a list. */
function parseHeaders(text: string, start: Start): PlainObject {
  const written = new Map<string, string[]>()
  let parts: string[] = []
  for (const [index, line] of text.split('\n').entries()) {
    const [, name, value = ''] = HEADER.exec(line) ?? []
    if (name) {
      if (written.has(name)) throw keyGivenTwice(name, { ...start, line: start.line + index })
      parts = []
      written.set(name, parts)
    }
    parts.push((name ? value : line).trim())
  }
  return Object.fromEntries(
    Array.from(written, ([name, lines]) => {
      const value = lines.join(' ').trim()
      if (QUOTED_LIST.test(value)) return [name, parseYaml(value, start)]
      const typed = parseFlatYaml(`${looseKey(name)}: ${value}`)?.[looseKey(name)] ?? value
      return [name, typeof typed === 'string' ? value : typed]
    }),
  )
}
