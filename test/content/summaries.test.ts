import { expect, test } from 'vitest'
import { tocOf } from '../../src/markup/html-outline.ts'
import { readingTimeOf, summaryOf } from '../../src/markup/html-summary.ts'
import { builtSite, makeSite, post, printed, routes } from '../support/site.ts'

const THAI = 'ภาษาไทยเขียนติดกันโดยไม่เว้นวรรค'

test.each([
  ['Thai', `<p>${THAI.repeat(300)}</p>`, /(ภาษา|ไทย|เขียน|ติด|กัน|โดย|ไม่|เว้น|วรรค)…$/],
  ['Hindi', `<p>${'यह एक छोटा वाक्य है। '.repeat(300)}</p>`, /है।$/],
  ['a list', `<ul>${'<li>green apples</li>'.repeat(300)}</ul>`, / (green|apples)…$/],
  ['lower-case English', '<p>we went home. then we slept.</p>'.repeat(300), /(home|slept)\.$/],
  ['Chinese with no stop', `<p>${'我们喜欢音乐'.repeat(300)}</p>`, /(我们|喜欢|音乐)…$/],
])('a summary of %s is bounded, and ends with a word', (_, html, ending) => {
  const summary = summaryOf(html, 160)
  expect(summary).toMatch(ending)
  expect(summary.length).toBeGreaterThanOrEqual(160)
  expect(summary.length).toBeLessThan(200)
})

test('a summary keeps the meaning of raised, lowered and struck text', () => {
  const html = `<p>10<sup>6</sup> items<sup><a href="#n">1</a></sup>, 2<sup>k+1</sup> of H<sub>2</sub>O, x<sub>i</sub>
    on the 1<sup>st</sup><sup>[2]</sup> for <del>$9</del> $5 at 10<sup>-3</sup></p>`
  expect(summaryOf(html, 160)).toBe('10⁶ items, 2^(k+1) of H₂O, x_i on the 1st for $5 at 10⁻³')
})

test('reading time counts words that no space divides', () => {
  // The phrase has eight or nine words, as a dictionary has it.
  expect(readingTimeOf(`<p>${THAI.repeat(275)}</p>`)).toBeOneOf([10, 11])
})

test("a teaser is the author's, and yields to a key of its name", async () => {
  const files = {
    'data/key.md': post({ excerpt: '"*Mine* & [yours](more.md)"', summary: 'Second' }, 'Spoiler.'),
    'data/summary.md': post({ summary: 'Short', excerpt: true }, 'Spoiler.'),
    'data/more.md': post({ title: 'M' }, '## One\n\nTwo.\n\n<!--more-->\n\nSpoiler.'),
    'data/more2.md': 'Loud.\n\n<!--MORE-->\n\nSpoiler.',
    'data/more3.md': 'One.<!-- more to do --> Two.<!--more Read on--> Spoiler.',
    'data/none.md': post({ title: 'N' }, '1 < 2.'),
    'data/own.md': post({ teaser: 'a.jpg' }, 'Text.'),
  }
  const teasers = await printed('<%~ JSON.stringify(site.data.allPosts.map((it) => it.teaser)) %>', files)
  expect(JSON.parse(teasers)).toEqual([
    '<p><em>Mine</em> &amp; <a href="/more.html">yours</a></p>',
    '<h2>One</h2>\n<p>Two.</p>',
    '<p>Loud.</p>',
    '<p>One.<!-- more to do --> Two.</p>',
    '<p>1 &lt; 2.</p>',
    'a.jpg',
    '<p>Short</p>',
  ])
})

test('a table of contents prints as links, and is still plain data', async () => {
  const site = await builtSite({
    'data/a.md': post({ title: 'A' }, '## A < B\n\n### C'),
    'templates/post.html': '<%~ toc %> <%= toc[0] %> <%~ toc[0].children %> <%~ JSON.stringify(toc[0].children) %>',
  })
  const inner = '<ol><li><a href="#c">C</a></li></ol>'
  expect(site.read('a.html')).toBe(
    `<ol><li><a href="#a--b">A &lt; B</a>${inner}</li></ol> A &lt; B ${inner} [{"level":3,"id":"c","text":"C","children":[]}]`,
  )
})

test("other generators' keys give a date of change, an id in feeds, or a warning", async () => {
  const site = makeSite({
    'data/a.md': post({ date: '2020-01-01', lastmod: '2021-02-03', guid: '"tag:x,2020:<1>"' }),
    'data/b.md': post({ date: '2020-01-02', last_modified_at: '2021-04-05 10:00:00 +0100' }),
    'data/c.md': post({
      lastmod: '2021-01-01',
      updated: '2022-01-01',
      publishDate: '2020-01-01',
      expiryDate: '2999-01-01',
    }),
    'data/d.md': post({ publishDate: '2999-01-01', expiryDate: '2020-01-01', headless: true, lastmod: '03/04/2020' }),
    'data/e.md': post({
      template: true,
      permalink: '{ a: b }',
      title: '\n  en: A',
      aliases: '[{ a: b }]',
      updated: true,
    }),
    'data/f.md': post({ draft: true, headless: true }),
    'templates/post.html': '<%= updated %><%= item.template %>',
    'config.yml': 'url: https://example.com',
    'routes.ts': routes(`site.route('{dataId}.html', '**', 'post.html')
      site.redirects()
      for (const url of ['atom.xml', 'rss.xml', 'feed.json']) site.feed({ url, id: 'guid' })`),
  })
  const { warnings } = await site.build()
  const pages = [...'abcde'].map((name) => site.read(`${name}.html`))
  expect(pages).toEqual(['2021-02-03', '2021-04-05', '2022-01-01', '', 'true'])
  expect(site.outputs()).toHaveLength(8)
  const places = warnings.map(({ file, line }) => `${file.slice(-4)}:${line}`).sort()
  expect(places.join(' ')).toBe('d.md:2 d.md:3 d.md:4 d.md:5 e.md:2 e.md:3 e.md:4 e.md:6 e.md:7')
  expect(warnings.map(({ remedy }) => remedy)).toContain('To have it wait until then, write: date: 2999-01-01')
  expect((await site.build()).warnings).toEqual(warnings)

  expect(site.read('atom.xml')).toContain('<id>tag:x,2020:&lt;1&gt;</id>')
  expect(site.read('rss.xml')).toContain('<guid isPermaLink="false">tag:x,2020:&lt;1&gt;</guid>')
  const { items } = JSON.parse(site.read('feed.json'))
  expect(items.map(({ id }) => id)).toEqual(['https://example.com/b.html', 'tag:x,2020:<1>'])
})

test('an unknown engine is blamed on the file that names it, once', async () => {
  const site = makeSite({ 'config.yml': 'name: A\nengine: liqiud', 'data/x/a.md': '', 'data/x/b.md': '' })
  const fault = await site.fault()
  expect(fault).toMatch(/^_src\/config.yml:2 .*Did you mean "liquid"/s)
  expect(fault.match(/There is no engine/g)).toHaveLength(1)
  site.write({ 'data/x/_meta.yml': 'engine: nope' })
  expect(await site.fault()).toMatch(/^_src\/data\/x\/_meta.yml:1 /)
})

test('a whole HTML document beside an index post is a file of that post', async () => {
  const document = '<!-- made by a tool -->\n<!DOCTYPE html><title>Demo</title><img src="p.png">'
  const site = await builtSite({
    'data/trip/index.md': '<iframe src="chart.html"></iframe><iframe src="demo/"></iframe>',
    'data/trip/chart.html': document,
    'data/trip/demo/index.html': document,
    'data/trip/demo/p.png': '',
    'data/trip/unshown.html': document,
    'data/trip/part.html': '<p>A post.</p>',
    'data/alone/index.html': document,
    'templates/post.html': '<%= site.data.allPosts.length %><%~ content %>',
  })
  const files = ['chart.html', 'demo/index.html', 'demo/p.png', 'index.html', 'part.html']
  expect(site.outputs()).toEqual(['alone/index.html', ...files.map((name) => `trip/${name}`)])
  expect([site.read('trip/chart.html'), site.read('trip/part.html')]).toEqual([document, '3<p>A post.</p>'])
})

test('a build warns of HTML documents beside a post for as long as nothing links to them', async () => {
  const document = '<!doctype html><title>Demo</title>'
  const site = makeSite({
    'data/trip/index.md': '[Chart](chart.html)',
    'data/trip/chart.html': `${document}<a href="key.html">Key</a>`,
    'data/trip/key.html': document,
    'data/trip/map.html': document,
    'data/trip/_spare.html': document,
    'data/trip/notes.pdf': '',
    'data/plan/index.md': post({ draft: true }, '[Map](map.html)'),
    'data/plan/map.html': document,
  })
  const warned = async (options = {}) => (await site.build(options)).warnings.map(({ message }) => message)
  const expected = [expect.stringMatching(/nothing links to them: _src\/data\/trip\/map\.html\.$/)]
  expect(await warned()).toEqual(expected)
  // This time no page is rendered.
  expect(await warned()).toEqual(expected)
  expect(await warned({ only: ['trip/index.html'] })).toEqual([])
  site.write({ 'data/trip/index.md': '[Chart](chart.html) [Map](map.html)' })
  expect(await warned()).toEqual([])
})

test("an engine that escapes by itself prints a teaser as HTML, and a post's own key as text", async () => {
  const site = await builtSite({
    'data/a.md': post({ title: 'A' }, 'One.'),
    'data/b.md': post({ teaser: 'a<b' }),
    'templates/post.liquid': '{{ item.teaser }}',
    'routes.ts': routes("site.route('{dataId}.html', '**', 'post.liquid')"),
  })
  expect(['a.html', 'b.html'].map(site.read)).toEqual(['<p>One.</p>', 'a&lt;b'])
})

test('struck text that ends a clause leaves no hole in a summary', () => {
  expect(summaryOf('<p>It is <del>old</del> new or <del><em>gone</em></del>, they say.</p>', 160)).toBe(
    'It is new or gone, they say.',
  )
})

test('a mistake in a teaser is reported at its key', async () => {
  const site = makeSite({
    'routes.ts': routes("site.math()\nsite.route('a.html', site.data.get('a'), 'post.html')"),
    'templates/post.html': '<%~ teaser %>',
    'data/a.md': post({ title: 'A', summary: 'See {{< nope >}}' }),
  })
  expect((await site.build()).warnings).toMatchObject([{ file: '_src/data/a.md', line: 3, code: 'unknown-component' }])
  site.write({ 'data/a.md': post({ title: 'A', excerpt: '$$\\nope$$' }) })
  expect(await site.fault()).toMatch(/^_src\/data\/a\.md:3 {2}This formula/)
})

test('a post that routes.ts leaves out gets no warning that it is published', async () => {
  const site = makeSite({
    'data/a.md': post({ headless: true }),
    'routes.ts': routes("site.route('{slug}.html', site.data.allPosts.filter((it) => !it.headless), 'post.html')"),
  })
  expect((await site.build()).warnings).toEqual([])
})

test.each([
  ['<p>one <em>t</em>wo</p><ul><li><a href="/a b">three</a></li><li>a&amp;b</li></ul>\n', 4],
  ['<pre tabindex="0"><code><span style="color:red">one</span>()\ntwo<br>three</code></pre>', 3],
  ['<p>one&nbsp;two</p><!-- not read --><script>not read</script><div title="a > b">three</div>', 3],
])('the reading time counts the words that are seen in %j', (html, words) => {
  expect(readingTimeOf(html.repeat(2200))).toBe(words * 10)
})

test.each([
  ['plain', '<h2 id="a">One <code>&amp;</code></h2><p>Text</p><h3 id="b">Two</h3>'],
  ['beside a comment', '<!-- <h2 id="x">No</h2> --><h2 id="a">One &amp;</h2><h3 id="b">Two</h3>'],
  ['beside a script', `<h2 id="a">One &amp;</h2><script>'<h2 id="x">No</h2>'</script><h3 id="b">Two</h3>`],
  ['with other elements', '<h2 id="a"><span>One</span> &amp;</h2><H3 ID=b>Two</H3>'],
  ['left open', '<div><h2 id="a">One &amp;</div><p>Text</p><h3 id="b">Two</h3>'],
])('the contents list the headings that a browser shows: %s', (_, html) => {
  const two = { level: 3, id: 'b', text: 'Two', children: [] }
  expect(tocOf(html)).toEqual([{ level: 2, id: 'a', text: 'One &', children: [two] }])
})
