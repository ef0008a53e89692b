import { rmSync } from 'node:fs'
import { join } from 'node:path'
import { setImmediate } from 'node:timers/promises'
import fc from 'fast-check'
import { expect, onTestFinished, test, vi } from 'vitest'
import { Pass } from '../../src/builder/pass.ts'
import { openSite } from '../../src/site/open.ts'
import { Setup } from '../../src/site/setup.ts'
import { loadSourceCache } from '../../src/site/source-cache.ts'
import { Witness } from '../../src/site/witness.ts'
import { ROUTES } from '../builder/features/core.ts'
import { BODIES, FEATURES, History, storiesWith } from '../builder/histories.ts'
import { makeSite, post, routes, siteAt, snapshot, tempFolder } from '../support/site.ts'
import { loopOver, STARTERS, starter } from '../support/starters.ts'
import { eventually, previewOf } from './support.ts'

const MODE = { preview: true, drafts: true, future: true }
const open = ({ root }, more = {}) => openSite({ root, cache: loadSourceCache(root), ...MODE, ...more })

/** A second opening, as the preview makes it. */
async function spareOf(site) {
  const cache = (await open(site)).sourceCache()
  const witness = new Witness()
  const spare = await open(site, { cache, witness })
  await setImmediate()
  return (...touched) =>
    witness.bringUpToDate(
      spare,
      touched.map((path) => `_src/${path}`),
    )
      ? spare
      : undefined
}

async function outputsOf(opened) {
  const outputs = {}
  const pass = new Pass(opened, {
    takePage: (bytes, { page }) => void Object.assign(outputs, { [page.path]: bytes.toString() }),
    takeFile: (page, { id }) => void Object.assign(outputs, { [page.path]: id }),
  })
  await pass.run()
  opened.close()
  return { outputs, problems: pass.problems, warnings: opened.warnings() }
}

const SELF_CONTAINED = ROUTES.replace(/^import.*/, "import fetched from '../outside.json'").replace(
  /.*readFileSync.*/,
  '',
)
const histories = Number(process.env.HISTORIES ?? 1)

test('after any change that a spare takes, it gives what a new opening does', {
  timeout: histories * 600_000,
}, async () => {
  const folder = tempFolder()
  let taken = 0
  const follow = async (told) => {
    rmSync(folder, { recursive: true, force: true })
    const site = siteAt(join(folder, 'site'))
    const story = new History(site, told, SELF_CONTAINED)
    const sources = () => ({ ...snapshot(join(site.root, '_src')), outside: site.source('../outside.json') })
    const edits = told.steps.filter(({ kind }) => !/^(tamper|fail|partial|mode|env)$/.test(kind))
    const bodyEdit = (at) => ({ kind: 'body', which: at, body: `${BODIES[at % BODIES.length]} ${at}` })
    for (const step of edits.slice(0, 8).flatMap((step, at) => [bodyEdit(at), step])) {
      const before = sources()
      // The conversions of the bodies as they were are then in the cache.
      await site.build().catch(() => {})
      const take = await spareOf(site).catch(() => undefined)
      await story.apply(step)
      const after = sources()
      const touched = Object.keys({ ...before, ...after }).filter((path) => before[path] !== after[path])
      const spare = touched.length && !touched.includes('outside') ? take?.(...touched) : undefined
      if (!spare) continue
      taken++
      expect(await outputsOf(spare), JSON.stringify(step)).toEqual(await outputsOf(await open(site)))
    }
  }
  const stories = fc.oneof(...FEATURES.map((name) => storiesWith([name], 2)))
  const options = { seed: Number(process.env.SEED ?? 1990), numRuns: 8 * histories, endOnFailure: true }
  await fc.assert(fc.asyncProperty(stories, follow), { ...options, includeErrorInReport: true })
  expect(taken).toBeGreaterThan(5 * histories)
})

const LIST = "const posts = site.data.allPosts; site.route('{slug}.html', posts, 'post.html'); "

async function spareAfterSave(code) {
  const site = makeSite({
    'data/b.md': post({ engine: 'eta' }, '<%= process.uptime() %>'),
    'data/c.md': post({ title: 'A' }, '{{< up >}}'),
    'templates/components/up.html': '<%= process.uptime() %>',
    'data/a.md': post({ title: 'A' }, 'One'),
    'routes.ts': routes(`${LIST}site.route('x', { x: ${code} }, () => '')`),
  })
  await site.build()
  const take = await spareOf(site)
  site.write({ 'data/a.md': post({ title: 'A' }, 'Two') })
  return take('data/a.md')
}

test('a spare serves after a post is saved, if routes.ts reads only its front matter', async () => {
  const { outputs } = await outputsOf(await spareAfterSave('Math.max(posts.at(0).title.length)'))
  expect(outputs['a.html']).toContain('<p>Two</p>')
})

test.each(STARTERS)('so it does in the %s starter, for a post that another language borrows', async (name) => {
  const site = await starter(name)
  loopOver(site, '{ en: {}, fr: {} }, { fallback: true }')
  const path = Object.keys(snapshot(join(site.root, '_src'))).find((it) => it.includes('what 3'))
  await site.build()
  const take = await spareOf(site)
  site.write({ [path]: `${site.source(path)}\n\n## Added\n\nFresh words.` })
  const served = await outputsOf(take(path))
  expect(Object.values(served.outputs).filter((text) => text.includes('<h2 id="added">')).length).toBeGreaterThan(1)
  expect(served).toEqual(await outputsOf(await open(site)))
})

test.each([
  ['reads its text', 'posts.at(0).raw'],
  ['reads what is made of its cached HTML', 'posts.at(0).readingTime'],
  ['reads it as a file', "site.file('data/a.md').size"],
  ["reads the site's time", 'site.now'],
  ['reads it after it has returned', '(async () => { for (let n = 50; n--; ) await n; posts.at(0).excerpt })()'],
  ['runs a template in another post', "site.data.get('b').content"],
  ['runs a component in another post', "site.data.get('c').content"],
  ['reads the clock', 'Date.now()'],
  ['reads the process', 'process.uptime()'],
  ['prints', 'console.log.call'],
  ['sets a timer', 'setTimeout(() => {})'],
  ['keeps something in a global', 'globalThis.spareRuns = 1'],
  ["loads one of Node's modules", "require('node:fs')"],
])('no spare serves after a post is saved, if routes.ts %s', async (_, code) => {
  expect(await spareAfterSave(code)).toBeUndefined()
})

test.each([
  ['a title', { 'data/a.md': post({ title: 'B' }, 'One') }],
  ['a heading that is the title', { 'data/b.md': '# C\n\nOne' }],
  ['a template', { 'templates/post.html': 'New' }],
  ['a new post', { 'data/c.md': 'One' }],
  ['a removed post', { 'data/a.md': null }],
])('no spare serves after a change to %s', async (_, files) => {
  const site = makeSite({ 'data/a.md': post({ title: 'A' }, 'One'), 'data/b.md': '# B\n\nOne' })
  const take = await spareOf(site)
  site.write(files)
  expect(take(...Object.keys(files))).toBeUndefined()
})

test('a spare has the time of the save, and does not serve once a post has come due', async () => {
  vi.useFakeTimers({ toFake: ['Date'], now: Date.UTC(2030, 0, 1) })
  onTestFinished(() => vi.useRealTimers())
  const site = makeSite({
    'data/a.md': post({ date: '2032-01-01' }, 'One'),
    'routes.ts': routes(`${LIST}site.helpers({ clock: () => typeof Date.now() })`),
    'templates/post.html': '<%= site.now.year %> <%= clock() %>',
  })
  const [soon, late] = [await spareOf(site), await spareOf(site)]
  vi.setSystemTime(Date.UTC(2031, 0, 1))
  expect((await outputsOf(soon())).outputs['a.html']).toBe('2031 number')
  vi.setSystemTime(Date.UTC(2033, 0, 1))
  expect(late()).toBeUndefined()
})

test('the preview serves a saved body from its spare, and anything else from a new opening', async () => {
  const site = makeSite({
    'data/a.md': post({ title: 'A' }, 'One'),
    'templates/post.html': '<%= title %>: <%~ content %>',
  })
  const bringUpToDate = vi.spyOn(Witness.prototype, 'bringUpToDate')
  const setUp = vi.spyOn(Setup.prototype, 'run')
  onTestFinished(() => vi.restoreAllMocks())
  const preview = await previewOf(site)
  for (const [text, shown, isTaken] of [
    [post({ title: 'A' }, 'Two'), 'A: <p>Two', true],
    [post({ title: 'A' }, 'Three'), 'A: <p>Three', true],
    [post({ title: 'B' }, 'Three'), 'B: <p>Three', false],
    [post({ title: 'B' }, 'Four'), 'B: <p>Four', true],
  ]) {
    setUp.mockClear()
    await eventually(() => setUp.mock.settledResults[0]?.type).toBe('fulfilled')
    bringUpToDate.mockClear()
    site.write({ 'data/a.md': text })
    await preview.shows('/a.html', shown)
    expect(bringUpToDate.mock.results[0].value).toBe(isTaken)
  }
  expect(preview.errors).toEqual([])
})
