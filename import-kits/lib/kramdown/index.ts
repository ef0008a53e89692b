// Markdown as kramdown reads it, for `site.markdown`. Only the colouring of code is left to plainsite.
import { levelsIn } from './attributes.ts'
import { readBlocks } from './blocks.ts'
import { Printer } from './print.ts'
import { Definitions, element, type Options } from './tree.ts'

type Token = { type: 'html' | 'code'; raw: string; text: string; lang?: string }

const HIGHLIGHT = /<highlight((?:[ \t][^<>\n]*)?)>\n((?:(?!<highlight\b)[\s\S])*?)\n?[ \t]*<\/highlight>/g
const FIGURE = /<figure class="highlight">\ue010(\d+)\ue011<\/figure>/g

/** `settings` is what _config.yml had under `kramdown`. */
function optionsFrom(settings: Record<string, unknown>): Options {
  const quotes = String(settings.smart_quotes ?? 'lsquo,rsquo,ldquo,rdquo').split(/\s*,\s*/)
  const marks: Record<string, string> = { lsquo: '‘', rsquo: '’', ldquo: '“', rdquo: '”', apos: "'", quot: '"' }
  return {
    isGithub: /^gfm$/i.test(String(settings.input ?? 'GFM')),
    hardWrap: settings.hard_wrap === true,
    autoIds: settings.auto_ids !== false,
    parseBlockHtml: settings.parse_block_html === true,
    parseSpanHtml: settings.parse_span_html !== false,
    tocLevels: levelsIn(settings.toc_levels ?? '1..6'),
    firstFootnote: Number(settings.footnote_nr ?? 1),
    footnoteBacklink: String(settings.footnote_backlink ?? '&#8617;'),
    quotes: quotes.map((name) => marks[name] ?? `&${/^\d/.test(name) ? '#' : ''}${name};`),
  }
}

function tokensOf(source: string, options: Options): Token[] {
  const blocks: Token[] = []
  const standIn = (text: string, lang: string, raw = '') =>
    `\ue010${blocks.push({ type: 'code', raw, text, lang }) - 1}\ue011`
  const text = source
    .replace(/\r\n?/g, '\n')
    .replace(/[\ue010-\ue013]/g, (it) => `&#${it.charCodeAt(0)};`)
    .replace(HIGHLIGHT, (raw, info, code) => `<figure class="highlight">${standIn(code, info.trim(), raw)}</figure>`)
  const definitions = new Definitions(options)
  const root = element('')
  readBlocks(text.replace(/\n?$/, '\n'), root, definitions)
  const restore = (code: string) => code.replace(FIGURE, (_, at) => blocks[at]?.raw ?? '')
  return new Printer(definitions, { highlight: standIn, restore })
    .document(root)
    .split(/\ue010(\d+)\ue011/)
    .map((part, at) => (at % 2 ? (blocks[Number(part)] as Token) : { type: 'html', raw: part, text: part }))
}

export function kramdown(settings: Record<string, unknown> = {}): object {
  const options = optionsFrom(settings)
  return { hooks: { provideLexer: () => (source: string) => tokensOf(source, options) } }
}
