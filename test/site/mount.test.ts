import { expect, test } from 'vitest'
import { verify } from '../../src/index.ts'
import { builtSite, makeSite, post, routes, snapshot } from '../support/site.ts'

const mounted = (files, options = '') => ({ 'routes.ts': routes(`site.mount('pages', ${options})`), ...files })
const controller = (body) => `export default (c) => {\n${body}\n}`

test('a folder maps one to one', async () => {
  const site = await builtSite(
    mounted({
      'pages/about.md': '# About\n\n[team](sub/team.html) [home](index.html.eta)',
      'pages/index.html.eta': '<h1><%= 1 + 1 %></h1>',
      'pages/feed.xml.eta': '<n><%= site.pages.length %></n>',
      'pages/chain.md.eta': '*<%= 2 %>*',
      'pages/data.json.ts': 'export default ({ slug }) => ({ slug })',
      'pages/sub/team.html': post({ title: 'Team' }, '<%= title %>'),
      'pages/map.xml': post({ a: 1 }, '<a><%= a %></a>'),
      'pages/raw.html': '<%= left %>',
      'pages/file.static.md': '*kept*',
      'pages/.well-known/x.txt': 'x',
      'pages/_partial.html': '',
      'pages/_private/a.md': '',
      'pages/draft.md': post({ draft: true }),
    }),
  )
  expect(snapshot(site.dest)).toEqual({
    '.well-known/x.txt': 'x',
    'about.html': '<h1 id="about">About</h1>\n<p><a href="/sub/team.html">team</a> <a href="/">home</a></p>\n',
    'chain.html': '<p><em>2</em></p>\n',
    'data.json': '{"slug":"data.json"}',
    'feed.xml': '<n>7</n>',
    'file.md': '*kept*',
    'index.html': '<h1>2</h1>',
    'map.xml': '<a>1</a>\n',
    'raw.html': '<%= left %>',
    'sub/team.html': 'Team\n',
  })
  expect((await site.build()).rendered).toEqual([])
})

test.for([
  ['html', 'docs/about.html', '/docs/about.html'],
  ['bare', 'docs/about.html', '/docs/about'],
  ['slash', 'docs/about/index.html', '/docs/about/'],
])('URLs in the style %s', async ([urls, path, url]) => {
  const site = await builtSite(
    mounted({ 'pages/about.eta': '<%= url %>', 'pages/index.eta': '<%= url %>' }, `{ urls: '${urls}', at: 'docs' }`),
  )
  expect([site.read(path), site.read('docs/index.html')]).toEqual([url, '/docs/'])
})

test('pages have the members of posts, and choose a layout', async () => {
  const site = await builtSite(
    mounted(
      {
        'templates/base.html':
          "<%= parents.map((it) => it.title).join('>') %>|<%= title %>|<%= tags %>|<%~ block('x') %>|<%~ body.trim() %>",
        'pages/frame.html.eta': '---\nlayout: base.html\n---\nframe(<%~ body %>)',
        'pages/index.md': post({ title: 'Home' }),
        'pages/about.md': '# About\ntext',
        'pages/about/deep/team.eta': post(
          { title: 'Team', tags: 'a b', layout: 'frame.html.eta' },
          "<% block('x', 'X') %>team",
        ),
        'pages/bare.md': post({ layout: 'none' }, 'bare'),
        'pages/robots.txt.eta': 'robots',
      },
      "{ layout: 'base.html' }",
    ),
  )
  expect(snapshot(site.dest)).toEqual({
    'index.html': '|Home|||',
    'about.html': 'Home|About|||<p>text</p>',
    'about/deep/team.html': 'Home&gt;About|Team|a,b|X|frame(team\n)',
    'bare.html': '<p>bare</p>\n',
    'robots.txt': 'robots',
  })
})

test('controllers apply to their folder and below, outer ones first', async () => {
  const site = await builtSite(
    mounted({
      'pages/controller.ts': `import { word } from './word.ts'\nlet turn = 0\n${controller(`c.layout('layout.html.eta')
        c.helpers({ greet: (name) => word + name })
        c.ignore(/\\.bak$/, 'tmp')
        c.priority('sub/**', 2)
        c.before(async (page) => { await null; page.locals.trail = 'outer'; page.locals.turn = ++turn })
        c.before('swap.html', (page) => page.instead(page.render('_box.eta', { kind: page.helpers.greet('!') }, () => 'in') + page.render({ text: '.' })))
        c.before('gone.md', '*.tmp', (page) => page.ignore())`)}`,
      'pages/word.ts': "export const word = 'hi '",
      'pages/layout.html.eta': 'L(<%~ body %>)',
      'pages/_box.eta': '[<%= kind %> <%~ body %>]',
      'pages/index.html.eta':
        "<%= greet('you') %> <%= trail %> <%= local %><%~ render('_box.eta', { kind: 'k' }, () => { %>b<% }) %>",
      'pages/swap.html.eta': 'never',
      'pages/gone.md': '',
      'pages/a.bak': '',
      'pages/a.tmp': '',
      'pages/tmp/a.txt': '',
      'pages/sub/controller.ts': controller(`c.helpers({ local: 'inner' })
        c.layout(/\\.txt/, 'text.eta')
        c.before(/index/, (page) => { page.locals.trail += ' inner'; page.layout = 'none'; page.destination = 'moved.html' })`),
      'pages/sub/text.eta': 'T(<%~ body %>)',
      'pages/sub/index.html.eta': '<%= trail %> <%= local %> <%= turn %> <%= url %>',
      'pages/sub/note.txt.eta': '<%= turn %>',
    }),
  )
  expect(snapshot(site.dest)).toEqual({
    'index.html': 'L(hi you outer [k b])',
    'swap.html': 'L([hi ! in].)',
    'sub/moved.html': 'outer inner inner 1 /sub/moved.html',
    'sub/note.txt': 'T(2)',
  })
  expect((await site.build()).rendered).toEqual([])

  site.write({ 'pages/_box.eta': '{<%= kind %>}' })
  expect((await site.build()).rendered).toEqual(['index.html', 'swap.html'])
  expect(await verify(site)).toEqual({ missing: [], different: [], extra: [] })
})

test("another page can print a page's content, with that page's locals", async () => {
  const site = await builtSite(
    mounted({
      'pages/controller.ts': controller("c.before('a.eta', (page) => { page.locals.word = c.site.load('word.txt') })"),
      'word.txt': 'one',
      'pages/a.eta': '<%= word %>',
      'pages/b.eta': "<%~ site.pages.matching('a').at(0).content %>",
    }),
  )
  site.write({ 'word.txt': 'two' })
  expect((await site.build({ explain: true })).reasons).toEqual({
    'a.html': 'the local word changed',
    'b.html': 'the local word changed',
  })
  expect(site.read('b.html')).toBe('two')
})

test.for([
  [
    { 'pages/controller.ts': controller("c.before(() => {\nthrow new Error('no') })") },
    /^_src\/pages\/controller.ts:3:\d+ {2}no/,
  ],
  [
    { 'pages/controller.ts': controller("c.layout('psot.html')") },
    /^_src\/pages\/controller.ts:2:\d+ [\s\S]*Did you mean "post.html"/,
  ],
  [{ 'pages/a.md': post({ layout: 'gone' }) }, /^_src\/pages\/a.md:2 {2}There is no layout/],
  [{ 'pages/b.html': post({}, '\n<%= no.such %>') }, /^_src\/pages\/b.html:4 /],
  [{ 'assets/a.html': '' }, /Two outputs have the path a.html/],
])('a fault names its place: %j', async ([files, message]) => {
  expect(await makeSite(mounted({ 'pages/a.md': '', ...files })).fault()).toMatch(message)
})
