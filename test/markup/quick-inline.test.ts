import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import spec from 'commonmark-spec'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { lexerFor, marked } from '../../src/markup/markdown-limits.ts'
import { quickInline } from '../../src/markup/quick-inline.ts'
import { CORPORA, unpackCorpus } from '../support/needs.ts'
import { tempFolder } from '../support/site.ts'

const { Lexer, getDefaults } = marked()

function expectMarkedsTokens(text) {
  const [ours, theirs] = [lexerFor(text).lex(text), new Lexer(getDefaults()).lex(text)]
  if (JSON.stringify(ours) !== JSON.stringify(theirs)) expect(ours, JSON.stringify(text)).toEqual(theirs)
}

test('an ordinary paragraph takes the shortcut', () => {
  const text = 'See [the *new* docs](/docs/), ask @ann, or **run** `make_all`\nin snake_case ![now](a.png).'
  const lexer = lexerFor(text)
  const types = quickInline(lexer, lexer.options.tokenizer, text).map(({ type }) => type)
  expect(types.join(' ')).toBe('text link text strong text codespan text image text')
})

test("the shortcut gives marked's tokens for three real blogs and the specification's examples", (context) => {
  for (const { markdown } of spec.tests) expectMarkedsTokens(markdown.replaceAll('→', '\t'))
  const folder = tempFolder()
  for (const name of CORPORA) unpackCorpus(context, name, folder)
  const posts = readdirSync(folder, { recursive: true }).filter((name) => /\.(md|markdown)$/.test(name))
  expect(posts.length).toBeGreaterThan(1000)
  for (const name of posts) expectMarkedsTokens(readFileSync(join(folder, name), 'utf8'))
})

const COMMON = [
  'a',
  'Word',
  ' ',
  ' ',
  ' ',
  '\n',
  '\n\n',
  '.',
  '`c`',
  '[l](u)',
  '[r]',
  '*e*',
  '**s**',
  '_u_',
  '\n- ',
  '\n> ',
]
const RARE = [
  ...'`[]()*_~!<>\\@&#|:=-+"\'/,?1é😀\t\u00a0\u2028',
  ...['``', '```', '**', '__', '](', '![', '  ', '    ', '\n  ', '\n1. ', '\n---', '\n===', '\n|-|', '[ ] ', '\r\n'],
  ...['<a href="x">', '</a>', '<code>', '</code>', '&amp;', '&#35;', 'http://a.b', 'www.a.b', 'a@b.c', 'mailto:'],
  ...['\n\n[r]: /u\n', '[r]: /u', '[l][r]', '[l](u "*t*")'],
]

test("the shortcut gives marked's tokens for random text", () => {
  const piece = fc.oneof({ arbitrary: fc.constantFrom(...COMMON), weight: 3 }, fc.constantFrom(...RARE))
  const text = fc.array(piece, { maxLength: 24, size: 'max' }).map((pieces) => pieces.join(''))
  fc.assert(
    fc.property(text, fc.boolean(), (it, defines) => expectMarkedsTokens(defines ? `[r]: /u\n\n${it}` : it)),
    { numRuns: Number(process.env.TEXTS ?? 10_000) },
  )
})
