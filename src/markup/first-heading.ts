import type { Links } from 'marked'
import { cjk } from './cjk.ts'
import { withoutAttributes } from './headings.ts'
import { textOf } from './html-outline.ts'
import { lexerFor, marked } from './markdown-limits.ts'
import { formulas } from './math.ts'
import { loneTildes } from './tilde.ts'

export interface FirstHeading {
  text: string
  start: number
  end: number
}

/** A title is looked for in this much of a body. */
const SEARCHED = 20_000
/** With no link in it, nothing further down can change this heading. */
const OPENING_HEADING = /^\n*# [^\n[]*\n\n?/

/** Whether a body opens with a heading of the first level. This needs no parser. */
export function opensWithHeading(body: string): boolean {
  return /^\s*(?:# |<h1\b|[^\n]+\n=+[ \t]*\n)/i.test(body.slice(0, 500))
}

export function firstHeading(body: string, format: string): FirstHeading | undefined {
  const start = body.slice(0, SEARCHED)
  if (format === 'markdown') return inMarkdown(OPENING_HEADING.exec(start)?.[0] ?? start)
  const match = (format === 'textile' ? /^h[1-6]\S*\. (.+)/m : /<h[1-6]\b[^<>]*>([\s\S]*?)<\/h[1-6]>/i).exec(start)
  return match ? { text: textOf(match[1] ?? ''), start: match.index, end: match.index + match[0].length } : undefined
}

/** A title is plain text, so its formulas stay as they are written. */
function titleOf(source: string, links: Links): string {
  const conversion = { source, dialect: { smart: false } }
  const syntaxes = [cjk, loneTildes, formulas].filter((syntax) => syntax.isIn(source, conversion.dialect))
  const options = new (marked().Marked)(...syntaxes.map((syntax) => syntax.extension(conversion))).defaults
  const lexer = lexerFor(source, options)
  lexer.tokens.links = links
  return textOf(marked().Parser.parseInline(lexer.inlineTokens(source), options))
}

function inMarkdown(body: string): FirstHeading | undefined {
  if (!/^ {0,3}(#|=|-|<h1)/im.test(body)) return undefined
  const lexer = lexerFor(body)
  let offset = 0
  for (const token of lexer.blockTokens(body, lexer.tokens)) {
    const start = Math.max(offset, body.indexOf(token.raw, offset))
    offset = start + token.raw.length
    if (token.type === 'heading') {
      return { text: titleOf(withoutAttributes(token.text), lexer.tokens.links), start, end: offset }
    }
    const tagged = token.type === 'html' && /^<h1\b/i.test(token.raw) ? firstHeading(token.raw, 'html') : undefined
    if (tagged) return { text: tagged.text, start, end: start + tagged.end }
  }
  return undefined
}
