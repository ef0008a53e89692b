import { chmodSync, cpSync, mkdirSync, readdirSync, readFileSync, rmSync, symlinkSync } from 'node:fs'
import { delimiter, join } from 'node:path'
import { expect, test } from 'vitest'
import { eventually, running } from '../preview/support.ts'
import { makeSite, PROJECT, plainsite, post, routes, run, tempFolder, writeFiles } from '../support/site.ts'

const renderedBy = async (building) => {
  const { stdout, stderr } = await building
  expect(stdout, stderr).toContain('"rendered"')
  return JSON.parse(stdout).rendered
}

test("a release of a library that plainsite's own libraries use, or of Node's time zones, is an input", async () => {
  const home = tempFolder()
  for (const name of ['dist', 'package.json']) cpSync(join(PROJECT, name), join(home, name), { recursive: true })
  const [theirs, ours] = [PROJECT, home].map((folder) => join(folder, 'node_modules'))
  mkdirSync(ours)
  for (const name of readdirSync(theirs)) symlinkSync(join(theirs, name), join(ours, name), 'junction')
  // A copy, so that it finds the packages that are installed here.
  rmSync(join(ours, 'marked'))
  cpSync(join(theirs, 'marked'), join(ours, 'marked'), { recursive: true })
  const manifest = JSON.parse(readFileSync(join(ours, 'marked/package.json'), 'utf8'))
  const release = (version) => writeFiles(ours, { 'inner/package.json': JSON.stringify({ name: 'inner', version }) })
  writeFiles(ours, { 'marked/package.json': JSON.stringify({ ...manifest, dependencies: { inner: '*' } }) })
  release('1.0.0')

  const site = makeSite({
    'data/a.md': post({}, '> quoted'),
    'routes.ts': routes(`
      const zones = site.derive({ name: 'zones', version: 1 }, () => process.versions.tz)
      zones(site.file('routes.ts'))
      site.route('a.html', '**', 'post.html')`),
  })
  const build = (...flags) =>
    renderedBy(run(process.execPath, [...flags, join(home, 'dist/cli.js'), 'build', '--json'], { cwd: site.root }))
  await build()
  const main = join(ours, 'marked', manifest.main)
  writeFiles(ours, {
    [`marked/${manifest.main}`]: readFileSync(main, 'utf8').replace('<blockquote>', '<blockquote new>'),
  })
  expect(await build()).toEqual([])
  release('1.0.1')
  await build()
  expect(site.read('a.html')).toContain('<blockquote new>')
  const otherZones = "data:text/javascript,Object.defineProperty(process.versions, 'tz', { value: '2099a' })"
  expect(await build('--import', otherZones)).toContain('a.html')
  expect(site.read(site.outputs().find((path) => path.startsWith('derived/')))).toBe('2099a')
})

const textile = (version) => ({
  'node_modules/textile-js/package.json': JSON.stringify({ name: 'textile-js', version }),
  'node_modules/textile-js/index.js': `module.exports = (text) => text.trim() + ' by ${version}'`,
})

test("an engine's library is an input, whichever copy is used, and --watch never takes the old for the new", async () => {
  const site = makeSite({ 'data/a.textile': 'a', 'data/b.md': 'b' })
  const build = () => renderedBy(site.cli('build', '--json'))
  await build()
  // This build loads no library, and still owes a page to one.
  site.write({ 'data/b.md': 'edited' })
  expect(await build()).toEqual(['b.html'])
  writeFiles(site.root, textile('1.0.0'))
  const watch = running(site, ['build', '--watch'])
  await eventually(() => site.read('a.html')).toContain('a by 1.0.0')
  writeFiles(site.root, textile('2.0.0'))
  site.write({ 'data/a.textile': 'again' })
  await eventually(() => site.read('a.html')).toContain('again')
  watch.child.kill()
  await watch.ended
  await build()
  expect(site.read('a.html')).toContain('again by 2.0.0')
})

test.skipIf(process.platform === 'win32').for([
  ['pandoc', 'a.rst'],
  ['ruby', 'a.rdoc'],
  ['mine', 'a.mine'],
])('a new %s is an input', async ([program, file]) => {
  const bin = tempFolder()
  const install = (version) => {
    writeFiles(bin, { [program]: `#!/bin/sh\necho '{ "text": "release ${version}" }'` })
    chmodSync(join(bin, program), 0o755)
  }
  const site = makeSite({
    'routes.ts': `import { commandEngine } from 'plainsite'\n${routes(`
      site.engine('mine', commandEngine('mine', [], { tracked: true }))
      site.route('a.html', '**', 'post.html')`)}`,
    [`data/${file}`]: 'a',
  })
  const env = { PATH: bin + delimiter + process.env.PATH }
  const build = () => renderedBy(plainsite(['build', '--json'], { cwd: site.root, env }))
  install(1)
  await build()
  install(1)
  expect(await build()).toEqual([])
  install(2)
  await build()
  expect(site.read('a.html')).toContain('release 2')
})
