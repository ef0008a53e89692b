import { expect, test } from 'vitest'
import { builtSite, makeSite, post, routes } from '../support/site.ts'

const body = `[source](../essays/hello.md#top) [root](/essays/hello/) [own](#here) [out](https://example.org/a)
![image](p.jpg) <img srcset="p.jpg 1x, /a%20b.png 2x"> <video poster=/logo.png></video>

\`<a href="/code">\``

const files = {
  'data/essays/hello.md': post({ title: 'Hello' }),
  'data/trip/index.md': post({ title: 'Trip' }, body),
  'data/trip/p.jpg': 'image',
  'data/trip/unused.jpg': 'image',
  'assets/logo.png': '',
  'assets/a b.png': '',
  'assets/css/site.css': 'a { background: url("/logo.png") } /* url(/no) */ b { background: url(../logo.png) }',
  'assets/blog/x.html': '<a href="/">home</a>',
  'templates/post.html': '<%~ content %>',
  'templates/list.html': `<%~ site.data.get('trip').index.excerpt %>`,
  'templates/links.html': `<a href="/"></a><a href="/blog/x.html"></a><a href="/blog/logo.png"></a><a href="/bare?q#f"></a>
<p style="background:url('/logo.png')"><%= site.urlFor('essays/hello') %> <%= site.absoluteUrl('logo.png') %></p>`,
  'routes.ts': routes(`site.route('{dataId}/', '**', 'post.html')
    site.route('/', {}, 'list.html')
    site.route('bare', {}, 'list.html')
    site.route('deep/links.html', {}, 'links.html')`),
}

const linksIn = (text) => [...text.matchAll(/(?:href|src|srcset|poster)="([^"]*)"/g)].map(([, link]) => link)

test('links in a body lead to outputs, and only linked files beside it are published', async () => {
  const site = await builtSite(files)
  expect(linksIn(site.read('trip/index.html'))).toEqual([
    '/essays/hello/#top',
    '/essays/hello/',
    '#here',
    'https://example.org/a',
    '/trip/p.jpg',
    '/trip/p.jpg 1x, /a%20b.png 2x',
  ])
  expect(linksIn(site.read('index.html'))).toContain('/trip/#here')
  expect([site.has('trip/p.jpg'), site.has('trip/unused.jpg')]).toEqual([true, false])
})

test('under a base path each link gets it once', async () => {
  const site = await builtSite({ ...files, 'config.yml': 'url: https://example.com/blog' })
  expect(linksIn(site.read('trip/index.html'))).toEqual([
    '/blog/essays/hello/#top',
    '/blog/essays/hello/',
    '#here',
    'https://example.org/a',
    '/blog/trip/p.jpg',
    '/blog/trip/p.jpg 1x, /blog/a%20b.png 2x',
    '/blog/logo.png',
  ])
  expect(site.read('trip/index.html')).toContain('<code>&lt;a href=&quot;/code&quot;&gt;</code>')
  const page = site.read('deep/links.html')
  expect(linksIn(page)).toEqual(['/blog/', '/blog/blog/x.html', '/blog/logo.png', '/blog/bare?q#f'])
  expect(page).toContain('url(&#39;/blog/logo.png&#39;)">/blog/essays/hello/ https://example.com/blog/logo.png</p>')
  expect(site.read('css/site.css')).toBe(
    'a { background: url("/blog/logo.png") } /* url(/no) */ b { background: url(../logo.png) }',
  )
  expect(site.read('blog/x.html')).toBe('<a href="/blog/">home</a>')
})

test('under --local each link is relative and names its file', async () => {
  const site = await builtSite({ ...files, 'config.yml': 'url: https://example.com/blog/' }, { local: true })
  const page = site.read('deep/links.html')
  expect(linksIn(page)).toEqual(['../index.html', '../blog/x.html', '../logo.png', '../bare.html?q#f'])
  expect(page).toContain('>../essays/hello/index.html https://example.com/blog/logo.png<')
  expect(linksIn(site.read('index.html'))).toContain('trip/index.html#here')
  expect(site.read('css/site.css')).toContain('url("../logo.png")')
})

test('site.asset changes with the content, and renders the pages that use it', async () => {
  const site = await builtSite({
    'data/a.md': '',
    'assets/s.css': 'a{}',
    'templates/post.html': "<%= site.asset('s.css') %> <%= fileDigest('s.css') %>",
  })
  const before = site.read('a.html')
  expect(before).toMatch(/^\/s\.css\?v=(\w{12}) \1$/)
  site.write({ 'assets/s.css': 'b{}' })
  expect((await site.build()).rendered).toEqual(['a.html'])
  expect(site.read('a.html')).not.toBe(before)
})

test('a link to nothing that is known gets a suggestion', async () => {
  const site = makeSite({ ...files, 'templates/links.html': "\n<%= site.urlFor('essays/helo') %>" })
  expect(await site.fault()).toMatch(/^_src\/templates\/links.html:2 [\s\S]*Did you mean "essays\/hello"/)
})
