// At each place in a paragraph marked tries every kind of token, and beforehand it makes a masked copy for emphasis.
// Most paragraphs are prose with some links and code, so this goes from mark to mark, and calls the one tokenizer that
// fits. A test holds its tokens equal to marked's, on real posts and on random text.
import type { Lexer, MarkedOptions, Token, Tokenizer } from 'marked'

/** Where something other than text may be. An `_` within a word is not, nor is the `@` of `@name`. */
const MARK = /[`[<\\*~]|_(?:(?<![a-zA-Z\d]_)|(?![a-zA-Z\d]))|@(?<=[\w.+-]@)|&#| {2}\n|:\/\/|www\./g
/** Emphasis of plain words, which nothing around it can make mean something else. */
const EMPHASIS = /(?<![^\s(])(\*\*?|__?)([a-zA-Z\d](?:[a-zA-Z\d ,.'/\n-]*[a-zA-Z\d])?)\1(?![^\s.,:;?)])/y

/** Whether no extension has a say in how a paragraph is split. */
export function isStandardInline(
  { gfm, pedantic, breaks, extensions, hooks }: MarkedOptions,
  tokenizer: Tokenizer,
): boolean {
  const isExtended =
    extensions?.inline !== undefined ||
    extensions?.startInline !== undefined ||
    Object.hasOwn(hooks ?? {}, 'emStrongMask') ||
    Object.values(tokenizer).some((it) => typeof it === 'function')
  return gfm === true && !pedantic && !breaks && !isExtended
}

/** The tokens of a paragraph, or nothing if it takes marked's whole lexer to tell. That may leave the state changed. */
export function quickInline(lexer: Lexer, tokenizer: Tokenizer, text: string): Token[] | undefined {
  const tokens: Token[] = []
  let taken = 0
  const takeText = (end: number): void => {
    const raw = text.slice(taken, end)
    if (raw) tokens.push({ type: 'text', raw, text: raw, escaped: false })
  }
  for (MARK.lastIndex = 0; MARK.test(text); ) {
    const after = MARK.lastIndex
    const mark = text[after - 1]
    const at = mark === '[' && after - 2 >= taken && text[after - 2] === '!' ? after - 2 : after - 1
    let token: Token | undefined
    if (mark === '`') token = tokenizer.codespan(text.slice(at))
    else if (mark === '[')
      token = tokenizer.link(text.slice(at)) ?? tokenizer.reflink(text.slice(at), lexer.tokens.links)
    else if (mark === '*' || mark === '_') token = emphasisAt(lexer, text, at)
    if (!token || token.type === 'text' || lexer.state.inRawBlock) return undefined
    takeText(at)
    tokens.push(token)
    taken = at + token.raw.length
    MARK.lastIndex = taken
  }
  takeText(text.length)
  return tokens
}

function emphasisAt(lexer: Lexer, text: string, at: number): Token | undefined {
  EMPHASIS.lastIndex = at
  const [raw, marks, words] = (EMPHASIS.exec(text) ?? []) as string[]
  if (!raw || !marks || !words) return undefined
  return { type: marks.length === 1 ? 'em' : 'strong', raw, text: words, tokens: lexer.inlineTokens(words) }
}
