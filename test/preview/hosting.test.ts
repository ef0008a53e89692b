import { randomBytes } from 'node:crypto'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { createHandler } from '../../src/index.ts'
import { makeSite, post, routes, snapshot } from '../support/site.ts'
import { clientFor, eventually, listening, previewOf } from './support.ts'

async function handlerOf(site, mount = (handler) => handler) {
  const errors = []
  const handler = createHandler({ root: site.root, onError: (error) => errors.push(error.message) })
  onTestFinished(handler.close)
  return { get: clientFor(await listening(mount(handler))), errors }
}

const FILES = {
  'routes.ts': routes(`
    site.route('{dataId}/', '**', 'post.html')
    site.route('index.html', { title: 'Home' }, 'post.html')
    site.route('plain', { title: 'Plain' }, 'post.html')
    site.route('404.html', { title: 'Lost' }, 'post.html')
    site.route('500.html', { title: 'Sorry' }, 'post.html')
    site.route('broken.html', {}, 'broken.html')
    site.route('digits.txt', {}, () => '0123456789')
    site.redirect('old/', '/about/')`),
  'templates/broken.html': '<%= secret.name %>',
  'data/about.md': post({ title: 'About' }),
}

describe.each([
  ['serve', previewOf],
  ['createHandler', handlerOf],
])('%s acts like a host', (_, start) => {
  const hosted = (files) => start(makeSite({ ...FILES, ...files }))

  test.each(['', '/blog'])('each spelling of a URL leads to its page, under "%s"', async (base) => {
    const { get } = await hosted({ 'config.yml': `url: https://example.com${base}/` })
    const outcome = async (path) => {
      const { status, headers, text } = await get(base + path)
      return `${status} ${headers.location?.slice(base.length) ?? /<h1>(.*?)</.exec(text)[1]}`
    }
    const expected = {
      '/': '200 Home',
      '/about/': '200 About',
      '/about/index.html': '200 About',
      '/about': '301 /about/',
      '/about?a=1': '301 /about/?a=1',
      '/plain': '200 Plain',
      '/plain.html': '200 Plain',
      '/plain/': '301 /plain',
      '/old/': '301 /about/',
      '/old': '301 /about/',
      '/About/': '404 Lost',
      '/nothing': '404 Lost',
      '/broken.html': '500 Sorry',
      ...(base && { '': '301 /' }),
    }
    for (const [path, result] of Object.entries(expected)) expect(await outcome(path), path).toBe(result)
    expect((await get('/about/')).status).toBe(base ? 404 : 200)
  })

  test('paths may hold any letter, in either Unicode form', async () => {
    const { get } = await hosted({ 'data/café 日本.md': post({ title: 'Café' }), 'assets/100% #1.txt': 'odd' })
    for (const form of ['NFC', 'NFD'])
      expect((await get(encodeURI('/café 日本/'.normalize(form)))).text).toContain('Café')
    expect((await get(encodeURI('/café 日本'))).headers.location).toBe(encodeURI('/café 日本/'))
    expect((await get('/100%25%20%231.txt')).text).toBe('odd')
  })

  test('content types come from the extension, or from content_type', async () => {
    const { get } = await hosted({
      'data/own.md': post({ content_type: 'application/json' }),
      'data/wrong.md': post({ content_type: '"text/plain\\nX-Other: 1"' }),
      'assets/a.css': '',
      'assets/favicon.ico': 'x',
      'assets/CNAME': 'example.com',
      'assets/a.constructor': Buffer.from([0, 255]),
      'assets/latin.html': Buffer.from('caf\xe9', 'latin1'),
    })
    const expected = {
      '/about/': 'text/html; charset=utf-8',
      '/own/': 'application/json; charset=utf-8',
      '/wrong/': 'text/html; charset=utf-8',
      '/a.css': 'text/css; charset=utf-8',
      '/favicon.ico': 'image/x-icon',
      '/CNAME': 'text/plain; charset=utf-8',
      '/a.constructor': 'application/octet-stream',
      '/latin.html': 'text/html',
    }
    for (const [path, type] of Object.entries(expected)) expect((await get(path)).headers['content-type']).toBe(type)
  })

  test('HEAD, ranges and ETags work on pages, small files and large files', async () => {
    const large = randomBytes(1_500_000)
    const { get } = await hosted({ 'assets/small.bin': 'abcdefghij', 'assets/part #1 100%.tar.gz': large })
    const bodies = {
      '/digits.txt': Buffer.from('0123456789'),
      '/small.bin': Buffer.from('abcdefghij'),
      '/part%20%231%20100%25.tar.gz': large,
    }
    for (const [path, body] of Object.entries(bodies)) {
      const size = body.length
      const whole = await get(path)
      expect(whole.bytes.equals(body)).toBe(true)
      expect(whole.headers['content-encoding']).not.toBe('gzip')
      const head = await get(path, { method: 'HEAD' })
      expect([head.status, head.text, head.headers['content-length']]).toEqual([200, '', String(size)])
      const ranged = await get(path, { method: 'HEAD', range: 'bytes=2-4' })
      expect([ranged.status, ranged.headers['content-length']]).toEqual([200, String(size)])
      expect((await get(path, { 'if-none-match': '*' })).status).toBe(304)
      expect((await get(`${path}-absent`, { 'if-none-match': '*' })).status).toBe(404)
      const ranges = { '2-4': [2, 4], '0-0': [0, 0], '-3': [size - 3, size - 1], '7-99999999': [7, size - 1] }
      for (const [range, [first, last]] of Object.entries(ranges)) {
        const part = await get(path, { range: `bytes=${range}` })
        expect([part.status, part.headers['content-range']]).toEqual([206, `bytes ${first}-${last}/${size}`])
        expect(part.bytes.equals(body.subarray(first, last + 1))).toBe(true)
      }
      expect((await get(path, { range: `bytes=${size}-` })).status).toBe(416)
      expect((await get(path, { range: 'bytes=5-2' })).status).toBe(200)
      expect((await get(path, { range: 'bytes=2-4', 'if-range': '"older"' })).status).toBe(200)
      expect((await get(path, { 'if-none-match': whole.headers.etag })).status).toBe(304)
    }
  })

  test('nothing but outputs is served, and a linked file needs no visit to its page first', async () => {
    const { get } = await hosted({
      'data/trip/index.md': '![](linked.png)',
      'data/trip/linked.png': 'linked',
      'data/trip/unlinked.png': 'unlinked',
      'data/far.md': '[a](trip/shared.pdf)',
      'data/trip/shared.pdf': 'shared',
      '../private.txt': 'private',
    })
    expect((await get('/trip/linked.png')).text).toBe('linked')
    expect((await get('/trip/shared.pdf')).text).toBe('shared')
    const others = [
      '/trip/unlinked.png',
      '/about.md',
      '/_src/routes.ts',
      '/private.txt',
      '/../private.txt',
      '/%2e%2e/x',
    ]
    for (const path of [...others, '/..%2fprivate.txt', '//about/', '/%', '/%00']) {
      expect((await get(path)).status, path).toBe(404)
    }
    expect((await get('/about/', { method: 'POST' })).status).toBe(405)
  })

  test('nothing is written', async () => {
    const site = makeSite({ ...FILES, 'data/new.md': post({ publish: 'now' }, 'Text') })
    const before = snapshot(site.root)
    expect((await (await start(site)).get('/new/')).text).toContain('Text')
    expect(snapshot(site.root)).toEqual(before)
  })
})

const HELD_BACK = {
  'data/draft.md': post({ draft: true }, '![](draft.png)'),
  'data/draft.png': 'picture',
  'data/later.md': post({ date: '2999-01-01' }),
  'data/out.md': post({ title: 'Out' }),
}

test('the preview marks drafts and future posts', async () => {
  const { get } = await previewOf(makeSite(HELD_BACK))
  expect((await get('/draft.html')).text).toContain('Draft: left out of builds')
  expect((await get('/draft.png')).text).toBe('picture')
  expect((await get('/later.html')).text).toContain('Future post: left out of builds')
  expect((await get('/out.html')).text).not.toContain('left out')
})

test('the preview leads from / to the base path, and warns of a bad content_type', async () => {
  const files = { 'config.yml': 'url: /blog/', 'data/a.md': post({ title: 'A', content_type: 'json' }) }
  const { get, url, port, warnings } = await previewOf(makeSite(files))
  expect(url).toBe(`http://localhost:${port}/blog/`)
  expect((await get('/')).headers.location).toBe('/blog/')
  await get('/blog/a.html')
  expect(warnings).toMatchObject([{ file: '_src/data/a.md', line: 3, message: expect.stringContaining('"json"') }])
})

describe('createHandler', () => {
  test('serves the bytes of a build, and nothing that is held back', async () => {
    const template = '<link href="<%= site.asset("a.css") %>"><%~ content %>'
    const site = makeSite({ ...HELD_BACK, 'assets/a.css': 'a{}', 'templates/post.html': template })
    const { get } = await handlerOf(site)
    for (const path of ['/draft.png', '/draft.html', '/later.html']) expect((await get(path)).status).toBe(404)
    await site.build()
    expect(site.outputs()).toEqual(['a.css', 'out.html'])
    for (const path of site.outputs()) expect((await get(`/${path}`)).text).toBe(site.read(path))
  })

  test('passes on what is not the site’s', async () => {
    const mount = (handler) => (request, response) => handler(request, response, () => response.end('mine'))
    const { get } = await handlerOf(makeSite(FILES), mount)
    expect((await get('/about/')).text).toContain('About')
    expect((await get('/api')).text).toBe('mine')
    expect((await get('/about/', { method: 'POST' })).text).toBe('mine')
  })

  test('tells its owner of a fault and not the visitor, and keeps the last sound site', async () => {
    const site = makeSite(FILES)
    const { get, errors } = await handlerOf(site)
    expect((await get('/broken.html')).text).toBe('<h1>Sorry</h1>')
    expect(errors).toEqual([expect.stringContaining('_src/templates/broken.html:1')])
    site.write({ 'routes.ts': 'export default (' })
    await eventually(async () => (await get('/about/')).status === 200 && errors.at(-1)).toContain('_src/routes.ts:1')
    site.write({ ...FILES, 'data/about.md': post({ title: 'Mended' }) })
    await eventually(async () => (await get('/about/')).text).toContain('Mended')
  })

  test('publishes a future post when its time comes', async () => {
    const { get } = await handlerOf(makeSite(HELD_BACK))
    expect((await get('/later.html')).status).toBe(404)
    vi.useFakeTimers({ toFake: ['Date'], now: new Date('2999-01-02') })
    onTestFinished(() => void vi.useRealTimers())
    expect((await get('/later.html')).status).toBe(200)
  })
})
