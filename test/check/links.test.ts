import { cpSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { check, init } from '../../src/index.ts'
import { benchSite, needShared } from '../support/needs.ts'
import { makeSite, post, routes, siteAt, snapshot, tempFolder } from '../support/site.ts'

const problemsIn = async (files, options) => (await check({ root: makeSite(files).root, ...options })).problems
const places = (problems) => problems.map(({ kind, file, line }) => `${kind} ${file.replace('_src/', '')}:${line}`)
const POSTS = "site.route('{dataId}/', '**', 'post.html')"

describe.each(['https://example.com/', 'https://example.com/my%20blog/'])('at %s', (url) => {
  const found = (files, options) =>
    problemsIn({ 'config.yml': `url: ${url}`, 'routes.ts': routes(POSTS), ...files }, options)

  test('links that work are not reported', async () => {
    const body = `## Café au lait
[1](b.md) [2](/b/) [3](/b) [4](../b/#part) [5](#café-au-lait) [6](#top) [7](#) [8](?q=1) [9](${url}b/#old)
[10](https://elsewhere.test/x) [11](mailto:a@example.com) ![12](p%20q.png) [13](/style.css) [14](/b/index.html)[^n]
[15](#:~:text=lait) <form action="/send"></form> \`[no](/gone)\` <!-- <a href="/gone"> -->

[^n]: A note.`
    const files = {
      'data/a.md': post({ title: 'A' }, body),
      'data/b.md': post({ title: 'B' }, '## Part\n<a name="old"></a>'),
      'data/p q.png': 'png',
      'assets/style.css': 'a { fill: url(#g); background: url(i.svg#x), url("data:,x") } /* url(gone.png) */',
      'assets/i.svg': '<svg/>',
    }
    expect(await found(files)).toEqual([])
  })

  test('each broken link in a body is traced to its line, and not to code that shows it', async () => {
    const lines = [
      '```\n[shown](/gone/)\n```',
      '[a](/gone/)',
      '[b](b.md#prat)',
      '![c](<no such.png>)',
      '[d][ref] [e](#nowhere)',
      `[f](${url}lost)`,
      '<img srcset="/one.png 1x,\n  /two.png 2x">',
      '[g](what_(x).html?a=1&b=2) [h](/B/)',
      '\n[ref]: ../missing.md',
    ]
    const problems = await found({
      'data/a.md': post({ title: 'A' }, lines.join('\n')),
      'data/b.md': post({ title: 'B' }, '## Part'),
    })
    const kinds = { 7: 'link', 8: 'anchor', 9: 'image', 10: 'anchor', 11: 'link', 12: 'image', 13: 'image' }
    expect(places(problems)).toEqual([
      ...Object.entries(kinds).map(([line, kind]) => `${kind} data/a.md:${line}`),
      ...[14, 14, 16].map((line) => `link data/a.md:${line}`),
    ])
    expect(problems[1]).toMatchObject({ remedy: 'Did you mean "#part"?', excerpt: '[b](b.md#prat)' })
    expect(problems[8].remedy).toBe(`Did you mean "${new URL('b/', url).pathname}"?`)
  })

  test('a link in a partial is one problem for all pages, and one in an excerpt belongs to its post', async () => {
    const problems = await found({
      'routes.ts': routes(`${POSTS}\nsite.route('index.html', { posts: site.data.allPosts }, 'list.html')`),
      'templates/post.html': "<%~ content %><%~ include('_nav.html') %>",
      'templates/list.html': '<% for (const it of posts) { %><%~ it.excerpt %><% } %>',
      'templates/_nav.html': '<% const current = \'/abuot/\' %>\n<a href="/abuot/">About</a>',
      'data/about.md': post({ title: 'A' }, '![x](x.png)'),
      'data/b.md': post({ title: 'B' }),
    })
    expect(places(problems)).toEqual(['image data/about.md:4', 'link templates/_nav.html:2'])
    expect(problems.map(({ pages }) => pages)).toEqual([
      ['about/index.html', 'index.html'],
      ['about/index.html', 'b/index.html'],
    ])
  })

  test('a link is traced to front matter, config, data, code, or the template that puts it together', async () => {
    const template = [
      '<img src="<%= cover %>"><a href="<%= site.config.home %>"></a>',
      '<a href="<%= site.load(\'nav.json\')[0] %>"></a><a href="<%= fromCode() %>"></a>',
      '<a href="/by/<%= slug %>/"></a>',
      '<a href="<%= site.urlFor(\'a#none\') %>"></a>',
    ]
    const problems = await found({
      'config.yml': `url: ${url}\nhome: /start/`,
      'routes.ts': routes(`${POSTS}\nsite.helpers({ fromCode: () => '/coded/' })`),
      'nav.json': '[\n"/loaded/"]',
      'templates/post.html': template.join('\n'),
      'data/a.md': post({ title: 'A', cover: '/cover.jpg' }),
      'data/b.md': post({ title: 'B' }),
    })
    expect(places(problems)).toEqual([
      'link config.yml:2',
      'image data/a.md:3',
      'link nav.json:2',
      'link routes.ts:3',
      'link templates/post.html:3',
      'anchor templates/post.html:4',
    ])
  })

  test('stylesheets and HTML among the assets are searched', async () => {
    const problems = await found({
      'assets/css/a.css': '@import "b.css";\na { background: url(/bg.png) }\n@font-face { src: url("../f.woff2?v=1") }',
      'assets/old.html': '<style>\na { background: url(x.gif) }</style>\n<a href=gone>',
    })
    expect(places(problems)).toEqual([
      'link assets/css/a.css:1',
      'image assets/css/a.css:2',
      'link assets/css/a.css:3',
      'image assets/old.html:2',
      'link assets/old.html:3',
    ])
  })

  test('redirects that loop or lead nowhere are reported once, where they are written', async () => {
    const redirects = [
      ['/x/', '/y/'],
      ['/y/', '/x/'],
      ['/into-loop/', '/x/'],
      ['/lost/', '/gone/'],
      ['/self/', '/self/'],
      ['/fine/', '/a/'],
      ['/away/', 'https://elsewhere.test/'],
      ['/part/', '/a/#none'],
    ]
    const problems = await found({
      'routes.ts': routes(
        [POSTS, ...redirects.map(([from, to]) => `site.redirect('${from}', '${to}')`), 'site.redirects()'].join('\n'),
      ),
      'data/a.md': post({ title: 'A' }, '## Here\n[ok](/fine/#here)\n[no](/fine/#there)'),
      'data/b.md': post({ title: 'B', redirect_to: '/nothing/' }),
    })
    expect(places(problems)).toEqual([
      'anchor data/a.md:6',
      'redirect data/b.md:3',
      ...[3, 6, 7, 10].map((line) => `redirect routes.ts:${line}`),
    ])
    expect(problems[2].message).toMatch(/loop: \S*\/x\/, \S*\/y\//)
  })

  test('mounted pages and the partials of a stylesheet are traced too', async () => {
    const problems = await found({
      'routes.ts': routes("site.mount('pages')"),
      'pages/a.md': post({ title: 'A' }, '`[x](/gone)`\n[x](/gone)\n[b](d/b.md#none)'),
      'pages/d/b.md': post({ title: 'B', engine: 'eta' }, '![x](x.png)\n<%= titel %>'),
      'assets/a.scss': "@use 'part';",
      'assets/_part.scss': '\na { background: url(/bg.png) }',
    })
    expect(places(problems)).toEqual([
      'image assets/_part.scss:2',
      'link pages/a.md:5',
      'anchor pages/a.md:6',
      'image pages/d/b.md:5',
      'name pages/d/b.md:6',
    ])
  })

  test('a link to a draft is broken until drafts are included', async () => {
    const files = { 'data/a.md': post({ title: 'A' }, '[b](b.md)'), 'data/b.md': post({ draft: true }) }
    expect((await found(files)).map(({ remedy }) => remedy)).toEqual([expect.stringContaining('held back as draft')])
    expect(await found(files, { drafts: true })).toEqual([])
  })

  test('check_ignore names paths that something else serves', async () => {
    const problems = await found({
      'config.yml': `url: ${url}\ncheck_ignore: [/api/**, /cv.pdf]`,
      'data/a.md': post({ title: 'A' }, '[1](/api/) [2](/api/v1/x) [3](/cv.pdf)\n[4](/apis/)'),
    })
    expect(places(problems)).toEqual(['link data/a.md:5'])
  })
})

test('a full address outside the base path is another site', async () => {
  const files = { 'config.yml': 'url: https://example.com/blog/', 'data/a.md': '[x](https://example.com/shop/)' }
  expect(await problemsIn(files)).toEqual([])
})

test('<base> changes what a link is relative to', async () => {
  const files = { 'assets/d/a.html': '<base href="/">\n<a href="b.html">\n<a href="a.html">', 'assets/b.html': '' }
  expect(places(await problemsIn(files))).toEqual(['link assets/d/a.html:3'])
})

test('a page that fails is reported beside the other faults', async () => {
  const problems = await problemsIn({
    'data/a.md': post({ title: 'A', engine: 'eta' }, '<%= nothing.here %>'),
    'data/b.md': '[a](a.md#unknown) [c](/c)',
  })
  expect(places(problems)).toEqual(['build data/a.md:5', 'link data/b.md:1'])
})

test('the starter site is clean, and checking it writes nothing', async () => {
  const site = siteAt(tempFolder())
  await init({ root: site.root })
  const before = snapshot(site.root)
  const { code, stdout, stderr } = await site.cli('check')
  expect({ code, stdout }).toEqual({ code: 0, stdout: '' })
  expect(stderr).toMatch(/^Checked \d{3} links in \d\d files: no faults/)
  expect(snapshot(site.root)).toEqual(before)
})

test("the benchmark's site is clean, with posts and without", async (context) => {
  const empty = tempFolder()
  cpSync(needShared(context, 'bench', 'plainsite'), empty, { recursive: true })
  expect((await check({ root: empty })).problems).toEqual([])
  const site = await benchSite(context, 40)
  // The generated posts link to made-up pages of example.com, which is also the site's own address.
  site.write({ 'config.yml': 'url: https://example.org\nname: Bench' })
  const { problems, pages } = await check({ root: site.root })
  expect(problems).toEqual([])
  expect(pages).toBeGreaterThan(40)
})

test('the command exits with 1 on faults, and --json has one shape for all of them', async () => {
  const site = makeSite({ 'data/a.md': '[x](/gone)' })
  const plain = await site.cli('check')
  expect(plain).toMatchObject({ code: 1, stdout: '' })
  expect(plain.stderr).toContain('_src/data/a.md:1  The link "/gone" leads nowhere.\n  1 | [x](/gone)')
  const json = await site.cli('check', '--json')
  expect(json.code).toBe(1)
  expect(JSON.parse(json.stdout)).toMatchObject({ pages: 1, links: 1, problems: [{ kind: 'link', pages: ['a.html'] }] })

  site.write({ 'data/a.md': post({ date: 'soon' }) })
  const unopened = await site.cli('check', '--json')
  expect(unopened.code).toBe(1)
  expect(places(JSON.parse(unopened.stdout).problems)).toEqual(['build data/a.md:2'])
})
