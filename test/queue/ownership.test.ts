import { expect, test } from 'vitest'
import { buildOnWorkers } from '../../src/queue/index.ts'
import { makeSite } from '../support/site.ts'
import { failureOf, startRedis, workerIn } from './support.ts'

test('a file that only a worker has read is neither a stray nor written over', async (context) => {
  const redis = await startRedis(context)
  const files = {
    'config.yml': 'queue: shop',
    'data/a.md': 'A',
    'templates/post.html': "<%= site.load('../public/n.json') %>",
    '../public/n.json': '1',
  }
  const [site, other] = [makeSite(files), makeSite(files)]
  await workerIn(other, redis)
  const build = () => buildOnWorkers({ redis: redis.url, root: site.root, all: true })
  expect(await build()).toMatchObject({ fromWorkers: 1, warnings: [] })
  for (const it of [site, other]) it.write({ 'assets/n.json': '2' })
  expect((await failureOf(build())).message).toContain('the site reads')
  expect(site.read('n.json')).toBe('1')
})
