import type { Lexer, MarkedOptions, Token, TokensList } from 'marked'
import { fault, positionAt } from '../base/errors.ts'
import { lazyPackage, once } from '../base/lazy.ts'
import { quickInline } from './quick-inline.ts'

export const marked = lazyPackage<typeof import('marked')>('marked')

const DEEPEST = 100
/** Each level reads all that it holds again, so a very large text may not nest as deeply as a small one. */
const MOST_NESTED_TEXT = 32 * 1024 * 1024
const MOST_OPEN_MARKS = 1000
const MOST_NOTES = 10_000

const TOO_DEEP = `This Markdown is nested beyond the limit of ${DEEPEST} levels`
const TOO_LARGE = 'This Markdown is nested beyond the limit for its size (32 MB, counting each level)'
const TOO_LONG = 'This paragraph is beyond the limit of about 8 MB'
const TOO_OPEN = 'This paragraph is beyond the limit of 1,000 open brackets, comments or emphasis marks'

const MARKS = /\\.|(?<!`)(`+)[^`]+\1|<!--|-->|[[\]]|\*+|_+|~+/g
const PAIRED: Record<string, [kind: string, step: number]> = {
  '[': ['[', 1],
  ']': ['[', -1],
  '<!--': ['<', 1],
  '-->': ['<', -1],
}

/** A mark of emphasis opens towards its weightier side: a word before punctuation, and that before a space. */
const weightOf = (character = ' '): number => (/\s/.test(character) ? 0 : /[\p{P}\p{S}]/u.test(character) ? 1 : 2)

/** Marked searches the rest of a paragraph for the partner of each open mark, which is quadratic when there are many. */
function hasTooManyOpenMarks(text: string): boolean {
  const open: Record<string, number> = {}
  for (const { 0: mark, index } of text.matchAll(MARKS)) {
    if (/^[\\`]/.test(mark)) continue
    const lean = weightOf(text[index + mark.length]) - weightOf(text[index - 1])
    const [kind, step] = PAIRED[mark] ?? [mark.charAt(0), Math.sign(lean) * mark.length]
    open[kind] = Math.max(0, (open[kind] ?? 0) + step)
    if (open[kind] > MOST_OPEN_MARKS) return true
  }
  return false
}

/** The limits are kept by the lexer itself, which knows what is code and costs an ordinary post only a counter. */
const limitedLexer = once(
  () =>
    class extends marked().Lexer {
      source = ''
      isQuick = false
      /** What is being read, which marked's hook for masks is not told. */
      inlineText = ''
      #depth = 0
      #nestedText = 0
      /** The paragraph at hand, once the blocks are all read. */
      #paragraph: string | undefined

      override lex(text: string): TokensList {
        try {
          return super.lex(text)
        } catch (error) {
          // Regular expressions have a stack too, which one line of many megabytes fills.
          if (error instanceof RangeError && text.length > 1024 * 1024) this.#refuse(TOO_LONG)
          throw error
        }
      }

      override blockTokens(text: string, tokens?: Token[], clipped?: boolean): TokensList {
        this.#enter(text)
        const result = super.blockTokens(text, tokens, clipped)
        this.#leave(text)
        return result as TokensList
      }

      override inlineTokens(text: string, tokens: Token[] = []): Token[] {
        if (this.#depth === 0) {
          this.#paragraph = text
          const html = this.isQuick ? quickInline(text, this.tokens.links) : undefined
          if (html !== undefined) {
            tokens.push({ type: 'html', raw: text, text: html })
            return tokens
          }
          if (text.length > MOST_OPEN_MARKS && hasTooManyOpenMarks(text)) this.#refuse(TOO_OPEN)
        }
        this.#enter(text)
        this.inlineText = text
        super.inlineTokens(text, tokens)
        this.#leave(text)
        return tokens
      }

      #enter(text: string): void {
        if (this.#depth > DEEPEST) this.#refuse(TOO_DEEP)
        if (this.#depth++ > 0) this.#nestedText += text.length
        if (this.#nestedText > MOST_NESTED_TEXT) this.#refuse(TOO_LARGE)
      }

      #leave(text: string): void {
        if (--this.#depth > 0) this.#nestedText -= text.length
      }

      #refuse(cause: string): never {
        const offset =
          this.#paragraph === undefined
            ? this.tokens.reduce((sum, token) => sum + token.raw.length, 0)
            : this.source.indexOf(this.#paragraph.slice(0, 200).split('\n', 1)[0] ?? '')
        throw fault(`${cause}.`, 'Flatten or split it, or put it in a code block.', {
          line: positionAt(this.source, offset).line,
        })
      }
    },
)

/** The options that marked makes for each text are a new shape to V8 each time, which slows every use of them. */
export const steady = (options?: MarkedOptions): MarkedOptions => Object.assign(marked().getDefaults(), options)

/**
 * A lexer for one text, which stops with a fault where marked's own would hang or overflow the stack. A quick one gives
 * an ordinary paragraph's HTML in place of its tokens.
 */
export function lexerFor(source: string, options?: MarkedOptions, isQuick = false): Lexer {
  return Object.assign(new (limitedLexer())(steady(options)), { source, isQuick })
}

export const inlineTextOf = (lexer: Lexer | undefined): string | undefined =>
  lexer instanceof limitedLexer() ? lexer.inlineText : undefined

export function refuseTooManyNotes(source: string): void {
  const excess = [...source.matchAll(/^\[\^[^\]\n]+\]:/gm)][MOST_NOTES]
  if (excess) {
    throw fault('This Markdown is beyond the limit of 10,000 footnotes.', 'Split it into several posts.', {
      line: positionAt(source, excess.index).line,
    })
  }
}
