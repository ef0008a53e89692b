// Markdown as Hexo reads it, for `site.markdown`: line breaks count, quotes curl, and a fence may stand anywhere.
import { escapeHtml } from 'plainsite'
import { formulaAsProse, marks, type Renderer, type Token } from '../spans.ts'
import { curled, curlInPairs, isProse } from './punctuation.ts'
import { slugize } from './slug.ts'
import { dollarFormulas, looseEmphasis, spacedLinks } from './spans.ts'

/** What _config.yml had under `marked`, and the rules of older versions and of other renderers. */
interface Settings {
  breaks?: boolean
  smartypants?: boolean
  quotes?: string
  modifyAnchors?: number
  descriptionLists?: boolean
  figcaption?: boolean
  loose_fences?: boolean
  loose_spans?: boolean
  renderer?: 'markdown-it' | 'pandoc' | 'kramed'
  /** A plugin kept Markdown out of formulas. */
  raw_formulas?: boolean
  /** Any of sub, sup, ins and mark. */
  marks?: string[]
}
type Block = Token & { header?: Token[]; rows?: Token[][] }

/** HTML that Markdown is to leave alone. */
export const verbatim = (html: string): string => `\ue020${html}\ue021`

const VERBATIM = /\ue020([^\ue021]*)\ue021/g
const FENCE =
  /^([ \t>]*(?:(?:[-*+]|\d+\.)[ \t]*)?)(`{3,}|~{3,})(?![`~])[ \t]*((?:.*[^`\s])?)[ \t]*\n((?:.*\n)*?)[ \t>]*\2[ \t]*$/gm
/** It may open at the end of a line of prose, and close at the end of a line of code. */
const LOOSE_FENCE = /^(.*?)(`{3,}|~{3,})[`~]*[ \t]*((?:.*[^`\s])?)[ \t]*\n([\s\S]+?)\2[ \t]*$/gm
/** Such as the wide space of Chinese keyboards. kramed needs none at all. */
const ODD_HEADING = { marked: /^( {0,3}#{1,6})[^\S\n \t]/gm, kramed: /^( {0,3}#{1,6})(?=[^#\n \t])/gm }
/** An item of a list and the lines that run on from it. A fence among them was in the item, however it was indented. */
const ITEM = /^( *(?:[-*+]|\d+\.) +)\S.*(?:\n(?![ \t]*(?:[-*+]|\d+\.) |#|>|---).*\S.*)+/gm
const withFencesWithin = (item: string, bullet: string): string =>
  item.includes('\n<!--\ue022') ? item.replace(/\n(?=\S)/g, `\n${' '.repeat(bullet.length)}`) : item
const PLACEHOLDER = /(?:<|&lt;)!--\ue022(\d+)--(?:>|&gt;)/g
const RENDERED = /\ue023(\d+):([^\ue024]*)\ue024/g

export function withoutIndent(text: string): string {
  const indents = Array.from(text.matchAll(/^[ \t]*(?=\S)/gm), ([indent]) => indent.length)
  const least = indents.reduce((a, b) => Math.min(a, b), indents[0] ?? 0)
  return text.replace(new RegExp(`^[ \\t]{0,${least}}`, 'gm'), '')
}

/** Hexo's `js A caption https://link Its text mark:2`, as an info string of plainsite's and the caption's HTML. */
function readInfo(written: string): { info: string; caption: string } {
  const options = new Map<string, string>()
  const rest = written.replace(
    /\s(line_number|line_threshold|first_line|wrap|mark|language_attr|highlight):(\S+)/g,
    (_, key, value) => options.set(key, value) && '',
  )
  const [, language = '', words = ''] = /^(\S*)\s*(.*)/.exec(rest) ?? []
  if (/^\{|\b(title|linenos|hl_lines)\b(=|$)/.test(words)) return { info: rest, caption: '' }
  const [, title = words, url, label] = /^(.+?)\s+(https?:\/\/\S+|\/\S+)\s*(.*)/.exec(words) ?? []
  const link = url ? ` <a href="${escapeHtml(url)}">${escapeHtml(label || 'link')}</a>` : ''
  const first = options.get('first_line') ?? (options.get('line_number') === 'true' ? '1' : '')
  const marked = options.get('mark')?.replace(/\d+/g, (line) => String(Number(line) - Number(first || 1) + 1))
  const name = /^(plain|plaintext|none)?$/i.test(language) ? 'text' : language.replace(/=.*/, '')
  return {
    info: [name, first && `linenos=${first}`, marked && `hl_lines=${marked}`].filter(Boolean).join(' '),
    caption: escapeHtml(title) + link,
  }
}

/** The footnotes had no heading. It stays, hidden, since it describes the marks in the text. */
function withPlainNotes(page: string, hasBrackets: boolean): string {
  const marked = hasBrackets ? page.replace(/( data-footnote-ref [^>]*>)(\d+)/g, '$1[$2]') : page
  return marked.replace('<h2 id="footnote-label"', '$& hidden')
}

export function hexoMarkdown(settings: Settings = {}): object {
  const [isMarkdownIt, isPandoc] = [settings.renderer === 'markdown-it', settings.renderer === 'pandoc']
  const isKramed = settings.renderer === 'kramed'
  const curls = settings.smartypants !== false
  /** What was taken out of the text at hand, as Hexo takes it out before Markdown sees it. */
  let held: { before: string; code?: Token; after?: string }[] = []
  let headings = new Map<string, number>()
  const hold = (piece: (typeof held)[number]): string => `<!--\ue022${held.push(piece) - 1}-->`
  const html = (text: string): Token => ({ type: 'html', raw: text, text })

  function holdFence(_: string, start: string, __: string, written: string, lines: string): string {
    const quotes = /^[ \t>]*/.exec(start)?.[0].replace(/[^>]/g, '').length
    const code = quotes ? lines.replace(new RegExp(`^(?:[ \\t]*>){0,${quotes}}`, 'gm'), '') : lines
    const { info, caption } = readInfo(written)
    return `${start}${hold({
      before: caption && `<figure class="code"><figcaption>${caption}</figcaption>`,
      code: { type: 'code', raw: '', text: withoutIndent(code).trimEnd(), lang: info },
      after: caption && '</figure>',
    })}`
  }

  return {
    breaks: settings.breaks !== false,
    extensions: [
      ...(settings.loose_spans || isPandoc ? [looseEmphasis(isPandoc ? 'pandoc' : 'marked'), spacedLinks] : []),
      ...(isPandoc || (isMarkdownIt && settings.raw_formulas) ? [dollarFormulas] : []),
      ...marks(settings.marks ?? []),
    ],
    walkTokens(block: Block): void {
      if (!curls || !isMarkdownIt || !/^(paragraph|heading|text|table)$/.test(block.type)) return
      for (const { tokens = [] } of [block, ...(block.header ?? []), ...(block.rows?.flat() ?? [])])
        curlInPairs(tokens, settings.quotes)
    },
    hooks: {
      preprocess(source: string): string {
        held = []
        headings = new Map()
        const text = source
          .replace(VERBATIM, (_, before) => hold({ before }))
          .replace(settings.loose_fences ? LOOSE_FENCE : FENCE, holdFence)
        if (isMarkdownIt || isPandoc) return text
        return text.replace(ODD_HEADING[isKramed ? 'kramed' : 'marked'], '$1 ').replace(ITEM, withFencesWithin)
      },
      // plainsite colours the code, at the top of the text, and it is then moved to its place.
      processAllTokens(tokens: Token[]): Token[] {
        tokens.unshift(...held.flatMap(({ code }, at) => (code ? [html(`\ue023${at}:`), code, html('\ue024')] : [])))
        return tokens
      },
      postprocess(page: string): string {
        const coloured = new Map(Array.from(page.matchAll(RENDERED), ([, at, code]) => [at, code]))
        const noted = settings.renderer ? withPlainNotes(page, isMarkdownIt) : page
        return noted.replace(RENDERED, '').replace(PLACEHOLDER, (_, at) => {
          const { before = '', after = '' } = held[Number(at)] ?? {}
          return before + (coloured.get(at) ?? '') + after
        })
      },
    },
    renderer: {
      // A fence that was indented by four spaces is code once, not twice.
      code({ text }: Token): string | false {
        if (text.search(PLACEHOLDER) < 0) return false
        const asCode = (part: string): string => (part.trim() ? `<pre><code>${escapeHtml(part)}</code></pre>` : '')
        return text.replace(/(<!--\ue022\d+-->)|(?:(?!<!--\ue022)[\s\S])+/g, (part, fence) => fence ?? asCode(part))
      },
      text(token: Token): string | false {
        // A formula in two dollars reaches this as one long escape.
        if (isPandoc && token.type === 'escape')
          return token.raw.length > 4 && token.text.replace(/^\$\$(.+)\$\$$/s, '\\[$1\\]')
        if (curls && !isMarkdownIt && isProse(token))
          token.text = curled(isKramed ? token.text.replaceAll('--', '—') : token.text, settings.quotes)
        return !settings.raw_formulas && formulaAsProse(token, curls)
      },
      codespan(token: Token): false {
        if (isPandoc) token.text = token.text.trim() || token.text
        return false
      },
      paragraph(this: Renderer, { tokens = [], text }: Token): string | false {
        const alt = tokens.length === 1 && tokens[0]?.type === 'image' && tokens[0].text
        if (alt && settings.figcaption)
          return `<figure>${this.parser.parseInline(tokens)}<figcaption>${this.parser.parseInline(tokens[0]?.tokens ?? [])}</figcaption></figure>\n`
        if (settings.descriptionLists === false || !/^.+\n:\s+\S.*$/.test(text)) return false
        const inner = this.parser.parseInline(tokens)
        return `<dl><dt>${inner.replace(/(<br>|\n):\s+/, '</dt><dd>')}</dd></dl>\n`
      },
      // Links to a heading, from other sites too, go on working.
      heading(this: Renderer, { tokens = [], depth, text }: Token & { depth: number }): string | false {
        if (/\{#[^{}]+\}$/.test(text)) return false
        const inner = this.parser.parseInline(tokens)
        const slug =
          slugize(inner.replace(/<[^>]*>/g, '').replace(/&#?\w+;/g, ' '), settings.modifyAnchors) || 'section'
        const earlier = headings.get(slug) ?? 0
        headings.set(slug, earlier + 1)
        return `<h${depth} id="${earlier ? `${slug}-${earlier}` : slug}">${inner}</h${depth}>\n`
      },
    },
  }
}
