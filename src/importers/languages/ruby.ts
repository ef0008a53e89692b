// Reads as much Ruby as it takes to tell plain literal calls from everything else. Nothing is run.
import { positionAt } from '../../base/errors.ts'

/** An expression that is not a literal, as written. */
export class Expression {
  readonly code: string

  constructor(code: string) {
    this.code = code
  }
}

/** A symbol is its name, and a hash is a Map. */
export type Value = string | number | boolean | null | RegExp | Expression | Value[] | Map<Value, Value>

export interface Statement {
  line: number
  /** What is called or assigned, such as `layout`, `$site.route` or `@title=`. Empty for any other statement. */
  name: string
  args: Value[]
  /** Its `do |parameter| … end`. */
  block?: { parameter: string | undefined; statements: Statement[] }
}

interface Token {
  text: string
  start: number
}

const TOKEN = new RegExp(
  [
    /^=begin\b[\s\S]*?^=end.*|#.*/,
    /<<[-~]?(['"]?)([A-Z_]+)\1[\s\S]*?^\s*\2$/,
    /'(?:[^'\\]|\\[\s\S])*'|"(?:[^"\\]|\\[\s\S])*"/,
    // A slash after a value, or with a space after it, divides.
    /(?<![\w)\]'"])\/(?!\s)(?:[^/\\\n]|\\.)+\/[a-z]*|%r\{[^\n}]*\}[a-z]*/,
    /\w+:(?!:)|::|:(?:\w+|\*\*?)|\d+(?:\.\d+)?|[$@]?\w+[?!]?(?:\.\w+[?!]?)*|=>|\n|\S/,
  ]
    .map((part) => part.source)
    .join('|'),
  'gm',
)
const OPENS_STATEMENT = /^(if|unless|while|until|for|case|def|class|module|begin)$/
const CONSTANTS = new Map<string, Value>(Object.entries({ true: true, false: false, nil: null }))

export function readRuby(source: string): Statement[] {
  const tokens = Array.from(source.matchAll(TOKEN), ({ 0: text, index: start }) => ({ text, start }))
  return statementsIn(
    tokens.filter(({ text }) => !/^(#|=begin)/.test(text)),
    source,
  )
}

/** Splits at the separators that are outside all brackets and blocks. */
function split(tokens: Token[], isSeparator: (text: string, before: string) => boolean): Token[][] {
  const parts: Token[][] = [[]]
  let depth = 0
  for (const [at, token] of tokens.entries()) {
    const { text } = token
    const before = tokens[at - 1]?.text ?? '\n'
    if (/^([([{]|do)$/.test(text) || (OPENS_STATEMENT.test(text) && /^[\n;=]$/.test(before))) depth++
    else if (/^([)\]}]|end)$/.test(text)) depth = Math.max(0, depth - 1)
    if (depth === 0 && isSeparator(text, before)) parts.push([])
    else parts.at(-1)?.push(token)
  }
  return parts.filter((part) => part.some(({ text }) => text !== '\n'))
}

function statementsIn(tokens: Token[], source: string): Statement[] {
  const endsStatement = (text: string, before: string): boolean =>
    text === ';' || (text === '\n' && !/^(,|=>?|\\|\.|\w+:)$/.test(before))
  return split(tokens, endsStatement).map((whole) => {
    const opening = whole.at(-1)?.text === 'end' ? whole.findIndex(({ text }) => text === 'do') : -1
    const [first, ...rest] = (opening < 0 ? whole : whole.slice(0, opening)).filter(({ text }) => text !== '\n')
    const line = positionAt(source, first?.start ?? 0).line
    if (!first || !/^[$@]?\w/.test(first.text) || OPENS_STATEMENT.test(first.text)) return { line, name: '', args: [] }
    if (rest[0]?.text === '=') return { line, name: `${first.text}=`, args: [valueIn(rest.slice(1), source)] }
    const args = listIn(isWrapped(rest, '()') ? rest.slice(1, -1) : rest, source)
    return {
      line,
      name: first.text,
      args,
      block: opening < 0 ? undefined : blockOf(whole.slice(opening + 1, -1), source),
    }
  })
}

function blockOf(tokens: Token[], source: string): Statement['block'] {
  const parameter = tokens[0]?.text === '|' && tokens[2]?.text === '|' ? tokens[1]?.text : undefined
  return { parameter, statements: statementsIn(tokens.slice(parameter ? 3 : 0), source) }
}

function isWrapped(tokens: Token[], [opening, closing]: string): boolean {
  return (
    tokens[0]?.text === opening &&
    split(tokens, (text) => text === closing).length === 1 &&
    tokens.at(-1)?.text === closing
  )
}

/** Values between commas. Pairs are gathered into one last Map. */
function listIn(tokens: Token[], source: string): Value[] {
  const values: Value[] = []
  const pairs = new Map<Value, Value>()
  for (const entry of split(tokens, (text) => text === ',')) {
    const label = /^(\w+):$/.exec(entry[0]?.text ?? '')?.[1]
    const [left = [], right] = split(entry, (text) => text === '=>')
    if (label) pairs.set(label, valueIn(entry.slice(1), source))
    else if (right) pairs.set(valueIn(left, source), valueIn(right, source))
    else values.push(valueIn(entry, source))
  }
  return pairs.size ? [...values, pairs] : values
}

function valueIn(tokens: Token[], source: string): Value {
  if (isWrapped(tokens, '[]')) return listIn(tokens.slice(1, -1), source)
  if (isWrapped(tokens, '{}')) return listIn(tokens.slice(1, -1), source)[0] ?? new Map()
  const last = tokens.at(-1)
  const code = last ? source.slice(tokens[0]?.start, last.start + last.text.length) : ''
  const value = tokens.length === 1 ? literalOf(code) : undefined
  return value === undefined ? new Expression(code) : value
}

function literalOf(code: string): Value | undefined {
  if (/^'./s.test(code)) return code.slice(1, -1).replace(/\\(['\\])/g, '$1')
  if (/#[{@$]/.test(code)) return undefined
  if (/^"([^\\]|\\["\\nt])*"$/.test(code))
    return code.slice(1, -1).replace(/\\(.)/g, (_, mark) => (mark === 'n' ? '\n' : mark === 't' ? '\t' : mark))
  if (/^:[\w*]/.test(code)) return code.slice(1)
  if (/^\d+(\.\d+)?$/.test(code)) return Number(code)
  const [, pattern, flags] = /^(?:\/|%r\{)(.+)[/}](i?)$/.exec(code) ?? []
  return pattern ? expressionOf(pattern, flags) : CONSTANTS.get(code)
}

function expressionOf(pattern: string, flags: string | undefined): RegExp | undefined {
  const anchors: Record<string, string> = { '\\A': '^', '\\z': '$', '\\Z': '$' }
  try {
    return /\[\[:|\\[hpG]/.test(pattern)
      ? undefined
      : new RegExp(
          pattern.replace(/\\./g, (it) => anchors[it] ?? it),
          flags,
        )
  } catch {
    return undefined
  }
}

/** A literal as plain data. Nothing if there is an expression anywhere in it. */
export function dataOf(value: Value | undefined): unknown {
  if (value instanceof Expression || value instanceof RegExp) return undefined
  if (!Array.isArray(value) && !(value instanceof Map)) return value
  const entries = [...value.entries()].map(([key, it]) => [dataOf(key), dataOf(it)])
  if (entries.some((entry) => entry.includes(undefined))) return undefined
  return Array.isArray(value) ? entries.map(([, it]) => it) : Object.fromEntries(entries)
}

export function unreadLines(lines: number[]): string {
  return `${lines.length === 1 ? 'Line' : 'Lines'} ${[...new Set(lines)].join(', ')} could not be read without running Ruby.`
}
