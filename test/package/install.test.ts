import { spawn } from 'node:child_process'
import { cpSync, existsSync, lstatSync, readdirSync, readFileSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { parse as parseToml } from 'smol-toml'
import { expect, onTestFinished, test } from 'vitest'
import { parse as parseYaml } from 'yaml'
import { blocksIn } from '../support/manual.ts'
import { needProgram } from '../support/needs.ts'
import { git, PROJECT, post, run, siteAt, tempFolder, writeFiles } from '../support/site.ts'

const { version, peerDependencies } = JSON.parse(readFileSync(join(PROJECT, 'package.json'), 'utf8'))
const env = { npm_config_prefer_offline: 'true', npm_config_audit: 'false' }

async function npm(cwd, ...args) {
  const [program, ...first] = process.env.npm_execpath ? [process.execPath, process.env.npm_execpath] : ['npm']
  const { code, stdout, stderr } = await run(program, [...first, ...args], { cwd, env })
  expect(code, stderr).toBe(0)
  return stdout.trim()
}

/** In bytes, with each file taking whole blocks as on a disk. */
function sizeOf(folder) {
  const entries = readdirSync(folder, { recursive: true }).map((name) => lstatSync(join(folder, name)))
  const sizes = new Map(entries.map(({ ino, size }) => [ino, Math.ceil(size / 4096) * 4096]))
  return [...sizes.values()].reduce((sum, size) => sum + size)
}

/** Runs the steps of the manual's recipes as their hosts do, in a clone with nothing but what was committed. */
async function deploy(site, shell) {
  site.write({ 'data/essays/moving.md': post({ title: 'Moving', date: '2020-01-01' }) })
  site.git('add', '-A')
  site.git('commit', '-m', 'Start')
  site.git('mv', '_src/data/essays/moving.md', '_src/data/essays/moved.md')
  site.git('commit', '-m', 'Move a post')
  const { steps } = parseYaml(blocksIn('deploying.md', 'yaml')[0]).jobs.build
  const clone = siteAt(tempFolder())
  clone.git('clone', `--depth=${steps[0].with['fetch-depth']}`, pathToFileURL(site.root).href, '.')
  rmSync(site.root, { recursive: true })

  const results = []
  for (const step of steps.filter((it) => it.run)) results.push(await shell(step.run, clone.root))
  expect(results).toMatchObject([
    { code: 0 },
    { code: 0 },
    { code: 1, stdout: expect.stringContaining('aliases: [/essays/moving/]') },
  ])
  expect(existsSync(join(clone.root, steps.at(-1).with.path, 'index.html'))).toBe(true)

  rmSync(clone.dest, { recursive: true })
  const { command, publish } = parseToml(blocksIn('deploying.md', 'toml')[0]).build
  expect(await shell(command, clone.root)).toMatchObject({ code: 0 })
  expect(existsSync(join(clone.root, publish, 'essays/moved/index.html'))).toBe(true)
}

/** What a new user does first, in a folder that has no node_modules. */
async function tryOut(bin, home) {
  const [program, ...first] = process.platform === 'win32' ? [process.execPath, join(home, 'dist/cli.js')] : [bin]
  const site = siteAt(tempFolder())
  const plainsite = async (...args) => {
    const { code, stdout, stderr } = await run(program, [...first, ...args], { cwd: site.root })
    expect(code, stderr).toBe(0)
    return stdout
  }
  expect(await plainsite('--version')).toBe(`${version}\n`)
  await plainsite('init')
  await plainsite('newpost', 'essays/hello', 'Hello: a "start"')
  site.write({
    'extensions/own.ts':
      "import { SiteError } from 'plainsite'\nexport default (site) => site.route('name.txt', {}, () => SiteError.name)",
  })
  await plainsite('build', '--local', '--all')
  expect(site.read('index.html')).toContain('href="essays/hello/index.html" class="name">Hello: a &quot;start&quot;<')
  expect(site.read('name.txt')).toBe('SiteError')

  const server = spawn(program, [...first, 'serve'], { cwd: site.root })
  onTestFinished(() => server.kill())
  let said = ''
  for (const stream of [server.stdout, server.stderr]) stream.on('data', (text) => (said += text))
  await expect.poll(() => said, { timeout: 60_000 }).toMatch(/http:\/\/localhost:\d+\//)
  const response = await fetch(`${/http:\/\/localhost:\d+\//.exec(said)[0]}essays/hello/`)
  expect(await response.text()).toContain('<h1>Hello: a &quot;start&quot;</h1>')
  return site
}

test('the packed package is small, works without the optional ones, and deploys', {
  timeout: 900_000,
}, async (context) => {
  const sh = needProgram(context, 'sh', 'dash')
  const shell = (script, cwd) => run(sh, ['-ec', script], { cwd, env })
  const packed = tempFolder()
  // Packed from a copy, since packing in place would compile again while other tests use dist/.
  const { scripts, ...manifest } = JSON.parse(readFileSync(join(PROJECT, 'package.json'), 'utf8'))
  for (const name of manifest.files)
    if (existsSync(join(PROJECT, name))) cpSync(join(PROJECT, name), join(packed, name), { recursive: true })
  writeFiles(packed, { 'package.json': JSON.stringify(manifest) })
  const installed = tempFolder()
  await npm(packed, 'pack', '--pack-destination', installed)
  git(installed, 'init')
  const { code, stderr } = await shell(blocksIn('deploying.md', 'sh')[0], installed)
  expect(code, stderr).toBe(0)
  expect(stderr).not.toMatch(/warn/i)
  expect(sizeOf(join(installed, 'node_modules'))).toBeLessThanOrEqual(70_000_000)

  const [bin, home] = ['.bin/plainsite', 'plainsite'].map((path) => join(installed, 'node_modules', path))
  const site = await tryOut(bin, home)
  expect(readdirSync(join(installed, 'node_modules')).filter((name) => name in peerDependencies)).toEqual([])

  site.write({ 'assets/a.scss': 'a { b: c }' })
  writeFiles(installed, {
    'use.mjs': `import { build } from 'plainsite'\nawait build({ root: process.argv[2] }).catch((error) => console.log(error.message))`,
    'typed.mts': `import { build, type Site } from 'plainsite'
      export const written: string[] = (await build({ all: true })).written
      export default (site: Site) => site.route('{slug}.html', site.data.allPosts, 'post.html')`,
  })
  expect(await run(process.execPath, ['use.mjs', site.root], { cwd: installed })).toMatchObject({
    stdout: expect.stringMatching(/npm install.* sass/),
    stderr: '',
  })
  const tsc = [
    join(PROJECT, 'node_modules/typescript/bin/tsc'),
    '--strict',
    '--noEmit',
    '--module',
    'nodenext',
    '--types',
    'node',
    '--typeRoots',
    join(PROJECT, 'node_modules/@types'),
    'typed.mts',
  ]
  expect(await run(process.execPath, tsc, { cwd: installed })).toMatchObject({ code: 0, stdout: '' })

  expect(await run(bin, ['init'], { cwd: installed })).toMatchObject({ code: 0 })
  await deploy(siteAt(installed), shell)
})

test.for(['--global', '--no-global'])('an install from a git URL works, %s', { timeout: 900_000 }, async (scope) => {
  const repository = tempFolder()
  const files = git(PROJECT, 'ls-files', '-z', '--cached', '--others', '--exclude-standard').split('\0')
  for (const file of files.filter((it) => it && existsSync(join(PROJECT, it))))
    cpSync(join(PROJECT, file), join(repository, file))
  git(repository, 'init')
  git(repository, 'add', '-A')
  git(repository, 'commit', '-m', 'Release')
  const prefix = tempFolder()
  await npm(prefix, 'install', scope, '--prefix', prefix, `git+${pathToFileURL(repository)}`)
  const bin = join(prefix, scope === '--global' ? 'bin' : 'node_modules/.bin', 'plainsite')
  await tryOut(bin, join(prefix, 'node_modules/plainsite'))
})

test('the lock file names no registry', () => {
  expect(readFileSync(join(PROJECT, 'package-lock.json'), 'utf8')).not.toContain('"resolved"')
})
