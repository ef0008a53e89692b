import { isDeepStrictEqual } from 'node:util'
import { withFrontMatter } from '../authoring/with-front-matter.ts'
import { type Problem, SiteError } from '../base/errors.ts'
import { loadPackage } from '../base/lazy.ts'
import { looseKey } from '../base/names.ts'
import { isPlainObject, type PlainObject } from '../base/values.ts'
import { asFields } from '../sources/formats.ts'
import { parseFrontMatter } from '../sources/front-matter.ts'
import { parseYaml } from '../sources/yaml.ts'
import type { OldSite } from './old-site.ts'

/** Fields, and the YAML that they came from if plainsite can read it as it is. */
export interface Header {
  fields: PlainObject
  yaml?: string
  /** What plainsite would refuse in it. The fields are then its evident meaning. */
  flaw?: Problem
}

/** A text file of the old site, split as its own generator split it. */
export interface Document extends Header {
  path: string
  body: string
  /** Why its text cannot be read. Only its ASCII fields are known then. */
  unreadable?: Problem
}

const FENCED = /^\s*---[ \t]*\n((?:.*\n)*?)(?:---|\.\.\.)[ \t]*(?:\n|$)/
const HEADERS = /^\s*([A-Za-z][\w -]*:(?:[ \t].*)?\n(?:(?:[A-Za-z][\w -]*:(?:[ \t].*)?|[ \t]+\S.*)\n)*)(?:[ \t]*\n|$)/

/** With `headers`, a first paragraph of `Key: value` lines is metadata too. */
export function readDocument(old: OldSite, path: string, { headers = false } = {}): Document {
  const split = (text: string): Document => {
    const fenced = FENCED.exec(text)
    if (fenced) return { ...readHeader(fenced[1] ?? '', path, 2), path, body: text.slice(fenced[0].length) }
    const [bare = '', lines = ''] = (headers && HEADERS.exec(text.endsWith('\n') ? text : `${text}\n`)) || []
    return { path, fields: fieldsByLine(lines), body: text.slice(bare.length) }
  }
  const { value, problem } = attempt(() => old.text(path))
  if (value !== undefined) return split(value)
  const fields = Object.entries(split(old.skim(path)).fields).filter((field) => !/[^ -~]/.test(JSON.stringify(field)))
  return { path, fields: Object.fromEntries(fields), body: '', unreadable: problem }
}

export function readHeader(yaml: string, file: string, line = 1): Header {
  const { value, problem } = attempt(() => asFields(parseYaml(yaml, { file, line }), { file, line }))
  return value ? { fields: value, yaml } : { fields: lenientFields(yaml), flaw: problem }
}

/** Ruby and Python take a key twice, and a `#` in a title, without a word. */
function lenientFields(yaml: string): PlainObject {
  try {
    const parsed = loadPackage<typeof import('yaml')>('yaml').parse(yaml, { uniqueKeys: false, logLevel: 'error' })
    const { title } = fieldsByLine(yaml)
    if (isPlainObject(parsed))
      return JSON.parse(JSON.stringify(/^[^'"|>]/.test(String(title ?? '')) ? { ...parsed, title } : parsed))
  } catch {
    // Each key is then read alone.
  }
  const blocks = yaml.split(/\n(?=[^\s#-])/)
  const read = (block: string) => attempt(() => parseYaml(block, { file: '', line: 1 })).value
  return Object.assign({}, ...blocks.map((block) => [read(block)].find(isPlainObject) ?? fieldsByLine(block)))
}

function fieldsByLine(text: string): PlainObject {
  const lines = text.replace(/\n[ \t]+/g, ' ').matchAll(/^([A-Za-z][\w -]*):(.*)$/gm)
  return Object.fromEntries(Array.from(lines, ([, key = '', value = '']) => [key, value.trim()]))
}

/** Changes to fields, by loose key. `undefined` removes one. */
export type FieldChanges = PlainObject

export function changedFields(fields: PlainObject, changes: FieldChanges): PlainObject {
  const byKey = new Map([...Object.entries(fields), ...Object.entries(changes)].map((it) => [looseKey(it[0]), it]))
  return Object.fromEntries([...byKey.values()].filter(([, value]) => value !== undefined))
}

/** YAML with some keys changed. The other lines stay as written, comments and all, wherever that reads back right. */
export function changedYaml({ fields, yaml = '' }: Header, changes: FieldChanges): string {
  const asYaml = (values: PlainObject): string => withFrontMatter(values, '').replace(/^---\n|(---\n)?\n$/g, '')
  const wanted = changedFields(fields, changes)
  const changed = new Set(Object.keys(changes).map(looseKey))
  const kept = yaml.replace(/^([\w -]+):.*(?:\n(?:[ \t]|- ).*)*\n?/gm, (lines, key) =>
    changed.has(looseKey(key)) ? '' : lines,
  )
  const edited = kept.replace(/(?<=.)$/, '\n') + asYaml(changedFields({}, changes))
  const readBack = attempt(() => parseFrontMatter(`---\n${edited}---\n`, '').fields).value
  return isDeepStrictEqual(readBack, wanted) ? edited : asYaml(wanted)
}

/** The text of a document, which has front matter if it has fields or `mustHaveFrontMatter`. */
export function writeDocument(document: Document, changes: FieldChanges = {}, mustHaveFrontMatter = false): string {
  const yaml = changedYaml(document, changes)
  const looksLikeFields = attempt(() => parseFrontMatter(document.body, '').style).value !== undefined
  const isBare = !yaml && !mustHaveFrontMatter && !looksLikeFields && !/^\s*(---|\+\+\+|\{\s*")/.test(document.body)
  return isBare ? document.body : `---\n${yaml}---\n${document.body}`
}

/** A value, or the fault in the input that there was instead. */
export function attempt<Value>(read: () => Value): { value?: Value; problem?: Problem } {
  try {
    return { value: read() }
  } catch (error) {
    if (!(error instanceof SiteError)) throw error
    return { problem: error.problems[0] }
  }
}
