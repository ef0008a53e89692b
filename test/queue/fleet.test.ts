import { once } from 'node:events'
import { renameSync } from 'node:fs'
import { join } from 'node:path'
import { createServer } from 'node:tls'
import { expect, onTestFinished, test } from 'vitest'
import { buildOnWorkers, push } from '../../src/queue/index.ts'
import { checkout, failureOf, startRedis, until, workerIn } from './support.ts'

test('a worker whose folder is gone leaves its jobs to the others, until the folder is back', async (context) => {
  const redis = await startRedis(context)
  const posts = Object.fromEntries(Array.from({ length: 16 }, (_, n) => [`data/p${n}.md`, `Post ${n}`]))
  const [site, moved] = [checkout(posts), checkout(posts)]
  const options = { root: site.root, redis: redis.url, all: true }
  const warnings = []
  const absent = await workerIn(moved, redis, { onWarning: ({ message }) => warnings.push(message) })
  const [here, away] = ['_src', 'away'].map((name) => join(moved.root, name))
  renameSync(here, away)
  expect((await failureOf(buildOnWorkers(options))).message).toMatch(/refused the job: its folder is gone/)

  const other = await workerIn(site, redis)
  expect(await buildOnWorkers(options)).toMatchObject({ fromWorkers: 16 })
  expect(warnings).toEqual(["This worker's folder is gone."])
  await other.close()
  expect((await failureOf(buildOnWorkers(options))).message).toMatch(/^No worker/)

  renameSync(away, here)
  await until(async () => (await redis.call('CLIENT', 'LIST')).includes(':worker '))
  absent.jobs.length = 0
  expect(await buildOnWorkers(options)).toMatchObject({ fromWorkers: 16 })
  expect(absent.jobs).not.toEqual([])
})

test('rediss:// sends the name of the server', async () => {
  const names = []
  const server = createServer({
    SNICallback(name, done) {
      names.push(name)
      done(new Error('No certificate'))
    },
  }).listen(0, 'localhost')
  onTestFinished(() => void server.close())
  await once(server, 'listening')
  const failure = await failureOf(push({ redis: `rediss://localhost:${server.address().port}`, queue: 'shop' }))
  expect([failure.message, names]).toEqual([expect.stringMatching(/^Could not connect/), ['localhost']])
})
