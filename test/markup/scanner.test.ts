import fc from 'fast-check'
import { expect, test } from 'vitest'
import { barePattern } from '../../src/markup/textmate/format.ts'
import { compile, search } from '../../src/markup/textmate/oniguruma.ts'
import { patternOf } from '../../src/markup/textmate/prepare/prepare.ts'
import { Line, Matcher, Scanner } from '../../src/markup/textmate/scanner.ts'

// A bare dot is left out: Oniguruma wrongly skips places when an assertion is followed by `.*`, and we do not.
const CHARACTERS = String.raw`a b B ab (?:.|z) \w \W \s \h [ab] [^a] [[:upper:]] [\w&&[^b]] \p{L} \n é -`.split(' ')
const ANCHORS = String.raw`^ $ \b \B \A \G \Z (?<=a) (?<!\w) (?<=^|(-))`.split(' ')
const UNTRANSLATED = String.raw`(?:-(|a)*1) (?:1(a)\G|b) (?:(-)\1)`.split(' ')
const GROUPS = ['(', '(', '(?:', '(?>', '(?i:', '(?m:', '(?:(?i)']
const COUNTS = ['', '', '', '?', '*', '+', '??', '*?', '+?', '?+', '*+', '++', '{2}', '{1,2}']

const joined = (...parts) => fc.tuple(...parts).map((texts) => texts.join(''))
const { expression } = fc.letrec((tie) => ({
  part: fc.oneof(
    { maxDepth: 2 },
    joined(fc.constantFrom(...CHARACTERS), fc.constantFrom(...COUNTS)),
    fc.constantFrom(...ANCHORS),
    fc.constantFrom(...UNTRANSLATED),
    joined(fc.constantFrom(...GROUPS), tie('expression'), fc.constant(')'), fc.constantFrom(...COUNTS)),
    joined(fc.constantFrom('(?=', '(?!'), tie('expression'), fc.constant(')')),
  ),
  sequence: fc.array(tie('part'), { minLength: 1, maxLength: 3 }).map((parts) => parts.join('')),
  expression: fc.array(tie('sequence'), { minLength: 1, maxLength: 2 }).map((parts) => parts.join('|')),
}))
const line = joined(fc.string({ unit: fc.constantFrom(...'aaabbAB1  --é'), maxLength: 6 }), fc.constantFrom('\n', ''))

/** The tokeniser ignores a group that is empty. */
const shown = (spans) =>
  spans?.flatMap(({ start, length }, at) => (at === 0 || length ? `${at}: ${start}+${length}` : [])).join()

test('a prepared expression finds what Oniguruma finds', () => {
  const property = fc.property(expression, fc.array(line, { minLength: 8, maxLength: 8 }), (source, texts) => {
    const reference = compile(source)
    fc.pre(reference > 0)
    const scanner = new Scanner([new Matcher(patternOf(source), source.includes('\\G') ? 'AG' : 'A')])
    for (const text of texts) {
      const searched = new Line(text)
      for (const from of [0, 1, 3, 2].filter((it) => it <= text.length))
        expect(shown(scanner.findNextMatchSync(searched, from)?.captureIndices), JSON.stringify([text, from])).toEqual(
          shown(search(reference, text, from)),
        )
    }
  })
  fc.assert(property, { numRuns: Number(process.env.EXPRESSIONS ?? 500), seed: 1 })
})

test('what is usual in a grammar is translated, and what JavaScript would read otherwise is not', () => {
  expect(patternOf(String.raw`^\s*+(#)\s*(?i:if)\b`)).toMatchObject({
    isAnchored: true,
    groups: [1],
    needs: [['IF'], ['#']],
  })
  expect(patternOf('(?:(a)|(b))+')).toMatchObject({ script: '(?:(a)|(b)){1,}', groups: undefined })
  expect(patternOf(String.raw`\w(<\g<1>*>)?(;)`)).toMatchObject({ groups: [1, 3], limits: [[['<'], ['>']]] })
  for (const source of [String.raw`(a)?\1`, String.raw`(a\g<1>*)`, '(?:|a)*', String.raw`a\G`, String.raw`a\Kb`])
    expect(patternOf(source).script).toBeUndefined()
})

test('an end that a text has made invalid matches nothing', () => {
  expect(new Scanner([new Matcher(barePattern('*'), '')]).findNextMatchSync(new Line('*\n'), 0)).toBeNull()
})
