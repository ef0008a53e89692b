import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import spec from 'commonmark-spec'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { Converter, marked } from '../../src/markup/markdown.ts'
import { quickBlocks } from '../../src/markup/quick-blocks.ts'
import { quickInline } from '../../src/markup/quick-inline.ts'
import { CORPORA, unpackCorpus } from '../support/needs.ts'
import { tempFolder } from '../support/site.ts'

const highlight = (block) => ({ html: JSON.stringify(block) })

/** Any extension, even an empty one, switches the shortcuts off. */
function comparing(dialect) {
  const converters = [[], [{}]].map((extensions) => new Converter({ ...dialect, extensions, highlight }))
  return (text) => {
    const [quick, thorough] = converters.map((converter) => {
      try {
        return converter.convert(text, 'markdown')
      } catch (error) {
        return error.problems ?? error
      }
    })
    if (JSON.stringify(quick) !== JSON.stringify(thorough)) expect(quick, JSON.stringify(text)).toEqual(thorough)
  }
}

test('an ordinary paragraph takes the shortcut', () => {
  const text = "See [the *new* docs](/docs/?a&b), ask @ann, or **run `a<b`**\nin snake_case. It's [Here]."
  expect(quickInline(text, { here: { href: '/h' } })).toBe(
    'See <a href="/docs/?a&amp;b">the <em>new</em> docs</a>, ask @ann, or <strong>run <code>a&lt;b</code></strong>\n' +
      'in snake_case. It&#39;s <a href="/h">Here</a>.',
  )
})

test('a run of ordinary blocks takes the shortcut', () => {
  const text = 'One\ntwo\n\n- a\n  b\n- c\n\n[me]: /me\n[you]: /you\n\n1. d\n\n2. e\n'
  const tokens = new (marked().Marked)(quickBlocks).lexer(text)
  expect(tokens.map(({ type, raw }) => `${type}${raw}`)).toEqual(['paragraph', 'list', 'list', `space${text}`])
  expect(Object.keys(tokens.links)).toEqual(['me', 'you'])
})

test("the shortcuts give marked's HTML for three real blogs and the specification's examples", (context) => {
  const expectSame = comparing({ smart: false })
  for (const { markdown } of spec.tests) expectSame(markdown.replaceAll('→', '\t'))
  const folder = tempFolder()
  for (const name of CORPORA) unpackCorpus(context, name, folder)
  const posts = readdirSync(folder, { recursive: true }).filter((name) => /\.(md|markdown)$/.test(name))
  expect(posts.length).toBeGreaterThan(1000)
  for (const name of posts) expectSame(readFileSync(join(folder, name), 'utf8'))
})

const WORDS = 'a|Word| | | |.|`c`|[l](u)|[rr]|[l][rr]|*e*|(*e*)|**s**|_u_| *|* |\n|`[`|`]`|`][rr]`|`](u)`'.split('|')
const BLOCKS = ['a', 'Word', ' ', '\n', '\n\n', '\n\n', '\n- b', '\n- b', '\n  c', '\n1. d', '\n   e', '\n[rr]: /v']
const RARE = [
  ...'`[]()*_~!<>\\@&#|:=-+"\'/,;?$%^1é中。😀\t\0\u00a0\u3000\u2028\ufdd0',
  ...['``', '```', '**', '__', '](', '![', '  ', '    ', '\n  ', '\n2) ', '\n---', '\n===', '\n|-|', '[ ] ', '\r\n'],
  ...['\n* ', '\n+ ', '\n - ', '\n-  ', '\n10. ', '\n> ', '\n# ', '\n```\n', '\n<div>', '\n"t"', '\n***', '[x] '],
  ...['<a href="x">', '</a>', '<code>', '</code>', '&amp;', '&#35;', 'http://a.b', 'www.a.b', 'a@b.c', 'mailto:'],
  ...['\n\n[rr]: /u\n', '[RR]: /u', '[l][rr]', '[rr][]', '[l](u "*t*")', '[l](a&b&c;%25)', '[`c`](', 'u)', ']: '],
  ...[
    '[^1]',
    '\n[^1]: ',
    '$$',
    '$x$',
    '\\(',
    '\\)',
    '\n:::note\n',
    '\n:::\n',
    '{{< a >}}',
    '{{< /a >}}',
    '<!--',
    '-->',
  ],
  ...['<highlight c>', '</highlight>', '<!-- ` -->', '`*`', '`[`', '`](`', '`<a`', '`>`'],
]

test.each([
  ['words', WORDS, { smart: false }],
  ['blocks', BLOCKS, { smart: false }],
  ['both, with maths', [...WORDS, ...BLOCKS], { smart: true, math: { dollars: true, macros: {} } }],
])("the shortcuts give marked's HTML for random %s", (_, common, dialect) => {
  const expectSame = comparing(dialect)
  const piece = fc.oneof({ arbitrary: fc.constantFrom(...common), weight: 5 }, fc.constantFrom(...RARE))
  const text = fc.array(piece, { maxLength: 20, size: 'max' }).map((pieces) => pieces.join(''))
  fc.assert(
    fc.property(text, fc.boolean(), (it, defines) => expectSame(defines ? `${it}\n\n[rr]: /u` : it)),
    { numRuns: Number(process.env.TEXTS ?? 5000) },
  )
})
