import { mkdirSync, renameSync, rmSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { describe, onTestFinished, test } from 'vitest'
import { watchBuilds } from '../../src/preview/watch-builds.ts'
import { makeSite, post, routes } from '../support/site.ts'
import { eventually, previewOf } from './support.ts'

async function serving(site) {
  const { get, errors } = await previewOf(site)
  const read = (path) => get(`/${path}`).then(({ status, text }) => (status === 404 ? 'absent' : text))
  return { read, errors }
}

async function building(site) {
  const [builds, errors] = [[], []]
  const events = { onBuild: (result) => builds.push(result), onError: (error) => errors.push(error.message) }
  onTestFinished(watchBuilds({ root: site.root }, events))
  await eventually(() => builds.length + errors.length).toBeGreaterThan(0)
  return { read: (path) => (site.has(path) ? site.read(path) : 'absent'), errors, builds }
}

const printing = (expression, imports = '') =>
  imports + routes(`site.route('out.txt', {}, () => String(${expression}))`)

describe.each([
  ['serve', serving, 'There is no file'],
  ['build --watch', building, 'absent'],
])('%s notices', (_, start, failure) => {
  async function watched(files, prepare = () => {}) {
    const site = makeSite(files)
    const at = (path) => join(site.root, '_src', path)
    prepare(site, at)
    const { read, errors } = await start(site)
    const shows = (path, text) => eventually(() => read(path)).toContain(text)
    const edit = (changes, path, text) => {
      site.write(changes)
      return shows(path, text)
    }
    return { site, at, shows, edit, fails: (text) => eventually(() => errors.at(-1) ?? '').toContain(text) }
  }

  test('posts, templates, assets, the config and extensions', async () => {
    const { edit } = await watched({ 'data/a.md': 'one' })
    await edit({ 'data/a.md': 'two' }, 'a.html', 'two')
    await edit({ 'templates/post.html': 'New <%= site.config.name %> <%= extra %>' }, 'a.html', 'New')
    await edit({ 'config.yml': 'name: Named' }, 'a.html', 'Named')
    await edit({ 'extensions/x.ts': routes("site.helpers({ extra: 'Extended' })") }, 'a.html', 'Extended')
    await edit({ 'assets/a.txt': 'asset' }, 'a.txt', 'asset')
    await edit({ 'data/a.md': null }, 'a.html', 'absent')
  })

  test('folders that are made, replaced and renamed', async () => {
    const { site, at, shows, edit } = await watched({ 'data/a.md': '' })
    await edit({ 'data/x/y/b.md': 'one' }, 'x/y/b.html', 'one')
    await edit({ 'data/x/y/b.md': 'two' }, 'x/y/b.html', 'two')
    site.write({ '../other/y/b.md': 'new' })
    renameSync(at('data/x'), at('../away'))
    renameSync(at('../other'), at('data/x'))
    await shows('x/y/b.html', 'new')
    await edit({ 'data/x/y/b.md': 'end' }, 'x/y/b.html', 'end')
    renameSync(at('data/x'), at('data/z'))
    await shows('z/y/b.html', 'end')
    await edit({ 'data/z/y/b.md': 'moved' }, 'z/y/b.html', 'moved')
  })

  test('the return of _src itself', async () => {
    const { at, edit, fails, shows } = await watched({ 'data/a.md': 'one' })
    renameSync(at(''), at('../away'))
    await fails('_src')
    renameSync(at('../away'), at(''))
    await shows('a.html', 'one')
    await edit({ 'data/a.md': 'two' }, 'a.html', 'two')
  })

  test('saves by rename, among swap files', async () => {
    const { site, at, shows } = await watched({ 'data/a.md': 'one' })
    for (const text of ['two', 'six']) {
      site.write({ 'data/.a.md.swp': 'swap', 'data/a.md.tmp': text })
      renameSync(at('data/a.md'), at('data/a.md~'))
      renameSync(at('data/a.md.tmp'), at('data/a.md'))
      await shows('a.html', text)
    }
  })

  test('imports at any depth, outside _src too', async () => {
    const { edit } = await watched({
      'routes.ts': printing('word', "import { word } from './near.ts'\n"),
      'near.ts': "export { word } from '../lib/a.ts'",
      '../lib/a.ts': "export { word } from './deep/b.ts'",
      '../lib/deep/b.ts': "export const word = 'one'",
    })
    await edit({ '../lib/deep/b.ts': "export const word = 'two'" }, 'out.txt', 'two')
    await edit({ '../lib/deep': null, '../lib/deep/b.ts': "export const word = 'six'" }, 'out.txt', 'six')
    await edit({ '../lib/deep/b.ts': "export const word = 'ten'" }, 'out.txt', 'ten')
  })

  test('an import that is missing at the start, then broken, then mended', async () => {
    const { site, edit, fails } = await watched({ 'routes.ts': printing('word', "import { word } from '../lib/a'\n") })
    await fails('There is no module "../lib/a"')
    site.write({ '../lib/a/index.ts': 'export const word = (' })
    await fails('lib/a/index.ts:1')
    await edit({ '../lib/a/index.ts': "export const word = 'one'" }, 'out.txt', 'one')
  })

  test('a config that is broken at the start', async () => {
    const { edit, fails } = await watched({ 'config.yml': 'timezone: Mars', 'data/a.md': 'one' })
    await fails('_src/config.yml:1')
    await edit({ 'config.yml': '' }, 'a.html', 'one')
  })

  test('a post that was edited while the site was broken', async () => {
    const { site, edit, fails } = await watched({ 'data/a.md': 'one' })
    site.write({ 'data/a.md': 'two', 'data/b.md': post({ date: 'never' }) })
    await fails('_src/data/b.md:2')
    await edit({ 'data/b.md': null }, 'a.html', 'two')
  })

  test('a file that a page loads, before it exists', async () => {
    const { shows, edit, fails } = await watched({ 'routes.ts': printing("site.load('../db/x.json').n") })
    await shows('out.txt', failure)
    await fails('There is no file db/x.json')
    await edit({ '../db/x.json': '{"n":"one"}' }, 'out.txt', 'one')
    await edit({ '../db/x.json': '{"n":"two"}' }, 'out.txt', 'two')
  })

  test.skipIf(process.platform === 'win32')('what symbolic links lead to', async () => {
    const files = { '../notes/a.md': 'one', '../single.md': 'one', '../others/a.md': 'other' }
    const { at, shows, edit } = await watched(files, (_, at) => {
      mkdirSync(at('data'))
      symlinkSync('../../notes', at('data/notes'))
      symlinkSync('../../single.md', at('data/b.md'))
      symlinkSync('../../later.md', at('data/c.md'))
    })
    await edit({ '../notes/a.md': 'two' }, 'notes/a.html', 'two')
    await edit({ '../single.md': 'two' }, 'b.html', 'two')
    await edit({ '../later.md': 'come' }, 'c.html', 'come')
    rmSync(at('data/notes'))
    symlinkSync('../../others', at('data/notes'))
    await shows('notes/a.html', 'other')
    await edit({ '../others/a.md': 'six' }, 'notes/a.html', 'six')
  })

  test('a checkout of thousands of files', async () => {
    const posts = (text) =>
      Object.fromEntries(Array.from({ length: 2000 }, (_, n) => [`data/${n % 10}/p${n}.md`, text]))
    const all = "site.data.allPosts.filter((post) => post.raw === 'two').length + ' new'"
    const { site, shows, edit } = await watched({ ...posts('two'), 'routes.ts': printing(all) }, (site) => {
      site.commit()
      site.git('checkout', '-b', 'old')
      site.write({ ...posts('one'), 'data/9': null })
      site.commit()
    })
    site.git('checkout', 'main')
    await shows('out.txt', '2000 new')
    await edit({ 'data/9/p9.md': 'six' }, 'out.txt', '1999 new')
  })
})

test('the preview gets past a routes.ts that never returns', async () => {
  const site = makeSite({ 'routes.ts': routes('globalThis.isStuck = true; await new Promise(() => {})') })
  const starting = previewOf(site)
  await eventually(() => globalThis.isStuck).toBe(true)
  site.write({ 'routes.ts': printing("'two'") })
  const { shows } = await starting
  await shows('/out.txt', 'two')
})

test('building into the site’s root does not set off another build', async () => {
  const site = makeSite({ 'config.yml': 'dest: .', 'data/x/a.md': 'one' })
  site.dest = site.root
  const { builds } = await building(site)
  for (const text of ['two', 'six']) {
    // A build that should not happen can only be given time to.
    await new Promise((resume) => setTimeout(resume, 300))
    site.write({ '../next': text })
    renameSync(join(site.root, 'next'), join(site.root, '_src/data/x/a.md'))
    await eventually(() => site.read('x/a.html')).toContain(text)
  }
  await eventually(() => builds.map(({ written }) => written)).toEqual(Array(3).fill(['x/a.html']))
})
