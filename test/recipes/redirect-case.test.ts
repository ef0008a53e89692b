import { expect, test } from 'vitest'
import { listening } from '../preview/support.ts'
import { openBrowser } from '../support/needs.ts'
import { makeSite, post, routes } from '../support/site.ts'

const NOT_FOUND = "site.route('404.html', {}, '404.html')"
const siteWith = (aliases, more = NOT_FOUND) =>
  makeSite({
    'config.yml': 'url: https://example.com/blog/',
    'routes.ts': routes(`site.route('{slug}/', '**', 'post.html'); site.redirects({ nginx: true }); ${more}`),
    'templates/404.html': '<head></head>Nothing here',
    'data/café.md': post({ title: 'Café', aliases }),
    'data/news.md': post({ title: 'News' }),
  })

test('a redirect that differs only in case has no file, and the 404 page leads on', async (context) => {
  const site = siteWith('[/CAFÉ, /old, /Old/]')
  expect((await site.build()).warnings).toEqual([])
  expect(site.outputs().filter((path) => /[A-Z]/.test(path))).toEqual([])
  expect(site.read('redirects.map')).toContain('"~^/blog/CAFÉ/$" "/blog/caf%C3%A9/";')

  // A host that tells case apart, whatever this disk does.
  const port = await listening(({ url }, response) => {
    const path = `${decodeURI(url.replace(/^\/blog\/|\?.*/g, ''))}index.html`
    response.setHeader('content-type', 'text/html; charset=utf-8')
    response.end(site.read(site.outputs().includes(path) ? path : '404.html'))
  })
  const page = await (await openBrowser(context)).newPage()
  const home = `http://127.0.0.1:${port}/blog/`
  for (const path of ['CAFÉ/', 'Old']) {
    await page.goto(`${home}${path}?q=1#top`, { waitUntil: 'commit' })
    await page.waitForURL(`${home}caf%C3%A9/?q=1#top`)
  }
  await page.goto(`${home}OLD/`)
  expect(await page.textContent('body')).toBe('Nothing here')

  site.write({ 'data/café.md': post({ title: 'Café' }) })
  await site.build()
  expect(site.read('404.html')).toBe('<head></head>Nothing here')
})

test('where that is not enough, the warning says why', async () => {
  const warningOf = async (site) => (await site.build()).warnings.map((it) => `${it.file} ${it.message}`).join('\n')
  expect(await warningOf(siteWith('[/Café]', ''))).toBe(
    '_src/data/café.md /blog/Café/ differs only in case from /blog/café/, and many disks cannot hold both. So no redirect is written there.',
  )
  const site = siteWith('[/News]')
  expect(await warningOf(site)).toMatch(/News\/ differs only in case from \/blog\/news\/.*a host that ignores case/)
  expect(site.read('news/index.html')).toBe('<h1>News</h1>')
})
