import { expect, test } from 'vitest'
import { check } from '../../src/index.ts'
import { builtSite, makeSite, post, routes } from '../support/site.ts'
import { converted, SHOWING, tidy } from './support.ts'

test('a component may be in any engine, and its attributes stay text', async () => {
  const files = {
    'a.html': '<b title="<%= title %>"><%~ body %><%= item.title %></b>',
    'b.liquid': '<b title="{{ title | escape }}">{{ body }}{{ item.title }}</b>',
    'c.njk': '<b title="{{ title }}">{{ body | safe }}{{ item.title }}</b>',
    'd.tsx': 'export default ({ body, item, ...rest }) => <b {...rest}>{body}{item.title}</b>',
    'e.html.ejs': '<b title="<%= title %>"><%- body %><%= item.title %></b>',
    'f.pug': 'b(title=title)\n  != body\n  = item.title',
    'g.md': '<b title="<%= title %>"><%~ body %><%= item.title %></b>',
    'a.css': 'b {}',
  }
  const names = [...'abcdefg']
  const { html } = await converted(
    names.map((name) => `{{< ${name} title="<%= 1 %> {{ 2 }} &" >}}*x*{{< /${name} >}}`),
    Object.fromEntries(Object.entries(files).map(([name, text]) => [`templates/components/${name}`, text])),
  )
  expect(html.map((it) => it.replace(/<\/?p>/g, ''))).toEqual(
    names.map(() => '<b title="&lt;%= 1 %&gt; {{ 2 }} &amp;"><em>x</em>Post</b>'),
  )
})

test('a component has defaults, helpers, its parent and its post, but not the bare names of that post', async () => {
  const { html } = await converted([':::box{kind=k}\n{{< word a >}} {{< me >}}\n:::\n\n## One\n\n{{< toc >}}'], {
    'templates/components/me.html':
      '---\nsize: 3\n---\n[<%= title %>|<%= size %>|<%= slugify("A B") %>|<%= component.parent.attributes.kind %><%= component.index %>]',
    'templates/components/toc.html': '<nav><%= item.toc.map((it) => it.text) %></nav>',
  })
  expect(html).toEqual(['<section><p>a [|3|a-b|k1]</p></section><h2 id="one">One</h2><nav>One</nav>'])
})

test('components work in mounted pages, in HTML, after an engine, and in markdown()', async () => {
  const body = (value) => `:::box{#a}\n{{< word "${value}" >}} {{% em %}}b{{% /em %}} \`{{< word >}}\`\n:::`
  const site = await builtSite({
    ...SHOWING,
    'routes.ts': routes("site.route('{dataId}.html', '**', 'post.html')\nsite.mount('pages')"),
    'templates/post.html': '<%~ content %><%~ markdown(item.more) %>',
    'data/eta.md': post({ title: 'a', engine: 'eta' }, body('<%= title %>')),
    'data/liquid.md': post({ title: 'a', engine: 'liquid' }, body('{{ title }}')),
    'data/jinja.md.njk': post({ title: 'a' }, body('{{ title }}')),
    'data/helper.md': post({ title: 'a', more: JSON.stringify(body('a')) }),
    'pages/mounted.md': post({ title: 'a' }, body('a')),
    'pages/page.html': post({ title: 'a' }, '{{< em >}}<%= title %> *b*{{< /em >}}{{< nope >}}'),
    'data/plain.html': post({ title: 'a' }, '{{< em >}}a *b*{{< /em >}}{{< nope >}}'),
  })
  for (const name of ['eta', 'liquid', 'jinja', 'helper', 'mounted'])
    expect(tidy(site.read(`${name}.html`)), name).toBe(
      '<section><p>a <i>b</i> <code>{{&lt; word &gt;}}</code></p></section>',
    )
  for (const name of ['page', 'plain']) expect(tidy(site.read(`${name}.html`)), name).toBe('<i>a *b*</i>{{< nope >}}')
})

test('headings, footnotes, maths, links and images inside are those of the post', async () => {
  const site = await builtSite({
    'routes.ts': routes("site.math()\nsite.route('{slug}/', '**', 'post.html')\nsite.feed()"),
    'config.yml': 'url: https://example.test/blog/\ntitle: Blog',
    'templates/post.html': '<%~ content %><%= toc.map((it) => it.id) %>',
    'templates/index.html': '',
    'data/other.md': post({ title: 'Other', date: '2020-01-01' }),
    'data/trip/map.svg': '<svg/>',
    'data/trip/pin.svg': '<svg/>',
    'data/trip/index.md': post(
      { title: 'Trip', date: '2020-01-02' },
      '## A\n\n:::note\n## A\n\n[b](../other.md)[^1] ![](pin.svg) $$a_1$$\n:::\n\n{{< figure src="map.svg" >}}\n\nc[^2]\n\n[^2]: Two\n[^1]: {{< youtube a >}}',
    ),
  })
  const html = site.read('trip/index.html')
  expect(html).toMatch(/\na,a-1<link rel="stylesheet"[^>]*katex/)
  expect(html).toMatch(
    /href="\/blog\/other\/".*>1<\/a>.*src="\/blog\/trip\/pin.svg".*class="katex.*src="\/blog\/trip\/map.svg".*>2<\/a>.*<iframe/s,
  )
  expect(site.outputs()).toEqual(expect.arrayContaining(['trip/map.svg', 'trip/pin.svg']))
  expect(site.read('feed.xml')).toContain('https://example.test/blog/trip/map.svg')
  expect(site.read('feed.xml')).not.toMatch(/[\ufdd0-\ufdef]|\.callout\{/)
})

test('excerpts and summaries are whole, and leave out the titles that components add', async () => {
  const site = await builtSite({
    'templates/post.html': '<%~ excerpt %>|<%= summary() %>',
    'data/a.md': post({ title: 'A' }, '> [!TIP]\n> One.\n\nTwo.'),
    'data/b.md': post({ title: 'B' }, ':::details\nOne.\n\n<!--more-->\n\nTwo.\n:::'),
    'data/c.md': post({ title: 'C' }, 'One. {{< youtube a >}} Two.'),
  })
  expect(site.read('a.html')).toBe('<p>One.</p>|One. Two.')
  expect(tidy(site.read('b.html'))).toMatch(/^<details.*<p>One\.<\/p><\/details>\|One\. Two\.$/)
  expect(site.read('c.html')).toBe('<p>One.</p>|One. Two.')
})

test('editing, adding or removing a component renders only the pages that show it', async () => {
  const site = await builtSite({
    ...SHOWING,
    'routes.ts': routes("site.route('{dataId}.html', '**', 'post.html')\nsite.route('index.html', {}, 'index.html')"),
    'templates/index.html': '<% for (const it of site.data.allPosts) { %><%~ it.excerpt %><% } %>',
    'data/a.md': post({ title: 'A' }, 'One {{< word a >}}.\n\n:::box\nb\n:::'),
    'data/b.md': post({ title: 'B' }, 'One.\n\n> [!NOTE]\n> b'),
    'data/c.md': post({ title: 'C' }, 'One.\n\n{{< later >}}'),
    'data/d.md': post({ title: 'D' }, 'One.'),
  })
  const after = async (files) => {
    site.write(files)
    return (await site.build()).rendered.sort()
  }
  const component = (name, text) => after({ [`templates/components/${name}.html`]: text })
  expect(await after({})).toEqual([])
  expect(await component('box', '<div><%~ body %></div>')).toEqual(['a.html'])
  expect(await component('word', 'word')).toEqual(['a.html', 'index.html'])
  expect(await component('unused', '')).toEqual([])
  expect(await component('note', 'mine')).toEqual(['b.html'])
  expect(await component('later', 'now')).toEqual(['c.html'])
  expect(site.read('c.html')).toMatch(/now\s*$/)
  expect(await component('later', null)).toEqual(['c.html'])
  expect(site.read('c.html')).toContain('{{&lt; later &gt;}}')
  expect(await after({ 'data/d.md': post({ title: 'D' }, '{{< word >}} too.') })).toEqual(['d.html', 'index.html'])
})

test('the Markdown around a component is not converted again when the component changes', async () => {
  const site = await builtSite({
    ...SHOWING,
    'routes.ts':
      routes(`site.markdown({ hooks: { postprocess: (html) => html + globalThis.conversions++ } }, { pure: true })
      site.route('{dataId}.html', '**', 'post.html')`),
    'data/a.md': post({ title: 'A' }, ':::box\na\n:::'),
  })
  globalThis.conversions = 0
  site.write({ 'templates/components/box.html': 'new' })
  await site.build()
  expect([site.read('a.html').includes('new'), globalThis.conversions]).toEqual([true, 0])
})

test("a fault names the component's line and the post's", async () => {
  const faultOf = (body, files) => makeSite({ ...SHOWING, 'data/a.md': post({ title: 'A' }, body), ...files }).fault()
  expect(
    await faultOf('a\n\n:::box\n{{< bad >}}\n:::', { 'templates/components/bad.html': '\n<%= no.such %>' }),
  ).toMatch(/components\/bad\.html:2.*used at _src\/data\/a\.md:7\./s)
  const afterEngine = { 'data/_meta.yml': 'engine: eta', 'templates/components/bad.html': '<%= no.such %>' }
  expect(await faultOf('<%= "\\n".repeat(9) %>\n\n{{< bad >}}', afterEngine)).toContain('used at _src/data/a.md:6.')
  expect(await faultOf('{{< me >}}', { 'templates/components/me.md': '{{< me >}}' })).toMatch(/leads back to itself/)
  expect(await faultOf('{{< me >}}', { 'templates/components/me.html': '<%~ item.content %>' })).toMatch(
    /prints itself/,
  )
})

test('check fails on each unknown or unclosed component, after a build too', async () => {
  const site = await builtSite({ 'data/a.md': post({ title: 'A' }, '{{< nope >}}\n\n{{< nope >}}\n\n:::note') })
  const { problems, warnings } = await check({ root: site.root })
  expect(problems.map(({ kind, line }) => [kind, line])).toEqual([4, 6, 8].map((line) => ['component', line]))
  expect(warnings).toEqual([])
})
