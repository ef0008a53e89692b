/** A term, and where in its text it is written. */
export type Word = [term: string, start: number, end: number]

/** Scripts that put no spaces between words. */
const UNSPACED = `[${['Han', 'Hiragana', 'Katakana', 'Thai', 'Lao', 'Khmer', 'Myanmar'].map((name) => `\\p{sc=${name}}`).join('')}ーｰ]`
const MARKS = '[\\p{M}ﾞﾟ]'
/** `C++` and `C#` are words of their own. */
const WORD = new RegExp(
  `((?:${UNSPACED}${MARKS}*)+)|(?:(?!${UNSPACED})[\\p{L}\\p{N}]\\p{M}*)+(?:(?:\\+\\+|#)(?!\\w))?`,
  'gu',
)
const CHARACTER = new RegExp(`.${MARKS}*`, 'gu')
const IS_UNSPACED = new RegExp(UNSPACED, 'u')

/** Accents, and the vowel signs that Hebrew and Arabic mostly leave out. Those of Indian scripts are letters. */
const ACCENTS = /[\u0300-\u036f]|[\u0591-\u05c7]|[\u064b-\u065f]|\u0640|\u0670|\p{Variation_Selector}/gu
/** Letters that Unicode does not take apart, and how people type them. */
const PLAIN: Record<string, string> = {
  ß: 'ss',
  æ: 'ae',
  œ: 'oe',
  ø: 'o',
  ł: 'l',
  đ: 'd',
  ð: 'd',
  þ: 'th',
  ı: 'i',
  ς: 'σ',
  ي: 'ی',
  ك: 'ک',
}

export const isUnspaced = (term: string): boolean => IS_UNSPACED.test(term)

function fold(word: string): string {
  if (!/[^ -~]/.test(word)) return word.toLowerCase()
  const bare = word.normalize('NFKD').toLowerCase().replace(ACCENTS, '').normalize('NFC')
  return bare.replace(/[^ -~]/g, (letter) => PLAIN[letter] ?? letter)
}

/** Where there are no spaces, each character makes a term with the next, so any stretch of the text can be found. */
export function wordsIn(text: string): Word[] {
  const words: Word[] = []
  for (const { 0: written, 1: run, index } of text.matchAll(WORD)) {
    if (!run) {
      words.push([fold(written), index, index + written.length])
      continue
    }
    const characters = run.match(CHARACTER) ?? []
    let start = index
    characters.forEach((character, at) => {
      const pair = character + (characters[at + 1] ?? '')
      words.push([fold(pair), start, start + pair.length])
      start += character.length
    })
  }
  return words
}

/** The terms of `wordsIn` alone. Most text is plain letters, which need none of its care. */
export function termsIn(text: string): string[] {
  const terms: string[] = []
  for (const chunk of text.match(/[\w+#\u0080-\uffff]+/g) ?? []) {
    if (/^[a-z\d]+$/i.test(chunk)) terms.push(chunk.toLowerCase())
    else for (const [term] of wordsIn(chunk)) terms.push(term)
  }
  return terms
}

/** A run's last character is left out: it is in the pair before it. */
export function termsOfQuery(query: string): string[] {
  const words = wordsIn(query).filter(([term, , end], at, all) => term && end !== all[at - 1]?.[2])
  return [...new Set(words.map(([term]) => term))]
}
