import { readFileSync, renameSync } from 'node:fs'
import { createRequire } from 'node:module'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { expect, test } from 'vitest'
import { check, init, routes } from '../../src/index.ts'
import { CORPORA, openBrowser, unpackCorpus } from '../support/needs.ts'
import { post, siteAt, snapshot, tempFolder } from '../support/site.ts'

/** The starter site, with enough posts for a second page. */
async function starter() {
  const site = siteAt(tempFolder())
  await init(site)
  const more = Array.from({ length: 9 }, (_, n) => [
    `data/essays/2024-01-0${n + 1}-what ${n}%.md`,
    post({ title: `Post ${n}`, tags: '[C#]' }, 'Text.'),
  ])
  site.write(Object.fromEntries(more))
  return site
}

const pagesOf = (site) => site.outputs().filter((path) => path.endsWith('.html'))

/** Follows every link from a page, and lists the pages that were reached and the requests that went wrong. */
async function crawl(page, start, top) {
  const failed = []
  // Leaving a page aborts the request for its icon.
  page.on(
    'requestfailed',
    (request) => request.failure().errorText === 'net::ERR_ABORTED' || failed.push(request.url()),
  )
  page.on('response', (response) => response.status() >= 400 && failed.push(response.url()))
  page.on('request', (request) => request.url().startsWith(top) || failed.push(request.url()))
  const reached = new Set([start])
  for (const url of reached) {
    await page.goto(url)
    if (/\.(xml|svg)$/.test(url)) continue
    const links = await page.$$eval('a[href], link[href]:not([rel=canonical])', (all) =>
      all.map((link) => new URL(link.getAttribute('href'), location.href).href.split('#')[0]),
    )
    for (const link of links) reached.add(link)
  }
  return {
    failed,
    reached: [...reached].map((url) =>
      decodeURIComponent(url.slice(top.length).split('?')[0]).replace(/(^|\/)$/, '$1index.html'),
    ),
  }
}

test('built with --local and moved, every link works from disk', async (context) => {
  const site = await starter()
  await site.build({ local: true })
  const pages = pagesOf(site)
  const moved = join(tempFolder(), 'moved here')
  renameSync(site.dest, moved)
  const top = `${pathToFileURL(moved)}/`
  const page = await (await openBrowser(context)).newPage()
  const { failed, reached } = await crawl(page, `${top}404.html`, top)
  expect(failed).toEqual([])
  expect(reached).toEqual(expect.arrayContaining([...pages, '2/index.html', 'style.css', 'feed.xml']))
})

test('under a base path no link is broken', async (context) => {
  const site = await starter()
  site.write({ 'config.yml': site.source('config.yml').replace(/^url:.*/m, 'url: https://example.com/blog/') })
  await site.build()
  const files = snapshot(site.dest)
  const top = 'https://example.com/blog/'
  const page = await (await openBrowser(context)).newPage()
  // Every request is answered from the output folder, so none leaves the browser.
  await page.route('**', (route) => {
    const path = decodeURIComponent(new URL(route.request().url()).pathname)
      .replace(/^\/blog\//, '')
      .replace(/(^|\/)$/, '$1index.html')
    return route.fulfill(path in files ? { path: join(site.dest, path) } : { status: 404 })
  })
  const { failed, reached } = await crawl(page, `${top}404.html`, top)
  expect(failed).toEqual([])
  expect(reached).toEqual(expect.arrayContaining(pagesOf(site)))
  expect((await check({ root: site.root })).problems).toEqual([])
})

test.for(['light', 'dark'])(
  'axe finds no violation in the %s theme, and nothing overflows a phone',
  async (colorScheme, context) => {
    const site = await starter()
    await site.build({ local: true })
    const page = await (await openBrowser(context)).newPage({ colorScheme, viewport: { width: 360, height: 700 } })
    const axe = readFileSync(createRequire(import.meta.url).resolve('axe-core/axe.min.js'), 'utf8')
    for (const path of pagesOf(site).filter((it) => !/what [1-9]/.test(it))) {
      await page.goto(pathToFileURL(join(site.dest, path)).href)
      await page.evaluate(axe)
      const { violations, passes } = await page.evaluate(() => window.axe.run({ preload: false }))
      expect(violations.map(({ id, nodes }) => `${path}: ${id} ${nodes[0].html}`)).toEqual([])
      expect(passes.map(({ id }) => id)).toContain('color-contrast')
      expect(await page.evaluate(() => document.documentElement.scrollWidth), path).toBe(360)
    }
  },
)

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
