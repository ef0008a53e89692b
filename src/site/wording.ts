import { escapeHtml } from '../base/escape.ts'
import { broadening } from '../base/locale.ts'
import { QUOTES } from '../base/words/quotes.ts'
import type { Words } from '../content/words.ts'
import { IN_ENGLISH, type Wording } from '../markup/wording.ts'

/** What Markdown in a language is worded with. Nothing if that is as in English. */
export function wordingIn(words: Words, code: string): Wording | undefined {
  const text = (found: [unknown, string] | undefined): string | undefined =>
    typeof found?.[0] === 'string' ? found[0] : undefined
  // The default language's words are better than none. Its quotation marks are not.
  const known = broadening(code).map((it) => QUOTES.get(it))
  const marks = (key: string, depth: number): [string, string] => {
    const pattern = text(words.inLanguage(code, key)) ?? (known.find(Boolean) ?? QUOTES.get('en'))?.[depth] ?? ''
    const [opening = '', closing = opening] = pattern.split('{text}').map(escapeHtml)
    return [opening, closing]
  }
  const wording: Wording = {
    footnotes: text(words.value(`${code} footnotes.title`)) ?? IN_ENGLISH.footnotes,
    back: text(words.value(`${code} footnotes.back`)) ?? IN_ENGLISH.back,
    quotes: [...marks('quotes.outer', 0), ...marks('quotes.inner', 1)],
  }
  return JSON.stringify(wording) === JSON.stringify(IN_ENGLISH) ? undefined : wording
}
