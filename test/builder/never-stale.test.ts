import { cpSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import fc from 'fast-check'
import { expect, onTestFinished, test, vi } from 'vitest'
import { Trace } from '../../src/tracking/trace.ts'
import { Recording } from '../../src/tracking/tracker.ts'
import { siteAt, snapshot, tempFolder } from '../support/site.ts'
import { History, startingVersions, steps } from './histories.ts'

// For a long run: HISTORIES=500 SEED=7 npx vitest run never-stale
const numRuns = Number(process.env.HISTORIES ?? 12)
const seed = Number(process.env.SEED ?? 1990)

const outcomeOf = (site, mode) =>
  site.build(mode).then(
    () => snapshot(site.dest),
    (error) => {
      if (error.name !== 'SiteError') throw error
      return 'a fault'
    },
  )

/** Builds after each step, and compares with a build from nothing in another folder. Returns how many builds passed. */
async function follow(folder, versions, history) {
  rmSync(folder, { recursive: true, force: true })
  const [site, clean] = ['site', 'clean'].map((name) => siteAt(join(folder, name)))
  const story = new History(site, versions)
  let built = 0
  for (const step of [{ kind: 'start' }, ...history]) {
    await story.apply(step)
    rmSync(clean.root, { recursive: true, force: true })
    for (const name of ['_src', 'outside.json'])
      cpSync(join(site.root, name), join(clean.root, name), { recursive: true })
    const expected = await outcomeOf(clean, story.mode)
    expect(await outcomeOf(site, story.mode), `after ${JSON.stringify(step)}`).toEqual(expected)
    if (expected !== 'a fault') {
      story.check()
      built++
    }
    // An edited file that then stops being an output is rightly kept, so none is left edited.
    else if (step.kind === 'tamper') rmSync(site.dest, { recursive: true, force: true })
  }
  return built
}

function checkHistories(runs, onBuilt = () => {}) {
  const folder = tempFolder()
  const histories = fc.array(steps, { minLength: 16, maxLength: 24 })
  const property = fc.asyncProperty(startingVersions, histories, async (versions, history) => {
    onBuilt(await follow(folder, versions, history))
  })
  return fc.assert(property, { seed, numRuns: runs, endOnFailure: true, includeErrorInReport: true })
}

test('after any history of changes, the output is that of a build from nothing', {
  timeout: numRuns * 60_000,
}, async () => {
  let built = 0
  await checkHistories(numRuns, (count) => (built += count))
  expect(built, 'most states must be ones that build').toBeGreaterThan(numRuns * 12)
})

test.for([
  [
    'reads of titles are dropped',
    Recording.prototype,
    'add',
    (add) =>
      function (read) {
        if (read.member !== 'title') add.call(this, read)
      },
  ],
  ['calls are not replayed', Trace.prototype, 'replay', () => () => undefined],
])('that check fails when %s', async ([, prototype, method, sabotage]) => {
  const broken = sabotage(prototype[method])
  const spy = vi.spyOn(prototype, method).mockImplementation(broken)
  onTestFinished(() => spy.mockRestore())
  await expect(checkHistories(40)).rejects.toThrow(/after \{"kind"/)
})
