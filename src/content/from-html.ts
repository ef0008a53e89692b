import { excerptOf, tocOf } from '../markup/html-outline.ts'
import { readingTimeOf, summaryOf } from '../markup/html-summary.ts'

/** The members that come from the body's HTML. */
export const FROM_HTML = new Map<string, (html: string, argument: string) => unknown>([
  ['content', (html) => html],
  ['excerpt', (html, part) => excerptOf(html, part === 'marked')],
  ['toc', tocOf],
  ['readingtime', readingTimeOf],
  ['summary', (html, minChars) => summaryOf(html, Number(minChars))],
])

/** Those that need only its start. */
export const FROM_OPENING = new Set(['excerpt', 'summary'])
