import { expect, test } from 'vitest'
import { decodeText } from '../../src/sources/decode.ts'
import { builtSite, makeSite, routes, snapshot } from '../support/site.ts'
import { problemOf, SAVINGS } from './support.ts'

const FILES = {
  'config.yml': 'name: Café\n',
  'data/c/_meta.yml': 'display_name: Crème\n',
  'data/c/a.md': '---\ntitle: Naïve\n---\nZoë\n\n```\na\nb\n```\n',
  'templates/base.html': 'é<%~ body %>',
  'templates/post.html': `---\nlayout: base.html\n---\n<%~ [site.config.name, category.displayName, title, content] %>
<%~ JSON.stringify(['yml', 'json', 'toml', 'csv', 'txt'].map((it) => site.load('d.' + it))) %>`,
  'd.yml': 'a: |\n  ü\n',
  'd.json': '{"a": "ü"}\n',
  'd.toml': 'a = "ü"\n',
  'd.csv': 'a,b\nü,"1\n2"\n',
  'd.txt': 'ü\n',
}
const PAGE = `éCafé,Crème,Naïve,<p>Zoë</p>\n<pre tabindex="0"><code>a\nb</code></pre>\n
[{"a":"ü\\n"},{"a":"ü"},{"a":"ü"},[{"a":"ü","b":"1\\n2"}],"ü\\n"]`
const saved = (save) => Object.fromEntries(Object.entries(FILES).map(([path, text]) => [path, save(text)]))

test.each(Object.keys(SAVINGS))('every kind of file may be %s', async (saving) => {
  const site = makeSite(saved(SAVINGS[saving]))
  expect((await site.build()).warnings).toEqual([])
  expect(site.read('c/a.html')).toBe(PAGE)
})

test('Windows-1252 is decoded, with a warning for each file', async () => {
  const site = makeSite(saved((text) => Buffer.from(text, 'latin1')))
  const { warnings } = await site.build()
  expect(site.read('c/a.html')).toBe(PAGE)
  const accented = Object.keys(FILES).filter((path) => path !== 'templates/post.html')
  expect(warnings.map(({ file }) => file).sort()).toEqual(accented.map((path) => `_src/${path}`).sort())
})

test.each([
  ['\x93Hi\x94 \x96 it\x92s 5\x80\x85', '“Hi” – it’s 5€…'],
  ['Gr\xf6\xdfe, a\xe7\xe3o, \xbfqu\xe9?, c\x9cur, \x8akoda', 'Größe, ação, ¿qué?, cœur, Škoda'],
])('Windows-1252 keeps its own marks: %#', (bytes, text) => {
  expect(decodeText(Buffer.from(bytes, 'latin1'), 'a.md')).toBe(text)
})

test.each(['Здравствуйте, уважаемые читатели\n', '你好，世界。这是一篇文章\n', '🎉 party'])(
  'UTF-16 with no BOM: %s',
  (text) => {
    for (const saving of ['UTF-16LE', 'UTF-16BE']) expect(decodeText(SAVINGS[saving](text), 'a.md')).toBe(text)
  },
)

test.each([
  ['Windows-1251', 'cff0e8e2e5f2'],
  ['KOI8-R', 'f0d2c9d7c5d4'],
  ['GBK', 'c4e3bac3cac0bde7'],
  ['Shift JIS', '82b182f182c982bf82cd'],
  ['EUC-KR', 'bec8b3e7c7cfbcbcbfe4'],
  ['ISO-2022-JP', '1b2442243324731b2842'],
  ['Windows-1250', '7a61bff3b3e6'],
  ['Mac OS Roman', '6361668e'],
  ['code page 850', '63616682'],
  ['UTF-8 with a stray byte', '636166c3a920e9'],
])('%s is refused, not garbled', (_, hex) => {
  const bytes = Buffer.concat([Buffer.from('one\n'), Buffer.from(hex, 'hex')])
  expect(problemOf(() => decodeText(bytes, 'a.md'))).toMatchObject({
    file: 'a.md',
    line: 2,
    message: expect.stringContaining('another encoding'),
  })
})

test.each([
  ['UTF-32', 'fffe000061000000'],
  ['UTF-32 with no BOM', '610000006200000063000000'],
  ['UTF-16 cut short', 'fffe610062'],
  ['a UTF-8 BOM before other bytes', 'efbbbf636166e9'],
])('%s is refused', (_, hex) => {
  expect(problemOf(() => decodeText(Buffer.from(hex, 'hex'), 'a.md')).remedy).toContain('UTF-8')
})

test('a stray zero does not make UTF-8 into UTF-16', () => {
  const text = 'A line of ordinary text\0 with one zero.\n'
  expect(decodeText(Buffer.from(text), 'a.md')).toBe(text)
})

test.each([
  ['data/a.md', '---\ntitle: A\ntitle: B\n---\n'],
  ['data/_meta.yml', 'a: 1\nb: 2\nb: 3'],
  ['config.yml', 'a: 1\nName: x\nname: y'],
  ['templates/post.html', '---\na: 1\nb: c: d\n---\n'],
  ['d.json', '{\n"a": 1,\n"a": 2}'],
])('a fault in %s names the line, exits with 1 and leaves the output alone', async (path, text) => {
  const site = await builtSite({
    'routes.ts': routes("site.load('d.json')\nsite.route('{dataId}.html', '**', 'post.html')"),
    'data/a.md': 'A',
    'd.json': '{}',
  })
  const before = snapshot(site.dest)
  site.write({ [path]: text, 'data/new.md': 'New' })
  const { code, stderr } = await site.cli('build')
  expect(code).toBe(1)
  expect(stderr).toMatch(new RegExp(`^_src/${path}:3\\b.*\\n  3 \\| .*\\n  \\S`))
  expect(stderr).not.toMatch(/^\s+at /m)
  expect(snapshot(site.dest)).toEqual(before)
})
