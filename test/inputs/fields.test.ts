import { describe, expect, test } from 'vitest'
import { ZonedDate } from '../../src/base/date.ts'
import { looseKey } from '../../src/base/names.ts'
import { parseData } from '../../src/sources/formats.ts'
import { parseFrontMatter } from '../../src/sources/front-matter.ts'
import { bodyOf, entryOf, problemOf } from './support.ts'

const yaml = (fields) => `---\n${fields}\n---\nBody`

describe('front matter', () => {
  const FIELDS = 'title: 1.10\ndate: 2014-03-01\ntags: [a, 2.0]\ncomments: false\nweight: 3'
  test.each([
    ['YAML', yaml(FIELDS)],
    ['blank lines before it', `\n \n${yaml(FIELDS)}`],
    ['spaces after the fences', `--- \t\n${FIELDS}\n---  \nBody`],
    ['a comment, and dots to close', `---yaml\n# Note\n${FIELDS}\n...\nBody`],
    ['only a closing fence', `${FIELDS}\n---\nBody`],
    ['TOML', '+++\ntitle = 1.10\ndate = 2014-03-01\ntags = ["a", 2.0]\ncomments = false\nweight = 3\n+++\nBody'],
    ['JSON', '{\n"title": 1.10, "date": "2014-03-01", "tags": ["a", 2.0], "comments": false, "weight": 3\n}\nBody'],
    ['headers', 'Title: 1.10\nDate: 2014-03-01\nTags: [a, 2.0]\nComments: false\nWeight: 3\n\nBody'],
    [
      'headers with colons',
      ':title: 1.10\n:date: 2014-03-01\n:tags: [a,\n  2.0]\n:comments: false\n:weight: 3\n\nBody',
    ],
  ])('%s gives the same fields', (_, text) => {
    const { fields, title, tags } = entryOf(text)
    expect(Object.fromEntries(Object.entries(fields).map(([key, value]) => [looseKey(key), value]))).toEqual({
      title: '1.10',
      date: '2014-03-01',
      tags: ['a', '2.0'],
      comments: false,
      weight: 3,
    })
    expect([title, tags, bodyOf(text)]).toEqual(['1.10', ['a', '2.0'], 'Body'])
  })

  test.each(['---\ntitle: A\n---', '+++\ntitle = "A"\n+++', 'Title: A', 'Title:\u00a0A', '{"title": "A"}'])(
    'needs no final newline: %j',
    (text) => expect([entryOf(text).title, bodyOf(text)]).toEqual(['A', '']),
  )

  test.each([
    'Note: read this\n\nMore',
    'Title: is a word\nthat starts this paragraph',
    '---\n\nAfter a rule\n\n---\nMore',
    '--- Anon\n\nsaid so',
    '{{ x }} and {% y %}',
    'https://example.com/',
  ])('%j is body text', (text) => {
    expect(parseFrontMatter(text, 'a.md')).toEqual({ style: undefined, fields: {}, bodyStart: 0 })
  })

  test('--- is left alone in a value and in the body', () => {
    const text = '---\ntitle: a --- b\nnote: |\n  ---\n  x\n---\nOne\n\n---\n\nTwo'
    expect([entryOf(text).fields, bodyOf(text)]).toEqual([{ title: 'a --- b', note: '---\nx\n' }, 'One\n\n---\n\nTwo'])
  })

  test.each(['---js', '--- js', '---javascript', '---coffee'])('%s is never run', (fence) => {
    const text = `${fence}\n{ title: (globalThis.wasRun = true) }\n---\n`
    for (const isTemplate of [false, true]) {
      expect(problemOf(() => parseFrontMatter(text, 'a.md', { isTemplate })).message).toContain('never runs it')
    }
    expect(globalThis.wasRun).toBeUndefined()
  })

  test.each(['1.10', '404', 'no', 'true', '0x1F', '1e3', '007', '2020-01-01', '12:30', '[Draft]', 'C#', '.inf'])(
    'title: %s is text as written',
    (title) => {
      expect(entryOf(yaml(`title: ${title}`)).title).toBe(title)
      expect(parseData(`title: ${title}\nmore: { a: 1 }`, 'config.yml').title).toBe(title)
    },
  )

  test.each([
    ['title: Rust: a review', 'title: "Rust: a review"'],
    ['title: [WIP] Notes', 'title: "[WIP] Notes"'],
    ['title: "Quoted" words', 'title: "\\"Quoted\\" words"'],
    ['title: *Bold* claim', 'title: "*Bold* claim"'],
    ['title: @home', 'title: "@home"'],
    ['title: Issue #12', 'title: "Issue #12"'],
    ['title: #1 fan', 'title: "#1 fan"'],
    ['title: !important rules', 'title: "!important rules"'],
    ['title: &nbsp in HTML', 'title: "&nbsp in HTML"'],
    ["description: We're #1", 'description: "We\'re #1"'],
    ['tags: #a #b', 'tags: "#a #b"'],
    ['title:Tight\nb: 1', 'title: Tight'],
    ['title:\u00a0Pasted\nb: 1', 'title: Pasted'],
    ['\t- b', '"  - b"'],
    ['a: 2', 'Keep one "a:" line'],
  ])('%j is an error that shows the corrected line', (line, remedy) => {
    const problem = { line: 3, remedy: expect.stringContaining(remedy) }
    expect(problemOf(() => entryOf(yaml(`a:\n${line}`)))).toMatchObject(problem)
    expect(problemOf(() => parseData(`\na:\n${line}`, 'a.yml'))).toMatchObject(problem)
  })

  test.each([
    ['---\ntitle: A\n\nBody', 1, 'never closed'],
    ['+++\ntitle = "A"\n', 1, 'never closed'],
    ['{"title": "A"\nBody', 1, 'never closed'],
    ['---\ntitle A\ndate: 2020-01-01\n---\n', 2, 'not valid YAML'],
    ['---\ntitle: A\nTitle: B\n---\n', 3, 'given twice'],
    ['Title: A\nTitle: B\n\n', 2, 'twice'],
    ['+++\na = 1\na = 2\n+++\n', 3, 'TOML'],
    ['{"a": 1,\n"a": 2}', 2, 'twice'],
    ['---\nslug: ../up\n---\n', 2, 'out of its folder'],
  ])('%j is an error on line %i', (text, line, cause) => {
    expect(problemOf(() => entryOf(text))).toMatchObject({ line, message: expect.stringContaining(cause) })
  })
})

describe('a post with no title', () => {
  test.each([
    ['# A *b* &amp; `c`\n\nText', 'markdown', 'A b & c'],
    ['Setext\n======\nText', 'markdown', 'Setext'],
    ['---\ndate: 2020-01-01\n---\n## Second\nText', 'markdown', 'Second'],
    ['# [Linked][r]\nText\n\n[r]: /x', 'markdown', 'Linked'],
    ['<h1 class="x">In <b>HTML</b></h1>Text', 'html', 'In HTML'],
  ])('takes it out of %j', (text, format, title) => {
    expect(entryOf(text, 'post', format).title).toBe(title)
    expect(bodyOf(text, format)).toMatch(/^\s*Text/)
  })

  test('has its slug, if its only heading is code', () => {
    expect(entryOf('```sh\n# comment\n```', '2020-01-01-my-slug').title).toBe('my-slug')
  })
})

describe('dates', () => {
  const dateOf = (written, name?, timezone?) =>
    new ZonedDate(entryOf(yaml(`date: ${written}`), name, 'markdown', timezone).date).format('%F %R %z')

  test.each([
    ...['2014-3-1', '2014/03/01', '2014.03.01', '20140301', '2014年3月1日', 'March 1st, 2014', '1-Mar-2014'].map(
      (it) => [it, '2014-03-01 00:00 +0000'],
    ),
    ['Oct 23 2008', '2008-10-23 00:00 +0000'],
    ['23 October 2008', '2008-10-23 00:00 +0000'],
    ['Oct 23, 2008 at 5:02 PM', '2008-10-23 17:02 +0000'],
    ['2014-01-23 17:02:00 -6', '2014-01-23 17:02 -0600'],
    ['2014-01-23 23:59:00 -0800', '2014-01-23 23:59 -0800'],
    ['2014-01-23 23:59:00 -0800 PST', '2014-01-23 23:59 -0800'],
    ['2014-01-23T00:01:00.5+05:30', '2014-01-23 00:01 +0530'],
    ['Thu, 23 Oct 2008 23:02:00 EST', '2008-10-23 23:02 -0500'],
    ['Thu Oct 23 23:02:00 2008 -0800', '2008-10-23 23:02 -0800'],
    ['Thu Oct 23 23:02:00 UTC 2008', '2008-10-23 23:02 +0000'],
    ['Thu Oct 23 2008 23:02:00 GMT+0200 (Central European Summer Time)', '2008-10-23 23:02 +0200'],
  ])('%s', (written, date) => expect(dateOf(written)).toBe(date))

  test("one with no offset is in the site's time zone", () => {
    expect(dateOf('2014-07-01 00:30', 'post', 'Asia/Tokyo')).toBe('2014-07-01 00:30 +0900')
  })

  test.each(['03/04/2020', '2023-02-30', '2023-13-01', '2023-01-01 25:00', '2014-03-01-02', '2020', 'soon'])(
    "%s is an error, unless the file's name has a date",
    (written) => {
      expect(problemOf(() => dateOf(written))).toMatchObject({ line: 2, message: expect.stringContaining(written) })
      expect(dateOf(written, '2019-05-06-a')).toBe('2019-05-06 00:00 +0000')
      expect(entryOf(yaml(`date: ${written}`), '2019-05-06-a').warnings).toMatchObject([{ file: 'post.md', line: 2 }])
    },
  )

  test('TOML does not roll 30 February over', () => {
    expect(problemOf(() => entryOf('+++\n\tdate\t= 2023-02-30\n+++\n')).message).toContain('not a date')
  })
})

test.each([
  ['a, b c', ['a', 'b c']],
  ['a b', ['a', 'b']],
  ['\n  - a b\n  - 1.10', ['a b', '1.10']],
  ['中文，日本語', ['中文', '日本語']],
  ['one', ['one']],
  ['', []],
  ['[]', []],
])('tags: %j', (written, tags) => expect(entryOf(yaml(`tags: ${written}`)).tags).toEqual(tags))

describe('data files', () => {
  test.each([
    'a,b\n1,x y\n',
    'a;b\n1;x y',
    'a\tb\n1\tx y\n\n',
    'sep=|\na|b\n1|x y\n',
    '\n"a", b ,\n,,\n 1 ,"x y",\n',
    ',a,b\n0,1,x y\n',
  ])('CSV %j', (text) => expect(parseData(text, 'D.CSV')).toEqual([{ a: '1', b: 'x y' }]))

  test('a quote inside a CSV value is text', () => {
    expect(parseData('size,n\n12" disc,1', 'd.csv')).toEqual([{ size: '12" disc', n: '1' }])
  })

  test.each([
    ['d.csv', 'a,a\n1,2', 1],
    ['d.csv', 'a,b\n1,2\n3', 3],
    ['d.csv', 'Report,,\na,b,c\n1,2,3', 2],
    ['d.csv', 'Report\na;b\n1;2\n3;4\n', 2],
    ['d.json', '{\n"a": 1,\n}', 3],
    ['d.json', '{"list": [1, 2, 3],\n"a": oops, "more": [4, 5, 6]}', 2],
    ['d.yml', 'a: 1\n---\nb: 2', 2],
  ])('%s with %j is an error on line %i', (file, text, line) => {
    expect(problemOf(() => parseData(text, file))).toMatchObject({ file, line })
  })

  test('YAML may be fenced like front matter', () => {
    expect(parseData('---\na: 1\n---\n', 'config.yml')).toEqual({ a: 1 })
  })

  test('brackets in text are not nesting', () => {
    expect(parseData("- '[0, 1)'\n- sad :-[\n".repeat(200), 'd.yml')).toHaveLength(400)
    expect(parseData(JSON.stringify(['['.repeat(5000)]), 'd.json')).toHaveLength(1)
    expect(parseData(`a = '${'['.repeat(5000)}'`, 'd.toml').a).toHaveLength(5000)
  })
})
