import { cpSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { buildOnWorkers } from '../../src/queue/index.ts'
import { History, storiesWith } from '../builder/histories.ts'
import { siteAt, snapshot, tempFolder } from '../support/site.ts'
import { startRedis, workerIn } from './support.ts'

// For a long run: HISTORIES=100 SEED=7 npx vitest run queue/histories
const numRuns = Number(process.env.HISTORIES ?? 3)
const seed = Number(process.env.SEED ?? 1990)

const outcomeOf = (site, building) =>
  building.then(
    () => snapshot(site.dest),
    (error) => {
      if (error.name !== 'SiteError') throw error
      return 'a fault'
    },
  )

test('after any history of changes, a build on workers gives the output of a build from nothing', {
  timeout: numRuns * 300_000,
}, async (context) => {
  const redis = await startRedis(context)
  let fromWorkers = 0
  const follow = async (told) => {
    const [site, clean] = [siteAt(tempFolder()), siteAt(tempFolder())]
    const story = new History(site, told)
    await story.apply({ kind: 'start' })
    const workers = await Promise.all([1, 2].map(() => workerIn(site, redis, { queue: 'story' })))
    for (const step of told.steps) {
      await story.apply(step)
      rmSync(clean.root, { recursive: true, force: true })
      for (const name of ['_src', 'outside.json'])
        cpSync(join(site.root, name), join(clean.root, name), { recursive: true })
      const expected = await outcomeOf(clean, clean.build(story.mode))
      const building = buildOnWorkers({ ...story.mode, redis: redis.url, queue: 'story', root: site.root })
      expect(await outcomeOf(site, building), `after ${JSON.stringify(step)}`).toEqual(expected)
      if (expected !== 'a fault') fromWorkers += (await building).fromWorkers
      // An edited file that then stops being an output is rightly kept, so none is left edited.
      else if (step.kind === 'tamper') rmSync(site.dest, { recursive: true, force: true })
    }
    await Promise.all(workers.map((worker) => worker.close()))
  }
  await fc.assert(fc.asyncProperty(storiesWith([], 6), follow), { seed, numRuns, endOnFailure: true })
  expect(fromWorkers).toBeGreaterThan(0)
})
