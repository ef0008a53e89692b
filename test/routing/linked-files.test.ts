import { createServer } from 'node:http'
import { expect, test } from 'vitest'
import { createHandler } from '../../src/index.ts'
import { builtSite, makeSite, post, routes } from '../support/site.ts'

const linked = ['cover.jpg', 'og.jpg', '_DSC1.jpg', 'lazy.jpg', 'bg.png', 'css/in(1).png', 'lib/deep.js', 'asset.png']
const unlinked = ['comment.jpg', 'code.jpg', 'unused.jpg', 'elsewhere.jpg', '.env', '_meta.yml']
const files = {
  ...Object.fromEntries([...linked, ...unlinked].map((name) => [`data/trip/${name}`, ''])),
  'data/trip/index.md': post(
    { cover: 'cover.jpg' },
    `![](_DSC1.jpg) <img data-src="lazy.jpg"> <!-- <img src="comment.jpg"> --> \`<img src="code.jpg">\`
[a](.env) [b](_meta.yml) ![](https://example.org/trip/elsewhere.jpg)

<link rel="stylesheet" href="a.css"><script type="module" src="a.js"></script>`,
  ),
  'data/trip/a.css': '@import "css/b.css"; a { background: url(bg.png) }',
  'data/trip/css/b.css': 'a { background: image-set(url(in\\(1\\).png) 1x, "/trip/bg.png" type("image/png")) }',
  'data/trip/a.js': "import './dep.js'",
  'data/trip/dep.js': 'export * from "./lib/deep.js"',
  'assets/site.css': 'a { background: url(/trip/asset.png) }',
  'templates/post.html': `<meta content="<%= site.absoluteUrl(item) %>og.jpg" property="og:image">
<img src="<%= cover %>"><%~ content %>`,
  'config.yml': 'url: https://example.com',
  'routes.ts': routes("site.route('{slug}/', '**', 'post.html')"),
}
const published = [...linked, 'a.css', 'css/b.css', 'a.js', 'dep.js', 'index.html'].map((name) => `trip/${name}`)

test.each([
  ['at the root', {}, {}],
  ['under a base path', { 'config.yml': 'url: https://example.com/blog' }, {}],
  ['from disk', {}, { local: true }],
])('the same files are published %s, and stay in the next build', async (_, config, options) => {
  const site = await builtSite({ ...files, ...config }, options)
  expect(site.outputs()).toEqual(['site.css', ...published].sort())
  expect((await site.build(options)).rendered).toEqual([])
  expect(site.outputs()).toEqual(['site.css', ...published].sort())
})

test('the preview serves what a stylesheet or script leads to, and nothing else', async () => {
  const site = makeSite(files)
  const handler = await createHandler({ root: site.root })
  const server = createServer(handler)
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve))
  const status = async (name) => (await fetch(`http://127.0.0.1:${server.address().port}/trip/${name}`)).status
  try {
    for (const name of linked.toReversed()) expect([name, await status(name)]).toEqual([name, 200])
    for (const name of unlinked) expect([name, await status(name)]).toEqual([name, 404])
  } finally {
    server.close()
    await handler.close()
  }
})

test('only links in the finished output publish, and a file that arrives later is found', async () => {
  const site = await builtSite({
    'data/trip/index.md': '![](old.jpg)',
    'data/read/index.md': '![](read.jpg)',
    'data/fed/index.md': post({ date: '2020-01-01' }, '![](fed.jpg) <img srcset="a.jpg 1x, b.jpg 2x">'),
    'data/trip/old.jpg': '',
    'data/read/read.jpg': '',
    ...Object.fromEntries(['fed', 'a', 'b'].map((name) => [`data/fed/${name}.jpg`, ''])),
    'config.yml': 'url: https://example.com',
    'templates/post.html': "<% site.data.get('read').index.excerpt %><%~ slug === 'trip' ? content : '' %>",
    'routes.ts': routes(`site.route('2020/{slug}/', '**', 'post.html')
      site.feed()
      site.transform('**/*.html', (text) => text.replace('/trip/old.jpg', 'new.jpg'), { pure: true })`),
  })
  const pictures = () => site.outputs().filter((path) => path.endsWith('.jpg'))
  expect(pictures()).toEqual(['fed/a.jpg', 'fed/b.jpg', 'fed/fed.jpg'])
  site.write({ 'data/trip/new.jpg': '' })
  expect((await site.build()).rendered).toEqual(['2020/trip/index.html'])
  expect(pictures()).toContain('2020/trip/new.jpg')
})

test('a link to a folder, or with a host, publishes its file once it leads to one', async () => {
  const site = await builtSite({
    'data/trip/index.md': '[Demo](demo/) ![](https://new.example/trip/a.jpg)',
    'data/trip/a.jpg': '',
    'data/plain.md': 'No links.',
    'config.yml': 'url: https://old.example',
    'templates/post.html': '<%~ content %>',
    'routes.ts': routes("site.route('{slug}/', '**', 'post.html')"),
  })
  expect(site.outputs()).toEqual(['plain/index.html', 'trip/index.html'])
  site.write({ 'config.yml': 'url: https://new.example' })
  expect(await site.build()).toMatchObject({ rendered: ['trip/index.html'], written: ['trip/a.jpg'] })
  site.write({ 'data/trip/demo/index.html': '<!doctype html><html><body>Demo</body></html>' })
  expect(await site.build()).toMatchObject({ rendered: ['trip/index.html'], written: ['trip/demo/index.html'] })
})

test('lazy images, previews, image sets and escapes get the base path', async () => {
  const site = await builtSite({
    'data/a.md': '',
    'config.yml': 'url: https://example.com/blog',
    'templates/post.html':
      '<img data-src="/a.png"><meta property="og:image" content="/a.png"><meta name="description" content="/a">',
    'assets/s.css': String.raw`a{b:image-set("/a.png" 1x,url(/b.png) 2x,'/c.png' type("/x"));c:url(/p\(1\).png);d:"/no"}`,
  })
  expect(site.read('a.html')).toBe(
    '<img data-src="/blog/a.png"><meta property="og:image" content="/blog/a.png"><meta name="description" content="/a">',
  )
  expect(site.read('s.css')).toBe(
    `a{b:image-set("/blog/a.png" 1x,url(/blog/b.png) 2x,'/blog/c.png' type("/x"));c:url(/blog/p%281%29.png);d:"/no"}`,
  )
})
