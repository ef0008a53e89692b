import { bodyIn, readEntry } from '../../src/content/entry.ts'

export const entryOf = (text, name = 'post', format = 'markdown', timezone = 'UTC') =>
  readEntry({ file: 'post.md', text, name, format, timezone })

export const bodyOf = (text, format = 'markdown') => bodyIn(text, entryOf(text, 'post', format)).source

/** The first problem of something that must fail. */
export function problemOf(run) {
  try {
    run()
  } catch (error) {
    if (error.name === 'SiteError') return error.problems[0]
    throw error
  }
  throw new Error('This should have failed.')
}

const utf16 = (text) => Buffer.from(text, 'utf16le')

/** The ways in which editors save one text. */
export const SAVINGS = {
  'UTF-8 with a BOM': (text) => Buffer.from(`\ufeff${text}`),
  CRLF: (text) => Buffer.from(text.replace(/\r?\n/g, '\r\n')),
  CR: (text) => Buffer.from(text.replace(/\r?\n/g, '\r')),
  'UTF-16LE with a BOM and CRLF': (text) => utf16(`\ufeff${text.replace(/\r?\n/g, '\r\n')}`),
  'UTF-16BE with a BOM': (text) => utf16(`\ufeff${text}`).swap16(),
  'UTF-16LE': utf16,
  'UTF-16BE': (text) => utf16(text).swap16(),
}
