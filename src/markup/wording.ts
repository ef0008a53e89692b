import { en } from '../base/words/en.ts'
import type { QuotationMarks } from './smart.ts'

/** What a conversion adds to a text that depends on its language. */
export interface Wording {
  footnotes: string
  /** Has `{label}` in it. */
  back: string
  quotes: QuotationMarks
}

export const IN_ENGLISH: Wording = {
  footnotes: en['footnotes.title'],
  back: en['footnotes.back'],
  quotes: ['“', '”', '‘', '’'],
}
