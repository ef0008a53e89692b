import { linkSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, symlinkSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { clean, verify } from '../../src/index.ts'
import { makeSite, routes, snapshot, tempFolder, writeFiles } from '../support/site.ts'

/** A site that builds into `dest`, with some files and links there already. All paths start at its root. */
function siteInto(dest, files = {}, links = {}) {
  const site = makeSite({ 'config.yml': `dest: ${dest}`, 'data/hello.md': 'Hello' })
  const at = (path) => join(site.root, path)
  writeFiles(site.root, files)
  const link = (path, target) => {
    mkdirSync(dirname(at(path)), { recursive: true })
    symlinkSync(target, at(path))
  }
  for (const [path, target] of Object.entries(links)) link(path, target)
  const recordFile = () => at(`.plainsite/outputs/${readdirSync(at('.plainsite/outputs'))[0]}`)
  return Object.assign(site, {
    at,
    link,
    dest: at(dest),
    copies: () => snapshot(at('.plainsite/replaced')),
    cleaned: async () => (await clean({ root: site.root, confirm: () => true })).removed,
    owned: () => JSON.parse(readFileSync(recordFile(), 'utf8')).files.map(([path]) => path),
    /** The first release noted no origins, and took for its own whatever had the right bytes. */
    asFirstRelease(more = []) {
      const { files } = JSON.parse(readFileSync(recordFile(), 'utf8'))
      const rows = more.map((path) => [path, site.git('hash-object', join(site.dest, path)).trim(), ''])
      writeFileSync(
        recordFile(),
        JSON.stringify({ version: 1, dest, files: [...files.map((row) => row.slice(0, 3)), ...rows] }),
      )
    },
  })
}

const SOUND = { missing: [], different: [], extra: [] }

describe.skipIf(process.platform === 'win32').for(['.', 'public'])('with dest: %s', (dest) => {
  const photoSite = () =>
    siteInto(
      dest,
      { [`${dest}/images/a.jpg`]: 'photo', '_src/data/hello.md': '![](images/a.jpg)' },
      { '_src/data/images': `../../${dest}/images` },
    )

  test('a photo that is its own output outlives its post, and the link to it', async () => {
    const site = photoSite()
    expect(await site.build()).toMatchObject({ outputs: 2, warnings: [] })
    expect(site.owned()).toEqual(['hello.html'])
    for (const change of [{ 'data/hello.md': 'No photo' }, { 'data/images': null }, {}]) {
      site.write(change)
      expect(await site.cleaned()).toEqual([])
      expect(await site.build()).toMatchObject({ removed: [], warnings: [] })
      expect(await verify({ root: site.root })).toEqual(SOUND)
    }
    expect(site.read('images/a.jpg')).toBe('photo')
  })

  test('a record of the first release that lists the photo does not cost it', async () => {
    const [linked, unlinked] = [photoSite(), photoSite()]
    for (const site of [linked, unlinked]) {
      await site.build()
      site.asFirstRelease(['images/a.jpg'])
      site.write({ 'data/hello.md': 'No photo' })
    }
    expect(await verify({ root: linked.root })).toMatchObject({ extra: [] })
    expect(await linked.build()).toMatchObject({ removed: [], warnings: [] })
    expect(linked.owned()).toEqual(['hello.html'])
    unlinked.write({ 'data/images': null })
    expect((await unlinked.build()).warnings).toHaveLength(dest === '.' ? 1 : 0)
    expect(unlinked.copies()['images/a.jpg']).toBe('photo')
  })

  test('nothing that the site reads is a stray, however it is reached', async () => {
    const site = siteInto(
      dest,
      {
        '_src/templates': null,
        '_src/routes.ts': `import note from '../${dest}/note.ts'\n${routes("site.route('{dataId}.html', '**', 'post.html')")}`,
        '_src/assets/main.scss': `@use '../../${dest}/colours';`,
        [`${dest}/themes/a/post.html`]: `<%= site.load('../${dest}/loaded.html') %>`,
        [`${dest}/note.ts`]: 'export default 1',
        [`${dest}/_colours.scss`]: 'a { color: red }',
        [`${dest}/loaded.html`]: 'loaded',
        [`${dest}/single.html`]: 'single',
        [`${dest}/stray.html`]: 'stray',
      },
      {
        '_src/templates': `../${dest}/theme`,
        [`${dest}/theme`]: 'themes/a',
        '_src/single.html': `../${dest}/alias.html`,
        [`${dest}/alias.html`]: 'single.html',
      },
    )
    site.write({ 'routes.ts': `${site.source('routes.ts')}\nexport const used = note` })
    expect((await clean({ root: site.root })).found).toEqual(['stray.html'])
    expect((await site.build()).warnings).toMatchObject([{ message: expect.stringMatching(/output: stray.html.$/) }])
    expect(await verify({ root: site.root })).toEqual({ ...SOUND, extra: ['stray.html'] })
    expect(await site.cleaned()).toEqual(['stray.html'])
    expect(site.copies()).toEqual({ 'stray.html': 'stray' })
    expect((await site.build({ all: true })).written).toEqual([])
  })

  test('no output is written over what the site reads, or into a folder that it reads', async () => {
    const files = { [`${dest}/theme/a.txt`]: 'mine', [`${dest}/n.json`]: '1' }
    const site = siteInto(dest, files, { '_src/theme': `../${dest}/theme`, '_src/empty': `../${dest}/x/empty` })
    mkdirSync(join(site.dest, 'x/empty'), { recursive: true })
    site.write({ 'templates/post.html': `<%= site.load('../${dest}/n.json') %>` })
    await site.build()
    for (const path of ['theme/a.txt', 'theme/new.txt', 'n.json', 'x']) {
      site.write({ assets: null, [`assets/${path}`]: '2' })
      expect(await site.fault()).toMatch(path === 'x' ? /in the way/ : /the site reads/)
    }
    expect([site.read('theme/a.txt'), site.read('n.json'), site.has('x/empty')]).toEqual(['mine', '1', true])
  })

  test('an output that becomes a source is no longer ours', async () => {
    const site = siteInto(dest, { '_src/assets/img/a.png': 'only' })
    await site.build()
    site.write({ assets: null })
    site.link('_src/img', `../${dest}/img`)
    expect((await site.build()).removed).toEqual([])
    rmSync(join(site.dest, 'img/a.png'))
    await site.build()
    expect(site.has('img')).toBe(true)
  })

  test('a source that is moved over its output is not lost', async () => {
    const site = siteInto(dest, { '_src/assets/a.html': 'only', '_src/assets/b.html': 'unwanted' })
    await site.build()
    renameSync(site.at('_src/assets/a.html'), join(site.dest, 'a.html'))
    site.write({ assets: null, 'data/hello.md': 'Changed' })
    await site.build()
    expect(site.copies()).toEqual({ 'a.html': 'only' })
  })

  test('a file that was there with the right bytes is never lost', async () => {
    const same = { LICENSE: 'terms', 'old.html': 'old', 'edited.txt': 'first' }
    const site = siteInto(dest)
    writeFiles(site.dest, same)
    writeFiles(site.at('_src/assets'), same)
    linkSync(site.at('_src/assets/LICENSE'), join(site.dest, 'COPYING'))
    site.write({ 'assets/COPYING': 'terms' })
    await site.build()
    await site.build()
    site.write({ assets: null, 'assets/edited.txt': 'second' })
    const { removed, warnings } = await site.build()
    expect(removed).toEqual(dest === '.' ? ['old.html'] : ['COPYING', 'LICENSE', 'old.html'])
    expect(JSON.stringify(warnings)).toMatch(/LICENSE.*old.html|old.html.*LICENSE/)
    expect(site.copies()).toMatchObject({ 'old.html': 'old', 'edited.txt': 'first' })
    expect(dest === '.' ? site.read('LICENSE') : site.copies().LICENSE).toBe('terms')
    expect((await site.build()).warnings).toEqual([])
  })

  test('a link, or a file whose name differs from an output only in case, is copied before it is replaced', async () => {
    const site = siteInto(dest, { '_src/assets/About.txt': 'ours' })
    await site.build()
    site.link(`${dest}/link.txt`, 'elsewhere')
    writeFiles(site.dest, { 'about.txt': 'mine' })
    site.write({ assets: null, 'assets/about.txt': 'renamed', 'assets/link.txt': 'file' })
    await site.build()
    expect(site.copies()).toEqual({ 'about.txt': 'mine', 'link.txt': 'elsewhere' })
  })
})

test.skipIf(process.platform === 'win32')('with the root as the output, _src itself may be a link', async () => {
  const site = siteInto('.')
  renameSync(site.at('_src'), site.at('source'))
  site.link('_src', 'source')
  expect((await site.build()).warnings).toEqual([])
  expect(await site.cleaned()).toEqual([])
})

test('an external folder in the output has no strays, and one around it hides none', async () => {
  const outside = tempFolder()
  const dest = join(outside, 'www')
  writeFiles(dest, { 'media/a.png': 'a', 'stray.png': 'b' })
  const site = makeSite({ 'config.yml': JSON.stringify({ dest, external_folders: [outside, join(dest, 'media')] }) })
  expect((await clean({ root: site.root })).found).toEqual(['stray.png'])
})

test('only what a build left is cleared from the staging folder', async () => {
  const site = siteInto('public', {
    'public/.plainsite-staging/0/half': '',
    'public/.plainsite-staging/mine.txt': 'mine',
  })
  await site.build()
  expect(site.outputs()).toEqual(['.plainsite-staging/mine.txt', 'hello.html'])
})

test('an output that is restored from elsewhere is replaced with no copy and no warning', async () => {
  const site = siteInto('public')
  await site.build()
  const restored = snapshot(site.dest)
  rmSync(site.dest, { recursive: true })
  writeFiles(site.dest, restored)
  await site.build()
  site.write({ 'data/hello.md': 'Changed' })
  expect((await site.build()).warnings).toEqual([])
  expect(site.copies()).toEqual({})
})
