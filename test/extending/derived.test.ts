import { cpSync, readdirSync, renameSync } from 'node:fs'
import { availableParallelism } from 'node:os'
import { join } from 'node:path'
import { expect, onTestFinished, test } from 'vitest'
import { check, createHandler, verify } from '../../src/index.ts'
import { buildOnWorkers } from '../../src/queue/index.ts'
import { clientFor, listening, previewOf } from '../preview/support.ts'
import { startRedis, workerIn } from '../queue/support.ts'
import { post, routes, siteAt, snapshot, tempFolder, writeFiles } from '../support/site.ts'
import { derivedIn, derivingSite, reasons, recordCalls, shouting } from './support.ts'

const cacheOf = (site) => join(site.root, '.plainsite', 'cache', 'derived')

test('a file is derived once for its content, parameters and version', async () => {
  const calls = recordCalls()
  const site = derivingSite()
  await site.build()
  const [first] = derivedIn(site)
  expect([site.read(first), site.read('a/index.html')]).toEqual(['HELLO!', `A<a href="/${first}"></a>`])
  expect(site.has('a/words.txt')).toBe(false)

  writeFiles(site.dest, { [first]: null })
  expect(await site.build()).toMatchObject({ rendered: [], written: [first] })
  site.write({ 'extensions/more.ts': routes("site.route('x.txt', {}, () => 'x')") })
  renameSync(join(site.root, '_src/data/a'), join(site.root, '_src/data/b'))
  await site.build()
  const clone = siteAt(tempFolder())
  for (const name of ['_src', '.plainsite']) cpSync(join(site.root, name), join(clone.root, name), { recursive: true })
  await clone.build()
  expect([derivedIn(site), derivedIn(clone), calls]).toEqual([[first], [first], ['data/a/words.txt']])

  site.write({ 'data/b/words.txt': 'bye' })
  expect(await reasons(site)).toEqual({ 'b/index.html': 'the shout of data/b/words.txt changed' })
  const [second] = derivedIn(site)
  site.write({ 'extensions/shout.ts': shouting('version: 2') })
  expect((await site.build()).removed).toEqual([second])
  expect([derivedIn(site).map(site.read), calls.length, readdirSync(cacheOf(site)).length]).toEqual([['BYE!'], 3, 1])

  site.write({ 'templates/post.html': '' })
  await site.build()
  expect([derivedIn(site), readdirSync(cacheOf(site))]).toEqual([[], []])
})

test('it is made again after a change in the code if it has no version, in a file among its parameters, or in its cache', async () => {
  const site = derivingSite({
    'extensions/shout.ts': shouting(''),
    'sign.txt': ' Ann',
    'templates/post.html':
      "<%= shout(file('words.txt'), { also: site.file('sign.txt') }) %> <%= shoutAgain(file('words.txt')) %>",
  })
  const texts = async () => (await site.build()) && derivedIn(site).map(site.read).sort()
  expect(await texts()).toEqual(['HELLO Ann', 'HELLO?'])
  site.write({ 'sign.txt': ' Bo' })
  expect(await texts()).toEqual(['HELLO Bo', 'HELLO?'])
  site.write({ 'extensions/shout.ts': shouting('', "mark += '.'") })
  expect(await texts()).toEqual(['HELLO. Bo', 'HELLO?.'])
  writeFiles(cacheOf(site), Object.fromEntries(readdirSync(cacheOf(site)).map((name) => [name, 'damaged'])))
  writeFiles(site.dest, { derived: null })
  expect(await texts()).toEqual(['HELLO. Bo', 'HELLO?.'])
})

test('they are made a few at a time, with progress, and equal sources only once', async () => {
  const calls = recordCalls()
  const count = availableParallelism() * 3
  const wait = "calls.push('start'); await new Promise((done) => setTimeout(done, 20)); calls.push('end')"
  const site = derivingSite({
    'extensions/shout.ts': shouting('version: 1', wait),
    'templates/post.html': "<%= files('**/*.txt').map((it) => shout(it)) %>",
    'data/a/same/words.txt': 'hello',
    ...Object.fromEntries(Array.from({ length: count }, (_, n) => [`data/a/${n}.txt`, `${n}`])),
  })
  const progress = []
  await site.build({ onProgress: (done, total) => progress.push([done, total]) })
  let running = 0
  const most = Math.max(...calls.map((call) => (running += { start: 1, end: -1 }[call] ?? 0)))
  expect([most, calls.length / 3]).toEqual([availableParallelism(), count + 1])
  expect(progress).toEqual(expect.arrayContaining([2, count + 2].map((done) => [done, count + 2])))
})

test.for([
  ["throw new Error('Too loud')", /shout.ts:4.*"shout" could not be made from _src\/data\/a\/words.txt. Too loud/],
  ['await null; site.config.name', /shout.ts:4.*reads the site.*among the parameters/s],
  ['return 3', /returned number/],
])('a function with "%s" publishes nothing, and the page that asked is named', async ([body, message]) => {
  const site = derivingSite({ 'extensions/shout.ts': shouting('version: 1', body) })
  const fault = await site.fault()
  expect(fault).toMatch(message)
  expect(fault).toContain('While rendering a/index.html')
  expect(site.outputs()).toEqual([])
  expect((await check(site)).problems).toMatchObject([
    { kind: 'build', code: 'derive-failed', pages: ['a/index.html'] },
  ])
})

test.for([
  ["shout(file('wrods.txt'))", /post.html:1.*"shout" was given no file/],
  ["shout(file('words.txt'), { mark: () => 1 })", /post.html:1.*as a parameter/],
])('%s is a fault at its line', async ([code, message]) => {
  expect(await derivingSite({ 'templates/post.html': `<%= ${code} %>` }).fault()).toMatch(message)
})

test('check, --dry-run and --verify see them and store nothing, and links to them work under a base path and from disk', async () => {
  const site = derivingSite({ 'config.yml': 'url: https://example.com/blog/' })
  const before = snapshot(site.root)
  expect(await check(site)).toMatchObject({ problems: [], links: 1 })
  const { written } = await site.build({ dryRun: true })
  expect((await verify(site)).missing).toEqual(written)
  expect(snapshot(site.root)).toEqual(before)

  expect((await site.build()).written).toEqual(written)
  expect(site.read('a/index.html')).toContain(`"/blog/${written[1]}"`)
  expect(await verify(site)).toEqual({ missing: [], different: [], extra: [] })
  await site.build({ local: true })
  expect(site.read('a/index.html')).toContain(`"../${written[1]}"`)
})

test('the preview and the handler make one when it is requested, and a build then has it', async () => {
  const calls = recordCalls()
  const site = derivingSite({ 'extensions/up.ts': routes("site.transform('**/*.html', (it) => it.replace('A', 'B'))") })
  const preview = await previewOf(site)
  const [, url] = /B<a href="(.*?)"/.exec((await preview.get('/a/')).text)
  expect(calls).toEqual([])
  expect(await preview.get(url)).toMatchObject({
    text: 'HELLO!',
    headers: { 'content-type': 'text/plain; charset=utf-8' },
  })

  const handler = createHandler(site)
  onTestFinished(handler.close)
  const get = clientFor(await listening(handler))
  expect([(await get(url)).text, (await get('/derived/x.txt')).status, (await get('/routes.ts')).status]).toEqual([
    'HELLO!',
    404,
    404,
  ])
  await site.build()
  expect(calls).toHaveLength(1)
})

test('workers render pages with files, pure routes and transforms, and the build derives', async (context) => {
  const files = {
    'config.yml': 'url: https://shop.test/',
    'data/a/index.md': post({ title: 'A', date: '2020-01-01' }),
    'extensions/more.ts': routes(`site.feed()
      site.transform('**/*.html', (html, page) => html + page.item.file('words.txt').url, { pure: true })`),
  }
  const [site, alone] = [derivingSite(files), derivingSite(files)]
  const redis = await startRedis(context)
  await workerIn(derivingSite(files), redis)
  expect(await buildOnWorkers({ root: site.root, redis: redis.url })).toMatchObject({ fromWorkers: 2, outputs: 4 })
  await alone.build()
  expect(snapshot(site.dest)).toEqual(snapshot(alone.dest))
  expect(await site.build()).toMatchObject({ rendered: [], removed: [] })
})
