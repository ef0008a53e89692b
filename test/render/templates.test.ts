import { expect, test } from 'vitest'
import { builtSite, makeSite, post, printed, routes } from '../support/site.ts'

const a = { 'data/a.md': post({ title: '"<b> & \'c\'"', date: '2020-01-02 03:04 +01:00', 'Hero Image': 'x.png' }) }

test('names are bare, escaped by default, and print nothing when absent', async () => {
  const site = await builtSite({
    ...a,
    'templates/post.html':
      '<%= title %>|<%~ title %>|<%= nothing %><%~ nothing %>|<%= heroImage %>|<%= item.slug %>|<%= it.slug %>',
  })
  expect(site.read('a.html')).toBe("&lt;b&gt; &amp; &#39;c&#39;|<b> & 'c'||x.png|a|a")
})

test('layouts nest, and blocks reach any of them', async () => {
  const site = await builtSite({
    ...a,
    'templates/post.html': "---\nlayout: inner/mid.html\n---\n<% block('head', () => { %>H<%= slug %><% }) %>post",
    'templates/inner/mid.html':
      "---\nlayout: base.html\ncolour: red\n---\n<% block('head', 'lost'); block('foot', 'F') %>mid(<%~ body %>)",
    'templates/inner/base.html': '---\nlayout: base.html\n---\nnear(<%~ body %>)',
    'templates/base.html':
      "<%~ block('head') %>|<%~ body %>|<%~ block('foot') %>|<%~ block('side', () => { %>default<% }) %>|<%= colour %>",
  })
  expect(site.read('a.html')).toBe('Ha|near(mid(post))|F|default|red')
})

test('includes take locals and a block, and are looked for beside the template first', async () => {
  const files = {
    ...a,
    'templates/parts/box.html': "[<%= kind %>:<%~ body %>:<%~ include('note.html') %>]",
    'templates/parts/note.html': 'near <%= kind %>',
    'templates/note.html': 'far',
    'templates/card.html': '<%= slug %>',
    'templates/bio.md': '*<%= 1 + 1 %>*',
  }
  const template = `<%~ include('parts/box.html', { kind: 'k' }, () => { %><% for (const n of [1, 2]) { %><%= n %><% } %><% }) %>
<%~ include('card', site.data.get('a')) %> <%~ render('note.html') %> <%~ render({ text: 'text' }) %> <%~ include('bio.md') %>`
  expect(await printed(template, files)).toBe('[k:12:near k]a far text <p><em>2</em></p>\n')
})

test('the helpers that every site has', async () => {
  const files = { ...a, 'assets/s.css': '', 'assets/s.js': '' }
  const lines = [
    ["<%~ markdown('*a*').trim() %>", '<p><em>a</em></p>'],
    [`<%= smarty('"it\\'s" -- <b>...') %>`, '“it’s” – &lt;b&gt;…'],
    ["<%= xmlschema(site.data.get('a').date) %>", '2020-01-02T03:04:00+01:00'],
    ["<%~ linkTo('a') %>", '<a href="/a.html">&lt;b&gt; &amp; &#39;c&#39;</a>'],
    ["<%~ linkTo('/x', 'X', { class: 'a\"b' }) %>", '<a href="/x" class="a&quot;b">X</a>'],
    ["<%~ stylesheetTag('s.css') %>", '<link rel="stylesheet" href="/s.css?v=e69de29bb2d1">'],
    ["<%~ javascriptTag('s.js', { defer: true }) %>", '<script src="/s.js?v=e69de29bb2d1" defer></script>'],
    ['<%= slugify(1) %>', 'mine'],
  ]
  const output = await printed(lines.map(([line]) => line).join('\n'), files, "site.helpers({ slugify: () => 'mine' })")
  expect(output.split('\n')).toEqual(lines.map(([, expected]) => expected))
})

test('a body is a template only by choice, and its code stays literal', async () => {
  const body = 'Sum <%= 1 + 1 %> `<%= a %>` <%= `x` %>\n\n```\n<%= b %>\n```\n\n<highlight><%= c %></highlight>'
  const site = await builtSite({
    'data/plain.md': post({}, body),
    'data/live/_meta.yml': 'engine: eta',
    'data/live/a.md': post({}, body),
  })
  expect(site.read('plain.html')).toContain('Sum &lt;%= 1 + 1 %&gt;')
  expect(site.read('live/a.html')).toContain('Sum 2 <code>&lt;%= a %&gt;</code> x')
  expect(site.read('live/a.html')).toMatch(/&lt;%= b %&gt;[\s\S]*&lt;%= c %&gt;/)
})

test.for([
  [
    '---\ntitle: x\n---\n\n<%= nothing.deeper %>',
    /^_src\/templates\/post.html:5 {2}TypeError.*\n {2}5 \| <%= nothing.deeper %>/,
  ],
  ['one\n<% const = 1 %>', /^_src\/templates\/post.html:2 {2}This template is not valid JavaScript/],
  ['one\n<% if (1) { %>\ntwo', /^_src\/templates\/post.html:\d {2}This template is not valid JavaScript/],
  ['one\ntwo <%= title', /^_src\/templates\/post.html:2:5 {2}This template has an unclosed tag/],
  ["\n<%~ include('_nva.html') %>", /^_src\/templates\/post.html:2 [\s\S]*Did you mean "_nav.html"/],
  ["<%~ include('_nav.html') %>", /^_src\/templates\/_nav.html:3 /],
  ['---\nlayout: _nva.html\n---\n', /^_src\/templates\/post.html:2 {2}There is no layout/],
  ['<%= broken() %>', /^_src\/routes.ts:2:\d+ {2}no luck/],
  ["<%~ include('post.html') %>", /cycle.*post.html/],
  ['---\nlayout: post.html\n---\n', /cycle.*post.html/],
])('a fault names its file and line: %j', async ([template, message]) => {
  const site = makeSite({
    ...a,
    'templates/post.html': template,
    'templates/_nav.html': '\n\n<%= no.such %>',
    'routes.ts': routes(
      "site.helpers({ broken() { throw new Error('no luck') } })\nsite.route('{slug}.html', '**', 'post.html')",
    ),
  })
  const text = await site.fault()
  expect(text).toMatch(message)
  expect(text).not.toMatch(/\n\s+at /)
})

test('all faulty pages are reported in one run, like ones together', async () => {
  const many = Object.fromEntries([1, 2, 3, 4, 5].map((n) => [`data/p${n}.md`, '']))
  const site = makeSite({
    ...many,
    'data/own.md': post({ engine: 'eta' }, '\n<%= no.such %>'),
    'templates/post.html': '<%~ content %><%= date.year %>',
  })
  const faults = (await site.fault()).split('\n\n')
  expect(faults).toEqual([
    expect.stringMatching(/^_src\/data\/own.md:5 /),
    expect.stringContaining('While rendering p1.html, p2.html, p3.html and 2 more.'),
  ])
})

test('a TypeScript module is a template, of text or of JSON', async () => {
  const site = await builtSite({
    ...a,
    'templates/shout.ts': 'export const shout = (text: string) => text.toUpperCase()',
    'templates/page.ts':
      "import { shout } from './shout.ts'\nlet calls = 0\nexport default ({ slug, include }) => include('base.html', { body: shout(slug) + ++calls })",
    'templates/base.html': '(<%~ body %>)',
    'templates/list.json.ts': 'export default async ({ site }) => site.data.allPosts.map((it) => it.slug)',
    'routes.ts': routes(
      "site.route('{slug}', '**', 'page.ts'); site.route('x/{slug}', '**', 'page.ts'); site.route('list.json', {}, 'list.json.ts')",
    ),
  })
  expect(['a.html', 'x/a.html', 'list.json'].map(site.read)).toEqual(['(A1)', '(A1)', '["a"]'])
  expect((await site.build()).rendered).toEqual([])
  site.write({ 'templates/shout.ts': "export const shout = (text: string) => text + '!'" })
  expect((await site.build()).rendered).toEqual(['a.html', 'x/a.html'])
  site.write({ 'templates/shout.ts': '\nexport const shout = (text) => text.no.such' })
  expect(await site.fault()).toMatch(/^_src\/templates\/shout.ts:2:\d+ {2}TypeError/)
})

test("a site's own engine serves templates and bodies, and is rendered every time unless it is tracked", async () => {
  const engine = (kind, tracked) =>
    `{ kind: '${kind}', tracked: ${tracked}, compile: (source) => (context) => source.replace(/@(\\w+)/g, (_, name) => context.lookup(name)) }`
  const site = await builtSite({
    'data/a.up': post({ title: 'A' }, 'in @title'),
    'data/b.md': 'b',
    'templates/post.html': '@slug: @content',
    'routes.ts': routes(
      `site.engine('html', ${engine('template', true)}); site.engine('.up', ${engine('markup', false)}); site.route('{slug}', '**', 'post.html')`,
    ),
  })
  expect(site.read('a.html')).toBe('a: in A\n')
  expect((await site.build()).rendered).toEqual(['a.html'])
})
