import { expect, test } from 'vitest'
import { check } from '../../src/index.ts'
import { builtSite, makeSite, post, printed, routes } from '../support/site.ts'

const POSTS = "site.route('{dataId}.html', '**', 'post.html')"
const segment = Buffer.concat([Buffer.from([0x47, 0x40, 0x11, 0x10, 0]), Buffer.alloc(183, 0xff)])

test('assets that came ready made, or that only look like sources, are copied', async () => {
  const site = makeSite({
    'data/a.md': '',
    'templates/post.html': "<%= site.urlFor('v.scss') %>",
    'assets/v.css': 'ready',
    'assets/v.scss': 'not { even',
    'assets/x.js': 'ready',
    'assets/x.ts': 'let a: 1',
    'assets/seg0.ts': segment,
    'assets/de.ts': '<?xml version="1.0"?><TS/>',
    'assets/vendor/.static': '',
    'assets/vendor/deep/_a.scss': 'not { even',
    'assets/vendor/b.ts': 'import "gone"',
  })
  const { warnings } = await site.build()
  expect(site.outputs()).toEqual(['a.html', 'de.ts', 'seg0.ts', 'v.css', 'vendor/b.ts', 'vendor/deep/_a.scss', 'x.js'])
  expect(['a.html', 'v.css', 'x.js'].map(site.read)).toEqual(['/v.css', 'ready', 'ready'])
  expect(warnings.map(({ file }) => file)).toEqual(['_src/assets/v.scss', '_src/assets/x.ts'])
  site.write({ 'assets/x.js': null })
  await site.build()
  expect(site.read('x.js')).toContain('(() =>')
})

test('a stylesheet that cannot stand alone is a partial, and a web font is left to the browser', async () => {
  const site = await builtSite({
    'assets/main.less': `@import url(https://fonts.example/css2?family=A:wght@400;700) screen;
      @import "colours"; @import (once) 'parts/button.less'; @import "parts/card"; @import "base";
      .round(@by: 1px) { border-radius: @by }`,
    'assets/colours.less': '@ink: red;',
    'assets/parts/button.less': '.button { color: @ink }',
    'assets/parts/card.less': '.card {\n  .round(2px);\n}',
    'assets/base.less': '@import "colours"; .pad(@by) { padding: @by } body { color: @ink; .pad(0); }',
  })
  expect(site.outputs()).toEqual(['base.css', 'main.css'])
  expect(site.read('main.css')).toMatch(
    /^@import url\(https:\/\/fonts.example\/css2\?family=A:wght@400;700\) screen;\n.button {\n {2}color: red;[\s\S]*radius: 2px/,
  )
})

test.skipIf(process.platform === 'win32')('a name may start like a drive', async () => {
  const link = "<%= site.urlFor('Q: why') %> <%= site.urlFor('mailto:a@example.com') %>"
  expect(await printed(link, { 'data/Q: why.md': '' })).toBe('/Q%3A%20why.html mailto:a@example.com')
})

test('an include finds Markdown by its bare name, after any template', async () => {
  const files = { 'templates/nav.md': '*nav*', 'templates/both.md': 'md', 'templates/both.html': 'html' }
  expect(await printed("<%~ include('nav') %><%~ include('both') %>", files)).toBe('<p><em>nav</em></p>\nhtml')
})

test('a comma or an escape in a path is taken once', async () => {
  const site = await builtSite({
    'data/a.md': post({ permalink: '/a%2Cb%25d%3Atitle/', redirect_from: '["/c,d/"]', aliases: '/e,f/,/g/' }),
    'data/b.md': 'Title: B\nRedirect_from: ["/h,i/", "/j/"]\n\n',
    'templates/post.html': '<%= url %>',
    'routes.ts': routes(`${POSTS}\nsite.redirects()`),
  })
  const folders = ['a,b%d:title', 'c,d', 'e,f', 'g', 'h,i', 'j']
  expect(site.outputs()).toEqual(['b.html', ...folders.map((it) => `${it}/index.html`)].sort())
  expect(site.read('a,b%d:title/index.html')).toBe('/a%2Cb%25d%3Atitle/')
})

test('a redirect keeps the query and the fragment, and one to a mistyped id stops the build', async () => {
  const site = await builtSite({
    'data/hello.md': '',
    'routes.ts': routes(`${POSTS}\nsite.redirect('/old/', 'hello')`),
  })
  const [, script] = /<script>([\s\S]*)<\/script>/.exec(site.read('old/index.html'))
  const landing = (href, search, hash) => {
    const seen = []
    new Function('document', 'location', script)(
      { links: [{ href }] },
      { search, hash, replace: (to) => seen.push(to) },
    )
    return String(seen)
  }
  expect(landing('http://a/b', '?q=1', '#part')).toBe('http://a/b?q=1#part')
  expect(landing('http://a/b?own#own', '?q=1', '#part')).toBe('http://a/b?own&q=1#own')
  expect(landing('http://a/b', '', '')).toBe('http://a/b')

  site.write({ 'routes.ts': routes(`${POSTS}\nsite.redirect('/old/', 'helo')`) })
  expect(await site.fault()).toMatch(/^_src\/routes.ts:3[\s\S]*Did you mean "hello"/)
  site.write({ 'routes.ts': routes(`${POSTS}\nsite.redirects()`), 'data/b.md': post({ redirect_to: 'helo' }) })
  expect(await site.fault()).toMatch(/^_src\/data\/b.md:2[\s\S]*Did you mean "hello"/)
})

test('check reports an id that a page has twice, and follows a fragment as browsers do', async () => {
  const { root } = makeSite({
    'data/a.md': '# A\n\n## Content\n\n文[^注] <a href="#%E6%96%87" id="%E6%96%87">a</a>\n\n[^注]: 注',
    'data/b.md': '# B\n\n## Content',
    'data/c.md': '# C\n\n## Same\n\n## Same',
    'templates/post.html': '\n<main id="content"><%~ content %></main>',
  })
  expect((await check({ root })).problems).toMatchObject([
    { kind: 'id', file: '_src/templates/post.html', line: 2, pages: ['a.html', 'b.html'] },
  ])
})

test('a value in quotes or brackets may go on unindented', async () => {
  const front = "summary: \"one\ntwo\"\nnested:\n  a: 'it''s\n  so'\nlist: [a,\nb]"
  const template = "<%~ JSON.stringify(site.data.get('a').meta) %>"
  expect(JSON.parse(await printed(template, { 'data/a.md': `---\n${front}\n---\n` }))).toEqual({
    summary: 'one two',
    nested: { a: "it's so" },
    list: ['a', 'b'],
  })
  const site = makeSite({ 'data/a.md': '---\nsummary: "one\nnote: two"\n---\n' })
  expect(await site.fault()).toMatch(/a.md:2[\s\S]*indent each later line/)
})
