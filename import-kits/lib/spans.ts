// What other generators read within a line, as extensions of marked's.
import { escapeHtml } from 'plainsite'

export type Token = { type: string; raw: string; text: string; lang?: string; tokens?: Token[]; escaped?: boolean }
export type Renderer = { parser: { parseInline(tokens: Token[]): string } }
type Tokenizer = { lexer: { inlineTokens(text: string): Token[]; state: { inRawBlock: boolean } } }
type Read = (source: string, inner: (text: string) => Token[]) => Token | undefined

/** `opening` is where plain text must end for the span to be tried. */
export const span = (name: string, opening: RegExp, read: Read) => ({
  name,
  level: 'inline',
  start: (source: string) => opening.exec(source)?.index,
  tokenizer(this: Tokenizer, source: string): Token | undefined {
    return this.lexer.state.inRawBlock ? undefined : read(source, (text) => this.lexer.inlineTokens(text))
  },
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

/** `:smile:` and the other names become what they stand for. */
export const emojiFrom = (names: Record<string, string>): object =>
  span('emoji', /:[\w+-]+:/, (source) => {
    const [raw = '', name = ''] = /^:([\w+-]+):/.exec(source) ?? []
    return Object.hasOwn(names, name) ? { type: 'text', raw, text: names[name] as string } : undefined
  })

/** What lies between such delimiters stays as it is typed, for a script. */
export function passthrough(delimiters: string[][]): object {
  const exactly = (text = ''): string => text.replace(/[^\w\s]/g, '\\$&')
  const pairs = delimiters.toSorted(([a = ''], [b = '']) => b.length - a.length)
  const openings = new RegExp(pairs.map(([opening]) => exactly(opening)).join('|'))
  const whole = new RegExp(`^(?:${pairs.map(([opening, end]) => `${exactly(opening)}[^]+?${exactly(end)}`).join('|')})`)
  return {
    ...span('passthrough', openings, (source) => {
      const [raw] = whole.exec(source) ?? []
      return raw ? { type: 'passthrough', raw, text: raw } : undefined
    }),
    renderer: ({ raw }: Token): string => escapeHtml(raw),
  }
}

/**
 * plainsite hands on a formula as one long escape. To other generators it was prose, so that authors wrote `\\\\` for
 * `\\` and `\_` for `_`, and its primes and dots were curled. MathJax reads those as it does the plain ones.
 */
export function formulaAsProse({ type, raw, text }: Token, curls: boolean): string | false {
  if (type !== 'escape' || raw.length <= 2) return false
  const tex = text.replace(/\\([!-/:-@[-`{-~])/g, '$1')
  return curls ? tex.replaceAll("'", '’').replaceAll('...', '…') : tex
}
