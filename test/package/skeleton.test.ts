import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { check, routes, verify } from '../../src/index.ts'
import { CORPORA, unpackCorpus } from '../support/needs.ts'
import { post, snapshot } from '../support/site.ts'
import { starter } from '../support/starters.ts'

test('check finds nothing, and Disqus is there only when it is set', async () => {
  const site = await starter()
  expect((await site.cli('check')).code).toBe(0)
  await site.build()
  expect(site.read('welcome/index.html')).not.toContain('disqus')
  site.write({ 'config.yml': site.source('config.yml').replace('disqus_id:', 'disqus_id: mine') })
  await site.build()
  expect(site.read('welcome/index.html')).toContain('src="https://mine.disqus.com/embed.js"')
})

test('namesakes, dated folders and a folder named about each get a sensible URL', async () => {
  const site = await starter()
  site.write({
    'data/2020-01-01-news.md': post({ title: 'Older' }, '## Content\n\n## Main'),
    'data/2021-01-01-news.md': post({ title: 'Newer' }),
    'data/essays/2022-01-01-trip/index.md': post({ title: 'Trip' }),
    'data/about.md': null,
    'data/about/team.md': post({ title: 'Team' }),
  })
  await site.build()
  const titleAt = (path) => /<h1>(.*)<\/h1>/.exec(site.read(`${path}/index.html`))[1]
  expect(['news', 'news-2021-01-01', 'essays/trip', 'about/team'].map(titleAt)).toEqual([
    'Older',
    'Newer',
    'Trip',
    'Team',
  ])
  site.write({ 'data/about/index.md': post({ title: 'Us' }) })
  await site.build()
  expect(titleAt('about')).toBe('Us')
  expect((await check(site)).problems).toEqual([])
})

test('with no posts at all it still builds', async () => {
  const site = await starter()
  site.write({ data: null })
  await site.build()
  expect(site.read('index.html')).toContain('Nothing has been published')
})

test('a cover is found however it is named, and odd front matter stops nothing', async () => {
  const site = await starter()
  const picture = readFileSync(join(site.root, '_src/data/hills.png'))
  const found = {
    beside: { cover: './p.png' },
    hugo: { cover: '{ image: /img/p.png, alt: "A <b>" }' },
    image: { image: 'img/p.png', file: 'a key' },
    images: { images: '[p.png, other.png]' },
  }
  const absent = {
    missing: { cover: 'none.png' },
    damaged: { cover: 'bad.png' },
    outside: { cover: '../../../../p.png' },
    odd: {
      cover: true,
      images: '{}',
      description: '[a]',
      summary: 3,
      teaser: '{ a: 1 }',
      heading: '[]',
      t: 1,
      menu: 2,
    },
  }
  const cases = Object.entries({ ...found, ...absent, remote: { image: 'https://pictures.test/p.png' } })
  site.write({
    data: null,
    'data/p.png': picture,
    'data/bad.png': 'no picture',
    'assets/img/p.png': picture,
    ...Object.fromEntries(cases.map(([name, fields]) => [`data/${name}.md`, post(fields, 'Text.')])),
  })
  await site.build()
  const cardOf = (name) => /"og:image" content="(.*?)"/.exec(site.read(`${name}/index.html`))?.[1]
  for (const name of Object.keys(found))
    expect(cardOf(name), name).toMatch(/^https:\/\/example.com\/derived\/p-.*\.jpe?g$/)
  for (const name of Object.keys(absent)) expect(cardOf(name), name).toBeUndefined()
  expect(cardOf('remote')).toBe('https://pictures.test/p.png')
  expect(site.read('hugo/index.html')).toMatch(/class="cover".* alt="A &lt;b&gt;"\s+srcset="\S+ 720w, \S+ 1440w"/)
  expect(site.read('index.html').match(/class="cover"/g)).toHaveLength(5)
  expect(site.read('index.html') + site.read('odd/index.html')).not.toMatch(/undefined|\[object/)

  site.write({ 'data/none.png': picture, 'data/bad.png': picture })
  await site.build()
  expect([cardOf('missing'), cardOf('damaged')]).not.toContain(undefined)
  expect(await verify(site)).toMatchObject({ missing: [], different: [], extra: [] })
})

test('the templates link only to what has a route, and to the menu in the config', async () => {
  const site = await starter()
  const without = site
    .source('routes.ts')
    .replace(/^.*(archive\/', site|archive\.months|'tags\/|site\.(search|feed)\().*$/gm, '')
  site.write({ 'routes.ts': without.replace(/site.route\('categories.*/, '{}') })
  await site.build()
  expect(site.read('notes/markdown/index.html')).not.toMatch(/href="\/(archive|tags|categories|feed)|plainsite-search/)
  expect((await check(site)).problems).toEqual([])

  site.write({
    'config.yml': 'url: https://example.com/\nmenu: [{ name: A & B, url: /about/ }, null]',
    'extensions/feed.ts': "export default (site) => site.feed({ url: 'rss.xml' })",
  })
  await site.build()
  expect(site.read('about/index.html')).toContain('<a href="/about/" aria-current="page">A &amp; B</a>')
  expect(site.read('about/index.html')).toMatch(/type="application\/rss\+xml".* href="\/rss.xml"/)
})

test.for(CORPORA)('%s builds unedited, with a page for every post', async (name, context) => {
  const site = await starter()
  unpackCorpus(context, name, join(site.root, '_src', 'data'))
  await site.build()
  const posts = Object.keys(snapshot(join(site.root, '_src', 'data', name)))
  const paths = new Map(
    (await routes(site)).filter(({ template }) => template === 'post.html').map(({ source, path }) => [source, path]),
  )
  expect(posts.length).toBeGreaterThan(100)
  expect(posts.filter((it) => !site.read(paths.get(`_src/data/${name}/${it}`)).includes('<article>'))).toEqual([])
  expect((await site.build()).rendered).toEqual([])
})
