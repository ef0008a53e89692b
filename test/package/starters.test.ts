import { readFileSync, renameSync } from 'node:fs'
import { createRequire } from 'node:module'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { expect, onTestFinished, test } from 'vitest'
import { check, serve } from '../../src/index.ts'
import { openBrowser } from '../support/needs.ts'
import { post, snapshot, tempFolder } from '../support/site.ts'
import { loopOver, STARTERS, starter } from '../support/starters.ts'

const AXE = readFileSync(createRequire(import.meta.url).resolve('axe-core/axe.min.js'), 'utf8')
const PHONE = { width: 360, height: 700 }
const DESKTOP = { width: 1280, height: 800 }
const WITH_CODE = { blog: 'notes/code/highlighting/index.html', docs: 'guides/writing/index.html' }

const onDisk = (site, path) => pathToFileURL(join(site.dest, path)).href
const styleOf = (page, selector, property) => page.$eval(selector, (it, name) => getComputedStyle(it)[name], property)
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
    // The documentation's sample links to its repository are not followed.
    for (const link of links) if (!link.startsWith('https://github.com/your-name/')) reached.add(link)
  }
  return {
    failed,
    reached: [...reached].map((url) =>
      decodeURIComponent(url.slice(top.length).split('?')[0]).replace(/(^|\/)$/, '$1index.html'),
    ),
  }
}

test.for(STARTERS)('%s: built with --local and moved, every link works from disk', async (name, context) => {
  const site = await starter(name)
  await site.build({ local: true })
  const pages = pagesOf(site)
  const moved = join(tempFolder(), 'moved here')
  renameSync(site.dest, moved)
  const top = `${pathToFileURL(moved)}/`
  const page = await (await openBrowser(context)).newPage()
  const { failed, reached } = await crawl(page, `${top}404.html`, top)
  expect(failed).toEqual([])
  expect(reached).toEqual(
    expect.arrayContaining([...pages, 'style.css', ...(name === 'blog' ? ['2/index.html', 'feed.xml'] : [])]),
  )
})

test.for(STARTERS)('%s: under a base path no link is broken', async (name, context) => {
  const site = await starter(name)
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

async function expectAccessible(page, what) {
  await page.evaluate(AXE)
  const { violations, passes } = await page.evaluate(() => window.axe.run({ preload: false }))
  expect(violations.map(({ id, nodes }) => `${what}: ${id} ${nodes[0].html}`)).toEqual([])
  expect(passes.map(({ id }) => id)).toContain('color-contrast')
  expect(await page.evaluate(() => document.documentElement.scrollWidth), what).toBe(page.viewportSize().width)
}

test.for(STARTERS.flatMap((name) => ['light', 'dark'].map((theme) => [name, theme])))(
  '%s: axe finds no violation in the %s theme, and nothing overflows',
  async ([name, colorScheme], context) => {
    const site = await starter(name)
    await site.build({ local: true })
    const page = await (await openBrowser(context)).newPage({ colorScheme, viewport: PHONE })
    for (const path of pagesOf(site).filter((it) => !/what [1-9]/.test(it))) {
      await page.goto(onDisk(site, path))
      await expectAccessible(page, path)
    }
    await page.goto(onDisk(site, WITH_CODE[name]))
    if (name === 'docs') await page.click('.open-sidebar')
    await expectAccessible(page, 'the menu')
    await page.setViewportSize(DESKTOP)
    await expectAccessible(page, 'a desktop')
  },
)

test.for(STARTERS)('%s: search, the theme switch and copying work, served and from disk', async (name, context) => {
  const site = await starter(name)
  await site.build({ local: true })
  const preview = await serve({ root: site.root, port: 0 })
  onTestFinished(() => preview.close())
  const page = await (await openBrowser(context)).newPage({ permissions: ['clipboard-read', 'clipboard-write'] })
  for (const home of [onDisk(site, 'index.html'), preview.url]) {
    await page.goto(home)
    await page.click('.theme')
    await page.keyboard.press('/')
    await page.keyboard.type('left out when cop')
    await page.waitForSelector('.ps-search mark:text("cop")')
    await page.keyboard.press('Enter')
    await page.waitForURL((url) => url.pathname.includes(WITH_CODE[name].replace('index.html', '')))
    await page.locator('figure.code').getByRole('button', { name: 'Copy' }).click()
    await page.getByRole('button', { name: 'Copied' }).waitFor()
    expect(await page.evaluate(() => navigator.clipboard.readText())).toMatch(
      /^(def greet\(name\):\n {4}#|\{\n {2}"name")/,
    )
    expect(await page.getAttribute('.theme', 'aria-pressed')).toBe('true')
  }
  // The theme is set by the page itself, before any other file has arrived.
  await page.route(/\.js\b/, (route) => route.abort())
  await page.reload()
  expect(await styleOf(page, 'html', 'colorScheme')).toBe('dark')
})

test.for(STARTERS)('%s: a phone without scripts can read it, and sees no dead button', async (name, context) => {
  const site = await starter(name)
  await site.build({ local: true })
  const page = await (await openBrowser(context)).newPage({ javaScriptEnabled: false, viewport: PHONE })
  await page.goto(onDisk(site, 'index.html'))
  expect(await page.locator('button:visible').count()).toBe(name === 'docs' ? 1 : 0)
  if (name === 'docs') await page.getByRole('button', { name: 'Menu' }).click()
  await page
    .getByRole('link', { name: /Writing a page|Showing code/ })
    .first()
    .click()
  await page.waitForURL(onDisk(site, WITH_CODE[name]))
  expect(await page.innerText('main')).toMatch(/winget install|def greet/)
})

test.for(STARTERS)('%s: the loop alone makes it French and Arabic', async (name, context) => {
  const site = await starter(name)
  loopOver(site, '{ en: {}, fr: {}, ar: {} }, { fallback: true }')
  const body = '## Main\n\n## Sidebar\n\n## Contents\n\n`a/`\n\n```\nf(x);\n```'
  site.write({
    'data/hello.md': post({ title: 'Hello', date: '2025-04-01' }, body),
    'data/hello.fr.md': post({ title: 'Bonjour', slug: 'bonjour' }, body),
    'data/hello.ar.md': post({ title: 'مرحبا' }, body),
  })
  expect((await check(site)).problems).toEqual([])
  await site.build({ local: true })
  expect(site.read('fr/bonjour/index.html')).toMatch(/<html lang="fr"[\s\S]*Aller au contenu[\s\S]*Sur cette page/)
  expect(site.read(`fr/${WITH_CODE[name]}`)).toContain('pas encore été traduite')
  expect(site.read('ar/404.html')).toContain('الصفحة غير موجودة')

  const page = await (await openBrowser(context)).newPage({ viewport: DESKTOP })
  await page.goto(onDisk(site, 'fr/bonjour/index.html'))
  await page.click('.language summary')
  await page.click('.language [lang=ar]')
  await page.waitForURL(onDisk(site, 'ar/hello/index.html'))
  const directions = ['h1', '.prose p', 'p code', 'pre'].map((selector) => styleOf(page, selector, 'direction'))
  expect(await Promise.all(directions)).toEqual(['rtl', 'rtl', 'ltr', 'ltr'])
  expect((await page.locator('.home').boundingBox()).x).toBeGreaterThan(800)
  expect(await page.$eval('.home', (link) => link.href)).toBe(onDisk(site, 'ar/index.html'))
  await expectAccessible(page, 'Arabic')
  await page.setViewportSize(PHONE)
  await expectAccessible(page, 'Arabic on a phone')
})
