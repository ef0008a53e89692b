import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { chmodSync, cpSync, readdirSync, rmSync, symlinkSync, watch } from 'node:fs'
import { join } from 'node:path'
import { setTimeout } from 'node:timers/promises'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { clean } from '../../src/index.ts'
import {
  builtSite,
  CLI,
  makeSite,
  plainsite,
  routes,
  run,
  siteAt,
  snapshot,
  tempFolder,
  writeFiles,
} from '../support/site.ts'

const files = { 'data/a/b/deep.md': 'deep', 'data/top.md': 'top', 'assets/img/x.png': 'x', 'assets/.htaccess': 'h' }
const onUnix = test.skipIf(process.platform === 'win32')

test('what is no longer made is removed, with its empty folders, and nothing else', async () => {
  const site = await builtSite(files)
  writeFiles(site.dest, { 'img/mine.png': 'mine', 'top.html': 'edited' })
  site.write({ data: null, assets: null })
  const { removed, warnings } = await site.build()
  expect(removed).toEqual(['.htaccess', 'a/b/deep.html', 'img/x.png'])
  expect(warnings).toEqual([
    expect.objectContaining({ file: 'public/top.html', message: expect.stringContaining('edited') }),
  ])
  expect(snapshot(site.dest)).toEqual({ 'img/mine.png': 'mine', 'top.html': 'edited' })
})

test('a file and a folder can take one another’s place, but not that of a stranger', async () => {
  const site = await builtSite({ 'assets/x': 'file' })
  site.write({ 'assets/x': null, 'assets/x/y': 'inside' })
  await site.build()
  expect(snapshot(site.dest)).toEqual({ 'x/y': 'inside' })
  site.write({ 'assets/x': null })
  site.write({ 'assets/x': 'file' })
  writeFiles(site.dest, { 'x/mine': 'mine' })
  expect(await site.fault()).toMatch(/^public\/x\/mine .*in the way/)
  writeFiles(site.dest, { 'x/mine': null })
  await site.build()
  expect(snapshot(site.dest)).toEqual({ x: 'file' })
})

test('a file that plainsite did not write is copied aside before an output replaces it', async () => {
  const site = makeSite(files)
  writeFiles(site.dest, { 'top.html': 'mine' })
  expect((await site.build()).warnings[0].message).toContain('top.html')
  expect(snapshot(join(site.root, '.plainsite/replaced'))).toEqual({ 'top.html': 'mine' })
})

test('so is an output that was edited, and no copy replaces another', async () => {
  const site = await builtSite(files)
  for (const text of ['first', 'second', 'second', 'first']) {
    writeFiles(site.dest, { 'top.html': text })
    expect((await site.build()).warnings).toMatchObject([{ message: expect.stringContaining('top.html') }])
  }
  expect(Object.values(snapshot(join(site.root, '.plainsite/replaced'))).sort()).toEqual(['first', 'second'])
})

test('a committed page that a merge brings back is still ours, and a clone warns of one', async () => {
  const site = makeSite({ ...files, 'config.yml': 'dest: docs' })
  await site.build()
  site.commit()
  site.git('switch', '-c', 'next')
  site.write({ 'data/new.md': 'new' })
  await site.build()
  site.commit()
  site.git('switch', 'main')
  await site.build()
  site.git('merge', 'next')
  const clone = siteAt(tempFolder())
  site.git('clone', '.', clone.root)

  for (const copy of [site, clone]) copy.write({ 'data/new.md': null })
  expect(await site.build()).toMatchObject({
    removed: ['new.html'],
    warnings: [{ message: expect.stringMatching(/come back.*new.html/) }],
  })
  expect(Object.keys(snapshot(join(site.root, '.plainsite/replaced')))).toEqual(['new.html'])
  expect((await clone.build()).warnings).toMatchObject([{ message: expect.stringMatching(/no record.*new.html/) }])
})

onUnix('nothing is written or removed through a link in the output', async () => {
  const site = await builtSite(files)
  const outside = tempFolder()
  cpSync(join(site.dest, 'a'), outside, { recursive: true })
  const before = snapshot(outside)
  rmSync(join(site.dest, 'a'), { recursive: true })
  symlinkSync(outside, join(site.dest, 'a'))
  site.write({ 'data/a/b/deep.md': 'changed' })
  expect(await site.fault()).toContain('This link')
  site.write({ 'data/a': null })
  await site.build()
  expect(snapshot(outside)).toEqual(before)
})

test('each output folder has a record of its own', async () => {
  const site = await builtSite(files)
  const other = tempFolder()
  await site.build({ dest: other, local: true })
  site.write({ 'data/top.md': null })
  expect((await site.build({ dest: other })).removed).toEqual(['top.html'])
  expect((await site.build()).removed).toEqual(['top.html'])
})

test('the first format of the record of outputs is read', async () => {
  const site = makeSite()
  const record =
    '{"version":1,"dest":"public","files":[["old.html","e69de29bb2d1d6434b8b29ae775ad8c2e48c5391","0 a b 1"],["../_src/empty","e69de29bb2d1d6434b8b29ae775ad8c2e48c5391",""]]}'
  writeFiles(site.root, { '.plainsite/outputs/59636d7973583233.json': record, 'public/old.html': '', '_src/empty': '' })
  expect((await site.build()).removed).toEqual(['old.html'])
  expect(site.source('empty')).toBe('')
})

test('clean lists other files, and removes them only when told to', async () => {
  const site = await builtSite(files)
  const built = snapshot(site.dest)
  writeFiles(site.dest, { 'old/page.html': '', '.git/HEAD': 'ref' })
  expect(await plainsite(['clean'], { cwd: site.root, input: 'n\n' })).toMatchObject({
    code: 0,
    stdout: 'old/page.html\n',
  })
  expect(site.has('old/page.html')).toBe(true)
  await plainsite(['clean'], { cwd: site.root, input: 'y\n' })
  writeFiles(site.dest, { 'more.txt': '' })
  await site.cli('clean', '--yes')
  expect(snapshot(site.dest)).toEqual({ ...built, '.git/HEAD': 'ref' })
})

test("with the root as the output, clean offers none of the project's files", async () => {
  const site = makeSite({ ...files, 'config.yml': 'dest: .' })
  const own = [
    'README.md',
    'package.json',
    'LICENSE',
    'CNAME',
    '.github/workflows/a.yml',
    'node_modules/a/index.html',
    'scripts/a.sh',
    'pom.xml',
  ]
  writeFiles(site.root, Object.fromEntries([...own, 'old/page.html'].map((path) => [path, '{}'])))
  site.commit()
  await site.build()
  expect((await site.build()).rendered).toEqual([])
  expect((await clean({ root: site.root })).found).toEqual(['old/page.html'])
  site.write({ 'assets/_src/routes.ts': 'lost' })
  expect(await site.fault()).toContain('not output')
})

test.for(['_src', '_src/out', '.git', '.plainsite/x', '..', 'x/../_src'])(
  'the output folder %s is refused',
  async (dest) => {
    const site = makeSite({ ...files, 'config.yml': `name: x\ndest: ${dest}` })
    const before = snapshot(site.root)
    expect(await site.fault()).toMatch(/^_src\/config.yml:2 {2}The output folder/)
    expect(snapshot(site.root)).toEqual(before)
  },
)

onUnix('when a write fails, the error is clear and the output is as it was', async () => {
  const site = await builtSite(files)
  const before = snapshot(site.dest)
  site.write({ 'data/a/b/deep.md': 'changed', 'data/top.md': 'long '.repeat(100_000) })
  // A limit on file size fails a write part of the way through, as a full disk does.
  const limited = await run('sh', ['-c', 'ulimit -f 100; exec "$@"', 'sh', process.execPath, CLI, 'build'], {
    cwd: site.root,
  })
  expect(limited).toMatchObject({ code: 1, stderr: expect.stringMatching(/refused to write.*EFBIG/) })
  expect(limited.stderr).not.toMatch(/\n\s+at /)
  expect(snapshot(site.dest)).toEqual(before)
  expect((await site.build()).written).toEqual(['a/b/deep.html', 'top.html'])
})

onUnix.for([
  ['', { 'data/top.md': 'changed' }],
  ['a/b', { 'templates/post.html': 'changed' }],
  ['img', { 'data/a': null, 'assets/img': null }],
])('the output folder "%s" cannot be written: the error is clear, and nothing changes', async ([folder, change]) => {
  const site = await builtSite(files)
  const before = snapshot(site.dest)
  site.write(change)
  // Root ignores permissions, so it gives up the right to.
  const asUser = process.getuid() === 0 ? ['setpriv', '--bounding-set=-dac_override', '--inh-caps=-dac_override'] : []
  const [program, ...args] = [...asUser, process.execPath, CLI, 'build']
  chmodSync(join(site.dest, folder), 0o555)
  const result = await run(program, args, { cwd: site.root })
  chmodSync(join(site.dest, folder), 0o755)
  expect(result).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(`^public/${folder}.*EACCES: permission denied`),
  })
  expect(snapshot(site.dest)).toEqual(before)
})

test('two builds at once take turns', async () => {
  const site = makeSite({
    ...files,
    'extensions/slow.ts': `import { appendFileSync } from 'node:fs'\n${routes(`const log = (text) => appendFileSync(new URL('../../log', import.meta.url), text)
      log('('); await new Promise((resolve) => setTimeout(resolve, 400)); log(')')`)}`,
  })
  const results = await Promise.all([site.cli('build'), site.cli('build'), site.build(), site.build()])
  expect(results.map((result) => result.code ?? 0)).toEqual([0, 0, 0, 0])
  expect(site.source('../log')).toBe('()()()()')
})

test('a build that is killed at any moment leaves no half page, and the next one mends all', async () => {
  const version = (n) => ({
    'data/gone': null,
    'templates/post.html': `${n}<%~ content %>${'.'.repeat(5000)}END`,
    ...Object.fromEntries(
      Array.from({ length: 300 }, (_, at) => [
        at % 3 ? `data/c${at % 7}/p${at}.md` : `data/gone/v${n}/${at}/p.md`,
        'text',
      ]),
    ),
  })
  const site = await builtSite(version(0))
  let [n, killed] = [0, 0]
  const moments = fc.sample(fc.tuple(fc.constantFrom('start', 'staging', 'publishing', 'publishing'), fc.nat(12)), {
    seed: 1990,
    numRuns: 16,
  })
  for (const [index, [phase, delay]] of moments.entries()) {
    site.write(version(++n))
    const child = spawn(process.execPath, [CLI, 'build'], { cwd: site.root })
    const exited = once(child, 'exit')
    const watcher = watch(phase === 'publishing' ? join(site.root, '.plainsite/outputs') : site.dest)
    await (phase === 'start'
      ? setTimeout(delay * 25)
      : Promise.race([once(watcher, 'change'), exited]).then(() => setTimeout(delay)))
    child.kill('SIGKILL')
    watcher.close()
    if ((await exited)[1] === 'SIGKILL') killed++
    const pages = Object.entries(snapshot(site.dest)).filter(
      ([path]) => path.endsWith('.html') && !path.startsWith('.plainsite-staging'),
    )
    expect(pages.filter(([, text]) => !text.endsWith('END'))).toEqual([])

    // Every other time a second kill follows the first, and the sources change again before the repair.
    if (index % 2 === 0) continue
    site.write(version(++n))
    expect((await site.build()).warnings).toEqual([])
    const fresh = siteAt(tempFolder())
    cpSync(join(site.root, '_src'), join(fresh.root, '_src'), { recursive: true })
    await fresh.build()
    expect(snapshot(site.dest)).toEqual(snapshot(fresh.dest))
    expect(
      readdirSync(join(site.root, '.plainsite'), { recursive: true }).filter((name) => /~$|lock./.test(name)),
    ).toEqual([])
  }
  expect(killed).toBeGreaterThan(8)
})
