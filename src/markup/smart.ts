import { HAS_CJK } from './cjk.ts'
import type { Syntax } from './dialect.ts'
import { type Piece, piecesOf, VERBATIM } from './html-prose.ts'
import { IN_ENGLISH } from './wording.ts'

/** The marks that open and close a quotation, and then those of one inside it. */
export type QuotationMarks = readonly [string, string, string, string]

const DASHES_AND_DOTS: Record<string, string> = { '--': '–', '---': '—', '...': '…', '. . .': '…' }

/** TeX that a script is to set, and addresses. */
const KEPT = [
  /\$\$[^$\0]+\$\$|\$(?![\s$])[^$\0]+(?<![\s\\])\$(?!\w)/,
  /\\\((?:(?!\\\()[^\0])+?\\\)|\\\[(?:(?!\\\[)[^\0])+?\\\]|\\begin\{[^\0]{1,5000}?\\end\{\w+\*?\}/,
  /(?::\/\/|www\.)[^\s\0"\u3000-\u303f\uff00-\uff65]*[\w/=#-]/,
]
const KEPT_OR_MARK = new RegExp(`${KEPT.map(({ source }) => source).join('|')}|(["']|-{2,}|\\.\\.\\.|\\. \\. \\.)`, 'g')
const INLINE = new Set('a abbr b bdi cite del dfn em i ins mark q s small span strong sub time u var'.split(' '))
const IN_A_LINE = new Set(['img', 'code', 'kbd', 'samp', 'tt', 'math', 'svg'])
const WORD = /[\p{L}\p{N}\p{M}]/u
const SPACE = /[\s\0]/
const ELISION = /^(?:\d\d(?:s|(?![\w'.,]\w|[\w']))|(?:tis|twas|em|til|cause|bout)(?![\w'])|n'? )/i

/** What stands for a piece among the words: nothing, a letter, a space, or `\0` between blocks. */
function standIn({ kind, name, html }: Piece): string {
  if (IN_A_LINE.has(name) || (kind === 'literal' && INLINE.has(name))) return 'x'
  if (name === 'br' || (name === 'sup' && html[1] !== '/')) return ' '
  return !name || name === 'sup' || INLINE.has(name) ? '' : '\0'
}

/** Whether a quote opens. Where no space tells, as in Chinese, it opens unless one is open already. */
function opens(before: string, after: string, isOpen: boolean): boolean {
  if (SPACE.test(before)) return SPACE.test(after) ? !isOpen : !(isOpen && /[,;:!?)]/.test(after))
  if (SPACE.test(after)) return false
  if (/[([{（「=]/.test(before)) return !(isOpen && /[,.;:)\]}]/.test(after))
  if (isOpen || /\d/.test(before)) return false
  return HAS_CJK.test(before + after) || (!WORD.test(before) && (WORD.test(after) || /["'([$]/.test(after)))
}

function isApostrophe(before: string, rest: string, isOpen: boolean): boolean {
  const after = rest.charAt(0)
  if (SPACE.test(before) || /["(]/.test(before)) return ELISION.test(rest)
  if (/^s\b(?!')/.test(rest)) return true
  return WORD.test(before) && !HAS_CJK.test(before + after) && (WORD.test(after) || !isOpen)
}

/** Curls quotes and sets dashes and ellipses in the prose of some HTML, and in nothing else. */
export function smarten(html: string, marks = IN_ENGLISH.quotes): string {
  const pieces = piecesOf(html)
  // A quote is judged by the words around it, whatever tags lie between.
  let words = ''
  const ends = pieces.map((piece) => {
    if (piece.kind === 'text' && piece.html.includes('&'))
      piece.html = piece.html.replaceAll('&quot;', '"').replaceAll('&#39;', "'")
    words += piece.kind === 'text' ? piece.html : standIn(piece)
    return words.length
  })

  let open = { '"': false, "'": false }
  let lastQuote = 0
  const curl = (quote: '"' | "'", at: number): string => {
    if (words.slice(lastQuote, at).includes('\0')) open = { '"': false, "'": false }
    lastQuote = at
    const before = words[at - 1] ?? ' '
    if (quote === "'" && isApostrophe(before, words.slice(at + 1, at + 8), open[quote])) return '’'
    open[quote] = opens(before, words[at + 1] ?? ' ', open[quote])
    return marks[(quote === '"' ? 0 : 2) + (open[quote] ? 0 : 1)] as string
  }

  const matches = words.matchAll(KEPT_OR_MARK)
  let match = matches.next().value
  let result = ''
  for (const [index, piece] of pieces.entries()) {
    if (piece.kind !== 'text') {
      result += piece.html.startsWith(VERBATIM[0]) ? unmarked(piece.html) : piece.html
      continue
    }
    const end = ends[index] as number
    let copied = end - piece.html.length
    for (; match && match.index < end; match = matches.next().value) {
      const { 1: mark, index: at } = match
      if (!mark || at < copied || at + mark.length > end) continue
      result +=
        words.slice(copied, at) + (mark === '"' || mark === "'" ? curl(mark, at) : (DASHES_AND_DOTS[mark] ?? mark))
      copied = at + mark.length
    }
    result += words.slice(copied, end)
  }
  return result
}

const unmarked = (html: string): string => html.replace(VERBATIM[0], '').replace(VERBATIM[1], '')

/** A backslash keeps a quote straight, and hyphens apart. They are written as references, which `smarten` passes over. */
export const escapedPunctuation: Syntax = {
  isIn: (source, { smart }) => smart && /\\["']|\\-\\?-|-\\-/.test(source),
  extension: () => ({
    renderer: {
      text: ({ type, text }) => type === 'escape' && /^["'-]$/.test(text) && `&#x${text.charCodeAt(0).toString(16)};`,
    },
  }),
}
