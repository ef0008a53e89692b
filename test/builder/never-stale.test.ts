import { cpSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import fc from 'fast-check'
import { expect, onTestFinished, test, vi } from 'vitest'
import { Trace } from '../../src/tracking/trace.ts'
import { Recording } from '../../src/tracking/tracker.ts'
import { siteAt, snapshot, tempFolder } from '../support/site.ts'
import { FEATURES, History, storiesWith } from './histories.ts'

// HISTORIES is how many there are for each feature. For a long run: HISTORIES=20 SEED=7 npx vitest run never-stale
const numRuns = Number(process.env.HISTORIES ?? 1)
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
async function follow(folder, told) {
  rmSync(folder, { recursive: true, force: true })
  const [site, clean] = ['site', 'clean'].map((name) => siteAt(join(folder, name)))
  const story = new History(site, told)
  let built = 0
  for (const step of [{ kind: 'start' }, ...told.steps]) {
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

function checkHistories(stories, options, onBuilt = () => {}) {
  const folder = tempFolder()
  const property = fc.asyncProperty(stories, async (told) => {
    onBuilt(await follow(folder, told))
  })
  return fc.assert(property, { ...options, endOnFailure: true, includeErrorInReport: true })
}

const CASES = [...FEATURES.map((name) => [name, storiesWith([name], 2)]), ['everything', storiesWith(FEATURES)]]

test.for(CASES.map((it, index) => [...it, seed + index]))(
  'after any history of changes to a site with %s, the output is that of a build from nothing',
  { timeout: numRuns * 600_000 },
  async ([, stories, seed]) => {
    let built = 0
    await checkHistories(stories, { seed, numRuns }, (count) => (built += count))
    expect(built, 'most states must be ones that build').toBeGreaterThan(numRuns * 10)
  },
)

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
  await expect(checkHistories(storiesWith([]), { seed, numRuns: 40 })).rejects.toThrow(/after \{"kind"/)
})
