// Attribute lists, as in {: .note #first title="Hello"}, and the {::extensions}.
import { type Cursor, type Definitions, here, type Node, node } from './tree.ts'

export const LIST_BODY = /((?:\\\}|[^}])+)/
export const BLOCK_ATTRIBUTES = here(/ {0,3}\{:(?![:/])/, LIST_BODY, /\}[ \t]*\n/)
const ENTRY = /(?<=^|\s)(?:(\w[\w-]*)=(["'])((?:\\.|[^}])*?)\2|(\w[\w-]*)|((?:#[A-Za-z][\w:-]*|\.[^\s.#]+)+))(?=\s|$)/g
const EXTENSION = /\{::(comment|nomarkdown|options)(?:\s((?:\\\}|[^}])*?))?(\/)?\}/y

export function setAttribute({ attributes }: Node, name: string, value: string): void {
  attributes.set(name, name === 'class' ? `${attributes.get(name) ?? ''} ${value}`.trimStart() : value)
}

export function addAttributeList(to: Node, list: string): Node {
  for (const [, name, , value = '', word, selectors = ''] of list.matchAll(ENTRY)) {
    if (name) setAttribute(to, name, value.replace(/\\(["'}])/g, '$1'))
    if (word) to.words.push(word)
    for (const [it] of selectors.matchAll(/[.#][^.#]+/g)) setAttribute(to, it[0] === '#' ? 'id' : 'class', it.slice(1))
  }
  return to
}

export function copyAttributes(from: Node, to: Node): void {
  for (const [name, value] of from.attributes) setAttribute(to, name, value)
  to.words.push(...from.words)
}

/** Reads a comment, text that is not Markdown, or a change of options. */
export function readExtension(cursor: Cursor, { options }: Definitions): Node | undefined {
  const start = cursor.at
  const [, name, list = '', isClosed] = cursor.take(EXTENSION) ?? []
  if (!name) return undefined
  const end = isClosed ? undefined : cursor.peek(new RegExp(`\\{:/(?:${name})?\\}`, 'g'))
  if (end === null) {
    cursor.at = start
    return undefined
  }
  const body = end ? cursor.upTo(end.index).replace(/^[ \t]*\n|\n *$/g, '') : ''
  cursor.at += end?.[0].length ?? 0
  const { attributes } = addAttributeList(node('marker'), list)
  if (name === 'comment') return node('verbatim', '', end ? `<!-- ${body} -->` : '')
  if (name === 'nomarkdown')
    return node('verbatim', '', (attributes.get('type') ?? 'html').includes('html') ? body : '')
  for (const [key, value] of attributes) {
    if (key === 'parse_block_html') options.parseBlockHtml = value !== 'false'
    if (key === 'parse_span_html') options.parseSpanHtml = value !== 'false'
    if (key === 'auto_ids') options.autoIds = value !== 'false'
    if (key === 'toc_levels') options.tocLevels = levelsIn(value)
  }
  return node('marker', 'options')
}

/** From `2..4`, `2,3` or a list. */
export function levelsIn(written: unknown): number[] {
  const numbers = (String(written).match(/\d/g) ?? []).map(Number)
  const [first = 1, last = 6] = numbers
  return String(written).includes('..') ? [1, 2, 3, 4, 5, 6].filter((it) => it >= first && it <= last) : numbers
}
