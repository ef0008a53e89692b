import { posix } from 'node:path'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { ZonedDate } from '../../src/base/date.ts'
import { tagSlug } from '../../src/base/names.ts'
import { parseDate } from '../../src/base/parse-date.ts'
import { printedNames } from '../../src/check/printed-names.ts'
import { writtenLinks } from '../../src/check/written-links.ts'
import { findLinks, rewriteCssLinks, rewriteHtmlLinks } from '../../src/markup/html-links.ts'
import { Converter } from '../../src/markup/markdown.ts'
import { hideCode, withoutCode } from '../../src/render/literal-code.ts'
import { locate, parsePattern } from '../../src/routing/pattern.ts'
import { decodeText } from '../../src/sources/decode.ts'
import { parseFlatYaml } from '../../src/sources/flat-yaml.ts'
import { parseData } from '../../src/sources/formats.ts'
import { parseFrontMatter } from '../../src/sources/front-matter.ts'
import { parseAnyYaml } from '../../src/sources/yaml.ts'
import { entryOf, SAVINGS } from './support.ts'

const holds = (property, numRuns = 1500) => fc.assert(property, { seed: 20240301, numRuns })

/** Random characters alone would never get past a parser's first test, so most pieces are its own marks. */
function textOf(pieces, maxLength = 14) {
  const piece = fc.oneof(
    { arbitrary: fc.constantFrom(...pieces), weight: 15 },
    { arbitrary: fc.string({ unit: 'binary', maxLength: 2 }), weight: 1 },
  )
  return fc.array(piece, { maxLength, size: 'max' }).map((parts) => parts.join(''))
}

function attempt(parse, text) {
  try {
    parse(text)
  } catch (error) {
    if (error.name !== 'SiteError') throw error
    expect(error.problems[0].remedy).toBeTruthy()
  }
}

const marks = (words) => [...words.split(' '), ' ', '\n', '\t', 'a', '1']
const DATA = [
  ...marks(
    'title: tags: date: slug: Title: __proto__: a= title= "a": : - [ ] { } , " \' """ # & * &a *a ! !!set !!binary | > ? <<: \\ 1.10 ; ---',
  ),
  ': ',
]
const MARKUP = marks('<highlight> <highlight </highlight> <pre> </pre> <!-- --> > ` ``` ~~~ <% %> {{ }} {% %} # - \\ "')
const LINKS = marks(
  '<a <style> </style> > href= src= srcset= style= " \' url( ) @import /* */ , /x 2x &amp; <!-- ]( [ ]:',
)
const ITEM = { a: 'x', date: new Date(0), list: [1], bare: Object.create(null), odd: Symbol('odd'), up: '../..' }
const converter = new Converter({ smart: true, highlight: ({ code }) => ({ html: `<code>${code.length}</code>` }) })

const PARSERS = {
  'front matter': {
    pieces: [...DATA, '---\n', '+++\n', '\n\n'],
    parse(text) {
      const forms = [text, `---\n${text}\n---\n`, `+++\n${text}\n+++\n`, `Title: a\n${text}`, `{"a":${text}}`]
      for (const form of forms) attempt(entryOf, form)
      parseFrontMatter(text, 'a.html', { isTemplate: true })
    },
  },
  'data files': {
    pieces: DATA,
    parse(text) {
      for (const file of ['a.yml', 'a.json', 'a.toml', 'a.csv']) attempt(() => parseData(text, file), text)
    },
  },
  dates: {
    pieces: marks('2014-03-01 2014 0000 9999 - / 03 31 T : 17:02 :60 . Z + -0800 Oct Thu, pm ( ) EST'),
    parse(text) {
      const date = parseDate(text, 'America/New_York')
      if (date) expect(new ZonedDate(date).format('%F')).toMatch(/^\d{4}-\d\d-\d\d$/)
    },
  },
  'URL patterns': {
    pieces: marks(
      '{ } {a} {up} {date: {list} {bare} {odd} {bare:%Y} {a: . .. / \\ %Y %Q % slug} constructor index .html',
    ),
    parse(text) {
      const { path } = locate(parsePattern(text).fill(ITEM, 'item'), true)
      expect(posix.join('/out', path)).toBe(`/out/${path}`)
    },
  },
  '<highlight>': {
    pieces: MARKUP,
    parse(text) {
      for (const format of ['html', 'markdown']) converter.convert(text, format)
    },
  },
  'link rewriting': {
    pieces: LINKS,
    parse(text) {
      for (const rewrite of [rewriteHtmlLinks, rewriteCssLinks]) {
        expect(rewrite(text, () => undefined)).toBe(text)
        rewrite(text, (link) => `/base${link}`)
      }
    },
  },
  'literal code': {
    pieces: MARKUP,
    parse(text) {
      for (const isMarkdown of [true, false]) {
        const { hidden, restore } = hideCode(text, isMarkdown)
        expect(restore(hidden)).toBe(text)
        expect(hidden.split('\n').length).toBe(text.split('\n').length)
        expect(withoutCode(text, isMarkdown).length).toBe(text.length)
      }
    },
  },
  'the scanners of check': {
    pieces: [...LINKS, ...marks('<%= %> {{ }} . ? (')],
    parse: (text) => [writtenLinks(text), printedNames(text)],
  },
}

describe.each(Object.entries(PARSERS))('%s', (_, { pieces, parse }) => {
  test('any text gives a value or a fault for the author', () => {
    holds(fc.property(textOf(pieces), (text) => attempt(parse, text)))
  })

  test('so does a long run of anything', () => {
    const short = textOf(pieces, 3)
    const long = fc.tuple(short, short, short).map(([start, unit, end]) => start + ''.padEnd(60_000, unit) + end)
    holds(
      fc.property(long, (text) => attempt(parse, text)),
      12,
    )
  })
})

test('the flat YAML reader agrees with the full one wherever it answers', () => {
  const key = fc.constantFrom('title', 'Tags', 'date', 'name', 'a', 'b-c', 'sub_title', 'y', 'Null', 'toString')
  const pieces = marks(
    'word true True null NULL no ~ 0 007 1.10 1e3 0x1F 0o7 1_0 .5 - + : # , [ ] { " \' / é ٣ % @ ` ! & * ? \\ \u00a0 \u0085 \u2028 \r',
  )
  const word = textOf(pieces, 3)
  const value = fc.oneof(
    word,
    word.map((it) => `"${it}"`),
    fc.array(word, { maxLength: 3 }).map((it) => `[${it.join(', ')}]`),
  )
  const line = fc.oneof(
    { arbitrary: fc.tuple(key, value).map((it) => it.join(': ')), weight: 8 },
    word.map((it) => `#${it}`),
  )
  let answered = 0
  const agrees = fc.property(fc.array(line, { minLength: 1, maxLength: 2 }), (lines) => {
    const text = lines.join('\n')
    const flat = parseFlatYaml(text)
    if (!flat) return
    answered++
    expect(flat).toEqual(parseAnyYaml(text, { file: 'a.yml', line: 1 }))
  })
  holds(agrees, 30_000)
  expect(answered).toBeGreaterThan(3000)
})

test('a date is read back from each common way of writing it', () => {
  const formats = ['%FT%T%:z', '%Y/%-m/%-d %T %z', '%a, %d %b %Y %T %z', '%B %-d, %Y %r %z', '%c %z']
  const stored = fc.tuple(
    fc.integer({ min: -2e9, max: 2e9 }).map((seconds) => seconds * 1000),
    fc.integer({ min: -48, max: 56 }).map((quarters) => quarters * 15),
  )
  holds(
    fc.property(stored, fc.constantFrom(...formats), (date, format) => {
      expect(parseDate(new ZonedDate(date).format(format), 'UTC')).toEqual(date)
    }),
  )
})

test('any bytes give text or a fault, and any post survives being saved another way', () => {
  holds(fc.property(fc.uint8Array(), (bytes) => attempt(() => decodeText(Buffer.from(bytes), 'a.md'), '')))
  holds(
    fc.property(fc.string({ unit: 'grapheme' }), fc.constantFrom(...Object.values(SAVINGS)), (title, save) => {
      const text = `---\ntitle: ${title}\n---\n`
      expect(decodeText(save(text), 'a.md')).toBe(text)
    }),
  )
})

test('a rewritten link stays inside its attribute', () => {
  const page = fc.constantFrom('<a href="/x">', "<a href='/x'>", '<a href=/x>')
  holds(
    fc.property(page, textOf(LINKS), (html, text) => {
      const link = `/${text.replaceAll('\r', '')}/`
      expect(
        findLinks(
          rewriteHtmlLinks(html, () => link),
          'html',
        ).links,
      ).toEqual([{ link, tag: 'a', attribute: 'href' }])
    }),
  )
})

test('each candidate of a srcset is rewritten, commas and all', () => {
  const html = '<img srcset="a.png, b,c.png 2x,d.png 3x">'
  expect(rewriteHtmlLinks(html, (link) => `/${link}`)).toBe('<img srcset="/a.png, /b,c.png 2x,/d.png 3x">')
})

test("any tag's slug is one harmless segment of a path", () => {
  holds(
    fc.property(textOf(marks('. .. / \\ % ? # : - + é 🎉')), (name) => {
      expect(tagSlug(name)).toMatch(/^(?!\.)[\p{L}\p{N}\p{M}_.-]+(?<!\.)$/u)
    }),
  )
})
