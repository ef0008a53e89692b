import type { Lexer, MarkedExtension, Token, Tokens } from 'marked'
import type { Syntax } from '../dialect.ts'
import { marked } from '../markdown-limits.ts'
import { enclose, PLACEHOLDER, RESERVED, START, withCalls } from './calls.ts'
import { ComponentOutline } from './outline.ts'
import { mayHaveTags } from './tags.ts'

const ALONE = new RegExp(`^ {0,3}(?=<!--)${PLACEHOLDER}[ \\t]*(?:\\n|$)`)
const AT_START = new RegExp(`^${PLACEHOLDER}`)
const EACH = new RegExp(PLACEHOLDER, 'g')

interface CallToken extends Tokens.Generic {
  index: number
  label: Token[]
  tokens: Token[]
  hasBlocks: boolean
}

/**
 * Marks where components are called, and converts what they enclose as part of the same text, so that footnotes, link
 * definitions and the ids of headings are shared. It knows nothing of which components exist.
 */
export const components: Syntax = {
  isIn: (source) => mayHaveTags(source) || source.search(RESERVED) >= 0,
  extension,
}

function extension(): MarkedExtension {
  let outline: ComponentOutline

  function tokenOf(lexer: Lexer, [raw, number]: RegExpExecArray, isInParagraph = false): CallToken | undefined {
    const index = Number(number)
    const content = outline.contents[index]
    if (!content) return undefined
    const { label, body, hasBlocks } = content
    const inline = (text: string): Token[] => (isInParagraph ? lexer.inlineTokens(text) : lexer.inline(text))
    const token: CallToken = { type: 'component', raw, index, label: inline(label), tokens: [], hasBlocks }
    // In a list item, marked would make bare text of the paragraphs.
    const { top } = lexer.state
    lexer.state.top = true
    token.tokens = hasBlocks ? lexer.blockTokens(body, []) : inline(body)
    lexer.state.top = top
    return token
  }

  /** Marked does not look into a block of HTML, so it is cut where the calls are. */
  function cutHtml(lexer: Lexer, raw: string): Tokens.Generic {
    const html = (text: string): Token => ({ type: 'html', block: true, raw: text, text })
    const tokens: Token[] = []
    let copied = 0
    for (const match of raw.matchAll(EACH)) {
      const token = outline.contents[Number(match[1])]?.body ? tokenOf(lexer, match) : undefined
      if (!token) continue
      tokens.push(html(raw.slice(copied, match.index)), token)
      copied = match.index + token.raw.length
    }
    return { type: 'htmlWithComponents', raw, tokens: [...tokens, html(raw.slice(copied))] }
  }

  return {
    hooks: {
      preprocess(source) {
        outline = new ComponentOutline(source, true)
        return outline.text
      },
      postprocess: (html) => withCalls(html, outline.calls, outline.unclosed),
    },
    extensions: [
      {
        name: 'htmlWithComponents',
        level: 'block',
        tokenizer(text) {
          const alone = ALONE.exec(text)
          if (alone) return tokenOf(this.lexer, alone)
          const html = marked().Lexer.rules.block.gfm.html.exec(text)?.[0]
          return html?.includes(START) ? cutHtml(this.lexer, html) : undefined
        },
        renderer({ tokens = [] }) {
          return this.parser.parse(tokens)
        },
      },
      {
        name: 'component',
        level: 'inline',
        childTokens: ['label', 'tokens'],
        start: (text) => text.search(EACH),
        tokenizer(text) {
          const match = AT_START.exec(text)
          return match ? tokenOf(this.lexer, match, true) : undefined
        },
        renderer(token) {
          const { index, label, tokens, hasBlocks } = token as CallToken
          const body = hasBlocks ? this.parser.parse(tokens) : this.parser.parseInline(tokens)
          return enclose(index, this.parser.parseInline(label), body)
        },
      },
    ],
  }
}

/** The same marks for a body in HTML, where there is nothing to convert and only Hugo's spelling is known. */
export function markHtml(html: string): string {
  if (!/\{\{[<%]/.test(html)) return html
  const { text, calls, contents, unclosed } = new ComponentOutline(html, false)
  const mark = (part: string): string =>
    part.replace(EACH, (_, index) => enclose(Number(index), '', mark(contents[Number(index)]?.body ?? '')))
  return withCalls(mark(text), calls, unclosed)
}
