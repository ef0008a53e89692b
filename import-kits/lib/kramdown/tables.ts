// Any block in which each line has a pipe is a table. It needs no header.
import { BOUNDARY } from './lines.ts'
import { type Cursor, element, type Node, strip, withSource } from './tree.ts'

const LINE = /(?:\||[^\n]*?[^\\\n]\|)[^\n]*\n/y
const CODE = /<code.*?>.*?<\/code>|(``+)[\s\S]*?\1|(?:(?<=\S)`|`(?=\S))[^`]*`/g
const CODE_OR_PIPE = new RegExp(`${CODE.source}|\\\\?\\|`, 'g')
const ELEMENT = /<([a-z][\w-]*)\b[^<>]*(?:\/>|>[\s\S]*?<\/\1>)|<(?:img|br|input)\b[^<>]*>/gi
const ALIGNMENTS: Record<string, string> = { ':-': 'left', '-:': 'right', ':-:': 'center' }

function cellsIn(line: string, hasLeadingPipe: boolean): string[] {
  const cells = line
    .replace(CODE_OR_PIPE, (it) => (it === '|' ? '\n' : it === '\\|' ? '|' : it))
    .split('\n')
    .map(strip)
  if (hasLeadingPipe && !cells[0]) cells.shift()
  if (!cells.at(-1)) cells.pop()
  return cells
}

export function readTable(cursor: Cursor): Node | undefined {
  const lines: string[] = []
  for (let it = cursor.take(LINE); it; it = cursor.take(LINE)) lines.push(it[0].slice(0, -1))
  if (lines.length === 0 || !cursor.peek(BOUNDARY)) return undefined
  // A pipe in code or in an element does not count.
  const bare = lines.join('\n').replace(CODE, 'c').replace(ELEMENT, 'e')
  if (!bare.split('\n').every((line) => /(?<!\\)\|/.test(line))) return undefined

  const sections: { name: string; rows: string[][] }[] = []
  let alignments: (string | undefined)[] | undefined
  let rows: string[][] = []
  let hasFooter = false
  const close = (name: string) => {
    if (rows.length) sections.push({ name, rows })
    rows = []
  }
  for (const line of lines) {
    if (/^[+|: \t-]*$/.test(line) && line.includes('-')) {
      if (hasFooter || rows.length === 0) continue
      close(alignments ? 'tbody' : 'thead')
      alignments ??= (line.match(/:?-+:?/g) ?? []).map((it) => ALIGNMENTS[it.replace(/-+/, '-')])
    } else if (/^[+|: \t=]*$/.test(line) && line.includes('=')) {
      close('tbody')
      hasFooter = true
    } else rows.push(cellsIn(line, /^\s*\|/.test(lines[0] ?? '')))
  }
  close(hasFooter ? 'tfoot' : 'tbody')
  if (!sections.some(({ name }) => name === 'tbody')) return undefined

  const length = sections.flatMap((it) => it.rows).reduce((most, row) => Math.max(most, row.length), 0)
  const cell = (section: string, text: string | undefined, column: number) => {
    const made = withSource(section === 'thead' ? 'th' : 'td', text || '\u00a0')
    if (alignments?.[column]) made.attributes.set('style', `text-align: ${alignments[column]}`)
    return made
  }
  const row = (section: string, texts: string[]) =>
    element(
      'tr',
      Array.from({ length }, (_, at) => cell(section, texts[at], at)),
    )
  return element(
    'table',
    sections.map(({ name, rows }) =>
      element(
        name,
        rows.map((it) => row(name, it)),
      ),
    ),
  )
}
