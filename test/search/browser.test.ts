import { once } from 'node:events'
import { readFileSync } from 'node:fs'
import { createServer } from 'node:http'
import { createRequire } from 'node:module'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import sirv from 'sirv'
import { expect, onTestFinished, test } from 'vitest'
import { eventually, previewOf } from '../preview/support.ts'
import { openBrowser } from '../support/needs.ts'
import { builtSite, makeSite, post } from '../support/site.ts'
import { find, searchSite } from './support.ts'

const MARKUP = '<img src=x onerror="window.ran = 1"> </script>'
const POSTS = {
  'guide/bread': [
    { title: 'Baking bread', tags: 'kitchen' },
    'Flour and water.\n\n## Kneading\n\nFold the dough patiently.\n\n## Crème & oven\n\nA Café in Łódź bakes dough. <input aria-label="Note">',
  ],
  rust: [{ title: 'Rust' }, 'On borrowing, and on C++.'],
  must: [{ title: 'Duties' }, 'One must write C.'],
  mixed: [{ title: 'Notes' }, 'We use静态网站生成\n器daily. 東京タワーへ行きます。ﾃﾞｰﾀ'],
  markup: [{ title: `'${MARKUP} unsafe'` }, `Write \`${MARKUP}\` unsafe.`],
}

/** A host that lets browsers keep every file for a year, and forbids inline scripts and styles. */
async function host(site) {
  const files = sirv(site.dest, { dev: true })
  const server = createServer((request, response) => {
    response.setHeader('Cache-Control', 'max-age=31536000')
    response.setHeader('Content-Security-Policy', "default-src 'self'")
    files(Object.assign(request, { url: request.url.replace(/^\/blog/, '') }), response)
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  onTestFinished(() => server.close().closeAllConnections())
  return `http://127.0.0.1:${server.address().port}/blog/`
}

test('served under a base path, it finds what a reader means and leads to the section', async (context) => {
  const page = await (await openBrowser(context)).newPage()
  const site = await builtSite({ ...searchSite(POSTS), 'config.yml': 'url: https://example.com/blog/' })
  const home = await host(site)
  const requested = []
  page.on('request', (request) => requested.push(new URL(request.url()).pathname))
  await page.goto(`${home}rust/`)
  expect(requested.filter((path) => path.includes('search'))).toEqual(['/blog/search/box.js'])

  await page.keyboard.press('/')
  const found = async (query) => (await find(page, query)).map(({ url, marks }) => `${url.replace(home, '')} ${marks}`)
  const expected = {
    knea: ['guide/bread/#kneading Kneading'],
    patiantly: ['guide/bread/#kneading patiently'],
    pateintly: ['guide/bread/#kneading patiently'],
    'cafe lodz': ['guide/bread/#cr%C3%A8me--oven Café,Łódź'],
    'bread fold': ['guide/bread/#kneading bread,Fold'],
    baking: ['guide/bread/ Baking'],
    kitchen: ['guide/bread/ kitchen'],
    rust: ['rust/ Rust'],
    'rust borowing': ['rust/ Rust,borrowing'],
    'c++': ['rust/ C++'],
    网站生成器: ['mixed/ 网站生成器'],
    站: ['mixed/ 站'],
    'タワー daily': ['mixed/ daily,タワー'],
    データ: ['mixed/ ﾃﾞｰﾀ'],
    'flour xylophone': [],
    '(*': [],
  }
  for (const [query, results] of Object.entries(expected)) expect(await found(query), query).toEqual(results)
  expect(await page.getByRole('status').textContent()).toBe('No results')

  const [{ text }] = await find(page, 'unsafe')
  expect(text).toBe(`${MARKUP} unsafe Write ${MARKUP} unsafe.`)
  expect(await page.locator('dialog img').count()).toBe(0)

  const [, second] = await find(page, 'dough')
  await page.keyboard.press('ArrowDown')
  const active = await page.getByRole('combobox').getAttribute('aria-activedescendant')
  expect(await page.getByRole('option', { selected: true }).getAttribute('id')).toBe(active)
  await page.keyboard.press('Enter')
  await page.waitForURL(second.url)
  expect(await page.locator('h2:target').count()).toBe(1)

  await page.getByLabel('Note').press('/')
  expect(await page.getByLabel('Note').inputValue()).toBe('/')
  site.write({ 'data/rust.md': post({ title: 'Rust' }, 'On lifetimes.') })
  await site.build()
  await page.keyboard.press('Control+k')
  expect(await found('lifetimes')).toEqual(['rust/ lifetimes'])
  await page.keyboard.press('Escape')
  expect(await page.locator('input:focus').getAttribute('aria-label')).toBe('Note')
})

test('it works from a disk, satisfies axe in light and dark, and is absent without scripts', async (context) => {
  const browser = await openBrowser(context)
  const many = Array.from({ length: 60 }, (_, at) => [`many/${at}`, [{ title: `Loaf ${at}` }, 'More dough.']])
  const site = await builtSite(searchSite({ ...POSTS, ...Object.fromEntries(many) }), { local: true })
  const url = pathToFileURL(join(site.dest, 'guide/bread/index.html')).href
  const axe = readFileSync(createRequire(import.meta.url).resolve('axe-core/axe.min.js'), 'utf8')
  for (const [colorScheme, width, background] of [
    ['light', 1000, 'rgb(255, 255, 255)'],
    ['dark', 360, 'rgb(27, 30, 37)'],
  ]) {
    const page = await browser.newPage({ colorScheme, viewport: { width, height: 700 } })
    await page.goto(url)
    await page.evaluate(axe)
    const violations = () => page.evaluate(async () => (await window.axe.run({ preload: false })).violations)
    expect(await violations()).toEqual([])
    await page.getByRole('button', { name: 'Search' }).click()
    expect(await violations()).toEqual([])
    await find(page, 'dough')
    expect(await page.getByRole('status').textContent()).toBe('Results: 61')
    expect(await violations()).toEqual([])
    expect(await page.locator('dialog').evaluate((it) => getComputedStyle(it).backgroundColor)).toBe(background)
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(width)
    for (let presses = 0; presses < 12; presses++) await page.keyboard.press('ArrowDown')
    expect(await page.getByRole('option').count()).toBeGreaterThan(12)

    await find(page, 'kneading')
    await page.getByRole('option').click()
    await page.waitForURL(`${url}#kneading`)
    expect(await page.getByRole('dialog').count()).toBe(0)
  }
  const page = await browser.newPage({ javaScriptEnabled: false })
  await page.goto(url)
  expect((await page.locator('header').boundingBox()).height).toBe(0)
})

test('in the preview it follows an edit, and says so when it cannot load', async (context) => {
  const page = await (await openBrowser(context)).newPage()
  const site = makeSite(searchSite(POSTS))
  const preview = await previewOf(site)
  await page.goto(`http://127.0.0.1:${preview.port}/rust/`)
  site.write({ 'data/rust.md': post({ title: 'Rust' }, 'On lifetimes.') })
  await eventually(() => page.locator('main').textContent()).toContain('lifetimes')
  await page.waitForLoadState()

  await page.route('**/index-0.js', (route) => route.abort())
  await page.keyboard.press('/')
  expect(await find(page, 'lifetimes')).toEqual([])
  expect(await page.getByRole('status').textContent()).toBe('The search could not be loaded.')
  await page.unroute('**/index-0.js')
  await page.keyboard.press('Escape')
  await page.keyboard.press('/')
  expect(await find(page, 'lifetimes')).toMatchObject([{ marks: ['lifetimes'] }])
})
