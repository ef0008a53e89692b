// HTML inside kramdown. An element lasts until its closing tag, whatever blank lines and indentation are in it.
import { type Cursor, here, type Node, node } from './tree.ts'

const names = (list: string) => new Set(list.split(/\s+/))

export const INLINE = names(`a abbr acronym b bdo big br button cite code del dfn em i img input ins kbd label mark
  option q rb rbc rp rt rtc ruby samp select small span strong sub sup tt u var`)
export const BLOCK = names(`address applet article aside blockquote body caption col colgroup dd div dl dt fieldset
  figcaption footer form h1 h2 h3 h4 h5 h6 head header hgroup hr html iframe legend li main map menu nav ol optgroup p
  pre section summary table tbody td tfoot th thead tr ul`)
export const VOID = names('area base br col command embed hr img input keygen link meta param source track wbr')
const HOLDS_BLOCKS = names(`address applet article aside blockquote body dd details div dl fieldset figcaption figure
  footer form header hgroup iframe li main map menu nav noscript object section summary td`)
const HOLDS_SPANS = names(`a abbr acronym b bdo big button caption cite del dfn dt em h1 h2 h3 h4 h5 h6 i ins label
  legend optgroup p q rb rbc rp rt rtc ruby select small span strong sub sup th tt`)
const KNOWN = new Set([...INLINE, ...BLOCK, ...VOID, ...HOLDS_BLOCKS, 'script', 'style', 'math', 'textarea'])

const NAME = /[\p{L}_][\p{L}\p{N}_.-]*(?::[\p{L}_][\p{L}\p{N}_.-]*)?/u.source
const ATTRIBUTE = new RegExp(`(${NAME})(?:\\s*=\\s*(?:([\\p{L}\\p{N}_]+)|"([^"]*)"|'([^']*)'))?`, 'gu')
const NEXT_ATTRIBUTE = here(`\\s+${NAME}(?:\\s*=\\s*(?:[\\p{L}\\p{N}_]+|"[^"]*"|'[^']*'))?`)
const TAG_NAME = here(`<(${NAME})`)
export const CLOSING_TAG = here(`</(${NAME})\\s*>`)
export const COMMENT = /<!--[\s\S]*?-->/y
const NOT_INLINE = `(?!(?:${[...INLINE, 'script'].join('|')})\\b)`
/** A tag that ends a paragraph when it opens a line. */
export const BLOCK_TAG = here(`<${NOT_INLINE}${NAME}|</${NOT_INLINE}${NAME}\\s*>`)

export const tagName = (written: string) => (KNOWN.has(written.toLowerCase()) ? written.toLowerCase() : written)

export type Content = 'blocks' | 'spans' | 'raw'

export const usualContent = (name: string): Content =>
  HOLDS_BLOCKS.has(name) ? 'blocks' : HOLDS_SPANS.has(name) ? 'spans' : 'raw'

export interface OpeningTag {
  tag: Node
  isEmpty: boolean
  /** What its `markdown` attribute asks for. */
  content: Content | undefined
}

export function readOpeningTag(cursor: Cursor): OpeningTag | undefined {
  const start = cursor.at
  const written = cursor.take(TAG_NAME)?.[1]
  let attributes = ''
  for (let it = written && cursor.take(NEXT_ATTRIBUTE); it; it = cursor.take(NEXT_ATTRIBUTE)) attributes += it[0]
  const end = written && cursor.take(/\s*(\/)?>/y)
  if (!written || !end) {
    cursor.at = start
    return undefined
  }
  const tag = node('tag', tagName(written))
  for (const [, name = '', bare, double, single] of attributes.matchAll(ATTRIBUTE))
    tag.attributes.set(KNOWN.has(tag.name) ? name.toLowerCase() : name, bare ?? double ?? single ?? '')
  const contents: Record<string, Content> = { 0: 'raw', 1: usualContent(tag.name), span: 'spans', block: 'blocks' }
  const content = contents[tag.attributes.get('markdown') ?? '']
  tag.attributes.delete('markdown')
  return { tag, isEmpty: Boolean(end[1]) || VOID.has(tag.name), content }
}

/** Reads what a block of HTML holds, and its closing tag. */
export function fillTag(cursor: Cursor, opening: OpeningTag, readBlocks: (into: Node) => void): Node {
  const { tag, isEmpty, content = 'raw' } = opening
  const isScript = tag.name === 'script' || tag.name === 'style'
  if (isEmpty && !isScript) return tag
  if (isScript || content === 'spans') {
    const end = cursor.peek(new RegExp(`</${tag.name}\\s*>`, 'gi'))
    tag.children.push(node(isScript ? 'verbatim' : 'source', '', cursor.upTo(end?.index)))
    cursor.take(CLOSING_TAG)
  } else if (content === 'blocks') {
    cursor.take(/[ \t]*\n/y)
    readBlocks(tag)
  } else fillRaw(cursor, tag, readBlocks)
  return tag
}

function fillRaw(cursor: Cursor, tag: Node, readBlocks: (into: Node) => void): void {
  const add = (kind: Node['kind'], text: string) => tag.children.push(node(kind, 'raw', text))
  for (add('text', cursor.upTo(cursor.peek(/</g)?.index)); !cursor.isDone; ) {
    const skipped = cursor.take(COMMENT) ?? cursor.take(/<\?[\s\S]*?\?>/y)
    const inner = skipped ? undefined : readOpeningTag(cursor)
    const closing = skipped || inner ? undefined : cursor.take(CLOSING_TAG)
    if (closing && tagName(closing[1] ?? '') === tag.name) return
    if (skipped) add('verbatim', skipped[0])
    else if (inner) tag.children.push(fillTag(cursor, inner, readBlocks))
    else add('text', closing?.[0] ?? cursor.upTo(cursor.at + 1))
    add('text', cursor.upTo(cursor.peek(/</g)?.index))
  }
}
