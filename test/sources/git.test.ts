import { statSync, utimesSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { setTimeout } from 'node:timers/promises'
import { expect, onTestFinished, test, vi } from 'vitest'
import { askGit } from '../../src/sources/git.ts'
import { builtSite, makeSite, writeFiles } from '../support/site.ts'

const NAMES = Array.from({ length: 20 }, (_, n) => `assets/${n}.txt`)
const everyFile = (text) => Object.fromEntries(NAMES.map((name) => [name, text]))
const LONG_AGO = new Date(2020, 0, 1)
/** Longer than a tick of the file system's clock. */
const settle = () => setTimeout(40)

function rewrite(site, name, text) {
  const file = join(site.root, '_src', name)
  writeFileSync(file, text)
  utimesSync(file, LONG_AGO, LONG_AGO)
}

test.for([
  ['core.trustctime', 'false'],
  ['core.checkStat', 'minimal'],
  ['core.ignoreStat', 'true'],
  ['core.fsmonitor', 'printf "token\\0"; true'],
  // With no setting at all, git compares whole seconds.
  ['core.trustctime', 'true'],
])('with %s=%s, an edit that keeps the size and time is seen', async ([key, value]) => {
  const site = makeSite(everyFile('old'))
  for (const name of NAMES) rewrite(site, name, 'old')
  site.git('init')
  site.git('config', key, value)
  site.commit()
  await site.build()
  for (const name of NAMES) rewrite(site, name, name === NAMES[0] ? 'new' : 'old')
  await settle()
  writeFiles(site.root, { README: '' })
  site.git('add', 'README')
  site.git('status')
  expect((await site.build()).written).toEqual(['0.txt'])
})

test('files that a filter makes differ from their blobs are read', async () => {
  const site = await builtSite(everyFile('abc'))
  site.commit()
  site.git('config', 'filter.shout.smudge', 'tr a-z A-Z')
  site.git('config', 'filter.shout.clean', 'tr A-Z a-z')
  writeFiles(site.root, { '.git/info/attributes': '*.txt filter=shout', '_src/assets': null })
  site.git('checkout', '_src')
  await settle()
  site.commit()
  expect((await site.build()).written).toHaveLength(NAMES.length)
  expect(site.read('0.txt')).toBe('ABC')
})

test.skipIf(process.platform === 'win32')('git vouches only for files with harmless attributes', async () => {
  const attributes = ['text=auto eol=lf', '-filter binary', 'filter=lfs', 'ident', 'working-tree-encoding=UTF-8', 'new']
  const site = makeSite(everyFile('a'))
  writeFiles(site.root, { '.gitattributes': attributes.map((it, n) => `${n}.txt ${it}\n`).join('') })
  await settle()
  site.commit()
  // A hook is run with such variables, and the site may be in another repository than the hook's.
  vi.stubEnv('GIT_DIR', join(site.root, 'nowhere'))
  onTestFinished(() => vi.unstubAllEnvs())
  const paths = attributes.map((_, n) => `_src/${NAMES[n]}`)
  const vouched = await askGit(site.root, new Map(paths.map((path) => [path, statSync(join(site.root, path))])))
  expect([...vouched.keys()]).toEqual(paths.slice(0, 2))
})
