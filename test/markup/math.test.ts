import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { expect, test } from 'vitest'
import { Converter } from '../../src/markup/markdown.ts'
import { openBrowser } from '../support/needs.ts'
import { builtSite, makeSite, post, routes } from '../support/site.ts'

const convert = (source, dollars = true) =>
  new Converter({ smart: true, math: { dollars, macros: { '\\R': '\\mathbb{R}' } } }).convert(source, 'markdown').html
const texIn = (html) => Array.from(html.matchAll(/x-tex">([^<]*)/g), ([, tex]) => tex.trim())
const ROUTE = "site.route('{dataId}/', '**', 'post.html')"
const PAGE = '<!doctype html><html><head><title>T</title></head><body><%~ content %></body></html>'

test.for([
  ['$a$ ($b$) 设$c$为 *$d*e$* $\\R$', 'a', 'b', 'c', 'd*e', '\\R'],
  ['$$a$$ \\(b_1\\) \\[c_1\\]\n\n```math\nd\n```', 'a', 'b_1', 'c_1', 'd'],
  ['- A\n  $$\n  a\n  - b\n  $$\n\n> $$c\n> + d$$', 'a\n- b', 'c\n+ d'],
  ['| $a$ |\n| - |\n| x[^1] |\n\n[^1]: $b$\n\n<div>\n$$c = d$$ <code>$e$</code>\n</div>', 'a', 'c = d', 'b'],
  ['$\\gdef\\x{y}$ $\\x$ $\\ce{H2O}$', '\\gdef\\x{y}', '\\x', '\\ce{H2O}'],
  ['$5 and $10, $5-$10, \\$a\\$, $ a $, `$a$`, <code>$a$</code>, \\[1\\], ![$a$](b.png)'],
  ['It costs $5 or $6, so $x$.', 'x'],
])('the formulas of %j', ([source, ...expected]) => expect(texIn(convert(source))).toEqual(expected))

test('single dollars are prose unless asked for, and a definition stays in its post', () => {
  expect(convert('$a$', false)).toBe('<p>$a$</p>\n')
  convert('$\\gdef\\x{y}$')
  expect(() => convert('$\\x$')).toThrow('Undefined control sequence')
})

test('a bad formula is a fault at its line', async () => {
  const bodies = {
    a: '`$$\\bad$$`\n\nText\nand $$\\bad$$',
    b: '> Text\n> $$\n> x\n> \\bad\n> $$',
    c: 'Text\n\n```math\n\\frac{1\n```',
    d: ':::note\nText\n\n## \\(x^\\)\n:::',
  }
  const files = Object.entries(bodies).map(([name, body]) => [`data/${name}.md`, post({ title: 'A' }, body)])
  const site = makeSite({ ...Object.fromEntries(files), 'routes.ts': routes(`site.math()\n${ROUTE}`) })
  const places = (await site.fault()).match(/^\S+(?= {2}This formula)/gm)
  expect(places.sort()).toEqual(['a', 'b', 'c', 'd'].map((name) => `_src/data/${name}.md:7`))
})

test('a formula is given once, and its stylesheet only where it is shown', async () => {
  const site = await builtSite({
    'config.yml': 'url: https://example.org/blog/',
    'data/a.md': post(
      { title: 'A', date: '2020-01-01' },
      '## On \\(qq\\)\n\nSo \\(zz^2\\) holds.\n\n> [!NOTE]\n> $$ww$$',
    ),
    'data/b.md': 'No formula',
    'templates/post.html': PAGE,
    'templates/text.txt': '<%= summary() %>|<%= toc[0].id %>|<%= toc[0].text %>',
    'routes.ts': routes(`site.math()\n${ROUTE}\nsite.feed({ url: 'feed.json' })\nsite.route('a.txt', 'a', 'text.txt')`),
  })
  expect(site.read('a.txt')).toMatch(/^So zz\^2 holds\.[^z]*\|on-qq\|On qq$/)
  const entry = JSON.parse(site.read('feed.json')).items[0].content_html
  expect(entry.replace(/<[^>]*>/g, '').match(/qq|zz|ww/g)).toEqual(['qq', 'zz', 'ww'])
  expect(entry.match(/<math/g)).toHaveLength(3)
  expect(site.read('b/index.html')).not.toContain('stylesheet')

  const [, css] = /<link rel="stylesheet" href="\/blog\/([^"]+)"><\/head>/.exec(site.read('a/index.html'))
  const fonts = Array.from(site.read(css).matchAll(/url\((.*?)\)/g), ([, name]) => `derived/${name}`)
  expect(site.outputs().filter((path) => path.startsWith('derived/'))).toEqual([css, ...fonts].sort())
  expect((await site.build()).rendered).toEqual([])
  expect(site.has(css)).toBe(true)
  site.write({ 'data/a.md': '## None\n\n## Left' })
  await site.build()
  expect(site.outputs().filter((path) => path.startsWith('derived'))).toEqual([])
})

test('the fonts load from file://', async (context) => {
  const files = { 'data/a/b.md': '$$x$$', 'templates/post.html': PAGE, 'routes.ts': routes(`site.math()\n${ROUTE}`) }
  const site = await builtSite(files, { local: true })
  const page = await (await openBrowser(context)).newPage()
  await page.goto(pathToFileURL(join(site.dest, 'a/b/index.html')).href)
  const loaded = await page.evaluate(async () =>
    [...(await document.fonts.ready)].filter(({ status }) => status === 'loaded').map(({ family }) => family),
  )
  expect(loaded).toContain('KaTeX_Math')
})

test('threads give the same formulas, fences and warnings, and the cache keeps the warnings', async () => {
  const body = (n) => (n % 50 ? `\\(x_${n % 9}\\)\n\n![a](b ${n}.png)` : '```abc k\n"A" -- b\n```')
  const posts = Array.from({ length: 150 }, (_, n) => [`data/${n}.md`, post({ title: 'A' }, body(n))])
  const site = makeSite({
    ...Object.fromEntries(posts),
    'config.yml': 'smart_punctuation: true',
    'routes.ts': routes(`site.math()\n${ROUTE}
      site.fence('ABC', ({ code, info }) => '<div>' + info + code + '</div>', { pure: true })`),
  })
  const { warnings } = JSON.parse((await site.cli('build', '--json')).stdout)
  expect(warnings.map(({ line }) => line)).toEqual(Array(147).fill(6))
  for (let n = 0; n < 150; n++)
    expect(site.read(`${n}/index.html`)).toContain(n % 50 ? '<math' : '<div>abc k"A" -- b</div>')

  site.write({ 'templates/post.html': PAGE })
  const { stderr } = await site.cli('build')
  expect(stderr.match(/Write: !\[a\]\(<b \d+\.png>\)/g)).toHaveLength(2)
  expect(stderr).toContain('The same in 145 more places')
})

test('a fence that is not pure follows what it reads, and must give text', async () => {
  const site = await builtSite({
    'data/a.md': '```abc\nA\n```',
    'word.json': '"one"',
    'routes.ts': routes(`site.fence('abc', () => site.load('word.json'))\n${ROUTE}`),
  })
  site.write({ 'word.json': '"two"' })
  await site.build()
  expect(site.read('a/index.html')).toContain('two')
  site.write({ 'word.json': '2' })
  expect(await site.fault()).toMatch(/^_src\/data\/a.md.*"abc" returned number/)
})
