import type { MarkedExtension } from 'marked'
import type { Syntax } from './dialect.ts'
import type { CodeBlock } from './highlight.ts'

const OPENING = /^<highlight((?:[ \t][^<>\n]{0,200})?)>/
const CLOSING = '</highlight>'
const MOST_OPENINGS_WITHIN = 16
/** How far into a paragraph a block is looked for. */
const SEARCHED = 10_000

/** An element is given up after several more have opened, so that unclosed ones cannot each search the whole text. */
function closingIn(text: string): number {
  let openings = 0
  for (const { 0: tag, index } of text.matchAll(/<highlight\b|<\/highlight>/g)) {
    if (tag === CLOSING) return index
    if (openings++ > MOST_OPENINGS_WITHIN) break
  }
  return -1
}

/** The `<highlight>` element at the start of a text. Its content is literal, so `<` needs no escaping. */
export function readHighlightTag(text: string): (CodeBlock & { raw: string }) | undefined {
  const opening = OPENING.exec(text)
  const end = opening ? closingIn(text) : -1
  if (!opening || end < 0) return undefined
  const content = text.slice(opening[0].length, end)
  const inline = !content.includes('\n')
  const code = inline ? content : content.replace(/^[ \t]*\n/, '').replace(/\n[ \t]*$/, '')
  return { raw: text.slice(0, end + CLOSING.length), info: opening[1] ?? '', code, inline }
}

/** Replaces the `<highlight>` elements in HTML, other than those in comments, scripts and code. */
export function expandHighlightTags(html: string, render: (block: CodeBlock) => string): string {
  const lastClosing = html.lastIndexOf(CLOSING)
  const next = /<!--[\s\S]*?(?:-->|$)|<(pre|code|script|style|textarea)\b[\s\S]*?(?:<\/\1>|$)|<highlight\b/gi
  let result = ''
  let copied = 0
  for (
    let match = lastClosing < 0 ? null : next.exec(html);
    match && match.index < lastClosing;
    match = next.exec(html)
  ) {
    const block = match[0] === '<highlight' ? readHighlightTag(html.slice(match.index)) : undefined
    if (!block) continue
    result += html.slice(copied, match.index) + render(block)
    copied = match.index + block.raw.length
    next.lastIndex = copied
  }
  return result + html.slice(copied)
}

export const highlightTags: Syntax = {
  isIn: (source) => source.includes(CLOSING),
  extension: ({ highlight }) => highlightTagExtension(highlight),
}

function highlightTagExtension(render: (block: CodeBlock) => string): MarkedExtension {
  const renderer = (token: unknown): string => render(token as CodeBlock)
  return {
    extensions: [
      {
        name: 'highlightBlock',
        level: 'block',
        // A block may follow a line of text directly. Only the paragraph at hand is searched, to keep the cost linear.
        start(rest) {
          const text = rest.slice(0, SEARCHED)
          const end = text.indexOf('\n\n')
          const paragraph = end < 0 ? text : text.slice(0, end + 1)
          if (!paragraph.includes('<highlight')) return undefined
          const at = paragraph.search(/(?<=\n) {0,3}<highlight\b(?![^\n]*<\/highlight>)/)
          return at < 0 ? undefined : at
        },
        tokenizer(text) {
          const indent = /^ {0,3}(?=<highlight\b)/.exec(text)?.[0]
          const block = indent === undefined ? undefined : readHighlightTag(text.slice(indent.length))
          return block && !block.inline ? { ...block, type: 'highlightBlock', raw: indent + block.raw } : undefined
        },
        renderer,
      },
      {
        name: 'highlightSpan',
        level: 'inline',
        tokenizer(text) {
          const block = readHighlightTag(text)
          return block && { ...block, type: 'highlightSpan' }
        },
        renderer,
      },
    ],
    renderer: { html: ({ text }) => (text.includes(CLOSING) ? expandHighlightTags(text, render) : false) },
  }
}
