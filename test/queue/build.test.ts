import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { init } from '../../src/index.ts'
import { buildOnWorkers, push } from '../../src/queue/index.ts'
import { PNGS } from '../support/photos.ts'
import { plainsite, post, routes, siteAt, snapshot, tempFolder, writeFiles } from '../support/site.ts'
import { checkout, failureOf, makeGate, startRedis, until, workerIn, workerProcess } from './support.ts'

const posts = (count) =>
  Object.fromEntries(Array.from({ length: count }, (_, n) => [`data/p${n}.md`, post({ title: `P${n}` }, `*${n}*`)]))
const ROUTE = "site.route('{dataId}.html', '**', 'post.html')"
const buildOn = (redis, site, options) => buildOnWorkers({ redis: redis.url, root: site.root, ...options })

/** Four checkouts: one built on the workers in two others, and one built alone to compare it with. */
async function farm(context, make) {
  const redis = await startRedis(context)
  const all = await Promise.all([make(), make(), make(), make()])
  const [site, alone, ...others] = all
  const workers = await Promise.all(others.map((it) => workerIn(it, redis)))
  const compare = async (building, options) => {
    const [result, expected] = [await building, await alone.build({ explain: true, ...options })]
    for (const key of ['rendered', 'reasons', 'written', 'removed']) expect(result[key], key).toEqual(expected[key])
    expect(snapshot(site.dest)).toEqual(snapshot(alone.dest))
    return { ...result, expected }
  }
  return {
    ...{ redis, site, others, workers },
    write: (files) => all.map((it) => it.write(files)),
    onWorkers: (options) => compare(buildOn(redis, site, { explain: true, ...options }), options),
    locally: (options) => compare(site.build({ explain: true, ...options }), options),
  }
}

test("two workers give a local build's bytes, and the same next build", async (context) => {
  const { redis, site, others, workers, write, onWorkers, locally } = await farm(context, async () => {
    const it = siteAt(tempFolder())
    await init({ root: it.root })
    it.write({
      ...posts(60),
      'config.yml': it.source('config.yml').replaceAll('example.com/', 'shop.test/blog/'),
      'data/trip/index.md': post({ title: 'Trip', layout: 'absent' }, '[![](p.png)](p.png)\n\n```nolang\nx\n```'),
      'data/trip/p.png': PNGS[0],
      'data/later.md': post({ title: 'Later', draft: true }),
    })
    return it
  })
  const first = await onWorkers()
  expect(first.fromWorkers).toBeGreaterThan(62)
  expect([site.has('trip/p.png'), first.warnings.length]).toEqual([true, 2])
  expect(first.warnings).toEqual(first.expected.warnings)
  expect(workers.map(({ jobs }) => jobs.length > 0)).toEqual([true, true])
  expect(others.flatMap((it) => it.outputs())).toEqual([])
  expect((await locally()).rendered).toEqual([])
  expect((await onWorkers()).rendered).toEqual([])

  write({ 'data/p7.md': post({ title: 'Renamed' }, 'Other text'), 'data/p8.md': null })
  expect((await onWorkers()).fromWorkers).toBeGreaterThan(0)
  write({ 'data/p9.md': post({ title: 'P9' }, 'A new body') })
  expect((await locally()).rendered.length).toBeLessThan(10)
  write({ 'data/trip/index.md': null })
  expect((await onWorkers({ drafts: true, local: true })).fromWorkers).toBeGreaterThan(60)
  expect((await onWorkers({ drafts: true, local: true, only: ['p3'] })).fromWorkers).toBe(1)
  await until(async () => (await redis.leftovers()).length === 0)
})

test('helpers with state see each page once, in order', async (context) => {
  const { site, write, onWorkers, locally } = await farm(context, () =>
    checkout({
      ...posts(30),
      'routes.ts': routes(`let count = 0
        const seen = []
        site.helpers({ next: () => ++count, note: (title) => void seen.push(title), seen: () => seen.join() })
        site.route('count/{dataId}.html', '**', 'count.html')
        site.route('note/{dataId}.html', '**', 'note.html')
        site.route('seen.txt', {}, 'seen.txt')
        site.route('total.txt', {}, () => String(count))
        site.route('clock.txt', {}, 'clock.txt')`),
      'templates/count.html': '<%= next() %>',
      'templates/note.html': '<% note(title) %><%= title %>',
      'templates/seen.txt': '<%= seen() %>',
      'templates/clock.txt': '<%= next() %> <%= Date.now() > 0 %>',
    }),
  )
  expect((await onWorkers()).fromWorkers).toBeGreaterThan(30)
  expect([site.read('total.txt'), site.read('clock.txt')]).toEqual(['30', '31 true'])
  expect(site.read('seen.txt').split(',')).toHaveLength(30)
  expect((await locally()).rendered).toEqual(['clock.txt'])
  write({ 'data/p15.md': null, 'data/p20.md': post({ title: 'New' }) })
  await onWorkers()
})

test('what fills a memo counts for one page, however many workers filled it', async (context) => {
  const { write, onWorkers, locally } = await farm(context, () =>
    checkout({
      ...posts(30),
      'config.yml': 'url: https://shop.test/\nmotto: ab',
      'routes.ts': routes(`let memo\nsite.helpers({ size: () => (memo ??= site.config.motto.length) })\n${ROUTE}`),
      'templates/post.html': '<%= size() %>',
    }),
  )
  expect((await onWorkers()).fromWorkers).toBe(30)
  write({ 'config.yml': 'url: https://shop.test/\nmotto: cd' })
  expect((await locally()).rendered).toHaveLength(1)
})

test('a Markdown extension that may have state keeps the pages at home', async (context) => {
  const redis = await startRedis(context)
  const setup = (options) => ({
    'routes.ts': routes(`site.markdown({ renderer: { em: () => 'em' } }, ${options})\n${ROUTE}`),
  })
  const site = checkout({ ...posts(4), ...setup('{}') })
  await workerIn(site, redis)
  expect(await buildOn(redis, site)).toMatchObject({
    fromWorkers: 0,
    warnings: [{ remedy: expect.stringContaining('pure: true') }],
  })
  site.write(setup('{ pure: true }'))
  expect(await buildOn(redis, site)).toMatchObject({ fromWorkers: 4, warnings: [] })
})

test("a page is the build's own where a worker's environment differs, and has the build's time", async (context) => {
  const redis = await startRedis(context)
  const files = {
    'routes.ts': routes(`const shade = process.env.SHADE ?? 'plain'
      site.helpers({ shade: () => shade })
      for (const name of ['env', 'helper', 'fails', 'now']) site.route(name + '.txt', {}, name + '.txt')
      site.route('data.txt', { tint: shade }, 'data.txt')
      site.route('route.txt', {}, shade + '.txt')`),
    'templates/env.txt': "<%= site.env('SHADE') ?? 'plain' %>",
    'templates/helper.txt': '<%= shade() %>',
    'templates/fails.txt': "<%= shade() === 'plain' ? 'plain' : absent.name %>",
    'templates/data.txt': '<%= tint %>',
    'templates/plain.txt': 'plain',
    'templates/red.txt': 'red',
    'templates/now.txt': "<%= site.now.format('%s%L') %>",
  }
  await workerProcess(checkout(files), redis, { SHADE: 'red' })
  const site = checkout(files)
  expect((await buildOn(redis, site)).fromWorkers).toBe(1)
  const { 'now.txt': now, ...rest } = snapshot(site.dest)
  expect([now, Object.values(rest)]).toEqual([expect.stringMatching(/^\d{13}$/), Array(5).fill('plain')])
})

test('a fault is reported as a local build reports it', async (context) => {
  const redis = await startRedis(context)
  const site = checkout({ ...posts(5), 'templates/post.html': "\n<%= title === 'P3' ? absent.name : title %>" })
  await workerIn(site, redis)
  expect((await failureOf(buildOn(redis, site))).message).toBe(await site.fault())
  expect(site.outputs()).toEqual([])
})

test('a worker whose sources differ refuses and says how, until they are mended', async (context) => {
  const redis = await startRedis(context)
  const [site, other] = [checkout(posts(3)), checkout(posts(3))]
  const worker = await workerIn(other, redis)
  const refusal = async () => (await failureOf(buildOn(redis, site))).message
  other.write({ 'data/p0.md': 'edited', 'data/p1.md': null, 'data/extra.md': '' })
  const how =
    'Different: _src/data/p0.md. Missing on the worker: _src/data/p1.md. Only on the worker: _src/data/extra.md.'
  expect(await refusal()).toContain(`The worker in ${other.root}`)
  expect(await refusal()).toContain(how)
  expect(worker.jobs[0].problems[0].message).toContain(how)

  other.write({ ...posts(3), 'data/extra.md': null, 'routes.ts': 'export default (' })
  expect(await refusal()).toContain('Different: _src/routes.ts.')
  other.write({ 'routes.ts': site.source('routes.ts') })
  writeFiles(site.root, { 'package.json': '{}' })
  expect(await refusal()).toContain('Missing on the worker: package.json.')
  expect(site.outputs()).toEqual([])

  writeFiles(other.root, { 'package.json': readFileSync(join(site.root, 'package.json')) })
  const { code, stdout, stderr } = await site.cli('build', '--redis', redis.url, '--json')
  expect([code, JSON.parse(stdout).written]).toEqual([0, ['p0.html', 'p1.html', 'p2.html']])
  expect(stderr).toContain('Workers rendered 3 of 3 pages.')
  await until(async () => (await redis.leftovers()).length === 0)
})

/** A build whose only worker has a batch in hand, and stays so until the gate is opened. */
async function heldBuild(context, options) {
  const redis = await startRedis(context)
  const gate = makeGate()
  const files = { ...posts(20), 'routes.ts': routes(`${gate.code}\n${ROUTE}`) }
  const [site, alone] = [checkout(files), checkout(files)]
  await alone.build()
  const worker = await workerProcess(checkout(files), redis, gate.env)
  const outcome = buildOn(redis, site, options).catch((error) => error)
  await gate.reached()
  return { redis, gate, site, alone, worker, outcome }
}

test('a worker killed mid-job loses no page', async (context) => {
  const { redis, site, alone, worker, outcome } = await heldBuild(context)
  await workerIn(alone, redis)
  await worker.kill()
  expect(await outcome).toMatchObject({ fromWorkers: 20 })
  expect(snapshot(site.dest)).toEqual(snapshot(alone.dest))
})

test('a build ends, and publishes nothing, when its last worker dies', async (context) => {
  const { site, worker, outcome } = await heldBuild(context)
  await worker.kill()
  expect([(await outcome).message, site.outputs()]).toEqual([expect.stringContaining('No worker'), []])
})

test('a build ends when its worker never answers', async (context) => {
  const { outcome } = await heldBuild(context, { timeout: 3 })
  expect((await outcome).message).toContain('Timed out')
})

test('Redis restarted mid-build is a clear error, and the worker serves the next build', async (context) => {
  const { redis, gate, site, alone, outcome } = await heldBuild(context)
  await redis.kill()
  await redis.start()
  expect(await outcome).toMatchObject({ name: 'SiteError', message: expect.stringContaining(`Redis at ${redis.url}`) })
  expect(site.outputs()).toEqual([])
  gate.open()
  await until(async () => (await redis.call('CLIENT', 'LIST')).includes('shop.test:worker'))
  expect((await buildOn(redis, site)).fromWorkers).toBe(20)
  expect(snapshot(site.dest)).toEqual(snapshot(alone.dest))
})

test('Redis emptied mid-build is a clear error', async (context) => {
  const { redis, outcome } = await heldBuild(context)
  await until(async () => (await redis.call('CLIENT', 'LIST')).includes('cmd=blpop'))
  await redis.call('FLUSHALL')
  expect((await outcome).message).toContain('has lost the job')
})

test("a push that waits for a build's lock does not hold up that build's batches", async (context) => {
  const redis = await startRedis(context)
  const gate = makeGate()
  const site = checkout({ ...posts(3), 'routes.ts': routes(`${gate.code}\n${ROUTE}`) })
  await workerIn(site, redis)
  const building = plainsite(['build', '--redis', redis.url], { cwd: site.root, env: gate.env })
  await gate.reached()
  const pushing = push({ redis: redis.url, root: site.root, paths: ['p1'], return: true })
  await until(() => redis.call('LLEN', 'plainsite:shop.test:pushes:active'))
  gate.open()
  expect([(await building).code, Object.keys(await pushing)]).toEqual([0, ['p1.html']])
})
