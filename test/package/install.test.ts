import { spawn } from 'node:child_process'
import { cpSync, existsSync, readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { expect, onTestFinished, test } from 'vitest'
import { git, PROJECT, run, siteAt, tempFolder, writeFiles } from '../support/site.ts'

const { version, peerDependencies } = JSON.parse(readFileSync(join(PROJECT, 'package.json'), 'utf8'))

async function npm(cwd, ...args) {
  const [program, ...first] = process.env.npm_execpath ? [process.execPath, process.env.npm_execpath] : ['npm']
  const { code, stdout, stderr } = await run(program, [...first, ...args, '--prefer-offline'], { cwd })
  expect(code, stderr).toBe(0)
  return stdout.trim()
}

async function install(spec) {
  const folder = tempFolder()
  writeFiles(folder, { 'package.json': '{ "private": true }' })
  await npm(folder, 'install', spec)
  return folder
}

/** What a new user does first, in a folder that has no node_modules. */
async function tryOut(installed) {
  const bin = join(installed, 'node_modules', '.bin', 'plainsite')
  const [program, ...first] =
    process.platform === 'win32' ? [process.execPath, join(installed, 'node_modules/plainsite/dist/cli.js')] : [bin]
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

test('the packed package works, with its types and without the optional packages', async () => {
  const packed = tempFolder()
  // Packed from a copy, since packing in place would compile again while other tests use dist/.
  const { scripts, ...manifest } = JSON.parse(readFileSync(join(PROJECT, 'package.json'), 'utf8'))
  for (const name of manifest.files)
    if (existsSync(join(PROJECT, name))) cpSync(join(PROJECT, name), join(packed, name), { recursive: true })
  writeFiles(packed, { 'package.json': JSON.stringify(manifest) })
  const installed = await install(join(packed, await npm(packed, 'pack', '--silent')))
  const site = await tryOut(installed)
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
})

test('an install from a git URL works', { timeout: 600_000 }, async () => {
  const repository = tempFolder()
  const files = git(PROJECT, 'ls-files', '-z', '--cached', '--others', '--exclude-standard').split('\0')
  for (const file of files.filter((it) => it && existsSync(join(PROJECT, it))))
    cpSync(join(PROJECT, file), join(repository, file))
  git(repository, 'init')
  git(repository, 'add', '-A')
  git(repository, 'commit', '-m', 'Release')
  await tryOut(await install(`git+${pathToFileURL(repository)}`))
})

test('the lock file names no registry', () => {
  expect(readFileSync(join(PROJECT, 'package-lock.json'), 'utf8')).not.toContain('"resolved"')
})
