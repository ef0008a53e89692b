import { readdirSync, renameSync, rmSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { expect, onTestFinished, test, vi } from 'vitest'
import { diff } from '../../src/index.ts'
import { git, makeSite, plainsite, post, routes, siteAt, snapshot, tempFolder, writeFiles } from '../support/site.ts'

const story = (name) => Array.from({ length: 12 }, (_, line) => `Line ${line} of the story of ${name}.`).join('\n\n')
const urls = (changes) => changes.map(({ url }) => url)
const move = (site, from, to) => renameSync(join(site.root, '_src', from), join(site.root, '_src', to))

function blog(setup = '', files = {}) {
  const site = makeSite({
    'config.yml': 'url: https://example.org/blog/',
    'routes.ts': routes(`site.route('{slug}/', '**', 'post.html')
      site.route('index.html', site.data, 'list.html'); site.redirects(); ${setup}`),
    'templates/list.html': '<% for (const it of site.data.allPosts) { %><li><%= it.title %><% } %>',
    ...Object.fromEntries(['a', 'b', 'c', 'd'].map((it) => [`data/${it}.md`, post({ title: it }, story(it))])),
    'assets/old.txt': 'old',
    ...files,
  })
  site.commit()
  return site
}

test('staged, unstaged and untracked changes are listed with their sources, and nothing is written', async () => {
  const site = blog()
  await site.build()
  expect(await diff(site)).toMatchObject({ added: [], changed: [], removed: [], lost: [], purge: [], warnings: [] })

  site.write({
    'data/a.md': post({ title: 'a' }, story('a').replace('Line 3', '-- *Verse* &amp; 3')),
    'data/c.md': null,
  })
  site.git('add', '-A')
  site.write({ 'data/new.md': post({ title: 'New' }), 'assets/old.txt': null })
  move(site, 'data/b.md', 'data/moved.md')
  const [before, scratch] = [snapshot(site.root), tempFolder()]
  vi.stubEnv('TMPDIR', scratch)
  onTestFinished(() => vi.unstubAllEnvs())
  const result = await diff({ root: site.root, text: true })
  expect(snapshot(site.root)).toEqual(before)
  expect(readdirSync(scratch)).toEqual([])

  const data = (...names) => names.map((name) => `_src/data/${name}.md`)
  expect(result.added).toEqual([
    { url: '/blog/moved/', path: 'moved/index.html', sources: data('moved') },
    { url: '/blog/new/', path: 'new/index.html', sources: data('new') },
  ])
  expect(result.changed).toMatchObject([
    { url: '/blog/', sources: data('b', 'c', 'moved', 'new') },
    { url: '/blog/a/', sources: data('a'), text: '- Line 3 of the story of a.\n+ -- Verse & 3 of the story of a.' },
  ])
  const suggestion = { url: '/blog/moved/', file: '_src/data/moved.md', line: 'aliases: [/b/]' }
  expect(result.removed).toEqual([
    { url: '/blog/b/', path: 'b/index.html', sources: data('b'), lost: true, suggestion },
    { url: '/blog/c/', path: 'c/index.html', sources: data('c'), lost: true },
    { url: '/blog/old.txt', path: 'old.txt', sources: ['_src/assets/old.txt'], lost: false },
  ])
  const purged = ['', 'a/', 'b/', 'c/', 'moved/', 'new/', 'old.txt']
  expect(result.purge).toEqual(purged.map((path) => `https://example.org/blog/${path}`))

  // The same once it is committed and built, when the records are those of the new site.
  site.commit()
  await site.build()
  expect(await diff({ root: site.root, text: true, revision: 'HEAD~1' })).toEqual(result)
})

test('the command fails on a lost page until its suggestion is followed, or a rule covers it', async () => {
  const site = blog('', { 'data/a.md': post({ title: 'a', aliases: '[/first/]' }) })
  site.write({ 'data/a.md': post({ title: 'a', aliases: '[/first/]', slug: 'z' }), 'data/d.md': null })
  const failed = await site.cli('diff', '--fail-on-lost')
  expect(failed.code).toBe(1)
  expect(failed.stdout).toMatch(
    /^lost +\/blog\/a\/ +_src\/data\/a\.md\n.*\/blog\/z\/.*\n +aliases: \[\/first\/, \/a\/\]$/m,
  )
  expect(failed.stderr).toContain('Aliases need site.redirects() in routes.ts.')
  expect(await site.cli('diff')).toMatchObject({ code: 0, stdout: failed.stdout })

  site.write({
    'data/a.md': post({ title: 'a', aliases: '[/first/, /a/]', slug: 'z' }),
    'assets/_redirects': '/* /404.html 404\n/blog/d/* /blog/ 301!\n',
  })
  const passed = await site.cli('diff', '--fail-on-lost', '--json')
  expect(passed.code).toBe(0)
  const { changed, removed } = JSON.parse(passed.stdout)
  expect(changed.find(({ url }) => url === '/blog/a/').redirectTo).toBe('/blog/z/')
  expect(removed).toMatchObject([{ url: '/blog/d/', lost: false }])
  site.write({ 'assets/_redirects': '/* /404.html 404\n' })
  expect((await diff(site)).lost).toEqual(['/blog/d/'])
})

test('a page that lists the routes is put down to the posts that came or went', async () => {
  const site = blog('site.sitemap()')
  site.write({ 'data/c.md': null })
  expect((await diff(site)).changed.at(-1)).toMatchObject({ url: '/blog/sitemap.xml', sources: ['_src/data/c.md'] })
})

test('only what the change reaches is rendered, and no derived file is made', async () => {
  const site = blog(
    `const loud = site.derive({ name: 'loud', version: 1 }, (file) => (globalThis.made.push(file.name), file.text()))
    site.route('loud.html', {}, () => loud(site.file('assets/old.txt')))
    site.transform('*/index.html', (text, page) => (globalThis.made.push(page.path), text), { pure: true })`,
  )
  vi.stubGlobal('made', [])
  onTestFinished(() => vi.unstubAllGlobals())
  await site.build()
  globalThis.made.length = 0
  site.write({ 'data/a.md': post({ title: 'a' }, 'Other'), 'assets/old.txt': 'new' })
  const { added, changed, removed, lost } = await diff({ root: site.root, text: true })
  expect(globalThis.made).toEqual(['a/index.html', 'a/index.html'])
  expect(urls(changed)).toEqual(['/blog/a/', '/blog/loud.html', '/blog/old.txt'])
  const derived = [{ url: expect.stringMatching(/^\/blog\/derived\/old-/), sources: ['_src/assets/old.txt'] }]
  expect({ added, removed, lost }).toMatchObject({ added: derived, removed: derived, lost: [] })
})

test('each language has its own losses and suggestions', async () => {
  const site = makeSite({
    'routes.ts': routes(`for (const local of site.languages({ en: {}, fr: {} }, { fallback: true }))
      local.route('{slug}/', local.data.allPosts, 'post.html')
      site.redirects()`),
    'data/a.md': post({ title: 'a' }, story('a')),
    'data/a.fr.md': post({ title: 'à', slug: 'été' }, story('à')),
  })
  site.commit()
  site.write({ 'data/a.fr.md': post({ title: 'à', slug: 'hiver' }, story('à')) })
  const suggestion = { url: '/fr/hiver/', file: '_src/data/a.fr.md', line: 'aliases: [/fr/été/]' }
  expect(await diff(site)).toMatchObject({ changed: [], removed: [{ url: '/fr/%C3%A9t%C3%A9/', suggestion }] })
  site.write({ 'data/a.fr.md': post({ title: 'à', slug: 'hiver', aliases: '[/fr/été/]' }, story('à')) })
  expect((await diff(site)).lost).toEqual([])
})

test('a site in a subfolder has its submodules, links, packages and ignored files on both sides', async () => {
  const [outer, notes] = [tempFolder(), tempFolder()]
  const commit = (folder) => {
    git(folder, 'add', '-A')
    git(folder, 'commit', '-m', 'Change')
  }
  writeFiles(notes, { 'note.md': 'First' })
  git(notes, 'init')
  commit(notes)

  const top = join(outer, 'repository')
  const site = siteAt(join(top, 'web', 'site'))
  writeFiles(outer, { 'beyond/far.md': 'Far' })
  writeFiles(top, {
    '.gitignore': 'node_modules/\nprivate.md\nmade/\n',
    '.gitattributes': '*.txt text\n',
    'common/near.md': 'Near',
    'theme/package.json': '{ "name": "theme", "type": "module" }',
    'theme/index.js': "export default 'red'",
    'node_modules/@some/tool/package.json': '{ "name": "@some/tool" }',
    'node_modules/@some/tool/index.js': "module.exports = 'tool'",
    'web/site/made/count.json': '7',
  })
  site.write({
    'config.yml': 'external_folders: [../../common, ../../../beyond]',
    'routes.ts': `import tool from '@some/tool'\nimport colour from 'theme'\n${routes(`
      site.route('{dataId}.html', '**', 'post.html')
      site.route('tool.txt', {}, () => tool + site.load('../made/count.json'))
      site.route('colour.txt', {}, () => colour)`)}`,
    'templates/post.html': '<%~ content %>',
    'data/private.md': 'Ignored',
    'assets/windows.txt': 'a\r\nb\r\n',
  })
  symlinkSync('../theme', join(top, 'node_modules/theme'))
  symlinkSync('../../../../common', join(site.root, '_src/data/relative'))
  symlinkSync(join(top, 'common'), join(site.root, '_src/data/absolute'))
  symlinkSync('../../../../../beyond', join(site.root, '_src/data/beyond'))
  git(top, 'init')
  git(top, '-c', 'protocol.file.allow=always', 'submodule', 'add', notes, 'web/site/_src/data/notes')
  commit(top)
  expect((await diff(site)).purge).toEqual([])

  writeFiles(top, { 'common/near.md': 'Nearer', 'theme/index.js': "export default 'blue'" })
  site.write({ 'data/notes/note.md': 'Second' })
  const changed = ['/absolute/near.html', '/colour.txt', '/notes/note.html', '/relative/near.html']
  expect((await diff(site)).purge).toEqual(changed)
  commit(join(site.root, '_src/data/notes'))
  commit(top)
  expect((await diff({ root: site.root, revision: 'HEAD^' })).purge).toEqual(changed)

  git(top, 'rm', '--force', 'web/site/_src/data/notes')
  expect(await diff(site)).toMatchObject({ lost: ['/notes/note.html'], purge: ['/notes/note.html'] })
})

test('a revision that is missing, or cannot be built, is explained', async () => {
  const site = makeSite({ 'data/a.md': 'A' })
  const failure = (revision, root = site.root) => expect(diff({ root, revision })).rejects
  await failure().toThrow('not in a git repository')
  site.git('init')
  await failure().toThrow('no commit yet')
  site.git('commit', '--allow-empty', '-m', 'Nothing')
  expect(urls((await diff(site)).added)).toEqual(['/a.html'])

  site.write({ 'data/b.md': post({ title: 'Rust: a review' }) })
  site.commit()
  rmSync(join(site.root, '_src/data/b.md'))
  await failure().toThrow(/as it was at HEAD cannot be built.*HEAD:_src\/data\/b\.md:2/s)
  for (const name of ['nowhere', '--all', 'HEAD~1..HEAD', '^HEAD', 'HEAD:_src', ''])
    await failure(name).toThrow(`There is no revision "${name}"`)

  const clone = tempFolder()
  git(clone, 'clone', '--depth=1', pathToFileURL(site.root).href, '.')
  await failure('HEAD~1', clone).toThrow(/"HEAD~1" is not in this clone, which is shallow.*fetch-depth/s)
})

test.skipIf(process.platform === 'win32')('Ctrl-C ends it, and leaves no temporary folder', async () => {
  const site = blog(
    `if (site.config.stops) {
    process.kill(process.pid, 'SIGINT')
    await new Promise((resolve) => setTimeout(resolve, 60_000))
  }`,
    { 'config.yml': 'stops: true' },
  )
  site.write({ 'config.yml': 'stops: false' })
  const scratch = tempFolder()
  const ended = await plainsite(['diff'], { cwd: site.root, env: { TMPDIR: scratch } })
  expect(ended).toEqual({ code: null, stdout: '', stderr: '' })
  expect(readdirSync(scratch).filter((name) => name.startsWith('plainsite-diff-'))).toEqual([])
})
