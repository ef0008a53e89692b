import { pathToFileURL } from 'node:url'
import Parser from 'rss-parser'
import sharp from 'sharp'
import { expect, test } from 'vitest'
import { check } from '../../../src/index.ts'
import { previewOf } from '../../preview/support.ts'
import { openBrowser } from '../../support/needs.ts'
import { photo, picture } from '../../support/photos.ts'
import { post, routes } from '../../support/site.ts'
import { bytesAt, photoSite, ROUTE, tagsIn, widthsIn } from './support.ts'

const SVG = '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 40 10"/>'

test("images get sizes and lazy loading, and the author's attributes win", async () => {
  const untouched = `<img data-plain src="/wide.jpg"><img src="https://other.example/wide.jpg"><img src="/absent.jpg">
<img src="/wide.jpg" usemap="#m"><img src="/wide.jpg" data-src="/dot.gif"><img src="/sizeless.svg">
<!-- <img src="/wide.jpg"> --><script>'<img src="/wide.jpg">'</script><textarea><img src="/wide.jpg"></textarea>`
  const site = photoSite({
    'assets/wide.jpg': await photo(1600, 80),
    'assets/logo.svg': SVG,
    'assets/sizeless.svg': '<svg/>',
    'assets/icon.png': await picture(16, 16).png().toBuffer(),
    'assets/dot.gif': await picture(6, 4).gif().toBuffer(),
    'data/trip/Été, à Nice.JPG': await photo(600, 60),
    'data/trip/index.md': `![A > B](<Été, à Nice.JPG> "T")\n\n![](/wide.jpg?v=1#left) ![](/logo.svg) ![](/dot.gif)

<IMG SRC=/wide.jpg width=200 loading=eager /><img src='/wide.jpg' height="20" sizes="9em">
<img src="/wide.jpg" width="50%"><img src="/wide.jpg" style="height: 1em"><img src="/logo.svg" srcset="/logo.svg 2x">
<img src="/icon.png">`,
    'templates/post.html': `<%~ content %>${untouched}`,
  })
  await site.build()
  const html = site.read('trip/index.html')
  const [first, wide, svg, gif, narrow, low, half, styled, own, icon] = tagsIn(html)
  const sizes = '(max-width: 45rem) 100vw, 45rem'
  expect(first).toMatchObject({ alt: 'A > B', title: 'T', width: '600', height: '60', sizes })
  expect([first.loading, widthsIn(first.srcset)]).toEqual([undefined, ['480w', '600w']])
  expect(wide).toMatchObject({ width: '1440', height: '72', loading: 'lazy', src: expect.stringMatching(/webp#left$/) })
  expect(widthsIn(wide.srcset)).toEqual(['480w', '960w', '1440w'])
  for (const [url, width] of [first, wide].flatMap((it) => it.srcset.split(', ')).map((it) => it.split(' ')))
    expect(await sharp(bytesAt(site, url)).metadata()).toMatchObject({
      format: 'webp',
      width: Number.parseInt(width, 10),
    })
  expect(svg).toEqual({ src: '/logo.svg', alt: '', width: '40', height: '10', loading: 'lazy', 'data-sized': '' })
  expect(gif).toMatchObject({ src: '/dot.gif', width: '6', height: '4' })
  expect(narrow).toMatchObject({
    width: '200',
    height: '10',
    loading: 'eager',
    sizes: '(max-width: 200px) 100vw, 200px',
  })
  expect(low).toMatchObject({ width: '400', height: '20', sizes: '9em' })
  expect([half.width, half.height, styled.width, styled.height]).toEqual(['50%', undefined, undefined, undefined])
  expect(own).toMatchObject({ src: '/logo.svg', srcset: '/logo.svg 2x', width: '40' })
  expect(icon).toMatchObject({ width: '16', sizes: '(max-width: 16px) 100vw, 16px' })
  expect(html.endsWith(untouched)).toBe(true)
  expect(site.outputs().filter((path) => path.startsWith('trip/'))).toEqual(['trip/index.html'])
})

test('excerpts and feeds show them under a base path, however often site.images() is called', async () => {
  const setup = `site.images(); site.images()
    site.feed(); site.feed({ url: 'rss.xml' }); site.feed({ url: 'feed.json' })
    site.route('cdata.xml', {}, () => '<a><![CDATA[' + site.data.allPosts.at(0).content + ']]></a>')
    site.route('list/', {}, 'list.html')`
  const site = photoSite(
    {
      'config.yml': 'url: https://example.com/blog/',
      'data/trip/a.jpg': await photo(500, 50),
      'data/trip/index.md': post({ date: '2020-01-01' }, 'See ![a & b](a.jpg)\n\n`<img src="a.jpg">`'),
      'templates/list.html': '<%~ site.data.allPosts.at(0).excerpt %>',
    },
    setup,
  )
  await site.build()
  const [image] = tagsIn(site.read('trip/index.html'))
  expect(image.srcset).toMatch(/^\/blog\/derived\/a-\w+\.webp 480w, \/blog\/derived\/a-\w+\.webp 500w$/)
  expect(tagsIn(site.read('list/index.html'))).toEqual([image])
  const entries = [
    ...(await Promise.all(['feed.xml', 'rss.xml'].map((it) => new Parser().parseString(site.read(it))))).map(
      (feed) => feed.items[0].content,
    ),
    JSON.parse(site.read('feed.json')).items[0].content_html,
    site.read('cdata.xml').slice('<a><![CDATA['.length),
  ]
  for (const html of entries) expect(tagsIn(html)).toEqual([{ src: `https://example.com${image.src}`, alt: 'a & b' }])
  expect([site.has('trip/a.jpg'), (await check(site)).problems]).toEqual([false, []])
})

test('each language may call site.images(), and all share the copies', async () => {
  const site = photoSite({
    'routes.ts': routes(`for (const local of site.languages({ en: {}, fr: {} })) {
      local.images()
      local.route('{dataId}.html', local.data.allPosts, 'post.html')
    }`),
    'data/a.jpg': await photo(20, 10),
    'data/a.md': '![](a.jpg)',
    'data/a.fr.md': '![](a.jpg)',
    'templates/post.html': "<%~ content %><%= image('a.jpg').url %>",
  })
  await site.build()
  const [copy, ...others] = site.outputs().filter((path) => !path.endsWith('.html'))
  expect([others, site.read('fr/a.html')]).toEqual([[], site.read('a.html')])
  expect(site.read('a.html')).toMatch(new RegExp(`srcset="/${copy} 20w".*/${copy}$`, 's'))
  site.write({ 'extensions/own.ts': routes("site.helpers({ image: () => ({ url: 'mine' }) }, { pure: true })") })
  await site.build()
  expect(site.read('fr/a.html')).toMatch(/mine$/)
})

test('with several formats the image is in a <picture>, unless the author wrote one', async () => {
  const body = '<img src="/a.jpg"> <picture><img src="/a.jpg"></picture>'
  const site = photoSite(
    { 'assets/a.jpg': await photo(64, 32), 'data/a.html': body },
    "site.images({ formats: ['jpg', 'avif'], widths: [32] })",
  )
  await site.build()
  const html = site.read('a.html')
  expect(html).toMatch(/^<picture><source [^>]+><img [^>]+><\/picture> <picture><img [^>]+><\/picture>$/)
  const [[source], [image]] = [tagsIn(html, 'source'), tagsIn(html)]
  expect(source).toMatchObject({ type: 'image/avif', srcset: expect.stringMatching(/\.avif 32w$/) })
  expect(await sharp(bytesAt(site, image.src)).metadata()).toMatchObject({ format: 'jpeg', width: 32 })
})

test('image() gives one size, and never a larger one', async () => {
  const calls = [
    ["'cover.jpg', { width: 100 }", 100, 50],
    ["item.file('cover.jpg'), { width: 50, height: 50, format: 'png' }", 50, 50],
    ["'data/trip/cover.jpg', { width: 50, height: 50, fit: 'contain' }", 50, 25],
    ["'/trip/cover.jpg', { width: 1200, height: 1200, format: 'jpg' }", 100, 100],
    ["'small.jpg', { height: 900 }", 20, 10],
  ]
  const site = photoSite({
    'routes.ts': routes("site.images()\nsite.route('elsewhere/', '**', 'post.html')"),
    'assets/small.jpg': await photo(20, 10),
    'assets/logo.svg': SVG,
    'data/trip/cover.jpg': await photo(200, 100),
    'data/trip/index.md': '',
    'templates/post.html': `<%~ JSON.stringify([image('logo.svg', { width: 20 }), image('https://other.example/a.jpg'),
      ${calls.map(([it]) => `image(${it})`)}]) %>`,
  })
  await site.build()
  const [svg, remote, ...made] = JSON.parse(site.read('elsewhere/index.html'))
  expect([svg, remote]).toEqual([{ url: '/logo.svg', width: 20, height: 5 }, { url: 'https://other.example/a.jpg' }])
  expect(made.map((it) => [it.width, it.height])).toEqual(calls.map(([, ...size]) => size))
  for (const { url, ...size } of made) expect(await sharp(bytesAt(site, url)).metadata()).toMatchObject(size)
  site.write({ 'templates/post.html': "\n<%= image('absent.jpg').url %>" })
  expect(await site.fault()).toMatch(/post.html:2.*There is no image "absent.jpg"/)
})

test("the name image yields to the site's own, and site.image is always there", async () => {
  const site = photoSite(
    {
      'assets/a.jpg': await photo(20, 10),
      'data/a.md': '',
      'templates/post.html': "<%= typeof image %> <%= site.image('a.jpg').width %>",
    },
    '',
  )
  const printed = async (files) => {
    site.write(files)
    await site.build()
    return site.read('a.html')
  }
  expect(await printed({})).toBe('undefined 20')
  expect(await printed({ 'routes.ts': routes(`site.images()\n${ROUTE}`) })).toBe('function 20')
  expect(await printed({ 'data/b.md': post({ image: 'a.jpg' }) })).toBe('undefined 20')
  expect(await printed({ 'data/b.md': null, 'extensions/a.ts': routes('site.helpers({ image: 1 })') })).toBe(
    'number 20',
  )
  const pure = routes("site.helpers({ image: () => 'mine' }, { pure: true })")
  expect(await printed({ 'extensions/a.ts': pure, 'templates/post.html': '<%= image() %>' })).toBe('mine')
})

test('Chromium at phone width fetches the small file, and nothing shifts', async (context) => {
  const browser = await openBrowser(context)
  const site = photoSite({
    'data/a.jpg': await photo(1600, 800),
    'data/a.md': '![](a.jpg)\n\nBelow',
    'templates/post.html': '<!doctype html><meta name="viewport" content="width=device-width"><%~ content %>',
  })
  const page = await browser.newPage({ viewport: { width: 390, height: 800 }, isMobile: true })
  const boxes = () => Promise.all(['img', 'p + p'].map((it) => page.locator(it).boundingBox()))
  const held = []
  await page.route(/\.(webp|jpg)$/, (route) => held.push(route))
  const { url } = await previewOf(site)
  await page.goto(`${url}a.html`, { waitUntil: 'domcontentloaded' })
  await expect.poll(() => held.length).toBe(1)
  const before = await boxes()
  await held[0].continue()
  await page.locator('img').evaluate((image) => image.decode())
  expect([await boxes(), held.length]).toEqual([before, 1])
  expect(before[0]).toMatchObject({ width: 374, height: 187 })
  const response = await held[0].request().response()
  expect((await sharp(await response.body()).metadata()).width).toBe(480)

  await site.build({ local: true })
  await page.unrouteAll()
  await page.goto(pathToFileURL(`${site.dest}/a.html`).href)
  expect(await page.locator('img').evaluate((image) => image.naturalWidth)).toBeGreaterThan(0)
})
