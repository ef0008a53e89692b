import { fault, messageOf, type Place, positionAt } from '../base/errors.ts'
import { lazyPackage } from '../base/lazy.ts'
import { extensionOf } from '../base/paths.ts'
import { isPlainObject, mapValues, type PlainObject } from '../base/values.ts'
import { isTextKey, refuseDeepNesting } from './text-keys.ts'
import { parseAnyYaml, parseYaml } from './yaml.ts'

const toml = lazyPackage<typeof import('smol-toml')>('smol-toml')
const csv = lazyPackage<typeof import('csv-parse/sync')>('csv-parse/sync')

/** A file, and the line of it on which a text begins. */
export type Start = Required<Omit<Place, 'column'>>

function placer(text: string, start: Start): (offset: number) => Place {
  return (offset) => {
    const { line, column } = positionAt(text, offset)
    return { file: start.file, line: start.line + line - 1, column }
  }
}

export function parseToml(text: string, start: Start): unknown {
  refuseDeepNesting(text, placer(text, start))
  // Quoted first, since the parser would turn 1.10 into 1.1 and 30 February into 2 March.
  const quoted = text.replace(
    /"""[\s\S]*?"""|'''[\s\S]*?'''|^([\w-]+)( *= *)(\d[\w.:+-]*(?: \d[\w.:+-]*)?)/gm,
    (all, key, equals, value) => (key && isTextKey(key) ? `${key}${equals}"${value}"` : all),
  )
  try {
    return withDatesAsText(toml().parse(quoted))
  } catch (error) {
    const { line = 1, column } = error as Place
    const cause = messageOf(error).split('\n')[0]?.replace('Invalid TOML document: ', '')
    throw fault(`This is not valid TOML: ${cause}.`, 'Write each field as key = "value", once.', {
      file: start.file,
      line: start.line + line - 1,
      column,
    })
  }
}

function withDatesAsText(value: unknown): unknown {
  if (value instanceof Date) return value.toISOString().replace('.000', '')
  if (Array.isArray(value)) return value.map(withDatesAsText)
  return isPlainObject(value) ? mapValues(value, withDatesAsText) : value
}

export function parseJson(text: string, start: Start): unknown {
  const placeAt = placer(text, start)
  refuseDeepNesting(text, placeAt)
  let value: unknown
  try {
    value = JSON.parse(text)
  } catch (error) {
    const message = messageOf(error)
    const position = /position (\d+)/.exec(message)?.[1]
    const quoted = /, (\.\.\.)?"([\s\S]*)"(?:\.\.\.)? is not/.exec(message)
    const offset = position
      ? Number(position)
      : quoted
        ? text.indexOf(quoted[2] ?? '') + (quoted[1] ? 10 : 0)
        : text.length
    const cause = message.replace(/( in JSON)? at position[\s\S]*|, (\.\.\.)?"[\s\S]*/, '')
    throw fault(`This is not valid JSON: ${cause}.`, 'Check the commas and double quotes here.', placeAt(offset))
  }
  // JSON is also YAML, and that reader keeps `"title": 1.10` as written.
  const hasNumberAsText = [...text.matchAll(/"([\w -]{1,20})"\s*:\s*-?\d/g)].some(([, key = '']) => isTextKey(key))
  return hasNumberAsText ? parseAnyYaml(text.replaceAll('\t', ' '), start) : value
}

/** Rows as objects, keyed by the header. Spreadsheets separate with commas, semicolons or tabs. */
function parseCsv(text: string, file: string): unknown {
  const [hint, declared] = /^sep=(.)\n/.exec(text) ?? []
  const header = (/^.*\S.*$/m.exec(text)?.[0] ?? '').replace(/"[^"]*"/g, '')
  const [commonest] = [',', ';', '\t', '|'].sort((a, b) => header.split(b).length - header.split(a).length)
  try {
    return csv().parse(text, {
      columns: (names: string[]) => names.map((name) => name.trim() || false),
      delimiter: declared ?? commonest,
      from_line: hint ? 2 : 1,
      trim: true,
      skip_empty_lines: true,
      skip_records_with_empty_values: true,
    })
  } catch (error) {
    throw fault(
      `This is not valid CSV: ${messageOf(error)}.`,
      'Start with a header, give every row its columns, and quote a value that holds the separator.',
      { file, line: (error as { lines?: number }).lines },
    )
  }
}

/** The value in a data file, by its extension. Any other file is its text. */
export function parseData(text: string, file: string): unknown {
  const start = { file, line: 1 }
  switch (extensionOf(file)) {
    case 'yml':
    case 'yaml':
      return parseYaml(text.replace(/\n---\s*$/, ''), start)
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

/** Checks that what was parsed is a set of keys and values. */
export function asFields(value: unknown, start: Start): PlainObject {
  if (value === undefined || isPlainObject(value)) return value ?? {}
  throw fault('This should be a set of keys and values.', 'Write each field as "key: value".', start)
}
