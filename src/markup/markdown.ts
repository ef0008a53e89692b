import type { Marked, MarkedExtension, TokensList } from 'marked'
import { fault } from '../base/errors.ts'
import { lazyPackage, remember } from '../base/lazy.ts'
import { unobserved } from '../base/observer.ts'
import { type CodeBlock, type Highlighted, highlight } from './highlight.ts'
import { expandHighlightTags, highlightTagExtension } from './highlight-tag.ts'
import { refuseDeepHtml, textOf } from './html-outline.ts'
import { lexerFor, marked, refuseTooManyNotes } from './markdown-limits.ts'
import { smarten } from './smart.ts'

export { marked }

const footnotes = lazyPackage<() => MarkedExtension>('marked-footnote')
const slugger = lazyPackage<typeof import('github-slugger')>('github-slugger')
const entities = lazyPackage<typeof import('entities/decode')>('entities/decode')

/** The two formats that need no engine. */
export type CoreFormat = 'markdown' | 'html'

export interface Converted {
  html: string
  unknownLanguages: string[]
}

export interface ConverterOptions {
  smart: boolean
  extensions?: readonly MarkedExtension[]
  highlight?: (block: CodeBlock) => Highlighted
}

/** Turns Markdown, or HTML with `<highlight>`, into HTML. The main thread and the workers each have one. */
export class Converter {
  readonly #options: ConverterOptions
  readonly #parsers = new Map<string, Marked>()
  #unknownLanguages = new Set<string>()
  #headingIds: import('github-slugger').default | undefined

  constructor(options: ConverterOptions) {
    this.#options = options
  }

  convert(source: string, format: CoreFormat): Converted {
    this.#unknownLanguages = new Set()
    this.#headingIds = undefined
    const html = unobserved(() =>
      format === 'html' ? expandHighlightTags(source, this.#highlight) : this.#parse(source),
    )
    refuseDeepHtml(source, html)
    return {
      html: this.#options.smart && format === 'markdown' ? smarten(html) : html,
      unknownLanguages: [...this.#unknownLanguages],
    }
  }

  #parse(source: string): string {
    // An extension slows every token down, so each is used only for a text that has its mark.
    const hasNotes = source.includes('[^')
    if (hasNotes) refuseTooManyNotes(source)
    const hasTags = source.includes('</highlight>')
    const key = `${hasNotes} ${hasTags}`
    const parser = remember(this.#parsers, key, () => this.#parser(hasNotes, hasTags))
    // Taken out while in use: the footnote extension keeps state, which an error or a nested call would corrupt.
    this.#parsers.delete(key)
    const html = parser.parse(source)
    if (typeof html !== 'string') {
      html.catch(() => {})
      throw fault(
        'A Markdown extension is asynchronous.',
        'Fetch what it needs in routes.ts first, and remove "async".',
      )
    }
    if (!hasNotes) this.#parsers.set(key, parser)
    return html
  }

  #parser(hasNotes: boolean, hasTags: boolean): Marked {
    const headingId = (html: string): string => this.#headingId(html)
    const isStandard = !this.#options.extensions?.length
    const lex = (source: string, options?: object): TokensList => lexerFor(source, options, isStandard).lex(source)
    const core: MarkedExtension = {
      hooks: { provideLexer: (isBlock) => (isBlock ? lex : marked().Lexer.lexInline) },
      renderer: {
        code: ({ text, lang }) => this.#highlight({ code: text, info: lang ?? '', inline: false }),
        heading({ tokens, depth }) {
          const html = this.parser.parseInline(tokens)
          return `<h${depth} id="${headingId(html)}">${html}</h${depth}>\n`
        },
      },
    }
    return new (marked().Marked)(
      core,
      ...(hasNotes ? [footnotes()()] : []),
      ...(hasTags ? [highlightTagExtension(this.#highlight)] : []),
      ...(this.#options.extensions ?? []),
    )
  }

  #headingId(html: string): string {
    const text = html.includes('<') ? textOf(html) : html.includes('&') ? entities().decodeHTML(html) : html
    this.#headingIds ??= new (slugger().default)()
    return this.#headingIds.slug(slugger().slug(text) ? text : 'section')
  }

  readonly #highlight = (block: CodeBlock): string => {
    const { html, unknownLanguage } = (this.#options.highlight ?? highlight)(block)
    if (unknownLanguage) this.#unknownLanguages.add(unknownLanguage)
    return html
  }
}
