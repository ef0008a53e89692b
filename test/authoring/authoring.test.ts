import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, onTestFinished, test, vi } from 'vitest'
import { init, newpost, publish, render, trash, verify } from '../../src/index.ts'
import { git, makeSite, plainsite, post, routes, siteAt, snapshot, tempFolder } from '../support/site.ts'

const NOW = '2021-02-03T04:05:06Z'

function freezeClock() {
  vi.useFakeTimers({ toFake: ['Date'], now: new Date(NOW) })
  onTestFinished(() => vi.useRealTimers())
}

test('init makes a repository and a site that builds, and overwrites only when told to', async () => {
  const site = siteAt(join(tempFolder(), 'new', 'site'))
  expect((await init(site)).git).toBe('created')
  await site.build()
  expect(site.has('.nojekyll')).toBe(true)
  expect(site.git('status', '--porcelain')).toBe('?? .gitignore\n?? _src/\n')

  site.write({ 'config.yml': 'name: Mine' })
  expect(await init(site)).toMatchObject({ written: [], git: 'present' })
  expect(site.source('config.yml')).toBe('name: Mine')
  await init({ root: site.root, override: true })
  expect(site.source('config.yml')).toContain('disqus_id')
})

test('init --override names each file that it replaces, and keeps every version of it', async () => {
  const site = siteAt(tempFolder())
  await init(site)
  site.write({ 'config.yml': 'name: First', 'routes.ts': '// mine' })
  expect((await init({ root: site.root, override: true })).replaced).toEqual([
    { file: '_src/config.yml', copy: '.plainsite/replaced/_src/config.yml' },
    { file: '_src/routes.ts', copy: '.plainsite/replaced/_src/routes.ts' },
  ])
  site.write({ 'config.yml': 'name: Second' })
  const { stderr } = await site.cli('init', '--override')
  const [, copy] = /Replaced _src\/config.yml. Yours is kept as (.*)\.\n/.exec(stderr)
  expect(site.source(`../${copy}`)).toBe('name: Second')
  const copies = Object.values(snapshot(join(site.root, '.plainsite/replaced')))
  expect(copies.sort()).toEqual(['// mine', 'name: First', 'name: Second'])
  expect(site.git('status', '--porcelain')).not.toContain('.plainsite')
})

test('init inside a repository makes no other, and works without git', async () => {
  const folder = tempFolder()
  git(folder, 'init')
  await init({ root: join(folder, 'site') })
  expect(existsSync(join(folder, 'site', '.git'))).toBe(false)
  expect(await plainsite(['init', tempFolder()], { env: { PATH: '' } })).toMatchObject({
    code: 0,
    stderr: expect.stringContaining('git did not run'),
  })
})

test.for([
  'Rust: a review',
  '"quoted" \'both\' #1',
  '<script> ]]> $& \\n',
  '1.10',
  'no',
  '[WIP]',
  'a\n---\nb',
  '- x',
  '2020-01-01',
])('newpost keeps the title %j', async (title) => {
  freezeClock()
  const site = makeSite({ 'config.yml': 'timezone: America/Los_Angeles', 'templates/post.html': '<%~ title %>' })
  expect(await newpost({ root: site.root, id: 'a/b/c', title })).toBe('_src/data/a/b/2021-02-02-c.md')
  expect(await render(site)).toEqual({ 'a/b/c.html': title })
})

test('newpost never overwrites, and stays in the site', async () => {
  const site = makeSite({ 'data/a/2001-01-01-b.md': 'mine' })
  const before = snapshot(site.root)
  expect(await site.cli('newpost', 'a/b')).toMatchObject({ code: 1, stderr: expect.stringContaining('exists already') })
  for (const id of ['../x', '/x', 'a//b', '_x', 'a\\..\\b']) expect((await site.cli('newpost', id)).code).toBe(2)
  expect(snapshot(site.root)).toEqual(before)
})

test("newpost names a translation after its original, and takes any other suffix as part of a new post's name", async () => {
  const site = makeSite({
    'routes.ts': routes(
      "for (const it of site.languages({ en: {}, fr: {}, 'pt-BR': {} })) it.route('{slug}', '**', 'post.html')",
    ),
    'data/a/2001-01-01-b.md': '',
    'data/trip/index.md': '',
  })
  const files = []
  for (const id of ['a/b.fr', 'pt_br/a/b', 'trip.fr', 'a/b.pl']) files.push(await newpost({ root: site.root, id }))
  expect(files).toEqual([
    '_src/data/a/2001-01-01-b.fr.md',
    '_src/data/pt_br/a/2001-01-01-b.md',
    '_src/data/trip/index.fr.md',
    expect.stringMatching(/^_src\/data\/a\/2(?!001).{9}-b\.pl\.md$/),
  ])
  await expect(newpost({ root: site.root, id: 'trip.fr' })).rejects.toThrow('exists already')
})

const utf16be = (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16()
const latin1 = (text) => Buffer.from(text, 'latin1')

test.for([
  [
    '---\ntitle:   A # kept\ndraft: true\npublish: now # soon\n---\npublish: now',
    `---\ntitle:   A # kept\ndate: ${NOW} # soon\n---\npublish: now`,
  ],
  [
    '\ufeff---\r\ndate: 2001-01-01\r\nflags: wide, draft\r\npublish: now\r\n---\r\né\r\n',
    `\ufeff---\r\ndate: ${NOW}\r\nflags: wide\r\n---\r\né\r\n`,
  ],
  ['---\nflags: [draft, wide]\npublish: now\n---\n', `---\nflags: [wide]\ndate: ${NOW}\n---\n`],
  ['---\nflags:\n  - draft\n  - wide\npublish: now\n---\n', `---\nflags:\n  - wide\ndate: ${NOW}\n---\n`],
  ['Title: A\nPublish: now\nFlags: draft\n\nBody', `Title: A\nDate: ${NOW}\n\nBody`],
  ['Title: A\rCreated: 2001-01-01\rUpdate: now\r\rBody', `Title: A\rCreated: 2001-01-01\rUpdated: ${NOW}\r\rBody`],
  ['---\nupdated: 2001-01-01 # then\nupdate: now\n---\n', `---\nupdated: ${NOW} # then\n---\n`],
  ['+++\ndraft = true\npublish = "now"\n[extra]\na = 1\n+++\n', `+++\ndate = ${NOW}\n[extra]\na = 1\n+++\n`],
  ['{ "draft": true, "publish": "now" }\nBody', `{ "date": "${NOW}" }\nBody`],
  ['---\nupdate: now\n---\n日本', `---\nupdated: ${NOW}\n---\n日本`, utf16be],
  ['---\nupdate: now\n---\ncafé', `---\nupdated: ${NOW}\n---\ncafé`, latin1],
])('a build stamps %j and changes nothing else', async ([before, after, encode = Buffer.from]) => {
  freezeClock()
  const site = makeSite({ 'data/a.md': encode(before) })
  const bytes = () => readFileSync(join(site.root, '_src/data/a.md'), 'latin1')
  await site.build({ dryRun: true })
  await verify(site)
  await render(site)
  expect(bytes()).toBe(encode(before).toString('latin1'))
  expect(await site.build()).toMatchObject({ stamped: ['_src/data/a.md'], written: ['a.html'] })
  expect(bytes()).toBe(encode(after).toString('latin1'))
})

test('publish dates a draft at once, and leaves a published post alone', async () => {
  freezeClock()
  const site = makeSite({ 'data/old.md': post({ date: '2001-01-01' }) })
  await newpost({ root: site.root, id: 'a/b', title: 'B', draft: true })
  expect((await site.build()).heldBack.draft).toBe(1)
  const file = await publish({ root: site.root, post: 'a/b' })
  expect(readFileSync(join(site.root, file), 'utf8').trim()).toBe(`---\ndate: ${NOW}\ntitle: B\n---`)
  expect((await site.build()).written).toEqual(['a/b.html'])
  await expect(publish({ root: site.root, post: 'old' })).rejects.toThrow('published already')
  await expect(publish({ root: site.root, post: 'a/c' })).rejects.toThrow('Did you mean "a/b"')
})

test('trash and restore overwrite nothing', async () => {
  const site = makeSite({ 'data/a/2001-01-01-b.md': 'first' })
  const options = { root: site.root, post: 'a/b' }
  await site.build()
  expect(await trash(options)).toEqual({ from: '_src/data/a/2001-01-01-b.md', to: '_src/_trash/a/2001-01-01-b.md' })
  expect((await site.build()).removed).toEqual(['a/b.html'])

  site.write({ 'data/a/2001-01-01-b.md': 'second' })
  await expect(trash({ ...options, restore: true })).rejects.toThrow('stays in the trash')
  expect((await site.cli('trash', '_src/data/a/2001-01-01-b.md')).code).toBe(0)
  expect(Object.values(snapshot(join(site.root, '_src/_trash')))).toEqual(['first', 'second'])
  expect((await site.cli('trash', 'a/b', '--restore')).code).toBe(0)
  expect(site.source('data/a/2001-01-01-b.md')).toBe('second')
  expect(snapshot(join(site.root, '_src/_trash'))).toEqual({ 'a/2001-01-01-b.md': 'first' })
})
