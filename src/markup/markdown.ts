import type { Marked, MarkedExtension, Token } from 'marked'
import type { Fence } from '../api/index.ts'
import { fault, type Problem } from '../base/errors.ts'
import { unobserved } from '../base/observer.ts'
import { suggest } from '../base/suggest.ts'
import { cjk } from './cjk.ts'
import { components } from './components/syntax.ts'
import { tabbedDefinitions } from './definitions.ts'
import type { Conversion, Dialect, Syntax } from './dialect.ts'
import { diagram, languageOf, ownFence, withCaption } from './fences.ts'
import { footnotes } from './footnotes.ts'
import { headings } from './headings.ts'
import { type CodeBlock, colourerOf, highlight } from './highlight.ts'
import { expandHighlightTags, highlightTags } from './highlight-tag.ts'
import { refuseDeepHtml } from './html-outline.ts'
import { VERBATIM } from './html-prose.ts'
import { lexerFor, marked, steady } from './markdown-limits.ts'
import { formulas, setFormulas } from './math.ts'
import { nestedEmphasis } from './nested-emphasis.ts'
import { quickBlocks } from './quick-blocks.ts'
import { warnOfLostCells, warnOfSlips } from './slips.ts'
import { escapedPunctuation, smarten } from './smart.ts'
import { loneTildes } from './tilde.ts'
import { IN_ENGLISH } from './wording.ts'

export { marked }

/** Where two read the same text, the later one is asked first. The site's own extensions follow them all. */
const SYNTAXES: Syntax[] = [
  // One to a line.
  cjk,
  nestedEmphasis,
  loneTildes,
  tabbedDefinitions,
  escapedPunctuation,
  formulas,
  setFormulas,
  footnotes,
  components,
  highlightTags,
]

/** The two formats that need no engine. */
export type CoreFormat = 'markdown' | 'html'

export interface Converted {
  html: string
  /** They have no file, and their lines count from the start of the source. */
  warnings: Problem[]
}

/** What only the main thread can have, since it is made of functions. */
export interface Additions {
  extensions?: readonly MarkedExtension[]
  /** By language. */
  ownFences?: ReadonlyMap<string, Fence>
  highlight?: typeof highlight
}

interface Parser {
  marked: Marked
  /** The text at hand. */
  conversion: Conversion
}

/** Turns Markdown, or HTML with `<highlight>`, into HTML. The main thread and the workers each have one. */
export class Converter {
  readonly #dialect: Dialect
  readonly #extensions: readonly MarkedExtension[]
  readonly #fences: ReadonlyMap<string, Fence>
  readonly #highlight: typeof highlight
  /** For texts that need no syntax, as most do. It is taken out while in use, since an extension may convert too. */
  #usual: Parser | undefined

  constructor({ extensions = [], ownFences = new Map(), highlight: own = highlight, ...dialect }: Dialect & Additions) {
    this.#dialect = dialect
    this.#extensions = extensions
    this.#fences = ownFences
    this.#highlight = own
  }

  convert(source: string, format: CoreFormat, wording = IN_ENGLISH): Converted {
    const warnings: Problem[] = []
    const conversion: Conversion = {
      source,
      dialect: this.#dialect,
      wording,
      warn: (warning) => void warnings.push(warning),
      highlight: (captioned) =>
        withCaption(captioned, (block) => {
          const { html, unknownLanguage } = this.#highlight(block, this.#dialect)
          if (unknownLanguage) warnings.push(warningOfLanguage(unknownLanguage, this.#dialect))
          return html
        }),
    }
    const html = unobserved(() =>
      format === 'html' ? expandHighlightTags(source, conversion.highlight) : this.#parse(conversion),
    )
    refuseDeepHtml(source, html)
    if (format === 'html') return { html, warnings }
    warnOfSlips(conversion, html)
    return { html: this.#dialect.smart ? smarten(html, wording.quotes) : html, warnings }
  }

  #parse(conversion: Conversion): string {
    const syntaxes = SYNTAXES.filter((syntax) => syntax.isIn(conversion.source, conversion.dialect))
    const parser = (syntaxes.length ? undefined : this.#usual) ?? this.#parserFor(conversion, syntaxes)
    if (syntaxes.length === 0) this.#usual = undefined
    parser.conversion = conversion
    const html = parser.marked.parse(conversion.source)
    if (syntaxes.length === 0) this.#usual = parser
    if (typeof html === 'string') return html
    html.catch(() => {})
    throw fault('A Markdown extension is asynchronous.', 'Fetch what it needs in routes.ts first, and remove "async".')
  }

  #parserFor(conversion: Conversion, syntaxes: Syntax[]): Parser {
    // The site's extensions may look at any token, and the shortcuts leave most of them out.
    const isQuick = this.#extensions.length === 0
    const lex = (text: string, options?: object) => lexerFor(text, options, isQuick).lex(text)
    const print = (tokens: Token[], options?: object) => marked().Parser.parse(tokens, steady(options))
    const core: MarkedExtension = {
      hooks: {
        provideLexer: (isBlock) => (isBlock ? lex : marked().Lexer.lexInline),
        provideParser: (isBlock) => (isBlock ? print : marked().Parser.parseInline),
      },
      renderer: {
        code: ({ text, lang }) => this.#fence({ code: text, info: lang ?? '', inline: false }, parser.conversion),
        table(token) {
          warnOfLostCells(parser.conversion, token)
          return false
        },
      },
    }
    const extensions = [
      core,
      headings(),
      isQuick ? quickBlocks : {},
      ...syntaxes.map((syntax) => syntax.extension(conversion)),
      ...this.#extensions,
    ]
    const parser: Parser = { conversion, marked: new (marked().Marked)(...extensions) }
    return parser
  }

  #fence(block: CodeBlock, { highlight, dialect }: Conversion): string {
    const language = languageOf(block.info)
    const fence = this.#fences.get(language)
    if (fence) return dialect.smart ? VERBATIM.join(ownFence(fence, block)) : ownFence(fence, block)
    if (dialect.fences?.includes(language)) throw new Error('Only the main thread has the function for this fence.')
    return language === 'mermaid' ? withCaption(block, ({ code }) => diagram(code)) : highlight(block)
  }
}

function warningOfLanguage(language: string, dialect: Dialect): Problem {
  return {
    code: 'unknown-language',
    message: `There is no highlighting for "${language}", so such code was left plain.`,
    remedy: suggest(
      language,
      language.length > 4 ? colourerOf(dialect).languageNames() : [],
      language === 'math'
        ? 'To set it as a formula, call site.math() in routes.ts.'
        : 'To leave it plain with no warning, call it "text".',
    ),
  }
}
