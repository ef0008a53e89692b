import { expect, onTestFinished, test, vi } from 'vitest'
import { createHandler } from '../../src/index.ts'
import { watchBuilds } from '../../src/preview/watch-builds.ts'
import { makeSite, routes, writeFiles } from '../support/site.ts'
import { clientFor, eventually, listening, previewOf } from './support.ts'

// A system that drops every event.
vi.mock('node:fs', async (original) => ({ ...(await original()), watch: () => ({ on() {}, close() {} }) }))

test('loading a page shows every kind of change at once, though no event came', async () => {
  const site = makeSite({
    'routes.ts': routes(`site.route('{dataId}.html', '**', 'post.html')
      site.route('outer.txt', {}, () => String(site.load('../outer.json')))`),
    'data/a.md': 'one',
  })
  writeFiles(site.root, { 'outer.json': '1' })
  const { get } = await previewOf(site)
  const shown = async (path) => (await get(path)).text
  expect([await shown('/a.html'), await shown('/outer.txt')]).toEqual([expect.stringContaining('one'), '1'])
  for (const text of ['two', 'three']) {
    site.write({ 'data/a.md': text })
    expect(await shown('/a.html')).toContain(text)
    site.write({ 'data/deep/b.md': text })
    expect(await shown('/deep/b.html')).toContain(text)
  }
  writeFiles(site.root, { 'outer.json': '22' })
  expect(await shown('/outer.txt')).toBe('22')
  site.write({ 'data/deep': null })
  expect((await get('/deep/b.html')).status).toBe(404)
  site.write({ 'config.yml': 'url: [' })
  expect((await get('/a.html')).status).toBe(500)
  site.write({ 'config.yml': null })
  expect((await get('/a.html')).status).toBe(200)
})

test('the handler looks at the disk on a reload', async () => {
  const site = makeSite({ 'data/a.md': 'one' })
  const handler = createHandler(site)
  onTestFinished(handler.close)
  const get = clientFor(await listening(handler))
  await get('/a.html')
  site.write({ 'data/a.md': 'three' })
  expect((await get('/a.html', { 'cache-control': 'max-age=0' })).text).toContain('three')
})

test('a missed save is found with no request, and built once', async () => {
  const site = makeSite({ 'data/a.md': 'one' })
  const written = []
  const onBuild = (result) => written.push(result.written)
  onTestFinished(watchBuilds({ root: site.root }, { onBuild, onError: expect.unreachable, onWarning() {} }))
  await eventually(() => written).toEqual([['a.html']])
  site.write({ 'data/a.md': 'three' })
  await eventually(() => written).toHaveLength(2)
  site.write({ 'data/b.md': 'four' })
  await eventually(() => written).toEqual([['a.html'], ['a.html'], ['b.html']])
})
