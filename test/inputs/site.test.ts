import { existsSync, mkdirSync, readdirSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath, pathToFileURL } from 'node:url'
import { SaxesParser } from 'saxes'
import { describe, expect, test } from 'vitest'
import { check, newpost } from '../../src/index.ts'
import {
  builtSite,
  makeSite,
  post,
  printed,
  routes,
  siteAt,
  snapshot,
  tempFolder,
  writeFiles,
} from '../support/site.ts'

const POSTS = "site.route('{dataId}.html', '**', 'post.html')"
const TAGS = "site.route('tags/{slug}/', site.tags, 'post.html')"
const isWindows = process.platform === 'win32'

describe('tags', () => {
  test('spellings of one tag are one', async () => {
    const files = { 'data/a.md': post({ tags: '[2024, "2024", Java]' }), 'data/b.md': post({ tags: 'java' }) }
    expect(await printed('<%= site.tags.map((it) => [it.slug, it.posts.length]).join(" ") %>', files)).toBe(
      '2024,1 java,2',
    )
  })

  test.each([
    ['C', 'c'],
    ['C++', 'c-plus-plus'],
    ['C#', 'c-sharp'],
    ['CI/CD', 'ci-slash-cd'],
    ['.NET', 'dot-net'],
    ['中文', '中文'],
    ['🎉', 'u1f389'],
    ['❤️', 'u2764'],
    ['../..', 'dot-dot-slash-dot-dot'],
  ])('%s has one URL, alone or among others', async (tag, slug) => {
    for (const others of ['', ', c, C++, c#, net, ci-cd']) {
      const site = await builtSite({
        'routes.ts': routes(`${POSTS}\n${TAGS}`),
        'templates/post.html': '<%= tags?.[0].url %>',
        'data/a.md': post({ tags: `["${tag}"${others}]` }),
      })
      expect(site.read('a.html')).toBe(`/tags/${encodeURI(slug)}/`)
      expect(site.has(`tags/${slug}/index.html`)).toBe(true)
    }
  })
})

describe('file names', () => {
  const OUTPUTS = {
    ...(isWindows ? {} : { 'what?.md': 'what?.html' }),
    '100%.md': '100%.html',
    'a%20b.md': 'a%20b.html',
    'a b.md': 'a b.html',
    'c#.md': 'c#.html',
    'v20.1.0.md': 'v20.1.0.html',
    'x.aspx.markdown': 'x.aspx.html',
    'POST.MD': 'POST.html',
    'cafe\u0301.md': 'caf\u00e9.html',
  }
  const files = {
    ...Object.fromEntries(Object.keys(OUTPUTS).map((name) => [`data/${name}`, 'Text'])),
    'routes.ts': routes(`${POSTS}\nsite.route('index.html', {}, 'index.html')`),
    'templates/index.html': '<% for (const it of site.data.posts) { %><a href="<%= it.url %>"></a><% } %>',
  }
  const expected = Object.values(OUTPUTS).sort()
  const linksIn = (site) => Array.from(site.read('index.html').matchAll(/href="(.*?)"/g), ([, link]) => link)

  test('links work when served', async () => {
    const site = await builtSite(files)
    expect(site.outputs().sort()).toEqual([...expected, 'index.html'].sort())
    const served = linksIn(site).map((link) => decodeURIComponent(new URL(link, 'http://a.test').pathname.slice(1)))
    expect(served.sort()).toEqual(expected)
    expect((await check({ root: site.root })).problems).toEqual([])
  })

  test('links work from disk', async () => {
    const site = await builtSite(files, { local: true })
    const opened = linksIn(site).map((link) =>
      fileURLToPath(new URL(link, pathToFileURL(join(site.dest, 'index.html')))),
    )
    expect(opened.sort()).toEqual(expected.map((name) => join(site.dest, name)))
  })

  test('what editors leave behind is ignored', async () => {
    const litter = ['.DS_Store', 'Thumbs.db', 'a.md~', '#a.md#', '.a.md.swp']
    const paths = ['data', 'assets'].flatMap((folder) => litter.map((name) => [`${folder}/${name}`, 'x']))
    expect((await builtSite({ ...Object.fromEntries(paths), 'data/a.md': 'A' })).outputs()).toEqual(['a.html'])
  })

  test('two posts may share a slug only if their dates and URLs differ', async () => {
    const both = /2020-01-01-a\.md[\s\S]*2021-01-01-a\.md|2021-01-01-a\.md[\s\S]*2020-01-01-a\.md/
    const dated = "site.route('{date.year}/{slug}.html', '**', 'post.html')"
    const site = await builtSite({ 'routes.ts': routes(dated), 'data/2020-01-01-a.md': '', 'data/2021-01-01-a.md': '' })
    expect(site.outputs()).toEqual(['2020/a.html', '2021/a.html'])
    for (const body of [`${dated}\nsite.data.get('a')`, POSTS]) {
      site.write({ 'routes.ts': routes(body) })
      expect(await site.fault()).toMatch(both)
    }
    site.write({ 'routes.ts': routes(dated), 'data/2021-01-01-a.md': post({ date: '2020-01-01' }) })
    expect(await site.fault()).toMatch(both)
  })
})

describe('bodies', () => {
  test('template tags are text unless the post chose an engine, and always in code', async () => {
    const body = '<%= 1 + 1 %> {{ x }} {% y %} `<%= 3 %>`'
    const site = await builtSite({ 'data/a.md': body, 'data/b.md': post({ engine: 'eta' }, body) })
    expect(site.read('a.html')).toContain('&lt;%= 1 + 1 %&gt; {{ x }} {% y %} <code>&lt;%= 3 %&gt;</code>')
    expect(site.read('b.html')).toContain('<p>2 {{ x }} {% y %} <code>&lt;%= 3 %&gt;</code>')
  })

  test('smart punctuation leaves code, scripts and attributes alone', async () => {
    const literal = '<script>if (a<b) c("--")</script>\n<!-- "--" -->'
    const site = await builtSite({
      'config.yml': 'smart_punctuation: true',
      'data/a.md': `${literal}\n\n"See \`"a" -- \\b\`" -- it's <b title="a<b">so</b>...`,
    })
    expect(site.read('a.html')).toContain(literal)
    expect(site.read('a.html')).toContain('“See <code>&quot;a&quot; -- \\b</code>” – it’s <b title="a<b">so</b>…')
  })

  test('fences are highlighted where the language is known', async () => {
    const infos = ['Go', 'c++', 'rust,ignore', 'js {1,3}', 'wibble', 'wobble', '']
    const body = `${infos.map((info) => `\`\`\`${info}\nreturn 1 < 2\n\`\`\`\n`).join('')}\`\`\`go\nreturn`
    const site = makeSite({ 'data/a.md': body })
    const { warnings } = await site.build()
    const blocks = site.read('a.html').split('<pre').slice(1)
    expect(blocks.map((block) => block.includes('<span style'))).toEqual([
      true,
      true,
      true,
      true,
      false,
      false,
      false,
      true,
    ])
    expect(blocks[6]).toContain('return 1 &lt; 2')
    expect(warnings).toMatchObject(
      ['wibble', 'wobble'].map((name) => ({
        file: expect.stringContaining('_src/data/'),
        message: `There is no highlighting for "${name}", so such code was left plain.`,
      })),
    )
  })

  test('a title stays text in pages, feeds and new posts', async () => {
    const title = `<script>a</script> & "b" 'c' ]]> #1: \\`
    const site = makeSite({
      'config.yml': 'url: https://example.com\nname: N\nauthor: A',
      'routes.ts': routes(`${POSTS}\nsite.feed()\nsite.feed({ url: 'rss.xml', format: 'rss' })\nsite.sitemap()`),
      'templates/post.html': '<a title="<%= title %>"><%= title %></a>',
      'data/2020-01-01-controls.md': 'a\0b\fc\x1b[0m ]]> &#1; \uffff',
    })
    await newpost({ root: site.root, id: 'new', title })
    await site.build({ drafts: true, future: true })
    const escaped = '&lt;script&gt;a&lt;/script&gt; &amp; &quot;b&quot; &#39;c&#39; ]]&gt; #1: \\'
    expect(site.read('new.html')).toBe(`<a title="${escaped}">${escaped}</a>`)
    for (const feed of ['feed.xml', 'rss.xml']) {
      const texts = []
      const parser = new SaxesParser()
      parser.on('text', (text) => texts.push(text))
      parser.write(site.read(feed)).close()
      expect(texts).toContain(title)
    }
  })
})

describe('nothing outside the site is read or written', () => {
  function enclosedSite(files) {
    const outer = tempFolder()
    const site = siteAt(join(outer, 'site'))
    writeFiles(outer, { 'private/a.md': 'Private' })
    site.write({ 'routes.ts': routes(`${POSTS}\nsite.redirects()`), 'templates/post.html': '<%~ content %>', ...files })
    return { site, outer }
  }

  test.each([
    ['data/a.md', post({ slug: '../../x' })],
    ['data/a.md', post({ permalink: '/../../x/' })],
    ['data/a.md', post({ permalink: '..\\..\\x' })],
    ['data/a.md', post({ aliases: '[../../x.html]' })],
    ['data/a.md', post({ aliases: '[/%2e%2e/%2e%2e/x.html]' })],
    ['data/a.md', post({ template: '../../../private/a.md' })],
    ['routes.ts', routes("site.load('../../private/a.md')")],
  ])('%s: %j', async (path, text) => {
    const { site, outer } = enclosedSite({ [path]: text })
    expect(await site.fault()).toMatch(/lead out|outside the site|no template/)
    expect(readdirSync(outer).sort()).toEqual(['private', 'site'])
    expect(site.outputs()).toEqual([])
  })

  test('newpost', async () => {
    const { site, outer } = enclosedSite({})
    const before = snapshot(outer)
    await expect(newpost({ root: site.root, id: '../../../x' })).rejects.toThrow(/\.\./)
    expect(snapshot(outer)).toEqual(before)
  })

  test('a link is followed out only to a folder that the config names, and never round a loop', async () => {
    const { site, outer } = enclosedSite({ 'data/b.md': 'B' })
    symlinkSync(join(outer, 'private'), join(site.root, '_src/data/out'), 'junction')
    expect(await site.fault()).toMatch(/_src\/data\/out .*out of the site/)
    site.write({ 'config.yml': 'external_folders: [../private]' })
    await site.build()
    expect(site.read('out/a.html')).toContain('Private')
    symlinkSync(join(site.root, '_src'), join(site.root, '_src/data/loop'), 'junction')
    expect(await site.fault()).toMatch(/_src\/data\/loop .*back to itself/)
  })

  test.each(['_src', '_src/out', 'x/../_src', '.git', '.git/out', '..', 'linked/out'])('dest: %s', async (dest) => {
    const { site, outer } = enclosedSite({ 'config.yml': `dest: ${dest}`, 'data/a.md': 'A' })
    mkdirSync(join(site.root, '.git'))
    symlinkSync(join(site.root, '_src/data'), join(site.root, 'linked'), 'junction')
    expect(await site.fault()).toContain(`_src/config.yml:1  The output folder "${dest}"`)
    expect(existsSync(join(site.root, dest, 'a.html'))).toBe(false)
    expect(readdirSync(outer).sort()).toEqual(['private', 'site'])
  })
})
