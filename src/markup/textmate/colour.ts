import { type Colourer, type Style, spanOf } from '../theme.ts'
import { grammarIndex, textmate, withTokeniser } from './grammars.ts'

/** A longer line is left plain. The usual limit is on time, which would make the output depend on the machine's load. */
const LONGEST_LINE = 2000
const ITALIC = 1
const BOLD = 2

function colourLines(code: string, language: string): string[] {
  const { INITIAL, EncodedTokenMetadata } = textmate()
  return withTokeniser(language, ({ grammar, colours }) => {
    const styleOf = (metadata: number): Style => {
      const font = EncodedTokenMetadata.getFontStyle(metadata)
      const colour = colours[EncodedTokenMetadata.getForeground(metadata)]
      return { colour, isItalic: (font & ITALIC) > 0, isBold: (font & BOLD) > 0 }
    }
    let state = INITIAL
    return code.split(/\r?\n/).map((line) => {
      if (line === '' || line.length >= LONGEST_LINE) return spanOf(line, {})
      const { tokens, ruleStack } = grammar.tokenizeLine2(line, state)
      state = ruleStack
      let html = ''
      for (let at = 0; at < tokens.length; at += 2)
        html += spanOf(line.slice(tokens[at], tokens[at + 2]), styleOf(tokens[at + 1] ?? 0))
      return html
    })
  })
}

/** Shiki's grammars, with the colours that shiki gives. */
export const shiki: Colourer = {
  languageNames: () => Object.keys(grammarIndex().languages),
  colourLines(code, name) {
    const { languages } = grammarIndex()
    return Object.hasOwn(languages, name) ? colourLines(code, languages[name] as string) : undefined
  },
}
