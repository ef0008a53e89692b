import fc from 'fast-check'
import { Marked, Parser } from 'marked'
import { expect, test } from 'vitest'
import { simpleInlineTokens } from '../../src/markup/simple-inline.ts'

const PIECES = [
  ...[
    'word',
    'two words',
    'É',
    '1',
    ' ',
    ' ',
    ' ',
    '  ',
    '\n',
    '\t',
    '.',
    ',',
    ':',
    ': ',
    '!',
    '?',
    "'",
    '"',
    '-',
    '(',
    ')',
    '>',
    '#',
    '\u00a0',
    '😀',
  ],
  ...[
    ' *a* ',
    ' **a b**',
    '*a*',
    '`a`',
    '`a *b* [c](d) <e> &amp; \\`',
    '[a](b)',
    "[it's\nso](https://www.example.com/a_b_?c=%20%#d)",
  ],
  ...['*', '**', '`', '[', ']', '_', 'www.', 'http:', 'mailto:', 'a.com'],
]

test('wherever the quick reader of paragraphs answers, marked gives the same', () => {
  const marked = new Marked()
  let answered = 0
  const paragraphs = fc.array(fc.constantFrom(...PIECES), { maxLength: 8 }).map((pieces) => pieces.join(''))
  const property = fc.property(paragraphs, (source) => {
    const tokens = simpleInlineTokens(source)
    if (!tokens) return
    answered++
    expect(Parser.parseInline(tokens)).toBe(marked.parseInline(source))
  })
  fc.assert(property, { seed: 1990, numRuns: Number(process.env.RUNS ?? 30_000) })
  expect(answered).toBeGreaterThan(10_000)
})
