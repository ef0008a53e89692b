import { createRequire } from 'node:module'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { expect, test } from 'vitest'
import { Converter } from '../../src/markup/markdown.ts'
import { openBrowser } from '../support/needs.ts'
import { builtSite, makeSite, post, routes } from '../support/site.ts'

const convert = (source, format = 'markdown', smart = false) => new Converter({ smart }).convert(source, format).html
const textOf = (html) => html.replace(/<[^>]*>/g, '')

test("GitHub's extensions, footnotes and heading ids", () => {
  const html = convert('# A *b*\n\n# A b\n\n| a |\n| - |\n| 1 |\n\n- [x] ~~done~~[^n] www.example.com\n\n[^n]: Note')
  for (const part of [
    '<h1 id="a-b">',
    '<h1 id="a-b-1">',
    '<td>1</td>',
    'type="checkbox"',
    '<del>',
    'href="http://www.example.com',
    '<li id="footnote-n">',
  ]) {
    expect(html).toContain(part)
  }
})

test('smart punctuation leaves code alone', () => {
  expect(convert('"a" -- it\'s `"b" --` \\\\ 1 < 2', 'markdown', true)).toBe(
    '<p>“a” – it’s <code>&quot;b&quot; --</code> \\ 1 &lt; 2</p>\n',
  )
})

test.for(['markdown', 'html'])('<highlight> in %s', (format) => {
  expect(convert('Text:\n<highlight ruby>\nputs "<a>"\n\n# *b*\n</highlight>', format)).toMatch(
    /<pre class="shiki".*light-dark\(#\w+,#\w+\)">puts<[\s\S]*&lt;a&gt;[\s\S]*# \*b\*/,
  )
  expect(textOf(convert('<highlight python linenos>\na\nb\n</highlight>', format))).toBe('1  a\n2  b\n')
  expect(textOf(convert('<highlight php linenos=9>\na\nb\n</highlight>', format))).toBe(' 9  a\n10  b\n')
  expect(
    convert('<highlight hl_lines=1,3>\na\nb\nc\n</highlight>', format)
      .match(/highlighted[^>]*>./g)
      .map((it) => it.at(-1)),
  ).toEqual(['a', 'c'])
  expect(convert('See <highlight>a < *b*</highlight>.', format)).toContain('See <code>a &lt; *b*</code>.')
  expect(convert('<div>\n<highlight js>\nlet a\n</highlight>\n</div>', format)).toContain('language-js')
})

test('<highlight> in code is text', () => {
  expect(convert('`<highlight>a</highlight>`')).toBe('<p><code>&lt;highlight&gt;a&lt;/highlight&gt;</code></p>\n')
})

test('the two themes that are merged have the same rules', () => {
  const scopes = (name) =>
    createRequire(import.meta.url)(`shiki/themes/${name}.mjs`).default.tokenColors.map(({ scope }) => scope)
  expect(scopes('github-dark-default')).toEqual(scopes('github-light-default'))
})

test('code follows the colour scheme, and is copied without its line numbers', async (context) => {
  const site = await builtSite({
    'data/a.md': '```js linenos=20\nlet a\nlet b\n```',
    'templates/post.html': '<!doctype html><meta name="color-scheme" content="light dark"><%~ content %>',
  })
  const page = await (await openBrowser(context)).newPage()
  await page.goto(pathToFileURL(join(site.dest, 'a.html')).href)
  const colour = () =>
    page
      .getByText('let')
      .first()
      .evaluate((span) => getComputedStyle(span).color)
  expect(await colour()).toBe('rgb(207, 34, 46)')
  await page.emulateMedia({ colorScheme: 'dark' })
  expect(await colour()).toBe('rgb(255, 123, 114)')
  expect(await page.locator('pre').innerText()).toContain('21  let b')
  await page.keyboard.press('ControlOrMeta+A')
  expect((await page.evaluate(() => getSelection().toString())).trim()).toBe('let a\nlet b')
})

test("a site's marked extension is used, and a layout edit does not repeat a pure one", async () => {
  const site = makeSite({
    'data/a.md': post({}, '*a*'),
    'routes.ts':
      routes(`site.markdown({ renderer: { em({ text }) { console.error('converted'); return '<i>' + text + '</i>' } } }, { pure: true })
      site.route('{slug}.html', '**', 'post.html')`),
  })
  expect((await site.cli('build')).stderr.match(/converted/g)).toHaveLength(1)
  expect(site.read('a.html')).toContain('<i>a</i>')
  site.write({ 'templates/post.html': '<main><%~ content %></main>' })
  expect((await site.cli('build')).stderr).toMatch(/^Rendered 1 page/)
})
