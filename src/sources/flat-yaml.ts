import { isTextKey } from './text-keys.ts'

const FIELD = /^([A-Za-z][\w-]*):(?: +(?! )(.*))?$/
const PLAIN = /^[\p{L}\p{N}/][^\p{Cc}\u2028\u2029\ufeff]*$/u
const QUOTED = /^(?:"([^"\\\p{Cc}]*)"|'([^'\p{Cc}]*)')$/u
const KEYWORD = /^(true|false|null)$/i
const UNSURE = Symbol('unsure')

function scalar(written: string, asText: boolean): unknown {
  const quoted = QUOTED.exec(written)
  if (quoted) return quoted[1] ?? quoted[2]
  if (!PLAIN.test(written) || /: |:$| #|\s$/.test(written)) return UNSURE
  if (asText) return written === 'null' ? UNSURE : written
  if (written === 'true' || written === 'false') return written === 'true'
  if (/^[1-9]\d{0,14}$/.test(written)) return Number(written)
  return KEYWORD.test(written) || /^\d[\w.+-]*$/.test(written) ? UNSURE : written
}

function value(written: string, key: string): unknown {
  const asText = isTextKey(key)
  if (!/^\[.*\]$/.test(written)) return written ? scalar(written, asText) : null
  if (/title/i.test(key.replace(/[_-]/g, '')) || /[[\]{}"']/.test(written.slice(1, -1))) return UNSURE
  const entries = written
    .slice(1, -1)
    .split(',')
    .map((entry) => scalar(entry.replace(/^ +/, ''), asText))
  return entries.includes(UNSURE) ? UNSURE : entries
}

/**
 * Reads the YAML that most front matter is: lines of `key: value` and `key: [a, b]`. That is thirty times as fast as
 * the full parser, which gets every text that this one is not sure of. A property test holds the two equal.
 */
export function parseFlatYaml(text: string): Record<string, unknown> | undefined {
  let fields: Record<string, unknown> | undefined
  for (const line of text.split('\n')) {
    if (line === '' || line[0] === '#') continue
    const [, key, written = ''] = FIELD.exec(line) ?? []
    fields ??= {}
    if (key === undefined || key.length > 200 || key in fields || KEYWORD.test(key)) return undefined
    fields[key] = value(written, key)
    if (fields[key] === UNSURE) return undefined
  }
  return fields
}
