import type { MarkedExtension } from 'marked'
import { digest } from '../base/hash.ts'
import type { Tracker } from '../tracking/tracker.ts'
import { type CodeBlock, type Highlighted, highlight } from './highlight.ts'
import { MORE } from './html-outline.ts'
import { Converter, type CoreFormat } from './markdown.ts'
import type { MarkupCache } from './markup-cache.ts'

/** A text to convert. It is loaded only if no conversion of it is cached. */
export interface Body {
  format: CoreFormat
  digest: string
  source(): string
}

/** The site's Markdown: its options and extensions, and the cache of what they gave. */
export class Markup {
  readonly cache: MarkupCache
  readonly smart: boolean
  readonly unknownLanguages = new Set<string>()
  readonly #tracker: Tracker
  readonly #extensions: MarkedExtension[] = []
  #converter: Converter | undefined
  /** Stands for all that the extensions can depend on. Nothing where that is unknown, and then nothing is cached. */
  #extensionsKey: string | undefined = ''
  /** Conversions that cannot be cached, kept so that a build converts each text once. */
  readonly #uncached = new Map<string, string>()

  constructor(tracker: Tracker, cache: MarkupCache, smart: boolean) {
    this.#tracker = tracker
    this.cache = cache
    this.smart = smart
  }

  get hasExtensions(): boolean {
    return this.#extensions.length > 0
  }

  use(extension: MarkedExtension): void {
    this.#extensions.push(extension)
    this.#converter = undefined
    this.#uncached.clear()
    this.#extensionsKey = undefined
  }

  /** Allows caching with extensions, once it is known what they can depend on. */
  vouchForExtensions(key: string): void {
    this.#extensionsKey = key
  }

  /** A digest of everything that a body's HTML depends on, if that is known. */
  keyOf(body: Body): string | undefined {
    return this.#extensionsKey === undefined
      ? undefined
      : `${body.digest}${body.format[0]}${Number(this.smart)}${this.#extensionsKey}`
  }

  html(body: Body): string {
    const key = this.keyOf(body)
    const cached =
      this.#uncached.get(body.format + body.digest) ?? (key === undefined ? undefined : this.cache.get(key))
    if (cached !== undefined) return cached

    const source = body.source()
    const readsBefore = this.#tracker.readCount
    this.#converter ??= new Converter({ smart: this.smart, extensions: this.#extensions, highlight: this.#highlight })
    const converted = this.#converter.convert(source, body.format)
    // An extension that reads the site may keep what it read, so no later result can be cached either.
    if (this.#tracker.readCount !== readsBefore) this.#extensionsKey = undefined
    this.accept(body, converted.html, converted.unknownLanguages)
    return converted.html
  }

  /** Takes a conversion, made here or on another thread. */
  accept(body: Body, html: string | Buffer, unknownLanguages: string[]): void {
    for (const language of unknownLanguages) this.unknownLanguages.add(language)
    const key = this.keyOf(body)
    if (key === undefined) this.#uncached.set(body.format + body.digest, html.toString())
    else this.cache.set(key, html)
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
