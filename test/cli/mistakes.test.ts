// What people who come from other generators write first. None of it may pass in silence.
import { expect, test } from 'vitest'
import { builtSite, makeSite, post, printed, routes } from '../support/site.ts'

const posts = { 'data/essays/a.md': post({ title: 'A', date: '2024-03-01' }), 'data/essays/b.md': '' }

test.for([
  ["site.route('{slug}/', 'essays/*.md', 'post.html')", 'Did you mean "essays/*"?'],
  ["site.route('{slug}/', 'essays', 'post.html')", 'end the query in /*'],
  ["site.route('blog/', site.data.allPosts, 'post.html')", 'a page for each of its 2 items'],
  ["site.route(':slug/', site.data.allPosts.paginate(1), 'post.html')", 'has no {key}'],
  ["site.route('{year}/', site.data.get('essays/a'), 'post.html')", 'Did you mean {date.year}?'],
  ["site.route('a/', {}, 'templates/post.html')", 'Did you mean "post.html"?'],
  ["site.route('a/', {}, 'psot')", 'Did you mean "post"?'],
  ['site.rout()', 'Did you mean "route"?'],
  ["site.feed({ fromat: 'rss' })", 'Did you mean "format"?'],
  ["site.sitemap({ path: 's.xml' })", 'Its options are url.'],
  ['site.redirects({ ngnix: true })', 'Did you mean "nginx"?'],
  ["site.mount('pages', { url: 'slash' })", 'Did you mean "urls"?'],
  ['site.markdown({}, { prue: true })', 'Did you mean "pure"?'],
  ["site.data.allPosts.sortBy('date', 'DESC')", "Use 'asc' or 'desc'."],
  ["site.data.allPosts.paginate('10')", 'The text "10"'],
  ['site.data.allPosts.paginate({ size: 1, stabel: true })', 'Did you mean "stable"?'],
  ['structuredClone(site.config)', 'JSON.parse'],
])('%s', async ([code, advice]) => {
  const message = await makeSite({ ...posts, 'routes.ts': routes(code) }).fault()
  expect(message).toMatch(/^_src\/routes.ts:2:/)
  expect(message).toContain(advice)
})

test.for([
  [{ draft: 'ture' }, 'neither true nor false'],
  [{ updated: 'now' }, 'update: now'],
  [{ darft: true }, 'Did you mean "draft"?'],
  [{ permalink: false }, 'flags: hidden'],
  [{ permalink: 'https://example.com/x/' }, 'redirect_to'],
  [{ permalink: '/:categories/:slug/' }, '":categories" is not a placeholder'],
  [{ permalink: '"/p/{{ page.fileSlug }}/"' }, 'is not a placeholder'],
  [{ permalink: '/:year/:slug/' }, ':year needs a date'],
])('%j in front matter', async ([fields, advice]) => {
  const message = await makeSite({ 'data/a.md': post(fields) }).fault()
  expect(message).toMatch(/^_src\/data\/a.md:2 /)
  expect(message).toContain(advice)
})

test('a near miss of a setting in the config', async () => {
  const { warnings } = await makeSite({ 'config.yml': 'timzone: Asia/Tokyo\ntimeline: long\ntimezones: [UTC]' }).build()
  expect(warnings).toMatchObject([{ file: '_src/config.yml', line: 1, remedy: 'Did you mean "timezone"?' }])
})

test('draft in _meta.yml', async () => {
  expect(await makeSite({ ...posts, 'data/essays/_meta.yml': 'draft: true' }).fault()).toContain('cannot be a draft')
})

test.for([
  ['<%- content %>', 'Open it with <%~'],
  ["<%- include('a') %>", 'Open it with <%~'],
  ['<%= summary %>', 'Call it'],
  ["<%= date?.format('YYYY-MM-DD') %>", '%Y-%m-%d'],
  ['<%~ linkto(item) %>', 'Did you mean "linkTo"?'],
])('%s in a template', async ([template, advice]) => {
  const message = await makeSite({ ...posts, 'templates/post.html': `\n${template}` }).fault()
  expect(message).toMatch(/^_src\/templates\/post.html:2 /)
  expect(message).toContain(advice)
})

test('what only looks like such a mistake is left alone', async () => {
  const site = await builtSite({
    'data/a.md': post({ permalink: '"/std::vector/:hover/"' }),
    'templates/post.html': '<% /* <%- body %> */ %><%~ "<%- x %>" %> <%- if (slug) { %>a<%- } %>',
  })
  expect(site.read('std::vector/:hover/index.html')).toBe('<%- x %> a')
})

test('a block can be text', async () => {
  const template = "<%~ render('box.html', {}, 'a') + include('box.html', 'b') %>"
  expect(await printed(template, { 'templates/box.html': '(<%~ body %>)' })).toBe('(a)(b)')
})

test('a summary leaves out the footnotes', async () => {
  const files = { 'data/a.md': 'Short.[^1]\n\n[^1]: An aside.' }
  expect(await printed("<%= site.data.get('a').summary() %>", files)).toBe('Short.')
})

test('an alias with a query, and a controller’s path that names no page, are warnings', async () => {
  const site = makeSite({
    'data/a.md': post({ aliases: '["/index.php?p=3"]' }),
    'pages/about.md': '',
    'pages/controller.ts': "export default (c) => c.before('abuot.md', 'about.html', () => {})",
    'extensions/more.ts': routes("site.mount('pages'); site.redirects()"),
  })
  expect((await site.build()).warnings).toMatchObject([
    { file: '_src/pages/controller.ts', line: 1, remedy: 'Did you mean "about.md"?' },
    { file: '_src/data/a.md', message: expect.stringContaining('queries') },
  ])
  expect(site.outputs()).toEqual(['a.html', 'about.html'])
})

test.for([
  ["(async () => { throw new Error('late') })()", /^_src\/routes.ts:2:\d+ {2}late\n {2}Nothing was waiting/],
  ["site.route('a.txt', {}, () => new Promise(() => {}))", /^The site's code waits for a promise/],
])('%s ends a build with a message', async ([code, message]) => {
  const site = makeSite({ 'routes.ts': routes(`${code}\nawait new Promise((done) => setTimeout(done, 200))`) })
  expect(await site.cli('build')).toMatchObject({ code: 1, stderr: expect.stringMatching(message) })
})

test('newpost takes a date, and publish refuses a file that no build reads', async () => {
  const site = await builtSite({ 'data/_drafts/x.md': 'x' })
  expect((await site.cli('newpost', 'essays/2020-01-02-old')).stdout).toBe('_src/data/essays/2020-01-02-old.md\n')
  expect((await site.cli('newpost', 'why?')).code).toBe(2)
  expect((await site.cli('publish', '_drafts/x')).stderr).toContain('No build reads this file')
  expect(site.source('data/_drafts/x.md')).toBe('x')
})
