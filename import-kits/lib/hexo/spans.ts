// What Hexo's renderers and their plugins read within a line, as extensions of marked's.
import { escapeHtml } from 'plainsite'

export type Token = { type: string; raw: string; text: string; lang?: string; tokens?: Token[]; escaped?: boolean }
export type Renderer = { parser: { parseInline(tokens: Token[]): string } }
type Tokenizer = { lexer: { inlineTokens(text: string): Token[]; state: { inRawBlock: boolean } } }
type Read = (source: string, inner: (text: string) => Token[]) => Token | undefined

/** `opening` is where plain text must end for the span to be tried. */
const span = (name: string, opening: RegExp, read: Read) => ({
  name,
  level: 'inline',
  start: (source: string) => opening.exec(source)?.index,
  tokenizer(this: Tokenizer, source: string): Token | undefined {
    return this.lexer.state.inRawBlock ? undefined : read(source, (text) => this.lexer.inlineTokens(text))
  },
})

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

const MARKS: Record<string, [RegExp, RegExp]> = {
  sub: [/~/, /^~([^\s~`]+)~(?!~)/],
  sup: [/\^/, /^\^([^\s^`]+)\^/],
  ins: [/\+\+/, /^\+\+([^\s+`](?:[^`\n]*?[^\s+`])??)\+\+/],
  mark: [/==/, /^==([^\s=`](?:[^`\n]*?[^\s=`])??)==/],
}

/** `H~2~O`, `x^2^`, `++new++` and `==marked==`, each by the name of its element. */
export const marks = (elements: string[]): object[] =>
  Object.entries(MARKS)
    .filter(([element]) => elements.includes(element))
    .map(([element, [opening, whole]]) => ({
      ...span(element, opening, (source, inner) => {
        const [raw, text] = whole.exec(source) ?? []
        return raw && text ? { type: element, raw, text, tokens: inner(text) } : undefined
      }),
      renderer(this: Renderer, { tokens = [] }: Token): string {
        return `<${element}>${this.parser.parseInline(tokens)}</${element}>`
      },
    }))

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

/** For `site.markdown`: `:smile:` and the other names become what they stand for. */
export const emoji = (names: Record<string, string>): object => ({
  extensions: [
    span('emoji', /:[\w+-]+:/, (source) => {
      const [raw = '', name = ''] = /^:([\w+-]+):/.exec(source) ?? []
      return Object.hasOwn(names, name) ? { type: 'text', raw, text: names[name] as string } : undefined
    }),
  ],
})
