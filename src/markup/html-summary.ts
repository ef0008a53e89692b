import { once } from '../base/lazy.ts'
import { countableTextOf, SILENT, textOf } from './html-outline.ts'

const WORDS_A_MINUTE = 220
/** How far a summary may run over to end its sentence. */
const OVERRUN = 200
const NOT_PROSE = new Set([...SILENT, ...'pre table figure svg rt rp del s h1 h2 h3 h4 h5 h6'.split(' ')])
const COMPONENT_TITLE = /<(div|summary) class="(?:callout-title|tab-title|details-summary)">.*?<\/\1>/g
/** Struck text that ends a clause has nothing in its place, so leaving it out would leave a hole. */
const STRUCK_LAST = /<(del|s)>((?:(?!<\/?\1>).){0,500})<\/\1>(?=[.,;:!?。，、；：！？])/gis
const MAY_BE_ASIAN = /[\u0e00-\u1fff\u2e80-\uffff]/
const IDEOGRAPH = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}]/gu
/** Only a dictionary can find the words in these. The segmenter's cost grows with the square of a text, so runs are short. */
const UNSPACED = /[\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}\p{sc=Tibetan}]{2,500}/gu
const SENTENCE_END = /[.!?…]["'”’)]?(?= \P{Ll}|$)|[。！？।॥؟۔።։។။][”」』]?/gu
/** Tried second, since it may be an abbreviation. */
const LOWER_CASE_END = /(?<=\p{L}{3})[.!?](?= )/gu
const SCRIPTS = /<(su[pb])\b[^>]*>((?:(?!<\/?su[pb]\b).){0,500})<\/\1>/gis
const LEVEL = '0123456789+-−=()n'
const SHIFTED: Record<string, string> = { sup: '⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁻⁼⁽⁾ⁿ', sub: '₀₁₂₃₄₅₆₇₈₉₊₋₋₌₍₎ₙ' }

// A fixed locale keeps the machine's out. The dictionaries go by script.
const segmenter = once(() => new Intl.Segmenter('en', { granularity: 'word' }))

/** Whole sentences from the start of the prose, until there are `minChars` characters. A long one is cut at a word. */
export function summaryOf(whole: string, minChars: number): string {
  const [html = ''] = whole.replace(COMPONENT_TITLE, '').split('<section class="footnotes"', 1)
  const longest = minChars + Math.max(minChars, OVERRUN)
  // The first few paragraphs are nearly always enough, and far quicker to read than a whole post.
  let text = ''
  for (let end = longest; end >= 0 && text.length <= longest + 2; ) {
    end = html.indexOf('</p>', 2 * end)
    text = proseOf(end < 0 ? html : html.slice(0, end)).slice(0, longest + 3)
  }
  const endBy = (sentenceEnd: RegExp): string | undefined => {
    sentenceEnd.lastIndex = Math.max(0, minChars - 1)
    return sentenceEnd.test(text) && sentenceEnd.lastIndex <= longest ? text.slice(0, sentenceEnd.lastIndex) : undefined
  }
  return endBy(SENTENCE_END) ?? (text.length > longest ? (endBy(LOWER_CASE_END) ?? cutAtWord(text, minChars)) : text)
}

function cutAtWord(text: string, minChars: number): string {
  const { index = 0, segment = '' } =
    segmenter()
      .segment(text)
      .containing(Math.max(0, minChars - 1)) ?? {}
  return `${text.slice(0, index + segment.length).replace(/[\s,;:，、]+$/, '')}…`
}

const proseOf = (html: string): string =>
  textOf(html.replace(SCRIPTS, spellScript).replace(STRUCK_LAST, '$2'), NOT_PROSE)

/** A raised or lowered text as plain text can show it. A note's mark is left out. */
function spellScript(_: string, element: string, inner: string): string {
  const name = element.toLowerCase()
  const text = inner
    .replace(/<[^>]*>/g, '')
    .replaceAll('&minus;', '−')
    .trim()
  if (name === 'sup' && (/<a\s/i.test(inner) || /^(\[.*\]|[*†‡]*)$/.test(text))) return ''
  const shifted = [...text].map((char) => SHIFTED[name]?.[LEVEL.indexOf(char)])
  if (shifted.every(Boolean)) return shifted.join('')
  if (name === 'sup' && /^(st|nd|rd|th|e|er|re|ème|o|a|TM|[®™©]|&\w+;)$/.test(text)) return text
  return (name === 'sup' ? '^' : '_') + (/^\w+$/.test(text) ? text : `(${text})`)
}

export function readingTimeOf(html: string): number {
  const text = countableTextOf(html)
  // Unicode's classes are slow to search for, and most texts have no letter near theirs.
  const asian = MAY_BE_ASIAN.test(text) ? text : ''
  // Ideographs are read at about two to the word.
  let words = (asian.match(IDEOGRAPH)?.length ?? 0) / 2
  for (const word = /\S+/g; word.test(text); ) words++
  for (const run of asian.match(UNSPACED) ?? []) {
    words--
    for (const { isWordLike } of segmenter().segment(run)) if (isWordLike) words++
  }
  return Math.max(1, Math.round(words / WORDS_A_MINUTE))
}
