import { expect, test } from 'vitest'
import { openBrowser } from '../support/needs.ts'
import { makeSite, routes } from '../support/site.ts'
import { eventually, previewOf } from './support.ts'

const LAYOUT = `<!doctype html><html><head><link rel="stylesheet" href="<%= site.asset('style.css') %>"></head>
<body style="height: 5000px"><%~ body %></body></html>`
const POST = '---\nlayout: base.html\n---\n<p>Above</p>\n<%~ content %>\n<p><%= word %></p>'

async function previewInBrowser(context, files) {
  const browser = await openBrowser(context)
  const site = makeSite({
    'config.yml': 'url: https://example.com/blog/',
    'routes.ts': `import { word } from './lib/a.ts'\n${routes("site.helpers({ word }); site.route('{dataId}/', '**', 'post.html')")}`,
    'lib/a.ts': "export { word } from '../../shared/b.ts'",
    '../shared/b.ts': "export const word = 'Imported'",
    'templates/base.html': LAYOUT,
    'templates/post.html': POST,
    'assets/style.css': '@import "more.css"; body { color: rgb(1, 0, 0) }',
    'assets/more.css': 'body { background-color: rgb(0, 1, 0) }',
    'data/a.md': 'First',
    'data/b.md': 'Second',
    ...files,
  })
  const preview = await previewOf(site)
  async function open(path) {
    const page = await browser.newPage()
    // A page that is being reloaded cannot be asked anything.
    const holds = (read) => eventually(() => page.evaluate(read).catch(() => ''))
    const tab = {
      page,
      holds,
      loads: 0,
      reports: 0,
      shows: (text) => holds(() => document.documentElement.textContent).toContain(text),
      hides: (text) => holds(() => document.documentElement.textContent).toMatch(new RegExp(`^(?![^]*${text})[^]+`)),
    }
    page.on('request', (request) => request.isNavigationRequest() && tab.loads++)
    page.on('websocket', (socket) =>
      socket.on('framereceived', ({ payload }) => payload !== 'changed' && tab.reports++),
    )
    await page.goto(preview.url + path)
    await eventually(() => tab.reports).toBeGreaterThan(0)
    return tab
  }
  return { site, preview, open }
}

test('a post edit reloads its tab where it was scrolled, and leaves another alone', async (context) => {
  const { site, open } = await previewInBrowser(context)
  const [a, b] = [await open('a/'), await open('b/')]
  await a.page.evaluate(() => scrollTo(0, 1234))
  const reportsBefore = b.reports
  site.write({ 'data/a.md': 'Edited' })
  await a.shows('Edited')
  await a.holds(() => scrollY).toBe(1234)
  await eventually(() => b.reports).toBeGreaterThan(reportsBefore)

  // Once this later change has shown, any reload for the earlier one would have been counted.
  site.write({ 'assets/style.css': 'body { color: rgb(2, 0, 0) }' })
  await b.holds(() => getComputedStyle(document.body).color).toBe('rgb(2, 0, 0)')
  expect([a.loads, b.loads]).toEqual([2, 1])
})

test('a layout edit and a nested import edit reach every tab', async (context) => {
  const { site, open } = await previewInBrowser(context)
  const tabs = [await open('a/'), await open('b/')]
  site.write({ 'templates/base.html': LAYOUT.replace('</body>', 'Footer</body>') })
  for (const tab of tabs) await tab.shows('Footer')
  site.write({ '../shared/b.ts': "export const word = 'Deeper'" })
  for (const tab of tabs) await tab.shows('Deeper')
})

test('stylesheets, and those that they import, are swapped with no reload', async (context) => {
  const { site, open } = await previewInBrowser(context)
  const tab = await open('a/')
  for (const level of [2, 3]) {
    site.write({ 'assets/style.css': `@import "more.css"; body { color: rgb(${level}, 0, 0) }` })
    await tab.holds(() => getComputedStyle(document.body).color).toBe(`rgb(${level}, 0, 0)`)
    site.write({ 'assets/more.css': `body { background-color: rgb(0, ${level}, 0) }` })
    await tab.holds(() => getComputedStyle(document.body).backgroundColor).toBe(`rgb(0, ${level}, 0)`)
  }
  await tab.holds(() => document.querySelectorAll('link').length).toBe(1)
  expect(tab.loads).toBe(1)
})

test('an image or script that changes or arrives reloads the tab that uses it', async (context) => {
  const svg = (width) => `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="1"/>`
  const files = { 'data/a.md': '![](p.svg)<script src="/late.js"></script>', 'data/p.svg': svg(10) }
  const { site, open } = await previewInBrowser(context, files)
  const tab = await open('a/')
  site.write({ 'data/p.svg': svg(20) })
  await tab.holds(() => document.images[0].naturalWidth).toBe(20)
  site.write({ 'assets/late.js': "document.title = 'Ran'" })
  await tab.holds(() => document.title).toBe('Ran')
})

test('a fault covers the page with its place and source, until it is mended', async (context) => {
  const { site, preview, open } = await previewInBrowser(context)
  const tab = await open('a/')
  site.write({ 'templates/post.html': POST.replace('<%~ content %>', '<%= nothing.here %>') })
  await tab.shows('_src/templates/post.html:5')
  await tab.shows('4 | <p>Above</p>')
  await tab.shows('5 | <%= nothing.here %>')
  const latecomer = await open('b/')
  await latecomer.shows('_src/templates/post.html:5')
  expect(preview.errors).toEqual([expect.stringContaining('_src/templates/post.html:5')])

  site.write({ 'templates/post.html': POST })
  await tab.hides('post.html')
  await latecomer.shows('Second')
  expect([tab.loads, latecomer.loads]).toEqual([1, 2])
})

test('a tab on a site that is broken at the start, or on a page to come, finds its page', async (context) => {
  const { site, open } = await previewInBrowser(context, { '../shared/b.ts': 'export const word = )' })
  const tab = await open('blog/c/')
  await tab.shows('shared/b.ts:1')
  site.write({ '../shared/b.ts': "export const word = ''" })
  await tab.shows('Not found')
  site.write({ 'data/c.md': 'Third' })
  await tab.shows('Third')
})

test('a tab catches up after a restart, and a page that differs each time does not reload by itself', async (context) => {
  const { site, preview, open } = await previewInBrowser(context, {
    'templates/post.html': `${POST}<%= Math.random() %>`,
  })
  const tab = await open('a/')
  await preview.close()
  site.write({ 'data/a.md': 'Meanwhile' })
  await previewOf(site, { port: preview.port })
  await tab.shows('Meanwhile')
  const reportsBefore = tab.reports
  await tab.page.evaluate(() => fetch('../b/').then((response) => response.text()))
  await eventually(() => tab.reports).toBeGreaterThan(reportsBefore)
  expect(tab.loads).toBe(2)
})
