import { addAttributeList, copyAttributes, LIST_BODY, readExtension } from './attributes.ts'
import { BLOCK, CLOSING_TAG, COMMENT, readOpeningTag, usualContent } from './html.ts'
import { readQuote, readSymbol } from './punctuation.ts'
import { Cursor, type Definitions, element, here, linkKey, type Node, node, strip } from './tree.ts'

/** Where a span may start or end. */
const NOTABLE = /[*_`<[\]$&\\]|!\[|[^\\]?["']|\{:|--|\.\.\.| ?>>| {2}\n|~~/g
const ESCAPED = /\\([\\.*_+`<>()[\]{}#!:|"'$=~-])/y
const AUTOLINK = /<((?:mailto|https?|ftps?):.+?|([\p{L}\p{N}_.-]+@[\p{L}\p{N}_.-]+))>/uy
const ATTRIBUTES = here(/\{:(?![:/])/, LIST_BODY, /\}/)

type Span = Node | string | undefined

export const readSpans = (text: string, definitions: Definitions): Node[] =>
  new SpanReader(text, definitions).read().children

function append({ children }: Node, span: Node | string, isRaw = false): void {
  const last = children.at(-1)
  if (typeof span !== 'string') children.push(span)
  else if (last?.kind === 'text' && last.name !== 'symbol') last.text += span
  else if (span) children.push(node('text', isRaw ? 'raw' : '', span))
}

class SpanReader {
  readonly #cursor: Cursor
  readonly #definitions: Definitions
  /** The elements that are being filled. */
  readonly #open: Node[] = []
  /** Marks that nothing closes. Looking again for each way of reaching one would take exponential time. */
  readonly #unclosed = new Set<string>()

  constructor(text: string, definitions: Definitions) {
    this.#cursor = new Cursor(text)
    this.#definitions = definitions
  }

  read(into = element('')): Node {
    this.#fill(into, () => false)
    return into
  }

  /** Says whether the end was found. In a raw element only HTML is read. */
  #fill(into: Node, isEnd: () => boolean, isRaw = false): boolean {
    const cursor = this.#cursor
    const add = (span: Node | string) => append(into, span, isRaw)
    this.#open.push(into)
    for (;;) {
      add(cursor.upTo(cursor.peek(isRaw ? /</g : NOTABLE)?.index))
      if (cursor.isDone || isEnd()) break
      add((isRaw ? this.#html(true) : this.#span(into)) ?? cursor.upTo(cursor.at + 1))
    }
    this.#open.pop()
    return !cursor.isDone
  }

  /** Like `#fill`, but goes back if there is no end. */
  #tryToFill(into: Node, isEnd: () => boolean): boolean {
    const start = this.#cursor.at
    const key = `${start} ${into.name} ${['a', 'em', 'strong'].map((it) => this.#isIn(it))}`
    if (!this.#unclosed.has(key) && this.#fill(into, isEnd)) return true
    this.#unclosed.add(key)
    this.#cursor.at = start
    return false
  }

  #isIn(name: string): boolean {
    return this.#open.some((it) => it.kind === 'element' && it.name === name)
  }

  #span(parent: Node): Span {
    const cursor = this.#cursor
    const { options } = this.#definitions
    const found =
      this.#emphasis() ?? this.#code() ?? this.#autolink() ?? this.#html(false) ?? this.#note() ?? this.#link()
    if (found !== undefined) return found
    const [before = '', symbol = readSymbol(cursor)] = readQuote(cursor, options.quotes) ?? []
    append(parent, before)
    if (symbol) return node('text', 'symbol', symbol)
    const tex = cursor.take(/\$\$([\s\S]*?)\$\$/y)?.[1]
    if (tex !== undefined) return node('math', '', strip(tex))
    const entity = cursor.take(/&(?:\w+|#\d+|#x[\da-f]+);/iy)?.[0]
    if (entity) return node('text', 'symbol', entity)
    if (!options.hardWrap && cursor.take(options.isGithub ? /(?: {2}|\\\\?)(?=\n)/y : /(?: {2}|\\\\)(?=\n)/y))
      return element('br')
    const struck = options.isGithub ? cursor.take(/~~((?![\s~])[\s\S]*?[^\s~])~~/y)?.[1] : undefined
    if (struck) return element('del', readSpans(struck, this.#definitions))
    return cursor.take(ESCAPED)?.[1] ?? readExtension(cursor, this.#definitions) ?? this.#attributes(parent)
  }

  #attributes({ children }: Node): Span {
    const last = children.at(-1)
    const list = last && last.kind !== 'text' ? this.#cursor.take(ATTRIBUTES)?.[1] : undefined
    if (!last || !list) return undefined
    addAttributeList(last, list)
    return ''
  }

  #emphasis(): Span {
    const cursor = this.#cursor
    const isInWord = cursor.peek(/(?<=\p{L}-?)_/uy)
    const [marks] = cursor.take(/\*\*?|__?/y) ?? []
    if (!marks) return undefined
    if (isInWord || cursor.peek(/[ \t\n]/y) || this.#isIn(marks[1] ? 'strong' : 'em')) return marks
    const whole = this.#emphasised(marks)
    if (whole || !marks[1] || this.#open.at(-1)?.name === 'em') return whole ?? marks
    // The first of two marks may open an emphasis that starts with the second.
    cursor.at--
    const single = this.#emphasised(marks[1])
    if (!single) cursor.at++
    return single ?? marks
  }

  #emphasised(marks: string): Node | undefined {
    const cursor = this.#cursor
    const made = element(marks[1] ? 'strong' : 'em')
    const isAt = (text: string) => cursor.text.startsWith(text, cursor.at)
    const isEnd = () =>
      isAt(marks) &&
      made.children.length > 0 &&
      !cursor.peek(/(?<=[ \t\n])/y) &&
      (marks.length === 2 || !isAt(marks.repeat(2)) || isAt(marks.repeat(3))) &&
      !(marks[0] === '_' && /[\p{L}\p{N}]/u.test(cursor.text.charAt(cursor.at + marks.length)))
    if (!this.#tryToFill(made, isEnd)) return undefined
    cursor.at += marks.length
    return made
  }

  #code(): Span {
    const cursor = this.#cursor
    const standsAlone = cursor.peek(/(?<![^ \t\n])`[ \t\n]/y)
    const [ticks] = cursor.take(/`+/y) ?? []
    const end = ticks && !standsAlone ? cursor.text.indexOf(ticks, cursor.at) : -1
    if (!ticks || end < 0) return ticks
    const code = cursor.upTo(end)
    cursor.at += ticks.length
    return node('code', '', ticks[1] ? code.replace(/^ | $/g, '') : code)
  }

  #autolink(): Span {
    const [, url, address] = this.#cursor.take(AUTOLINK) ?? []
    if (!url) return undefined
    const link = element('a', [node('text', '', url.replace(/^mailto:/, ''))])
    link.attributes.set('href', address ? `mailto:${url}` : url)
    return link
  }

  #html(isInRaw: boolean): Span {
    const cursor = this.#cursor
    const start = cursor.at
    const comment = cursor.take(COMMENT)
    if (comment) return node('verbatim', '', comment[0])
    const opening = readOpeningTag(cursor)
    if (!opening) return cursor.take(CLOSING_TAG)?.[0]
    const { tag, isEmpty, content } = opening
    if (BLOCK.has(tag.name)) return cursor.text.slice(start, cursor.at)
    const isUsuallyRaw = isInRaw || usualContent(tag.name) === 'raw' || !this.#definitions.options.parseSpanHtml
    const isEnd = () => cursor.peek(CLOSING_TAG)?.[1]?.toLowerCase() === tag.name.toLowerCase()
    if (!isEmpty && this.#fill(tag, isEnd, content ? content === 'raw' : isUsuallyRaw)) cursor.take(CLOSING_TAG)
    return tag
  }

  #note(): Span {
    const [written, name = ''] = this.#cursor.take(/\[\^(\w[\w-]*)\]/y) ?? []
    return this.#definitions.notes.has(name) ? node('note', name) : written
  }

  #link(): Span {
    const cursor = this.#cursor
    const [opening] = cursor.take(/!?\[(?=[^^])/y) ?? []
    const isImage = opening === '!['
    if (!opening || (!isImage && (this.#isIn('a') || this.#isIn('img')))) return opening
    const start = cursor.at
    const link = element(isImage ? 'img' : 'a')
    let depth = 1
    const isEnd = () => {
      depth += cursor.peek(/\]/y) ? -1 : cursor.peek(/!?\[/y) ? 1 : 0
      return (
        cursor.peek(/\]/y) !== null &&
        depth === link.children.filter((it) => it.kind === 'element' && it.name === 'img').length
      )
    }
    if (!this.#tryToFill(link, isEnd)) return opening
    const label = cursor.text.slice(start, cursor.at++).replace(new RegExp(ESCAPED, 'g'), '$1')
    const reference = cursor.take(/[ \t\n]*\[([^\]]*)\]/y)
    const isInline = !reference && cursor.peek(/\(/y)
    const target = isInline ? readTarget(cursor) : this.#definitions.links.get(linkKey(reference?.[1] || label))
    if (!target) {
      cursor.at = start
      return opening
    }
    if (target.marker) copyAttributes(target.marker, link)
    link.attributes.set(isImage ? 'src' : 'href', target.url)
    if (isImage) link.attributes.set('alt', label)
    if (target.title) link.attributes.set('title', target.title)
    return isImage ? { ...link, children: [] } : link
  }
}

/** Reads `(url "title")`. The URL may hold spaces, and brackets in pairs. */
function readTarget(cursor: Cursor): { url: string; title?: string; marker?: Node } | undefined {
  const start = cursor.at + 1
  let url = cursor.take(/\(<(.*?)>/y)?.[1]
  if (url !== undefined && cursor.take(/\)/y)) return { url }
  for (let depth = 0; url === undefined; ) {
    const [mark] = cursor.take(/[()]|[ \t\n](?=["'])/g) ?? []
    if (!mark) return undefined
    if (mark === '(') depth++
    else if (mark !== ')' || --depth === 0) url = strip(cursor.text.slice(start, cursor.at - 1))
    if (url !== undefined && mark === ')') return { url }
  }
  const title = cursor.take(/\s*(["'])([\s\S]+?)\1\s*\)/y)?.[2]
  return title === undefined ? undefined : { url, title }
}
