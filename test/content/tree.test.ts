import { expect, test } from 'vitest'
import { builtSite, makeSite, post, printed, routes } from '../support/site.ts'

const blog = {
  'data/about.md': post({ title: 'About' }),
  'data/essays/_meta.yml': 'Display Name: Long reads\ncolour: red\n',
  'data/essays/index.md': post({ title: 'Essays' }),
  'data/essays/2020-01-01-old.md': post({ title: 'Old', tags: '[Java, b]', author: 'Ann', rank: 10 }),
  'data/essays/2021-01-01-new.md': post({ title: 'New', tags: '[java]', author: '[Ann, Bo]', rank: 9 }),
  'data/essays/B.md': post({ title: 'Upper' }),
  'data/essays/a.md': post({ title: 'Lower', category: 'release', toc: true }),
  'data/essays/2020-06-01-trip/index.md': post({ title: 'Trip' }),
  'data/essays/deep/2019-01-01-down.md': post({ title: 'Down' }),
  'data/essays/_skipped.md': post({ title: 'Skipped' }),
  'data/.hidden/x.md': post({ title: 'Skipped' }),
}
const titles = (list) => `<%= ${list}.map((it) => it.title).join() %>`

test.for([
  [titles("site.data.get('essays/*')"), 'New,Trip,Old,Upper,Lower'],
  [titles("site.data.get('essays/**')"), 'New,Trip,Old,Down,Upper,Lower,Essays'],
  [titles("site.data.get('essays').get('deep/*')"), 'Down'],
  [titles("site.data.get('*')"), 'About,Essays'],
  [titles("site.data.get('essays/*w')"), 'New'],
  [titles("site.data.get('essays/deep/down').parents"), ',Long reads,deep'],
  [titles("site.data.allPosts.tagged('JAVA')"), 'New,Old'],
  [titles("site.data.allPosts.where('author')"), 'New,Old'],
  [titles("site.data.allPosts.where('author', 'Bo')"), 'New'],
  [titles("site.data.allPosts.where('tags', 'java')"), 'New,Old'],
  [titles("site.data.allPosts.where('category', 'release')"), 'Lower'],
  [titles("site.data.allPosts.where('date.year', 2020)"), 'Trip,Old'],
  [titles('site.data.allPosts.matching(/deep/)'), 'Down'],
  [titles("site.data.allPosts.sortBy('rank').take(3)"), 'New,Old,Trip'],
  [titles("site.data.allPosts.sortBy('title', 'desc').slice(0, 2)"), 'Upper,Trip'],
  [
    "<%= site.data.allPosts.groupBy('date.year').map((it) => it.key + ':' + it.posts.length) %>",
    '2021:1,2020:2,2019:1',
  ],
  ["<%= site.data.allPosts.groupBy('tags').map((it) => it.key + ':' + it.posts.length) %>", 'Java:2,b:1'],
  ['<%= site.data.allPosts.at(-1).title %> <%= [...site.data.allPosts].length %>', 'Essays 8'],
  [
    "<% const it = site.data.get('essays') %><%= [it.displayName, it.meta.colour, it.index.title, it.subs.length] %>",
    'Long reads,red,Essays,2',
  ],
  [
    "<% const it = site.data.get('essays/a') %><%= [it.category.name, it.meta.category, it.toc.length, it.meta.toc, it.date] %>",
    'essays,release,0,true,',
  ],
  [
    "<% const it = site.data.get('essays/2020-06-01-trip').index %><%= [it.slug, it.date, it.category.name] %>",
    'trip,2020-06-01,essays',
  ],
  [
    "<% const it = site.data.get('essays/old') %><%= [it.DATA_ID, it.Author, it.date.format('%-d %b'), it.date.toISOString()] %>",
    'essays/old,Ann,1 Jan,2020-01-01T00:00:00.000Z',
  ],
  ["<%= site.tags %> <%= site.tag('JAVA').posts.length %> <%= site.data.find('nothing') %>", 'b,Java 2 '],
  [
    '<%= site.archive.years.map((it) => it.year + "/" + it.months.map((month) => month.month)).join(" ") %>',
    '2021/1 2020/6,1 2019/1',
  ],
  ['<%= site.latestUpdate %>', '2021-01-01'],
])('%s', async ([template, expected]) => {
  expect(await printed(template, blog)).toBe(expected)
})

test('front matter outranks the name of the file, and a date keeps its day', async () => {
  const files = {
    'config.yml': 'timezone: America/New_York',
    'data/2012-12-25-hello.md': post({ slug: 'hi', date: '2013-01-01 23:30 -0800' }),
    'data/local.md': post({ date: '2013-07-01 23:30' }),
  }
  expect(
    await printed('<%= site.data.allPosts.map((it) => [it.slug, it.date, it.date.toISOString()]).join(" ") %>', files),
  ).toBe('local,2013-07-01,2013-07-02T03:30:00.000Z hi,2013-01-01,2013-01-02T07:30:00.000Z')
})

test('neighbours follow the list that a post was first routed with', async () => {
  const site = await builtSite({
    ...blog,
    'routes.ts': routes(`site.route('{slug}.html', site.data.allPosts.tagged('java'), 'post.html')
      site.route('all/{dataId}.html', '**', 'post.html')`),
    'templates/post.html': '<%= prevPost?.title %>|<%= nextPost?.title %>|<%= url %>',
  })
  expect(site.read('new.html')).toBe('Old||/new.html')
  expect(site.read('all/essays/old.html')).toBe('|New|/old.html')
})

test('a mistyped query gets a suggestion, at its line', async () => {
  const site = makeSite({ ...blog, 'routes.ts': routes("site.route('{slug}.html', 'esays/*', 'post.html')") })
  expect(await site.fault()).toMatch(
    /^_src\/routes.ts:2:6 .*"esays\/\*".*\n {2}2 \| site.route.*\n {2}Did you mean "essays\/\*"\?$/,
  )
})

test('a post cannot be changed, and sorting its data reaches no other page', async () => {
  const files = {
    'data/a.md': post({ list: '[b, a]' }),
    'templates/post.html': '<%= list.sort() %><%= tags.reverse() %>',
  }
  expect(await printed("<%= site.data.get('a').list %>", files)).toBe('b,a')
  expect(await makeSite({ ...files, 'templates/post.html': '<% item.title = 1 %>' }).fault()).toContain('read-only')
})

test('members that come from the body', async () => {
  const body = `Intro one. Intro two! Third.\n\n<div>\n\nMore *text*\n\n<!--more-->\n\n</div>\n\n## A\n\n### B &amp; C\n\n## A\n\n${'word '.repeat(660)}`
  const files = {
    'data/a.md': post({ title: 'T', flags: 'wide', libs: 'jquery, d3', updated: '2020-02-02' }, body),
    'data/b.md': post({ title: 'T', excerpt_separator: '"[cut]"' }, '# Heading\n\nOne\n\nTwo\n\n[cut]\n\nThree'),
    'data/c.md': post({ title: 'T' }, '## Top\n\nFirst\n\nSecond'),
  }
  const json =
    '<%~ JSON.stringify(site.data.allPosts.map((it) => ({ ...it, summary: it.summary(12), category: 0, parent: 0 }))) %>'
  const [a, b, c] = JSON.parse(await printed(json, files))
  expect(a).toMatchObject({
    summary: 'Intro one. Intro two!',
    readingTime: 3,
    flags: ['wide'],
    libs: ['jquery', 'd3'],
    heading: 'T',
  })
  expect(a.lastModified).toBe('2020-02-02T00:00:00Z')
  expect(a.excerpt).toMatch(/<em>text<\/em><\/p>\s*<\/div>$/)
  expect(a.toc).toEqual([
    { level: 2, id: 'a', text: 'A', children: [{ level: 3, id: 'b--c', text: 'B & C', children: [] }] },
    { level: 2, id: 'a-1', text: 'A', children: [] },
  ])
  expect(b.heading).toBe('Heading')
  expect(b.excerpt).toMatch(/Two<\/p>$/)
  expect(c.excerpt).toBe('<p>First</p>')
})

test('a list that is chosen by a key does not depend on the other keys of posts that lack it', async () => {
  const site = await builtSite({
    'data/a.md': '---\nStar Rating: 1\n---\n',
    'data/b.md': '',
    'templates/list.html': "<%= site.data.allPosts.where('starRating').map((it) => it.slug) %>",
    'routes.ts': routes("site.route('list.html', {}, 'list.html')"),
  })
  expect(site.read('list.html')).toBe('a')
  site.write({ 'data/b.md': '---\nother: 1\n---\n' })
  expect((await site.build()).rendered).toEqual([])
  site.write({ 'data/b.md': '---\nstar_rating: 1\n---\n' })
  await site.build()
  expect(site.read('list.html')).toBe('a,b')
})
