import type { Token } from 'marked'
import { fault } from '../../base/errors.ts'
import { lexerFor } from '../markdown-limits.ts'
import { type Call, idOf, PLACEHOLDER, placeholder, RESERVED, splitCallsAsText } from './calls.ts'
import { type Closing, contentBetween, endOfAlert, pairTags } from './pairs.ts'
import { containersAt, findTags, lineEnd, lineStart, type Tag, unescapeTags } from './tags.ts'

const DEEPEST = 50

/** A call's own texts, with placeholders for the calls in them. */
export interface Content {
  label: string
  body: string
  /** Whether the body is paragraphs, and not words within one. */
  hasBlocks: boolean
}

/** A tag with all that it encloses. */
interface Span {
  tag: Tag
  closing?: Closing
  end: number
  line: number
}

/**
 * Takes the components out of a text before it is converted, leaving placeholders. Each one's content is then converted
 * on its own, so what is opened in it cannot run on past its end.
 */
export class ComponentOutline {
  readonly text: string
  readonly calls: Call[] = []
  readonly contents: Content[] = []
  readonly unclosed: Call[] = []
  readonly #asText: Set<string>
  readonly #isMarkdown: boolean

  constructor(whole: string, isMarkdown: boolean) {
    const [source, asText] = splitCallsAsText(whole)
    this.#asText = asText
    this.#isMarkdown = isMarkdown
    this.text = this.#takeOut(source.replace(RESERVED, '\ufffd').replace(/\r\n?/g, '\n'), 1, 0)
  }

  #takeOut(text: string, firstLine: number, depth: number): string {
    if (depth > DEEPEST) {
      throw fault(`Components are nested beyond the limit of ${DEEPEST} levels.`, 'Flatten them.', { line: firstLine })
    }
    const spans = this.#outermost(text, firstLine)
    const inCode = this.#isMarkdown ? inIndentedCode(text, spans) : new Set()
    const outlined = replaceSpans(text, spans, (span) => {
      const { tag, closing, end, line } = span
      const { name, spelling, role, args, attributes } = tag
      const call: Call = { name, spelling, role, args, attributes, line, isBlock: isBlock(text, span) }
      if (inCode.has(span)) return text.slice(tag.start, end)
      if (!closing && (spelling === 'colons' || role === 'close' || role === 'broken')) {
        this.unclosed.push(call)
        return text.slice(tag.start, end)
      }
      const index = this.calls.push(call) - 1
      const between = closing ? contentBetween(text, tag, closing) : ''
      if (closing) call.rawBody = unescapeTags(between).replace(/^[ \t]*\n|\n[ \t]*$/g, '')
      const hasBlocks = spelling !== 'braces' || /^[ \t]*\n|\n[ \t]*(\n|$)/.test(between)
      const bodyLine = line + countLines(text, tag.start, tag.end)
      this.contents[index] = {
        label: this.#takeOut(tag.label ?? '', line, depth + 1),
        body: this.#takeOut(hasBlocks ? between.replace(/^[ \t]+/, '') : between, bodyLine, depth + 1),
        hasBlocks,
      }
      return standIn(index, call.isBlock)
    })
    return unescapeTags(outlined)
  }

  #outermost(text: string, firstLine: number): Span[] {
    const tags = text ? findTags(text, this.#isMarkdown) : []
    const closings = pairTags(tags)
    const skipped = new Set<Tag | undefined>()
    const spans: Span[] = []
    let line = firstLine
    let counted = 0
    for (const tag of tags) {
      if (tag.start < (spans.at(-1)?.end ?? 0) || skipped.has(tag)) continue
      line += countLines(text, counted, tag.start)
      counted = tag.start
      if (!tag.name || this.#asText.has(idOf({ name: tag.name, line }))) {
        skipped.add(closings.get(tag))
        continue
      }
      const closing = tag.spelling === 'alert' ? endOfAlert(text, tag) : closings.get(tag)
      spans.push({ tag, closing, end: (closing ?? tag).end, line })
    }
    return spans
  }
}

/** As a comment, a placeholder ends the paragraph, list or table before it. */
const standIn = (index: number, isBlock: boolean): string =>
  isBlock ? `<!--${placeholder(index)}-->` : placeholder(index)

function countLines(text: string, start: number, end: number): number {
  return text.slice(start, end).split('\n').length - 1
}

function isBlock(text: string, { tag, closing, end }: Span): boolean {
  if (tag.spelling !== 'braces') return true
  if (!closing || !text.slice(tag.end, closing.start).includes('\n')) return false
  const startsLine = lineStart(text, tag.start) + containersAt(text, tag.start).length === tag.start
  return startsLine && !text.slice(end, lineEnd(text, end)).trim()
}

function replaceSpans(text: string, spans: Span[], replace: (span: Span, index: number) => string): string {
  let copied = 0
  const pieces = spans.map((span, index) => {
    const before = text.slice(copied, span.tag.start)
    copied = span.end
    return before + replace(span, index)
  })
  return pieces.join('') + text.slice(copied)
}

/** Whether an indented line is code depends on the lists around it, so marked is asked. */
function inIndentedCode(text: string, spans: Span[]): Set<Span | undefined> {
  if (!spans.some(({ tag }) => / {4}|\t/.test(containersAt(text, tag.start)))) return new Set()
  // A footnote indents its further paragraphs as a list item does.
  const outlined = replaceSpans(text, spans, (span, index) => standIn(index, isBlock(text, span))).replace(
    /^\[\^[^\]\n]+\]:[ \t]*/gm,
    '-   ',
  )
  const codeIn = (tokens: Token[] = []): string[] =>
    tokens.flatMap((token) =>
      token.type === 'code'
        ? token.raw
        : codeIn('items' in token ? token.items : 'tokens' in token ? token.tokens : []),
    )
  const code = codeIn(lexerFor(outlined).blockTokens(outlined, [])).join('')
  return new Set(Array.from(code.matchAll(new RegExp(PLACEHOLDER, 'g')), ([, index]) => spans[Number(index)]))
}
