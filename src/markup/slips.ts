import type { Tokens } from 'marked'
import { once } from '../base/lazy.ts'
import type { Conversion } from './dialect.ts'
import { piecesOf } from './html-prose.ts'
import { isInCodeSpan, linesOf, placeOf } from './source-lines.ts'

/** Markdown that the specification leaves as text, though its author evidently meant more. */
interface Slip {
  /** Every such slip leaves this in the HTML. Few texts have it, so the others cost nothing more. */
  trace: string | RegExp
  pattern: RegExp
  message: string
  mend(...match: string[]): string
}

const CODE = /<code\b[^<>]*>[^<]*(?:<\/?span\b[^<]*)*/g
const MOST_IN_A_TEXT = 50
const LONGEST_LINE = 5000
const SHOWN_LINE = 200

const SLIPS: Slip[] = [
  {
    trace: '](',
    pattern: /(!\[[^[\]]*\]|(?<![\w\]\\])\[[^[\]]+\])\(((?:[^()<>"]|\([^()]*\))+?)( +"[^"]*")?\)/g,
    message: 'This address has a space in it, so the link or image is printed as text.',
    mend: (all, label, address = '', title = '') =>
      /\S +\S/.test(address) &&
      !/\{[{%]/.test(address) &&
      /\.[a-z]\w{0,4}(?:[#?]\S*)?$|^(?:https?:|\.{0,2})\//i.test(address)
        ? `${label}(<${address.trim()}>${title})`
        : all,
  },
  {
    trace: ')[',
    pattern: /(?<![\w\]])\(([^()]+)\)\[((?:https?:\/)?\/[^\s[\]]+)\]/g,
    message: 'The brackets of this link are the wrong way round, so it is printed as text.',
    mend: (_, label, address) => `[${label}](${address})`,
  },
  {
    trace: '**',
    pattern: /(?<![*\\])(?<!\w(?=\*\* ))\*\*( *)([^*\s](?:[^*]*[^*\s\\])?)( *)\*\*(?!\*)( ?)/g,
    message: 'These asterisks are printed, since bold text can neither start nor end here.',
    mend: (all, before = '', text = '', after = '', next = '') =>
      /\p{L}{2}.*(?<!,)$/u.test(text) && (!before !== !after || (!before && !next && /\p{P}$/u.test(text)))
        ? `**${text}**${before ? next : ' '}`
        : all,
  },
  {
    trace: /#(?<=<p>#|\n#)/,
    pattern: /^(#{2,6}(?=\p{L})|#(?=\p{Lu}\p{L}* [^#]{1,60}$))(.+)/gu,
    message: 'This line is printed as text, since a heading needs a space after its #.',
    mend: (_, hashes, text) => `${hashes} ${text}`,
  },
]

/** Slips are looked for in the source, and believed when their marks are still to be seen in the page's prose. */
export function warnOfSlips({ source, warn }: Conversion, html: string): void {
  const isIn =
    (text: string) =>
    ({ trace }: Slip): boolean =>
      typeof trace === 'string' ? text.includes(trace) : trace.test(text)
  const possible = SLIPS.filter(isIn(html))
  const traced = possible.length ? possible.filter(isIn(html.replace(CODE, ''))) : []
  if (traced.length === 0) return
  const prose = once(() =>
    skeletonOf(
      piecesOf(html)
        .map(({ kind, name, html }) => (kind === 'text' || name === 'a' ? html : ''))
        .join(''),
    ),
  )
  let count = 0
  for (const { text, line, isCode } of linesOf(source)) {
    for (const { pattern, message, mend } of isCode || text.length > LONGEST_LINE ? [] : traced) {
      let [mended, first] = [text, '']
      for (const match of text.matchAll(pattern)) {
        const better = mend(...match)
        if (better === match[0] || isInCodeSpan(text, match.index)) continue
        if (count++ > MOST_IN_A_TEXT) return
        if (!prose().includes(skeletonOf(match[0].replace(/`[^`]*`/g, '')))) continue
        mended = mended.replace(match[0], () => better)
        first ||= better
      }
      const isShort = text.length <= SHOWN_LINE
      const remedy = `Write: ${(isShort ? mended : first).trim()}`
      if (first) warn({ code: 'markdown', line, excerpt: isShort ? text : undefined, message, remedy })
    }
  }
}

/** What a text and its HTML have in common. */
const skeletonOf = (text: string): string => text.replace(/<[^<>]*>|&#?\w+;|[^\p{L}\p{N}*#[\]()]/gu, '')

const PIPE = /(?<!\\)\|/g
const CODE_OR_TEX = /`[^`]+`|\$\$?[^\s$][^$]*?(?<!\s)\$|\[\[[^[\]]+\]\]/g
const cellsOf = (row: string): string[] =>
  row
    .trim()
    .replace(/^\|/, '')
    .replace(/(?<!\\)\|$/, '')
    .split(PIPE)

/** A table drops the cells that its header has no column for. Nearly always, a `|` was meant as text. */
export function warnOfLostCells({ source, warn }: Conversion, { raw, header: { length } }: Tokens.Table): void {
  const isTooLong = (row: string): boolean => cellsOf(row).slice(length).join('').trim() !== ''
  for (const row of raw.split('\n').slice(2).filter(isTooLong).slice(0, MOST_IN_A_TEXT)) {
    const escaped = row.replace(CODE_OR_TEX, (it) => it.replace(PIPE, '\\|'))
    const cells = cellsOf(escaped)
    const joined = `|${[...cells.slice(0, length - 1), cells.slice(length - 1).join('\\|')].join('|')}|`
    warn({
      ...placeOf(source, row),
      code: 'markdown',
      message: 'This row has more cells than its header, so its end is left out.',
      remedy: isTooLong(escaped) ? `Add a column to the header, or write: ${joined}` : `Write: ${escaped.trim()}`,
    })
  }
}
