import type { MarkedExtension, Token, Tokenizer, Tokens } from 'marked'
import { messageOf, SiteError } from '../base/errors.ts'
import { lazyPackage } from '../base/lazy.ts'
import type { Conversion, Dialect, Syntax } from './dialect.ts'
import { decodeEntities } from './entities.ts'
import { languageOf } from './fences.ts'
import { type Formula, formulaAt, nextFormula, replaceFormulas } from './formulas.ts'
import { piecesOf } from './html-prose.ts'
import { inlineTextOf } from './markdown-limits.ts'
import { placeOf } from './source-lines.ts'

const katex = lazyPackage<typeof import('katex').default>('katex')
const chemistry = lazyPackage('katex/contrib/mhchem')

type MathChoices = NonNullable<Dialect['math']>

/** Keeps Markdown out of TeX. With `site.math()` the TeX is then set; without, it is left for a script. */
export const formulas: Syntax<'dialect'> = {
  isIn: (source, { math }) => /\$\$|\\[[(]|\\begin\{/.test(source) || (math?.dollars === true && source.includes('$')),
  extension: ({ dialect: { math } }) => ({
    tokenizer: {
      // This is tried just before a paragraph is, and would itself take a formula's line of `=` for an underline.
      lheading(text) {
        return paragraphAroundFormulas(this, text, math) as Tokens.Heading | false
      },
    },
    hooks: {
      emStrongMask(masked) {
        const text = inlineTextOf(this.options.tokenizer?.lexer)
        if (text?.length !== masked.length) return masked
        let result = ''
        for (let it = nextFormula(text, math, 0); it; it = nextFormula(text, math, it.end))
          result += `${masked.slice(result.length, it.start)}[${'a'.repeat(it.raw.length - 2)}]`
        return result + masked.slice(result.length)
      },
    },
    extensions: [
      {
        name: 'formula',
        level: 'inline',
        start: (text) => text.indexOf('$'),
        tokenizer(text) {
          const formula = this.lexer.state.inRawBlock ? undefined : formulaAt(text, math)
          if (formula) return math ? { ...formula, type: 'formula' } : asWritten(formula.raw)
          // Otherwise the second of two stray dollars would open a formula.
          return text.startsWith('$$') ? asWritten(/^\$+/.exec(text)?.[0] ?? '') : undefined
        },
      },
    ],
  }),
}

function asWritten(raw: string): Token {
  const text = raw
    .replace(/&(?!(?:lt|gt|amp);)/g, '&amp;')
    .replaceAll('<', '&lt;')
    .replaceAll('>', '&gt;')
  return { type: 'escape', raw, text, escaped: true }
}

/** A formula's lines may start with `-`, `+` or `>`, or be empty. Then its paragraph reaches further than marked sees. */
function paragraphAroundFormulas({ rules, lexer }: Tokenizer, text: string, math: Dialect['math']): Token | false {
  const endFrom = (at: number): number => {
    const rest = `a${text.slice(at)}`
    const lines = rules.block.paragraph.exec(rest)?.[0] ?? 'a'
    const starts = (lexer.options.extensions?.startBlock ?? []).map((start) => start.call({ lexer }, lines) ?? -1)
    return at + Math.min(lines.length, ...starts.filter((start) => start > 0)) - 1
  }
  let end = endFrom(0)
  let formula = nextFormula(text, math, 0, end)
  if (!formula || formula.start >= (rules.block.lheading.exec(text)?.[0].length ?? end)) return false
  let spansLines = false
  for (; formula; formula = nextFormula(text, math, formula.end, end)) {
    spansLines ||= formula.raw.includes('\n')
    if (formula.end > end) end = endFrom(formula.end)
  }
  if (!spansLines) return false
  const raw = text.slice(0, end)
  return { type: lexer.state.top ? 'paragraph' : 'text', raw, text: raw.trim(), tokens: lexer.inline(raw.trim()) }
}

/** Sets the formulas that were found, those in blocks of HTML, and `math` fences. */
export const setFormulas: Syntax = {
  isIn: (source, dialect) => dialect.math !== undefined && (formulas.isIn(source, dialect) || /math/i.test(source)),
  extension({ source, dialect }: Conversion): MarkedExtension {
    const math = dialect.math as MathChoices
    const set = setterFor(source, math)
    const setInHtml = (formula: Formula): string => set({ ...formula, tex: decodeEntities(formula.tex) })
    return {
      extensions: [{ name: 'formula', renderer: (token) => set(token as Tokens.Generic & Formula) }],
      renderer: {
        code: ({ text, lang = '', raw }) =>
          languageOf(lang) === 'math' && `<p>${set({ raw: raw.trim(), tex: text, isDisplay: true }, 1)}</p>\n`,
      },
      walkTokens(token) {
        if (token.type === 'image') {
          token.tokens = token.tokens?.map((it) => (it.type === 'formula' ? asWritten(it.raw) : it))
        } else if (token.type === 'html' && token.block) {
          token.text = piecesOf(token.text)
            .map(({ kind, html }) => (kind === 'text' ? replaceFormulas(html, math, setInHtml) : html))
            .join('')
        }
      },
    }
  },
}

function setterFor(source: string, math: MathChoices): (formula: Formula, linesBefore?: number) => string {
  // KaTeX writes what `\gdef` defines into these, so each text has its own.
  const macros = { ...math.macros }
  if (/\\(?:ce|pu)\b/.test(source + Object.values(macros))) chemistry()
  return ({ raw, tex, isDisplay }, linesBefore = 0) => {
    try {
      return katex().renderToString(tex, { displayMode: isDisplay, macros, strict: 'ignore' })
    } catch (error) {
      const { rawMessage = messageOf(error), position = 0 } = error as { rawMessage?: string; position?: number }
      const opening = linesBefore ? '' : raw.slice(0, Math.max(0, raw.indexOf(tex)))
      const below = linesBefore + (opening + tex.slice(0, position).trimEnd()).split('\n').length - 1
      const isOnNextLine = /\n\s*$/.test(tex.slice(0, position)) && position < tex.length
      throw new SiteError([
        {
          ...placeOf(source, raw, below + Number(isOnNextLine)),
          message: `This formula cannot be set. ${rawMessage.replace(/\.?$/, '.')}`,
          remedy:
            raw[0] === '$'
              ? 'Correct the TeX, or define the command in the macros of site.math. For a plain dollar, write \\$.'
              : 'Correct the TeX, or define the command in the macros of site.math.',
        },
      ])
    }
  }
}
