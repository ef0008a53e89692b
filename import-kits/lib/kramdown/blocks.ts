import { addAttributeList, BLOCK_ATTRIBUTES, copyAttributes, LIST_BODY, readExtension } from './attributes.ts'
import { CLOSING_TAG, COMMENT, fillTag, INLINE, readOpeningTag, tagName, usualContent } from './html.ts'
import { BLANK, BOUNDARY, END_MARKER, GITHUB_PARAGRAPH_END, INTERRUPTION, PARAGRAPH_END, RULE } from './lines.ts'
import { readDefinitionList, readList } from './lists.ts'
import { readTable } from './tables.ts'
import {
  Cursor,
  type Definitions,
  element,
  here,
  isElement,
  linkKey,
  type Node,
  node,
  strip,
  stripEnd,
  withSource,
} from './tree.ts'

const INDENTED = /(?:\t| {4})[ \t]*[^ \t\n]/y
const AFTER_BLANK_INDENTED = here(BLANK, `(?=${INDENTED.source})`)
const FENCED = / {0,3}(([~`])\2{2,})[ \t]*([^\s?]*)\S*[ \t]*\n((?:[^\n]*\n)*?) {0,3}\1\2*[ \t]*\n/y
const LINK = / {0,3}\[([^\n\]]+)\]:[ \t]*(?:<(.*?)>|(\S.*?))(?:(?:[ \t]*\n|[ \t])[ \t]*(["'])(.+?)\4)?[ \t]*\n/y
const NAMED_ATTRIBUTES = here(/ {0,3}\{:(\w[\w-]*):/, LIST_BODY, /\}[ \t]*\n/)

const unindent = (text: string) => text.replace(/^(?:\t| {4})/gm, '')

/** Reads blocks into a node, until the text ends or the node's closing tag comes. */
export function readBlocks(text: string | Cursor, into: Node, definitions: Definitions): void {
  new BlockReader(typeof text === 'string' ? new Cursor(text) : text, into, definitions).run()
}

class BlockReader {
  readonly #cursor: Cursor
  readonly #parent: Node
  readonly #definitions: Definitions
  /** Attribute lists that stand before their block. */
  #waiting: Node | undefined

  constructor(cursor: Cursor, parent: Node, definitions: Definitions) {
    this.#cursor = cursor
    this.#parent = parent
    this.#definitions = definitions
  }

  run(): void {
    const cursor = this.#cursor
    const { children } = this.#parent
    while (!cursor.isDone && !this.#closes()) {
      const start = cursor.at
      for (const read of this.#readers) {
        const block = read()
        if (!block) {
          cursor.at = start
          continue
        }
        for (const it of block === true ? [] : [block].flat()) {
          if (this.#waiting) copyAttributes(this.#waiting, it)
          this.#waiting = undefined
          children.push(Object.assign(it, { isBlock: true }))
        }
        break
      }
    }
  }

  /** In order of precedence. Each gives its blocks, or `true` if it only changed an earlier one. */
  readonly #readers: (() => Node | Node[] | boolean | undefined | null)[] = [
    () => this.#blank(),
    () =>
      this.#cursor.peek(INDENTED) && node('code', '', unindent(this.#indented().replace(/\n(?= {0,3}[^ \t\n])/g, ' '))),
    () => this.#fenced(),
    () =>
      this.#cursor.peek(/ {0,3}>/y) &&
      this.#within(element('blockquote'), this.#until(INTERRUPTION).replace(/^ {0,3}> ?/gm, '')),
    () => this.#hashHeading(),
    () => this.#cursor.take(RULE) && element('hr'),
    () => readList(this.#cursor, this.#within, this.#definitions.options),
    () => readDefinitionList(this.#cursor, this.#within, this.#parent.children),
    () => this.#html(),
    () => this.#isAtBoundary && this.#underlinedHeading(),
    () => this.#isAtBoundary && this.#math(),
    () => this.#isAtBoundary && readTable(this.#cursor),
    () => this.#definition(),
    () => this.#attributes(),
    () => this.#cursor.take(END_MARKER) && node('marker'),
    () => this.#paragraph(),
  ]

  readonly #within = (into: Node, text: string): Node => {
    readBlocks(text, into, this.#definitions)
    return into
  }

  get #last(): Node | undefined {
    return this.#parent.children.at(-1)
  }

  get #isAtBoundary(): boolean {
    const last = this.#last
    return !last || last.kind === 'blank' || (last.kind === 'marker' && !last.name) || this.#waiting !== undefined
  }

  #closes(): boolean {
    if (this.#parent.kind !== 'tag') return false
    const start = this.#cursor.at
    this.#cursor.take(/ {0,3}/y)
    const closes = tagName(this.#cursor.take(CLOSING_TAG)?.[1] ?? '') === this.#parent.name
    if (!closes) this.#cursor.at = start
    return closes
  }

  #until(end: RegExp): string {
    let text = this.#cursor.line()
    while (!this.#cursor.peek(end)) text += this.#cursor.line()
    return text
  }

  #blank(): Node | boolean {
    const [text] = this.#cursor.take(BLANK) ?? []
    if (!text || this.#last?.kind !== 'blank') return text !== undefined && node('blank', '', text)
    this.#last.text += text
    return true
  }

  #indented(): string {
    const cursor = this.#cursor
    let text = ''
    for (;;) {
      text += cursor.take(AFTER_BLANK_INDENTED)?.[0] ?? ''
      if (!cursor.peek(INDENTED)) return text
      text += this.#until(INTERRUPTION)
    }
  }

  #fenced(): Node | undefined {
    const [, , mark, language, code] = this.#cursor.take(FENCED) ?? []
    return mark === '~' || (mark && this.#definitions.options.isGithub) ? node('code', language, code) : undefined
  }

  #hashHeading(): Node | false | undefined {
    const { isGithub } = this.#definitions.options
    const [, hashes, text = ''] = this.#cursor.take(isGithub ? /(#{1,6})[\t ]+(.*)\n/y : /(#{1,6})[\t ]*(.*)\n/y) ?? []
    if (!hashes || !(isGithub || this.#isAtBoundary)) return false
    return heading(hashes.length, text, isGithub ? /[\t ]#+$/ : /(?<!\\)#+$/)
  }

  #underlinedHeading(): Node | undefined {
    const [, text = '', mark] = this.#cursor.take(/ {0,3}([^ \t\n].*)\n([-=])[-=]*[ \t]*\n/y) ?? []
    return mark ? heading(mark === '=' ? 1 : 2, text, /$/) : undefined
  }

  #html(): Node | undefined {
    const cursor = this.#cursor
    const comment = cursor.take(COMMENT)
    if (!comment) cursor.take(/ {0,3}/y)
    const opening = comment ? undefined : readOpeningTag(cursor)
    let block = comment ? node('verbatim', '', comment[0]) : undefined
    if (opening && !INLINE.has(opening.tag.name)) {
      if (this.#definitions.options.parseBlockHtml) opening.content ??= usualContent(opening.tag.name)
      block = fillTag(cursor, opening, (into) => readBlocks(cursor, into, this.#definitions))
    }
    cursor.take(/[ \t]*\n/y)
    return block
  }

  #math(): Node | undefined {
    const tex = this.#cursor.take(/ {0,3}\$\$([\s\S]*?)\$\$(?:[ \t]*\n)?/y)?.[1]
    return tex !== undefined && this.#cursor.peek(BOUNDARY) ? node('math', '', strip(tex)) : undefined
  }

  #definition(): Node | undefined {
    const cursor = this.#cursor
    const { notes, links, abbreviations } = this.#definitions
    const marker = node('marker', 'definition')
    const note = cursor.take(/ {0,3}\[\^(\w[\w-]*)\]:/y)?.[1]
    if (note) {
      notes.set(note, this.#within(element('li'), unindent(cursor.line() + this.#indented())))
      return marker
    }
    const [, short, long = ''] = cursor.take(/ {0,3}\*\[(.+?)\]:(.*)\n/y) ?? []
    if (short) {
      abbreviations.set(short, strip(long))
      return marker
    }
    const [, label, bracketed, url = '', , title] = cursor.take(LINK) ?? []
    if (!label || /[ \t]["']/.test(url)) return undefined
    links.set(linkKey(label), { url: bracketed ?? url, title, marker })
    return marker
  }

  #attributes(): Node | boolean | undefined {
    const cursor = this.#cursor
    const [, name, named = ''] = cursor.take(NAMED_ATTRIBUTES) ?? []
    if (name) {
      this.#definitions.attributeLists.set(name, addAttributeList(node('marker'), named))
      return node('marker', 'attributes')
    }
    const list = cursor.take(BLOCK_ATTRIBUTES)?.[1]
    if (list === undefined) {
      if (!cursor.take(/ {0,3}(?=\{::[^}]*\}[ \t]*\n)/y)) return false
      const extension = readExtension(cursor, this.#definitions)
      cursor.take(/[ \t]*\n/y)
      return extension
    }
    const last = this.#last
    if (!last || last.kind === 'blank' || (last.kind === 'marker' && last.name !== 'definition')) {
      this.#waiting = addAttributeList(this.#waiting ?? node('marker'), list)
      return true
    }
    addAttributeList(last, list)
    return cursor.peek(BLOCK_ATTRIBUTES) ? true : node('marker', 'attributes')
  }

  #paragraph(): Node | true {
    const { at, text: all } = this.#cursor
    const text = stripEnd(this.#until(this.#definitions.options.isGithub ? GITHUB_PARAGRAPH_END : PARAGRAPH_END))
    // What looked like the start of another block was none.
    const open = isElement(this.#last, 'p') ? this.#last.children[0] : undefined
    if (!open) return withSource('p', strip(text))
    open.text += (all.endsWith('  \n', at) ? '  \n' : '\n') + text
    return true
  }
}

function heading(level: number, written: string, closingMarks: RegExp): Node | undefined {
  const [, rest = '', id] = /^(.*?)(?:[\t ]\{#([\p{L}_:][\p{L}\p{M}\p{N}_:.-]*)\})?$/su.exec(stripEnd(written)) ?? []
  const text = stripEnd(stripEnd(rest).replace(closingMarks, ''))
  if (!text) return undefined
  const made = withSource(`h${level}`, text)
  if (id) made.attributes.set('id', id)
  return made
}
