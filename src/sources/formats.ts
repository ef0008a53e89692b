import { fault, messageOf, type Place } from '../base/errors.ts'
import { lazyPackage } from '../base/lazy.ts'
import { looseKey } from '../base/names.ts'
import { extensionOf } from '../base/paths.ts'
import { isPlainObject, mapValues, type PlainObject } from '../base/values.ts'
import { parseCsv } from './csv.ts'
import { parseJson } from './json.ts'
import { DEEPEST, isTextKey, lineOfKey, nestedTooDeeply, type Start } from './text-keys.ts'
import { parseYaml } from './yaml.ts'

export { parseJson, type Start }

const toml = lazyPackage<typeof import('smol-toml')>('smol-toml')

const TOML_NUMBER = /\d[\w.:+-]*(?: \d[\w.:+-]*)?/.source
const TOML_FIELD = new RegExp(
  `"""[\\s\\S]*?"""|'''[\\s\\S]*?'''|^([ \\t]*([\\w-]+)[ \\t]*=[ \\t]*)(${TOML_NUMBER}|\\[[^[\\]#]*\\])`,
  'gm',
)
const TOML_ENTRY = new RegExp(`"(?:[^"\\\\\\n]|\\\\.)*"?|'[^'\\n]*'?|(?<![^\\s,[])(${TOML_NUMBER})`, 'g')

export function parseToml(text: string, start: Start): unknown {
  // Quoted first, since the parser would turn 1.10 into 1.1 and 30 February into 2 March.
  const quoted = text.replace(TOML_FIELD, (all, opening: string, key: string | undefined, value: string) =>
    key && isTextKey(key) && !value.includes('{')
      ? opening + value.replace(TOML_ENTRY, (entry, number) => (number ? `"${number}"` : entry))
      : all,
  )
  let value: unknown
  try {
    value = toml().parse(quoted, { maxDepth: DEEPEST })
  } catch (error) {
    const { line = 1, column } = error as Place
    const place = { file: start.file, line: start.line + line - 1, column }
    const cause = messageOf(error).split('\n')[0]?.replace('Invalid TOML document: ', '') ?? ''
    if (/nested/.test(cause)) throw nestedTooDeeply(place)
    throw fault(`This is not valid TOML: ${cause}.`, 'Write each field as key = "value", once.', place)
  }
  return withDatesAsText(value, start, 0)
}

function withDatesAsText(value: unknown, start: Start, depth: number): unknown {
  // Dotted keys nest without brackets, which is all that the parser counts.
  if (depth > DEEPEST) throw nestedTooDeeply(start)
  const convert = (member: unknown): unknown => withDatesAsText(member, start, depth + 1)
  if (value instanceof Date) return value.toISOString().replace('.000', '')
  if (Array.isArray(value)) return value.map(convert)
  return isPlainObject(value) ? mapValues(value, convert) : value
}

/** The value in a data file, by its extension. Any other file is its text. */
export function parseData(text: string, file: string): unknown {
  const start = { file, line: 1 }
  switch (extensionOf(file)) {
    case 'yml':
    case 'yaml':
      return parseYaml(text, start)
    case 'json':
      return parseJson(text, start)
    case 'toml':
      return parseToml(text, start)
    case 'csv':
    case 'tsv':
      return parseCsv(text, file)
    default:
      return text
  }
}

/** Checks that what was parsed is a set of keys and values. With the file's `text`, a fault names its line. */
export function asFields(value: unknown, start: Start, text = ''): PlainObject {
  if (value === undefined || value === null) return {}
  if (!isPlainObject(value)) {
    throw fault('This should be a set of keys and values.', 'Write each field as "key: value".', start)
  }
  const seen = new Map<string, string>()
  for (const key of Object.keys(value)) {
    const twin = seen.get(looseKey(key))
    if (twin !== undefined && JSON.stringify(value[twin]) !== JSON.stringify(value[key])) {
      const place = { file: start.file, line: lineOfKey(text, key, true) }
      throw fault(`"${twin}" and "${key}" are one key, given twice.`, `Keep one "${twin}:" line.`, place)
    }
    seen.set(looseKey(key), key)
  }
  return value
}
