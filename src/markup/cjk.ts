import type { Syntax } from './dialect.ts'
import { marked } from './markdown-limits.ts'

/** Chinese, Japanese and Korean letters and full-width punctuation, as the inside of a character class. */
export const CJK =
  '\\u1100-\\u11ff\\u2e80-\\u9fff\\uac00-\\ud7ff\\uf900-\\ufaff\\ufe30-\\ufe4f\\uff00-\\uffef\\u{20000}-\\u{3ffff}'
export const HAS_CJK = new RegExp(`[${CJK}]`, 'u')

const MARK_IN_TEXT = /(?<=([^\s*~]))(?:\*+|~{2,})(?=([^\s*~]))/gu
const ADDRESS = /^(?:(?:https?|ftp):\/\/|www\.)[^\s<]+/i
const END_OF_ADDRESS = new RegExp(
  `[，。、；：！？（）［］｛｝「」『』【】〔〕《》〈〉“”‘’…—～．]|[,;!"](?=[${CJK}])|(?<=\\.[a-z\\d]{1,9}|^[^/]*(?://[^/]*)?)[${CJK}]`,
  'iu',
)
const WORD_THEN_CJK = new RegExp(`(?<=[a-z\\d])[${CJK}]`, 'iu')

/** Marked judges a mark by its neighbours in a masked copy of the text. There, these get letters on both sides. */
function withLettersAroundMarks(masked: string): string {
  let units: string[] | undefined
  for (const { 0: mark, 1: before = '', 2: after = '', index } of masked.matchAll(MARK_IN_TEXT)) {
    if (!HAS_CJK.test(before + after)) continue
    units ??= masked.split('')
    // Punctuation beside an underscore is what lets that open or close.
    const end = index + mark.length
    if (!masked.slice(Math.max(0, index - 2), index).includes('_')) units.fill('a', index - before.length, index)
    if (!masked.slice(end, end + 2).includes('_')) units.fill('a', end, end + after.length)
  }
  return units?.join('') ?? masked
}

/** A mark that is followed by punctuation opens only after a space, and these scripts have none. */
function opensHere(text: string, before = ''): boolean {
  const after = /^(?:\*+|~{2,})(.)/u.exec(text)?.[1]
  return after !== undefined && HAS_CJK.test(before + after)
}

/** CommonMark finds the ends of emphasis and of addresses by spaces, which these languages do without. */
export const cjk: Syntax<never> = {
  isIn: (source) => HAS_CJK.test(source),
  extension() {
    const standard = marked().Tokenizer.prototype
    return {
      hooks: { emStrongMask: withLettersAroundMarks },
      tokenizer: {
        emStrong(text, masked, before) {
          return opensHere(text, before) && standard.emStrong.call(this, text, masked, '')
        },
        del(text, masked, before) {
          return opensHere(text, before) && standard.del.call(this, text, masked, '')
        },
      },
      extensions: [
        {
          name: 'cjkAddress',
          level: 'inline',
          tokenizer(text, tokens) {
            const address = this.lexer.state.inLink ? undefined : ADDRESS.exec(text)?.[0]
            if (!address) return undefined
            const cut = (it: string, end: RegExp): string => it.split(end, 1)[0] ?? it
            // A path may hold such letters, but a writer who left no space before the address left none after it.
            const isUnspaced = HAS_CJK.test(tokens.at(-1)?.raw.slice(-1) ?? '')
            const kept = cut(isUnspaced ? cut(address, WORD_THEN_CJK) : address, END_OF_ADDRESS)
            return kept === address ? undefined : this.lexer.options.tokenizer?.url(kept)
          },
        },
      ],
    }
  },
}
