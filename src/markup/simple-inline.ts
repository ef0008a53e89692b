import type { Token } from 'marked'

const MARK = /[\\<[\]`*~_@&:]/g
const CODE = /`([^`\s](?:[^`\n]*[^`\s])?)`(?!`)/y
const EMPHASIS = /(?<![^ \n])(\*\*?)([a-z\d](?:[a-z\d ,'-]*[a-z\d])?)\1(?![^ \n.,;:?])/iy
const LINK = /(?<!!)\[([a-z\d][a-z\d ,'\n-]*)\]\(([\w/#?=%.:+-]+)\)/iy

const textToken = (text: string): Token => ({ type: 'text', raw: text, text, escaped: false })

function tokenAt(source: string, at: number): Token | undefined {
  const mark = source[at]
  const pattern = mark === '`' ? CODE : mark === '*' ? EMPHASIS : mark === '[' ? LINK : undefined
  if (!pattern) return undefined
  pattern.lastIndex = at
  const match = pattern.exec(source)
  if (!match) return undefined
  const { 0: raw, 1: first = '', 2: second = '' } = match
  if (pattern === CODE) return { type: 'codespan', raw, text: first }
  if (pattern === LINK) return { type: 'link', raw, href: second, title: null, text: first, tokens: [textToken(first)] }
  return { type: first === '*' ? 'em' : 'strong', raw, text: second, tokens: [textToken(second)] }
}

/**
 * The tokens of a paragraph that has only words, and code spans, emphasis and links of the plainest kind. Most do, and
 * marked takes five times as long over them. It gets every other one, and a property test holds the two equal.
 */
export function simpleInlineTokens(source: string): Token[] | undefined {
  if (source.includes('  \n')) return undefined
  const tokens: Token[] = []
  let start = 0
  MARK.lastIndex = 0
  while (true) {
    const at = MARK.test(source) ? MARK.lastIndex - 1 : source.length
    // A colon that ends a word starts no address.
    if (source[at] === ':' && /^\s?$/.test(source.charAt(at + 1))) continue
    const text = source.slice(start, at)
    if (text.includes('www.')) return undefined
    if (text) tokens.push(textToken(text))
    if (at === source.length) return tokens

    const token = tokenAt(source, at)
    if (!token) return undefined
    tokens.push(token)
    start = at + token.raw.length
    MARK.lastIndex = start
  }
}
