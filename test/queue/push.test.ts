import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { Queue } from 'bullmq'
import { expect, onTestFinished, test } from 'vitest'
import { verify } from '../../src/index.ts'
import { push } from '../../src/queue/index.ts'
import { post, routes, snapshot, tempFolder, writeFiles } from '../support/site.ts'
import { checkout, failureOf, freePort, makeGate, startRedis, until, workerIn, workerProcess } from './support.ts'

const FILES = {
  'templates/post.html': '<%= title %> <%= params.who %>',
  'data/a.md': post({ title: 'A' }),
  'data/b.md': post({ title: 'B' }),
}

async function served(context, files = {}) {
  const redis = await startRedis(context)
  const site = checkout({ ...FILES, ...files })
  const worker = await workerIn(site, redis)
  return { redis, site, worker, send: (options) => push({ redis: redis.url, queue: 'shop.test', ...options }) }
}

test('a job writes the pages that it names, sees edits, and leaves nothing in Redis', async (context) => {
  const { redis, site, send } = await served(context)
  expect(await send({ paths: ['a.html'], wait: true })).toEqual({})
  expect(snapshot(site.dest)).toEqual({ 'a.html': 'A ' })

  site.write({ 'data/a.md': post({ title: 'Edited' }), 'data/new/c.md': post({ title: 'C' }) })
  expect(await send({ paths: ['a.md', 'new/'], return: true })).toEqual({ 'a.html': 'Edited ', 'new/c.html': 'C ' })
  expect(await send({ return: true })).toEqual(snapshot(site.dest))
  expect(site.outputs()).toEqual(['a.html', 'b.html', 'new/c.html'])
  await until(async () => (await redis.leftovers()).length === 0)
  expect(JSON.stringify(await redis.call('XRANGE', 'plainsite:shop.test:pushes:events', '-', '+'))).not.toMatch(/Edit/)
})

test('a job that nobody waits for is kept until there is a worker', async (context) => {
  const redis = await startRedis(context)
  const site = checkout(FILES)
  await push({ redis: `127.0.0.1:${redis.port}/0`, root: site.root, params: { who: 'Ann' } })
  const { jobs } = await workerIn(site, redis)
  await until(() => jobs.length)
  expect(snapshot(site.dest)).toEqual({ 'a.html': 'A Ann', 'b.html': 'B Ann' })
})

test('params reach routes, hooks and templates, and no other job or build', async (context) => {
  const { site, send } = await served(context, {
    'routes.ts': routes(`site.route('{dataId}.html', '**', 'post.html')
      site.mount('pages')
      if (site.params.who) site.route(\`for/\${site.params.who}.txt\`, {}, () => 'routed')`),
    'pages/hooked.html.eta': '<%= greeting %>',
    'pages/controller.ts': `export default (c) => c.before((page) => { page.locals.greeting = 'Hi ' + (page.params.who ?? 'all') })`,
  })
  await site.build()
  const plain = snapshot(site.dest)
  const forAnn = { 'a.html': 'A Ann', 'hooked.html': 'Hi Ann', 'for/Ann.txt': 'routed' }
  expect(await send({ paths: Object.keys(forAnn), params: { who: 'Ann' }, return: true })).toEqual(forAnn)
  expect(snapshot(site.dest)).toEqual({ ...plain, ...forAnn })

  const read = (params) => send({ paths: ['a', 'hooked.html'], params, return: true, write: false })
  expect(await Promise.all([read({ who: 'Bo' }), read()])).toEqual([
    { 'a.html': 'A Bo', 'hooked.html': 'Hi Bo' },
    { 'a.html': 'A ', 'hooked.html': 'Hi all' },
  ])
  expect(await site.build()).toMatchObject({ rendered: ['a.html', 'hooked.html'], removed: ['for/Ann.txt'] })
  expect(snapshot(site.dest)).toEqual(plain)

  await send({ params: { who: 'Cy' }, wait: true })
  await site.build()
  expect(await verify({ root: site.root })).toEqual({ missing: [], different: [], extra: [] })
})

test('write: false leaves the disk alone', async (context) => {
  const { site, send } = await served(context)
  const before = snapshot(site.root)
  expect(await send({ paths: ['./'], return: true, write: false })).toEqual({ 'a.html': 'A ', 'b.html': 'B ' })
  expect(snapshot(site.root)).toEqual(before)
  site.write({ 'templates/post.html': 'edited' })
  expect(await send({ paths: ['b'], return: true, write: false })).toEqual({ 'b.html': 'edited' })
})

test('ttl caches by path and params, and force bypasses that', async (context) => {
  const { redis, site, send } = await served(context)
  const read = (options) => send({ paths: ['a'], params: { who: 'Ann', n: 1 }, return: true, ttl: 600, ...options })
  expect(await read({ write: false })).toEqual({ 'a.html': 'A Ann' })
  await read()
  expect(site.read('a.html')).toBe('A Ann')

  site.write({ 'templates/post.html': 'new <%= params.who %>' })
  expect(await read({ params: { n: 1, who: 'Ann' }, paths: ['a', 'b'] })).toEqual({
    'a.html': 'A Ann',
    'b.html': 'new Ann',
  })
  expect(await read({ params: { who: 'Bo' } })).toEqual({ 'a.html': 'new Bo' })
  expect(await read({ force: true })).toEqual({ 'a.html': 'new Ann' })

  site.write({ 'templates/post.html': 'newer' })
  expect(await read()).toEqual({ 'a.html': 'new Ann' })
  expect(await read({ ttl: undefined })).toEqual({ 'a.html': 'newer' })
  expect(await read()).toEqual({ 'a.html': 'newer' })

  const keys = await redis.call('KEYS', '*:pages:*')
  expect(keys).toHaveLength(3)
  for (const key of keys) expect(await redis.call('TTL', key)).toSatisfy((seconds) => seconds > 300 && seconds <= 600)
})

test.for([true, false])('a render error reaches the caller with its place (write: %s)', async (write, context) => {
  const { site, worker, send } = await served(context, { 'templates/post.html': 'one\n<%= params.user.name %>' })
  const error = await failureOf(send({ paths: ['a'], wait: true, write }))
  expect(error.name).toBe('SiteError')
  expect(error.problems).toMatchObject([
    { file: '_src/templates/post.html', line: 2, excerpt: '<%= params.user.name %>', pages: ['a.html'] },
  ])
  expect(existsSync(site.dest)).toBe(false)
  expect(await send({ paths: ['a'], params: { user: { name: 'Ann' } }, return: true, write })).toEqual({
    'a.html': 'one\nAnn',
  })
  expect(worker.jobs[0].problems).toMatchObject([{ line: 2 }])
  expect(await failureOf(send({ paths: ['a.htm'], wait: true, write }))).toMatchObject({
    name: 'UsageError',
    message: expect.stringContaining('a.html'),
  })
})

test('waiting ends at the time-out, or sooner with no worker, and the job is withdrawn', async (context) => {
  const redis = await startRedis(context)
  const wait = (options) => failureOf(push({ redis: redis.url, queue: 'shop.test', wait: true, ...options }))
  expect((await wait({ timeout: 0.2 })).message).toContain('Timed out')
  expect((await wait({ timeout: 3600 })).message).toContain('No worker for "shop.test"')
  expect(await redis.leftovers()).toEqual([])
})

test.for([
  [{ paths: ['../secret.txt'] }, 'not a path inside the site'],
  [{ paths: ['a/../../b'] }, 'not a path inside the site'],
  [{ paths: ['/srv/a.html'] }, 'not a path inside the site'],
  [{ paths: ['C:\\a.html'] }, 'not a path inside the site'],
  [{ paths: 'a.html' }, '"paths" should be an array'],
  [{ path: 'a.html' }, 'Did you mean "paths"?'],
  [{ params: [1] }, '"params" should be an object'],
  [{ params: { tags: new Set() } }, '"tags" is not text'],
  [{ params: { load() {} } }, '"load" is not text'],
  [{ ttl: -1 }, '"ttl" should be a number'],
  [{ timeout: '5' }, '"timeout" should be a number'],
  [{ write: 'no' }, '"write" should be true or false'],
  [{ queue: undefined }, 'Say which site'],
])('push refuses %j', async ([options, message]) => {
  const error = await failureOf(push({ redis: `redis://127.0.0.1:${await freePort()}`, queue: 'shop', ...options }))
  expect([error.name, error.message]).toEqual(['UsageError', expect.stringContaining(message)])
})

test('a worker checks jobs that did not come from push, and goes on', async (context) => {
  const { redis, site, worker, send } = await served(context)
  const connection = { host: '127.0.0.1', port: redis.port }
  const queue = new Queue('pushes', { connection, prefix: 'plainsite:shop.test' })
  onTestFinished(() => queue.close())
  const elsewhere = tempFolder()
  const job = { params: {}, write: true, returns: false }
  for (const data of [null, { paths: 3 }, { ...job, paths: ['../a.html'] }, { ...job, dest: elsewhere }])
    await queue.add('render', data)
  await until(() => worker.jobs.length === 4)
  expect(worker.jobs.map(({ problems }) => problems[0]?.message)).toEqual([
    expect.stringContaining('refused the job'),
    expect.stringContaining('refused the job'),
    expect.stringContaining('not a path inside the site'),
    undefined,
  ])
  expect([snapshot(elsewhere), site.outputs()]).toEqual([{}, ['a.html', 'b.html']])

  writeFiles(site.root, { 'package-lock.json': '{}' })
  expect((await failureOf(send({ wait: true }))).message).toContain('packages have changed')
})

test("sites that share a Redis do not take each other's jobs", async (context) => {
  const redis = await startRedis(context)
  const configs = ['url: https://shop.test/', 'url: https://shop.test/de/', 'url: https://shop.test/\nqueue: a:b c']
  const sites = configs.map((config, n) => checkout({ ...FILES, 'config.yml': config, 'templates/post.html': `${n}` }))
  const workers = await Promise.all(sites.map((site) => workerIn(site, redis)))
  expect(workers.map((worker) => worker.queue)).toEqual(['shop.test', 'shop.test/de', 'a:b c'])
  const turns = [0, 1, 2, 2, 1, 0, 0, 0]
  const read = (n) => push({ redis: redis.url, root: sites[n].root, paths: ['a'], return: true, ttl: 600 })
  expect(await Promise.all(turns.map(read))).toEqual(turns.map((n) => ({ 'a.html': `${n}` })))
})

test('on SIGTERM a worker finishes its job and takes no other', async (context) => {
  const redis = await startRedis(context)
  const gate = makeGate()
  const site = checkout({ ...FILES, 'routes.ts': routes(`${gate.code}\nsite.route('{slug}.html', '*', 'post.html')`) })
  const worker = await workerProcess(site, redis, gate.env)
  const first = push({ redis: redis.url, root: site.root, paths: ['a'], return: true })
  await gate.reached()
  await push({ redis: redis.url, root: site.root, paths: ['b'] })
  const exited = worker.kill('SIGTERM')
  await until(() => worker.log.includes('Stopping'))
  gate.open()
  expect([await first, await exited]).toEqual([{ 'a.html': 'A ' }, 0])
  expect(site.outputs()).toEqual(['a.html'])
  await workerIn(site, redis)
  await until(() => existsSync(join(site.dest, 'b.html')))
})
