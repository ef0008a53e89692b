import type { Engine, EngineFile } from '../api/index.ts'
import { messageOf } from '../base/errors.ts'
import type { PlainObject } from '../base/values.ts'
import { placeIn, syntaxFault } from './failure.ts'
import { loadLibrary } from './library.ts'
import { arrayIfList } from './names.ts'
import { compileScript, escaped, lineMark, scriptScope } from './script.ts'

interface Token {
  type: string
  line?: number
  match?: string
  val?: string | string[]
}

interface HamlLibrary {
  Parser: new (source: string) => { tokens: Token[]; current?: Token; readonly js: string }
}

const INTERPOLATION = /(?<!\\)#\{((?:[^{}]|\{[^{}]*\})*)\}/

export const hamlEngine: Engine = {
  kind: 'template',
  tracked: true,
  compile(source, file) {
    const HAML = loadLibrary<HamlLibrary>('hamljs', file)
    const run = compileScript(generate(HAML, source, file), file)
    const own = { HAML, attrs: attributes, escape: escaped, __entries: entries }
    return (context) => run(context, scriptScope(context, own)) as string
  },
}

function generate(HAML: HamlLibrary, source: string, file: EngineFile): string {
  const lines = linesOf(source)
  const lineOf = (line = 1): number => lines[line - 1]?.number ?? 1
  let parser: InstanceType<HamlLibrary['Parser']> | undefined
  try {
    parser = new HAML.Parser(lines.map((line) => line.text).join('\n'))
    for (const token of parser.tokens) amend(token, lineMark(lineOf(token.line)))
    // The names come from a scope further out.
    return parser.js.replace('with (locals || {})', '')
  } catch (error) {
    const [, line, complaint = ''] = /^(?:\(Haml\):(\d+) )?(.*)/s.exec(messageOf(error)) ?? []
    throw syntaxFault('Haml', complaint, placeIn(file, lineOf(line ? Number(line) : parser?.current?.line)))
  }
}

/** hamljs loses count at blank lines and silent comments, so it is given the other lines. */
function linesOf(source: string): { text: string; number: number }[] {
  let commentIndent = Number.POSITIVE_INFINITY
  return source.split(/\r\n?|\n/).flatMap((text, index) => {
    const indent = text.search(/\S/)
    if (indent < 0 || indent > commentIndent) return []
    const isComment = text.startsWith('-#', indent)
    commentIndent = isComment ? indent : Number.POSITIVE_INFINITY
    return isComment ? [] : [{ text, number: index + 1 }]
  })
}

/** hamljs pastes text into its code unquoted, does not escape `#{…}`, and loops with `for … in`. */
function amend(token: Token, mark: string): void {
  token.match = token.match?.replaceAll('\\', '\\\\')
  const value = token.val as string
  if (token.type === 'escapeCode' && value.trim() === 'yield') token.type = 'outputCode'
  if (token.type === 'text' || token.type === 'escape') {
    const parts = value.trim().split(INTERPOLATION)
    token.val = parts.map((part, at) => (at % 2 ? `" + ${mark}escape(${part}) + "` : quoted(part))).join('')
  } else if (token.type === 'each') {
    const [name, key = 'index', list] = token.val as string[]
    Object.assign(token, { type: 'code', val: `${mark}for (const [${key}, ${name}] of __entries(${list}))` })
  } else if (/^(code|outputCode|escapeCode|attrs)$/.test(token.type)) token.val = mark + value
}

const quoted = (text: string): string =>
  JSON.stringify(text.replaceAll('\\#{', '#{')).slice(1, -1).replaceAll('#', '\\x23')

function entries(value: unknown): Iterable<[unknown, unknown]> {
  const list = arrayIfList(value) ?? []
  return Array.isArray(list) ? list.entries() : Object.entries(list)
}

/** hamljs does not export its own, which also drops a value of 0. */
function attributes(groups: PlainObject[]): string {
  const classes = groups.flatMap((group) => group.class).filter(Boolean)
  return Object.entries<unknown>(Object.assign({}, ...groups, { class: classes.join(' ') || undefined }))
    .filter(([, value]) => value !== undefined && value !== null && value !== false)
    .map(([name, value]) => `${name}="${escaped(value === true ? name : value)}"`)
    .join(' ')
}
