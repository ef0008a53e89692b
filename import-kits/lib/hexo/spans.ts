// What Hexo's renderers and their plugins read within a line, as extensions of marked's.
import { escapeHtml } from 'plainsite'
import { emojiFrom, span, type Token } from '../spans.ts'

/** There may be spaces in an address. */
export const spacedLinks = span('spacedLink', /!?\[/, (source, inner) => {
  const [raw, bang, label, address] = /^(!?)\[([^\]\n]*)\]\(([^\s()<"']+ [^()<"'\n]+)\)/.exec(source) ?? []
  const [inBrackets] = raw ? inner(`${bang}[${label}](<${address?.trim()}>)`) : []
  return raw && inBrackets ? { ...inBrackets, raw } : undefined
})

const BOLD = {
  marked: /^\*\*(?!\*)(.+?)\*\*(?!\*)/,
  // Another may follow at once. One that opens with more emphasis is left to the usual rules.
  pandoc: /^\*\*(?![\s*_])(.+?)\*\*(?!\*(?!\*))/,
}

/** Bold text ends at the next `**`, whatever stands beside that, and one tilde strikes out nothing. */
export const looseEmphasis = (renderer: keyof typeof BOLD): object =>
  span('looseEmphasis', /[*~]/, (source, inner) => {
    const [raw, text] = BOLD[renderer].exec(source) ?? []
    if (raw && text) return { type: 'strong', raw, text, tokens: inner(text) }
    return /^~(?!~)/.test(source) ? { type: 'text', raw: '~', text: '~' } : undefined
  })

const FORMULA = /^\$(?!\s)((?:\\[\s\S]|[^\\$`])+)(?<!\s)\$(?!\d)/

/** As pandoc does, keeps Markdown out of `$x$` and gives it the brackets that MathJax looks for. */
export const dollarFormulas = {
  ...span('dollarFormula', /\$/, (source, inner) => {
    const [raw, tex] = FORMULA.exec(source) ?? []
    if (!raw) return undefined
    const text = `\\(${tex}\\)`
    // With `site.math()`, it is read as one token of that recipe's.
    const [typeset, more] = inner(text)
    return typeset && !more && typeset.type !== 'escape' ? { ...typeset, raw } : { type: 'dollarFormula', raw, text }
  }),
  renderer: ({ text }: Token): string => escapeHtml(text),
}

/** For `site.markdown`. */
export const emoji = (names: Record<string, string>): object => ({ extensions: [emojiFrom(names)] })
