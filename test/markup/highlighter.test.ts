import { mkdirSync, renameSync } from 'node:fs'
import { join } from 'node:path'
import wholeLibrary from 'highlight.js'
import { expect, test } from 'vitest'
import { highlight } from '../../src/markup/highlight.ts'
import { HighlightJs } from '../../src/markup/highlight-js-library.ts'
import { Tokens } from '../../src/markup/highlight-js-tokens.ts'
import { builtSite, makeSite, PROJECT, routes, siteAt, tempFolder, writeFiles } from '../support/site.ts'

const CHOSEN = { 'extensions/code.ts': routes("site.highlighter('highlight.js')") }
const highlightJsFolder = join(PROJECT, 'node_modules', 'highlight.js')
const both = (code, info, inline = false) =>
  [{}, { highlightJsFolder }].map((dialect) => highlight({ code, info, inline }, dialect))

test('highlight.js has the options, the markup and the colours of the default', () => {
  for (const inline of [false, true]) {
    const [usual, other] = both("/* a <b> &amp;\r\n\n   'c' */\nreturn", 'js linenos=9 hl_lines=3', inline)
    expect(other).toEqual(usual)
    expect(other.html).toContain('light-dark(#cf222e,#ff7b72)">return<')
  }
})

test('highlight.js knows the usual names, and colours what a language embeds', () => {
  for (const name of ['cl', 'nasm', 'shell', 'c++', 'yml', 'golang'])
    expect(both('1', name)[1].html, name).toContain('class="shiki"')
  expect(both('<script>return</script>', 'html')[1].html).toContain('#ff7b72)">return<')
  for (const result of both('<a>', 'constructor'))
    expect(result).toEqual({ html: expect.stringContaining('>&lt;a&gt;<'), unknownLanguage: 'constructor' })
})

test('a language that is loaded on demand is coloured as with all of them loaded', () => {
  const code =
    'GET / HTTP/1.1\nA: b\n\n<p a="1"><style>a { top: 0 }</style><script>if (a) b(`c`, \'&amp;\')</script><?php echo 1 ?> # x'
  const names = wholeLibrary.listLanguages().flatMap((id) => [id, wholeLibrary.getLanguage(id).aliases ?? []].flat())
  expect(names.length).toBeGreaterThan(300)
  // One that has loaded all that came before, and one that has loaded nothing.
  const used = new HighlightJs(highlightJsFolder)
  for (const language of names.map((name) => name.toLowerCase())) {
    const { value } = wholeLibrary.highlight(code, { language, ignoreIllegals: true })
    for (const it of [used, new HighlightJs(highlightJsFolder)])
      expect(it.highlight(code, language).parts, language).toEqual(Tokens.fromHtml(value).parts)
  }
})

test('a change of highlighter, or of its version, reaches the pages, and a move of the site does not', async () => {
  const site = await builtSite({ 'data/a.md': '```js\nlet a\n```' })
  const install = (version) =>
    writeFiles(join(site.root, 'node_modules', 'highlight.js'), {
      'package.json': JSON.stringify({ name: 'highlight.js', version, exports: './index.js' }),
      'index.js': `module.exports = { getLanguage: () => ({}), highlight: () => ({ value: 'by ${version}' }) }`,
    })
  site.write(CHOSEN)
  for (const version of ['11.0.0', '11.0.10']) {
    install(version)
    await site.cli('build')
    expect(site.read('a.html')).toContain(`by ${version}<`)
  }
  const moved = siteAt(join(tempFolder(), 'moved'))
  renameSync(site.root, moved.root)
  mkdirSync(site.root)
  expect((await moved.cli('build')).stderr).toContain('Rendered 0 pages')
  moved.write({ 'extensions/code.ts': routes("site.highlighter('shiki')") })
  await moved.build()
  expect(moved.read('a.html')).toContain('">let</span>')
})

test.each([
  ['at once', ''],
  [
    'after other choices',
    "site.highlighter('highlight.js'); site.math(); await new Promise((done) => setTimeout(done, 200)); site.highlighter('shiki');",
  ],
])('other threads use it too, if it is chosen %s', async (_, before) => {
  const code = 'x = True'
  const posts = Array.from({ length: 250 }, (_, at) => [`data/${at}.md`, `Post ${at}\n\n\`\`\`python\n${code}\n\`\`\``])
  const choices = routes(`${before} site.highlighter('highlight.js')`)
  const site = await builtSite({ 'extensions/code.ts': choices, ...Object.fromEntries(posts) })
  const [usual, other] = both(code, 'python')
  expect(other.html).not.toBe(usual.html)
  expect(site.outputs().filter((path) => site.read(path).includes(other.html)).length).toBe(250)
})

test('any other highlighter is refused', async () => {
  const site = makeSite({ 'extensions/code.ts': routes("site.highlighter('prism')") })
  expect(await site.fault()).toMatch(/code\.ts:2.*no highlighter called "prism"/)
})
