import type { MarkedExtension } from 'marked'
import { fault, type Problem } from '../base/errors.ts'
import { unobserved } from '../base/observer.ts'
import { suggest } from '../base/suggest.ts'
import type { Conversion, Dialect, Syntax } from './dialect.ts'
import { footnotes } from './footnotes.ts'
import { headings } from './headings.ts'
import { type CodeBlock, type Highlighted, highlight, languageNames } from './highlight.ts'
import { expandHighlightTags, highlightTags } from './highlight-tag.ts'
import { refuseDeepHtml } from './html-outline.ts'
import { lexerFor, marked } from './markdown-limits.ts'
import { smarten } from './smart.ts'

export { marked }

/** Where two read the same text, the later one is asked first. The site's own extensions follow them all. */
const SYNTAXES: Syntax[] = [
  // One to a line.
  footnotes,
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
  highlight?: (block: CodeBlock) => Highlighted
}

/** Turns Markdown, or HTML with `<highlight>`, into HTML. The main thread and the workers each have one. */
export class Converter {
  readonly #dialect: Dialect
  readonly #extensions: readonly MarkedExtension[]
  readonly #highlight: (block: CodeBlock) => Highlighted

  constructor({ extensions = [], highlight: own = highlight, ...dialect }: Dialect & Additions) {
    this.#dialect = dialect
    this.#extensions = extensions
    this.#highlight = own
  }

  convert(source: string, format: CoreFormat): Converted {
    const warnings: Problem[] = []
    const conversion: Conversion = {
      source,
      dialect: this.#dialect,
      warn: (warning) => void warnings.push(warning),
      highlight: (block) => {
        const { html, unknownLanguage } = this.#highlight(block)
        if (unknownLanguage) warnings.push(warningOfLanguage(unknownLanguage))
        return html
      },
    }
    const html = unobserved(() =>
      format === 'html' ? expandHighlightTags(source, conversion.highlight) : this.#parse(conversion),
    )
    refuseDeepHtml(source, html)
    return { html: this.#dialect.smart && format === 'markdown' ? smarten(html) : html, warnings }
  }

  #parse(conversion: Conversion): string {
    const { source, dialect } = conversion
    const isStandard = this.#extensions.length === 0
    const lex = (text: string, options?: object) => lexerFor(text, options, isStandard).lex(text)
    const html = new (marked().Marked)(
      {
        hooks: { provideLexer: (isBlock) => (isBlock ? lex : marked().Lexer.lexInline) },
        renderer: { code: ({ text, lang }) => conversion.highlight({ code: text, info: lang ?? '', inline: false }) },
      },
      headings(),
      ...SYNTAXES.filter((syntax) => syntax.isIn(source, dialect)).map((syntax) => syntax.extension(conversion)),
      ...this.#extensions,
    ).parse(source)
    if (typeof html === 'string') return html
    html.catch(() => {})
    throw fault('A Markdown extension is asynchronous.', 'Fetch what it needs in routes.ts first, and remove "async".')
  }
}

function warningOfLanguage(language: string): Problem {
  return {
    code: 'unknown-language',
    message: `There is no highlighting for "${language}", so such code was left plain.`,
    remedy: suggest(
      language,
      language.length > 4 ? languageNames() : [],
      'To leave it plain with no warning, call it "text".',
    ),
  }
}
