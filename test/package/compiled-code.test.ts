import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { makeSite, PROJECT, run, tempFolder } from '../support/site.ts'

test('compiled code is kept, and used only if it is whole and of the same source', async () => {
  const home = tempFolder()
  for (const name of ['dist', 'package.json']) cpSync(join(PROJECT, name), join(home, name), { recursive: true })
  mkdirSync(join(home, 'node_modules'))
  for (const name of readdirSync(join(PROJECT, 'node_modules')).filter((it) => !it.startsWith('.')))
    symlinkSync(join(PROJECT, 'node_modules', name), join(home, 'node_modules', name), 'junction')
  const site = makeSite({ 'data/a.md': 'a' })
  const build = async (env = {}) =>
    (await run(process.execPath, [join(home, 'dist/cli.cjs'), 'build'], { cwd: site.root, env })).stderr
  const caches = join(home, 'node_modules/.cache')
  const cache = join(caches, 'plainsite', `${process.version}-${process.arch}`)
  const buildsLearnt = () => readFileSync(cache)[4]

  expect(await build({ NODE_DISABLE_COMPILE_CACHE: '1' })).toContain('Rendered 1 page')
  expect(existsSync(caches)).toBe(false)
  await build()
  await build()
  // The count goes up only if V8 took the code.
  expect(buildsLearnt()).toBe(2)

  writeFileSync(cache, readFileSync(cache).fill(7, 5000, 9000))
  expect(await build()).toContain('Rendered 0 pages')
  expect(buildsLearnt()).toBe(1)

  const core = join(home, 'dist/core.cjs')
  writeFileSync(core, readFileSync(core, 'utf8').replaceAll('`Rendered ', '`RENDERED '))
  expect(await build()).toContain('RENDERED 0 pages')

  rmSync(caches, { recursive: true })
  writeFileSync(caches, 'This is in the way.')
  expect(await build()).toMatch(/^RENDERED 0 pages.*\n$/)
})
