import RssParser from 'rss-parser'
import { SaxesParser } from 'saxes'
import { expect, test } from 'vitest'
import { render } from '../../src/index.ts'
import { builtSite, makeSite, post, routes } from '../support/site.ts'

const TITLE = '<script> & "quotes" ]]>'
const files = (body) => ({
  'config.yml': 'url: https://example.com/blog/\nname: A & B\nauthor: { name: Ann }',
  'data/2020-01-01-old.md': post({ title: 'Old', updated: '2022-02-02' }),
  'data/new é.md': post(
    { title: JSON.stringify(TITLE), date: '2021-03-04 05:06 -0800', tags: '[C++]' },
    '[old](2020-01-01-old.md) [note](#n) ![](p.png) a\fb\u0001',
  ),
  'data/p.png': '',
  'routes.ts': routes(`${body}\nsite.route('{slug}/', '**', 'post.html'); site.route('404.html', {}, 'post.html')`),
})

/** The text of each element with a name. Throws on XML that is not well-formed. */
function textsOf(xml, name) {
  const texts = []
  const parser = new SaxesParser({ xmlns: true })
  let open
  parser.on('opentag', (tag) => (open = tag.local))
  parser.on('closetag', () => (open = undefined))
  parser.on('text', (text) => open === name && texts.push(text))
  parser.write(xml).close()
  return texts
}

const LINKS =
  /href="https:\/\/example.com\/blog\/old\/".*href="https:\/\/example.com\/blog\/new%20%C3%A9\/#n".*src="https:\/\/example.com\/blog\/p.png"/

test.for(['atom', 'rss'])('another parser reads back the %s feed', async (format) => {
  const site = await builtSite(files(`site.feed({ format: '${format}' })`), { local: true })
  expect(textsOf(site.read('feed.xml'), 'title')).toEqual(['A & B', TITLE, 'Old'])
  const { items, lastBuildDate } = await new RssParser().parseString(site.read('feed.xml'))
  expect(items[0]).toMatchObject({
    title: TITLE,
    link: 'https://example.com/blog/new%20%C3%A9/',
    isoDate: '2021-03-04T13:06:00.000Z',
  })
  expect(items[0].content).toMatch(LINKS)
  expect(new Date(lastBuildDate).toISOString()).toBe('2022-02-02T00:00:00.000Z')
})

test('a JSON Feed of any list', async () => {
  const site = await builtSite(
    files("site.feed({ url: 'cpp.json', posts: site.data.allPosts.tagged('c++'), title: 'C++' })"),
  )
  const feed = JSON.parse(site.read('cpp.json'))
  expect(feed).toMatchObject({
    version: 'https://jsonfeed.org/version/1.1',
    title: 'C++',
    feed_url: 'https://example.com/blog/cpp.json',
    authors: [{ name: 'Ann' }],
  })
  expect(feed.items).toEqual([
    expect.objectContaining({
      title: TITLE,
      tags: ['C++'],
      date_published: '2021-03-04T05:06:00-08:00',
      content_html: expect.stringMatching(LINKS),
    }),
  ])
})

test('the sitemap lists pages routed after it, and neither redirects nor the 404 page', async () => {
  const site = await builtSite(files("site.sitemap(); site.redirect('/gone', 'old')"))
  expect(textsOf(site.read('sitemap.xml'), 'loc')).toEqual([
    'https://example.com/blog/new%20%C3%A9/',
    'https://example.com/blog/old/',
  ])
  expect(textsOf(site.read('sitemap.xml'), 'lastmod')).toEqual(['2021-03-04T05:06:00-08:00', '2022-02-02T00:00:00Z'])
})

test('a sitemap is split at 50,000 URLs', async () => {
  const site = makeSite(
    files("site.sitemap(); site.route('n/{n}/', Array.from({ length: 49_999 }, (_, n) => ({ n })), 'post.html')"),
  )
  const pages = await render({ root: site.root, paths: ['sitemap.xml', 'sitemap-1.xml', 'sitemap-2.xml'] })
  expect(textsOf(pages['sitemap.xml'], 'loc')).toEqual([1, 2].map((n) => `https://example.com/blog/sitemap-${n}.xml`))
  expect([1, 2].map((n) => textsOf(pages[`sitemap-${n}.xml`], 'loc').length)).toEqual([50_000, 1])
})

test('redirects become pages, a _redirects file and an nginx map', async () => {
  const site = makeSite({
    ...files("site.redirects({ netlify: true, nginx: true }); site.redirect('/was.html', 'old')"),
    'data/a.md': 'Aliases: /one+two /old/\nRedirect From: /from.php\n\ntext',
    'data/b.md': post({ redirect_to: `'https://example.org/?a=1&b="$2"'` }),
  })
  const { warnings } = await site.build()
  expect(warnings).toEqual([
    expect.objectContaining({ file: '_src/data/a.md', message: expect.stringContaining('/blog/old/ is taken') }),
  ])
  expect(site.read('old/index.html')).toContain('<h1>Old</h1>')
  expect(site.read('one two/index.html')).toContain(
    '<link rel="canonical" href="https://example.com/blog/a/">\n<meta http-equiv="refresh" content="0; url=/blog/a/">',
  )
  expect(site.read('b/index.html')).toContain('url=https://example.org/?a=1&amp;b=%22$2%22"')
  expect(site.read('_redirects').split('\n').sort()).toEqual([
    '',
    '/blog/b/ https://example.org/?a=1&b=%22$2%22 301!',
    '/blog/from.php /blog/a/ 301!',
    '/blog/one%20two/ /blog/a/ 301!',
    '/blog/was.html /blog/old/ 301!',
  ])
  expect(site.read('redirects.map')).toContain('"/blog/one two/" "/blog/a/";\n"/blog/one two" "/blog/a/";\n')
  expect(site.read('redirects.map')).not.toContain('$')
})

test.for([
  [{ redirect_to: '"javascript:alert(1)"' }, /a.md:2 .*cannot lead to/],
  [{ aliases: '../../out' }, /a.md:2 .*out of the output folder/],
])('a redirect is refused: %j', async ([fields, message]) => {
  expect(await makeSite({ ...files('site.redirects()'), 'data/a.md': post(fields) }).fault()).toMatch(message)
})

test("a post's own key isFallback does not keep it out of a feed", async () => {
  const site = await builtSite({
    'data/a.md': post({ title: 'Kept', date: '2020-01-01', is_fallback: true }),
    'extensions/feed.ts': routes('site.feed()'),
  })
  expect(site.read('feed.xml')).toContain('<title>Kept</title>')
})
