import type { MarkedExtension } from 'marked'
import { fault, type Problem } from '../base/errors.ts'
import { digest } from '../base/hash.ts'
import { suggest } from '../base/suggest.ts'
import type { Tracker } from '../tracking/tracker.ts'
import { type CodeBlock, type Highlighted, highlight, languageNames } from './highlight.ts'
import { MORE } from './html-outline.ts'
import { Converter, type CoreFormat } from './markdown.ts'
import type { MarkupCache } from './markup-cache.ts'

/** A text to convert. It is loaded only if no conversion of it is cached. */
export interface Body {
  format: CoreFormat
  digest: string
  /** The post that it is of, if any. */
  file?: string
  source(): string
}

export interface MarkupContext {
  tracker: Tracker
  cache: MarkupCache
  smart: boolean
  /** A digest of the code and the config that extensions are made from. */
  setupKey(): string
  warn(warning: Problem): void
}

/** The site's Markdown: its options and extensions, and the cache of what they gave. */
export class Markup {
  readonly cache: MarkupCache
  readonly smart: boolean
  readonly #unknownLanguages = new Set<string>()
  readonly #context: MarkupContext
  readonly #extensions: MarkedExtension[] = []
  #converter: Converter | undefined
  /** Stands for all that the extensions depend on. Nothing if one is not pure, and then no Markdown is cached. */
  extensionsKey: string | undefined = ''

  constructor(context: MarkupContext) {
    this.#context = context
    this.cache = context.cache
    this.smart = context.smart
  }

  get hasExtensions(): boolean {
    return this.#extensions.length > 0
  }

  get isPure(): boolean {
    return this.extensionsKey !== undefined
  }

  use(extension: MarkedExtension, isPure: boolean): void {
    this.#extensions.push(extension)
    this.#converter = undefined
    this.extensionsKey = isPure && this.isPure ? `${this.#context.setupKey()}${this.#extensions.length}` : undefined
  }

  /** A digest of everything that a body's HTML depends on, if that is known. */
  keyOf({ digest, format }: Body): string | undefined {
    const extensions = format === 'markdown' ? this.extensionsKey : ''
    return extensions === undefined ? undefined : `${digest}${format[0]}${Number(this.smart)}${extensions}`
  }

  html(body: Body): string {
    const key = this.keyOf(body)
    const cached = key === undefined ? undefined : this.cache.get(key)
    if (cached !== undefined) return cached

    const source = body.source()
    const readsBefore = this.#context.tracker.readCount
    this.#converter ??= new Converter({ smart: this.smart, extensions: this.#extensions, highlight: this.#highlight })
    const converted = this.#converter.convert(source, body.format)
    if (key !== undefined && this.#context.tracker.readCount !== readsBefore) {
      throw fault(
        'A Markdown extension that is marked as pure reads the site.',
        'Remove { pure: true } from its call of site.markdown.',
      )
    }
    this.accept(body, converted.html, converted.unknownLanguages)
    return converted.html
  }

  /** Takes a conversion, made here or on another thread. */
  accept(body: Body, html: string | Buffer, unknownLanguages: string[]): void {
    for (const language of unknownLanguages) this.#warnOfLanguage(language, body.file)
    const key = this.keyOf(body)
    if (key !== undefined) this.cache.set(key, html)
  }

  #warnOfLanguage(language: string, file: string | undefined): void {
    if (this.#unknownLanguages.has(language)) return
    this.#unknownLanguages.add(language)
    this.#context.warn({
      file,
      code: 'unknown-language',
      message: `There is no highlighting for "${language}", so such code was left plain.`,
      remedy: suggest(
        language,
        language.length > 4 ? languageNames() : [],
        'To leave it plain with no warning, call it "text".',
      ),
    })
  }

  /** With extensions a body may be converted often, so its code blocks are cached on their own. */
  readonly #highlight = (block: CodeBlock): Highlighted => {
    if (!this.hasExtensions) return highlight(block)
    const key = digest(JSON.stringify([block.code, block.info, block.inline]))
    const html = this.cache.get(key)
    if (html !== undefined) return { html }
    const highlighted = highlight(block)
    this.cache.set(key, highlighted.html)
    return highlighted
  }
}

export function bodyOf(source: string, format: CoreFormat): Body {
  return { format, digest: digest(source), source: () => source }
}

/** A site's own excerpt separator is turned into the usual one before a body is converted. */
export function separatedSource(source: string, separator: string | undefined): string {
  return separator ? source.replace(separator, MORE) : source
}

export function separatedDigest(bodyDigest: string, separator: string | undefined): string {
  return separator ? bodyDigest + digest(separator) : bodyDigest
}
