// Where Hugo's Markdown differs from plainsite's, for `site.markdown`.
import { escapeHtml } from 'plainsite'
import { emojiFrom, formulaAsProse, marks, passthrough } from '../spans.ts'
import { typography } from './typography.ts'

export interface Options {
  /** Every line break in a paragraph is kept. */
  hardWraps?: boolean
  /** HTML in a post is left out, as Hugo does unless its renderer is `unsafe`. */
  omitHtml?: boolean
  /** A line such as `{.wide}` gives attributes to the block above it. */
  blockAttributes?: boolean
  /** Which text of an image is shown under it. */
  imageCaption?: 'alt' | 'title'
  /** The attribute of a fence that is its caption, if not `title`. */
  codeCaption?: string
  /** Quotes, dashes and dots stay as they are typed. */
  plainPunctuation?: boolean
  /** Marks of your own for those, by Hugo's names: `{ leftDoubleQuote: '&laquo;' }`. */
  punctuation?: Record<string, string>
  /** Marks the links that may name a page as `ref` does, for `hugo.linksToPages`. */
  pageLinks?: boolean
  /** The delimiters of formulas that stay as typed, for a script. Remove this if you call `site.math()`. */
  passthrough?: string[][]
  /** Any of sub, sup, ins and mark, for `H~2~O`, `x^2^`, `++new++` and `==marked==`. */
  marks?: string[]
  /** A bare address is no link. */
  plainAddresses?: boolean
  /** What `:name:` stands for. */
  emoji?: Record<string, string>
}

interface Token {
  type: string
  raw: string
  text: string
  lang?: string
  href?: string
  title?: string | null
  tokens?: Token[]
}
interface Lexing {
  lexer: { inline(text: string): Token[] }
}
interface Parsing {
  parser: { parse(tokens: Token[]): string; parseInline(tokens: Token[]): string }
}

/** The end of a summary, and the marks that stand for components while a text is read. */
const NOT_HTML = /<!--\s*more\s*-->|(?:<!--)?\ufdd0\d+\ufdd1(?:-->)?/g
const DEFINITIONS = /^((?:[^\s:#>|`<].*\n){1,8})\n?((?::[ \t]+.*(?:\n|$)(?:[ \t]+\S.*(?:\n|$))*(?:\n(?=:[ \t]))?)+)/
const ATTRIBUTES = /^ {0,3}\{\s*((?:[.#][\w-]+\s*|[\w-]+=(?:"[^"\n]*"|[\w-]+)[\s,]*)+)\}[ \t]*(?:\n|$)/

const definitionLists = {
  name: 'definitions',
  level: 'block',
  tokenizer(this: Lexing, text: string) {
    const [raw, terms = '', definitions = ''] = DEFINITIONS.exec(text) ?? []
    if (!raw || /^([-*+]|\d+[.)]) /m.test(terms)) return undefined
    const part = (type: string, text: string) => ({ type, tokens: this.lexer.inline(text.trim()) })
    const named = terms.trim().split('\n')
    const described = definitions.split(/^:[ \t]+/m).slice(1)
    const parts = [...named.map((it) => part('dt', it)), ...described.map((it) => part('dd', it))]
    return { type: 'definitions', raw, parts }
  },
  renderer(this: Parsing, { parts }: { parts: Token[] }) {
    const lines = parts.map(({ type, tokens = [] }) => `<${type}>${this.parser.parseInline(tokens)}</${type}>\n`)
    return `<dl>\n${lines.join('')}</dl>\n`
  },
}

const blockAttributes = {
  name: 'attributes',
  level: 'block',
  start: (text: string) => /\n(?= {0,3}\{\s*[.#\w].*\}[ \t]*(?:\n|$))/.exec(text)?.index,
  tokenizer(text: string, before: Token[]) {
    const [raw, written = ''] = ATTRIBUTES.exec(text) ?? []
    const at = before.findLastIndex((it) => it.type !== 'space')
    return raw && at >= 0 ? { type: 'attributes', raw, text: written, tokens: before.splice(at) } : undefined
  },
  renderer(this: Parsing, { text, tokens = [] }: Token) {
    const values = new Map<string, string>()
    for (const [, mark, word, key, value = ''] of text.matchAll(/([.#])([\w-]+)|([\w-]+)=("[^"]*"|[\w-]+)/g)) {
      const name = key ?? (mark === '#' ? 'id' : 'class')
      values.set(name, `${values.get(name) ?? ''} ${word ?? value.replaceAll('"', '')}`.trim())
    }
    const written = [...values].map(([name, value]) => (/^on/i.test(name) ? '' : ` ${name}="${escapeHtml(value)}"`))
    return this.parser.parse(tokens).replace(/^<\w+/, (tag) => tag + written.join(''))
  },
}

/** `go {linenos=table, hl_lines=[2,"4-5"], linenostart=9}` in plainsite's words. */
export function fenceInfo(info: string, caption = 'title'): string {
  const [, language = '', options] = /^([^\s{]*)\s*\{(.*=.*)\}\s*$/.exec(info) ?? []
  if (!options) return info.replace(/^([\w+#-]+):\S+/, '$1')
  const pairs = options.matchAll(/([\w-]+)\s*=\s*(?:"([^"]*)"|'([^']*)'|\[(.*?)\]|([^,]*?)(?=,|\s+\w+=|\s*$))/g)
  const given = new Map(Array.from(pairs, ([, key = '', ...it]) => [key.toLowerCase(), it.find(Boolean) ?? '']))
  const lines = given.get('hl_lines')?.match(/\d+(-\d+)?/g)
  const title = given.get(caption.toLowerCase())
  return [
    language || 'text',
    /^(true|table|inline)$/.test(given.get('linenos') ?? '') && `linenos=${given.get('linenostart') ?? 1}`,
    lines && `hl_lines=${lines.join(',')}`,
    title && `title="${title}"`,
  ]
    .filter(Boolean)
    .join(' ')
}

/** A header may have fewer cells than the row of dashes under it. */
function table(this: object, text: string) {
  const [, header = '', dashes = ''] = /^(.*\|) *\n( *\|[ :|-]+)\n/.exec(text) ?? []
  const lacking = dashes.split(/-+/).length - header.replace(/^ *\|?/, '|').split(/(?<!\\)\|/).length + 1
  if (!header || lacking <= 0) return false
  const padded = header + ' |'.repeat(lacking)
  const token = Object.getPrototypeOf(this).table.call(this, padded + text.slice(header.length))
  return token ? { ...token, raw: header + token.raw.slice(padded.length) } : false
}

export function goldmark(options: Options = {}): object {
  const { hardWraps = false, omitHtml, imageCaption, codeCaption, emoji, plainPunctuation } = options
  const { extension, startAfresh } = typography(options.punctuation)
  return {
    breaks: hardWraps,
    tokenizer: { table, ...(options.plainAddresses && { url: () => undefined }) },
    hooks: {
      preprocess(text: string) {
        startAfresh()
        return text
      },
      // Hugo's footnotes have no heading. The marks in the text are still described by it.
      postprocess: (html: string) => html.replace('<h2 id="footnote-label"', '$& hidden'),
    },
    extensions: [
      definitionLists,
      !plainPunctuation && extension,
      ...marks(options.marks ?? []),
      options.passthrough && passthrough(options.passthrough),
      options.blockAttributes && blockAttributes,
      emoji && emojiFrom(emoji),
    ].filter(Boolean),
    renderer: {
      code(token: Token) {
        token.lang = fenceInfo(token.lang ?? '', codeCaption)
        return false
      },
      html: ({ text }: Token) => (omitHtml ? (text.match(NOT_HTML)?.join('') ?? '') : false),
      text: (token: Token) => formulaAsProse(token, !plainPunctuation),
      link(this: Parsing, { href = '', title, tokens = [] }: Token) {
        if (!options.pageLinks || title || /^(\w+:|#|\/\/)|\ufdd0/.test(href)) return false
        return `<a data-page="${escapeHtml(href)}" href="${escapeHtml(href)}">${this.parser.parseInline(tokens)}</a>`
      },
      image(this: Parsing, { href = '', title, text, tokens = [] }: Token) {
        const caption = imageCaption === 'alt' ? this.parser.parseInline(tokens) : escapeHtml(title ?? '')
        if (!imageCaption || !caption) return false
        // A figure cannot stand in a paragraph.
        const image = `<img src="${escapeHtml(href)}" alt="${escapeHtml(text)}">`
        return `<span class="figure" style="display:block">${image} <small style="display:block">${caption}</small> </span>`
      },
    },
  }
}
