import type { MarkedExtension } from 'marked'
import type { Fence } from '../api/index.ts'
import { fault, type Problem } from '../base/errors.ts'
import { digest } from '../base/hash.ts'
import { remember } from '../base/lazy.ts'
import { spellOut } from '../tracking/spelling.ts'
import type { Tracker } from '../tracking/tracker.ts'
import type { Dialect } from './dialect.ts'
import { type CodeBlock, type Highlighted, highlight } from './highlight.ts'
import { MORE } from './html-outline.ts'
import { type Converted, Converter, type CoreFormat } from './markdown.ts'
import type { MarkupCache } from './markup-cache.ts'
import type { Wording } from './wording.ts'

/** A text to convert. It is loaded only if no conversion of it is cached. */
export interface Body {
  format: CoreFormat
  digest: string
  /** The post that it is of, if any. */
  file?: string
  /** The code of its language, if that may not be the page's. */
  language?: string
  source(): string
  /** The line of that file on which it starts. */
  firstLine?(): number
}

export interface MarkupContext {
  tracker: Tracker
  cache: MarkupCache
  dialect: Dialect
  /** A digest of the code and the config that extensions are made from. */
  setupKey(): string
  /** For a language, or for that of the page at hand. Nothing if it is worded as English is. */
  wordingOf(language?: string): Wording | undefined
  onDialect?(dialect: Dialect): void
  warn(warning: Problem): void
}

/** The site's Markdown: its options and extensions, and the cache of what they gave. */
export class Markup {
  readonly cache: MarkupCache
  #dialect: Dialect
  #dialectKey: string
  readonly #unknownLanguages = new Set<string>()
  readonly #context: MarkupContext
  readonly #extensions: MarkedExtension[] = []
  readonly #fences = new Map<string, Fence>()
  readonly #wordingKeys = new Map<Wording, string>()
  #converter: Converter | undefined
  /** Stands for all that the extensions depend on. Nothing if one is not pure, and then no Markdown is cached. */
  extensionsKey: string | undefined = ''

  constructor(context: MarkupContext) {
    this.#context = context
    this.cache = context.cache
    this.#dialect = context.dialect
    this.#dialectKey = keyOfDialect(context.dialect)
  }

  get dialect(): Dialect {
    return this.#dialect
  }

  choose(choices: Partial<Dialect>): void {
    this.#dialect = { ...this.#dialect, ...choices }
    this.#dialectKey = keyOfDialect(this.#dialect)
    this.#converter = undefined
    this.#context.onDialect?.(this.#dialect)
  }

  /** Whether the site's code has a part in every conversion, or none can be cached. Then other threads are no help. */
  get hasExtensions(): boolean {
    return this.#extensions.length > 0 || !this.isPure
  }

  get isPure(): boolean {
    return this.extensionsKey !== undefined
  }

  use(extension: MarkedExtension, isPure: boolean): void {
    this.#extensions.push(extension)
    this.#dependOnCode(isPure, extension)
  }

  useFence(language: string, fence: Fence, isPure: boolean, inputs: unknown): void {
    if (typeof language !== 'string' || !/^[^\s,{}:=]+$/.test(language) || typeof fence !== 'function')
      throw fault('site.fence needs one language and a function.', "Write: site.fence('abc', ({ code }) => html)")
    this.#fences.set(language.toLowerCase(), fence)
    this.choose({ fences: [...this.#fences.keys()] })
    this.#dependOnCode(isPure, [fence, inputs])
  }

  #dependOnCode(isPure: boolean, inputs: unknown): void {
    this.#converter = undefined
    const key = (): string => digest(JSON.stringify([this.extensionsKey, this.#context.setupKey(), spellOut(inputs)]))
    this.extensionsKey = isPure && this.isPure ? key() : undefined
  }

  /** A digest of everything that a body's HTML depends on, if that is known. */
  keyOf({ digest, format, language }: Body): string | undefined {
    const extensions = format === 'markdown' ? this.extensionsKey : ''
    const wording = this.#context.wordingOf(language)
    const words = wording ? remember(this.#wordingKeys, wording, keyOfDialect) : ''
    return extensions === undefined ? undefined : `${digest}${format[0]}${this.#dialectKey}${words}${extensions}`
  }

  html(body: Body): string {
    const key = this.keyOf(body)
    const cached = key === undefined ? undefined : this.cache.get(key)
    const { html, warnings } = cached === undefined ? this.#convert(body, key) : unpack(cached)
    if (warnings.length) this.#report(body, warnings)
    return html
  }

  /** Only fills the cache. Warnings wait for the page that shows the body, so their order is the same with any threads. */
  prepare(body: Body): void {
    const key = this.keyOf(body)
    if (key !== undefined && !this.cache.has(key)) this.#convert(body, key)
  }

  /** Nothing if a body is worded as English is. */
  wordingOf({ language }: Body): Wording | undefined {
    return this.#context.wordingOf(language)
  }

  /** Takes a packed conversion that was made on another thread, which may not have known of the body's wording yet. */
  accept(body: Body, packed: Buffer, isWorded: boolean): void {
    const key = this.keyOf(body)
    const isMisworded = !isWorded && this.wordingOf(body) && (this.#dialect.smart || packed.includes('data-footnotes'))
    if (key !== undefined && !isMisworded) this.cache.set(key, packed)
  }

  #convert(body: Body, key: string | undefined): Converted {
    const source = body.source()
    const readsBefore = this.#context.tracker.readCount
    this.#converter ??= new Converter({
      ...this.#dialect,
      extensions: this.#extensions,
      ownFences: this.#fences,
      highlight: this.#highlight,
    })
    const converted = this.#converter.convert(source, body.format, this.wordingOf(body))
    if (key === undefined) return converted
    if (this.#context.tracker.readCount !== readsBefore) {
      throw fault(
        'A Markdown extension that is marked as pure reads the site.',
        'Remove { pure: true } from its call of site.markdown or site.fence.',
      )
    }
    this.cache.set(key, pack(converted))
    return converted
  }

  #report({ file, firstLine }: Body, warnings: Problem[]): void {
    const linesBefore = (firstLine?.() ?? 1) - 1
    for (const { line, excerpt, ...warning } of warnings) {
      if (this.#unknownLanguages.has(warning.message)) continue
      if (warning.code === 'unknown-language') this.#unknownLanguages.add(warning.message)
      this.#context.warn({ ...warning, file, ...(file && line && { line: line + linesBefore, excerpt }) })
    }
  }

  /** With the site's code in it a body may be converted often, so its code blocks are cached on their own. */
  readonly #highlight = (block: CodeBlock, dialect: Dialect): Highlighted => {
    if (this.extensionsKey === '') return highlight(block, dialect)
    const key = digest(JSON.stringify([block.code, block.info, block.inline, !!dialect.highlightJsFolder]))
    const html = this.cache.get(key)
    if (html !== undefined) return { html }
    const highlighted = highlight(block, dialect)
    // The cache would not keep the warning, and such a block is plain anyway.
    if (!highlighted.unknownLanguage) this.cache.set(key, highlighted.html)
    return highlighted
  }
}

/** A library's version is an input of every cache. Its folder is not, so that a site can be moved. */
export const keyOfDialect = (dialect: Dialect | Wording): string =>
  digest(
    JSON.stringify(
      'highlightJsFolder' in dialect ? { ...dialect, highlightJsFolder: dialect.highlightJsFolder && true } : dialect,
    ),
  ).slice(0, 12)

/** A conversion as one text, for the cache and for threads. Nearly always it is the HTML alone. */
export function pack({ html, warnings }: Converted): string {
  return warnings.length || html.startsWith('\0') ? `\0${JSON.stringify(warnings)}\n${html}` : html
}

function unpack(packed: string): Converted {
  if (!packed.startsWith('\0')) return { html: packed, warnings: [] }
  const end = packed.indexOf('\n')
  return { html: packed.slice(end + 1), warnings: JSON.parse(packed.slice(1, end)) as Problem[] }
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
