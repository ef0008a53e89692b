import { cpSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { inspect } from 'node:util'
import { expect, test } from 'vitest'
import { buildOnWorkers, push } from '../../src/queue/index.ts'
import { PROJECT, post, run, tempFolder } from '../support/site.ts'
import { checkout, failureOf, freePort, startRedis, until, workerIn, workerProcess } from './support.ts'

const FILES = { 'data/a.md': post({ title: 'A' }) }

test.for(['build', 'worker'])('%s with no Redis is a clear error that shows no password', async (name) => {
  const place = `127.0.0.1:${await freePort()}`
  const site = checkout(FILES)
  const absent = await site.cli(name, '--redis', `redis://ann:hunter2@${place}/3`)
  expect([absent.code, absent.stderr]).toEqual([1, expect.stringContaining(`connect to Redis at redis://${place}/3`)])
  const malformed = await site.cli(name, '--redis', `http://ann:hunter2@${place}`)
  expect([malformed.code, malformed.stderr]).toEqual([2, expect.stringContaining('not a Redis URL')])
  expect(absent.stderr + malformed.stderr).not.toMatch(/hunter2|\n\s+at /)
})

test('a wrong password or database is an error, and the right ones work', async (context) => {
  const redis = await startRedis(context, { password: 'p@ss/hunter2' })
  const site = checkout(FILES)
  for (const [url, cause] of [
    [redis.url.replace('hunter2', 'hunter3'), 'WRONGPASS'],
    [`redis://127.0.0.1:${redis.port}`, 'NOAUTH'],
    [`${redis.url}/99`, 'out of range'],
  ]) {
    const error = await failureOf(push({ redis: url, root: site.root }))
    expect(error.message).toContain(cause)
    expect(inspect(error, { depth: 9 })).not.toContain('hunter')
  }
  await workerIn(site, { url: `${redis.url}/2` })
  const { code, stderr } = await site.cli('build', '--redis', redis.url)
  expect([code, stderr]).toEqual([1, expect.stringContaining('No worker for "shop.test"')])
  expect(stderr).not.toContain('hunter')
  expect((await buildOnWorkers({ redis: `${redis.url}/2`, root: site.root })).fromWorkers).toBe(1)
})

test('a Redis that does not list its clients will do', async (context) => {
  const redis = await startRedis(context)
  await redis.call('ACL', 'SETUSER', 'default', '-@dangerous', '+info')
  const site = checkout(FILES)
  await workerIn(site, redis)
  expect((await buildOnWorkers({ redis: redis.url, root: site.root })).fromWorkers).toBe(1)
})

test.for(['url: https://example.com/', 'name: No url'])('a site with "%s" must be named', async (config, context) => {
  const redis = await startRedis(context)
  const site = checkout({ ...FILES, 'config.yml': config })
  const { code, stderr } = await site.cli('worker', '--redis', redis.url)
  expect([code, stderr]).toEqual([1, expect.stringMatching(/^_src\/config.yml.*\n.*queue: my-shop/)])
  await workerIn(site, redis, { queue: 'mine' })
  expect((await site.cli('build', '--redis', redis.url, '--queue', 'mine')).code).toBe(0)
})

test('a worker whose Redis is gone says so, and still stops when told to', async (context) => {
  const redis = await startRedis(context, { password: 'hunter2' })
  const worker = await workerProcess(checkout(FILES), redis)
  await redis.kill()
  await until(() => worker.log.includes('keeps trying'))
  expect(await worker.kill('SIGTERM')).toBe(0)
  expect(worker.log).not.toMatch(/hunter2|\n\s+at /)
})

test('a program that uses the library prints nothing, and ends by itself', async (context) => {
  const redis = await startRedis(context, { args: ['--maxmemory-policy', 'allkeys-lru'] })
  const script = `import * as queue from '${pathToFileURL(join(PROJECT, 'dist', 'queue.js'))}'
    const redis = '${redis.url}'
    const worker = await queue.startWorker({ redis })
    await queue.buildOnWorkers({ redis })
    console.log((await queue.push({ redis, return: true }))['a.html'])
    await worker.close()`
  const ran = await run(process.execPath, ['--input-type=module', '-e', script], { cwd: checkout(FILES).root })
  expect(ran).toEqual({ code: 0, stdout: '<h1>A</h1>\n', stderr: '' })
})

test("the packages are the site's own, and how to install them is said", async (context) => {
  const redis = await startRedis(context)
  const link = (folder, name) => {
    mkdirSync(join(folder, 'node_modules'), { recursive: true })
    symlinkSync(join(PROJECT, 'node_modules', name), join(folder, 'node_modules', name), 'junction')
  }
  const copy = tempFolder()
  for (const name of ['dist', 'package.json']) cpSync(join(PROJECT, name), join(copy, name), { recursive: true })
  for (const name of readdirSync(join(PROJECT, 'node_modules')))
    if (!/^(\.|bullmq$|ioredis$)/.test(name)) link(copy, name)
  const site = checkout(FILES)
  const build = () =>
    run(process.execPath, [join(copy, 'dist', 'cli.js'), 'build', '--redis', redis.url], {
      cwd: site.root,
      env: { NODE_PATH: '' },
    })

  const { peerDependencies } = JSON.parse(readFileSync(join(PROJECT, 'package.json'), 'utf8'))
  const wanted = ['bullmq', 'ioredis'].map((name) => `${name}@${/\d+/.exec(peerDependencies[name])}`)
  expect((await build()).stderr).toContain(`npm install ${wanted.join(' ')}`)
  for (const name of ['bullmq', 'ioredis']) link(site.root, name)
  expect((await build()).stderr).toContain('No worker')
})
