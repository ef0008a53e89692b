import fs, { cpSync, statSync, utimesSync } from 'node:fs'
import { syncBuiltinESMExports } from 'node:module'
import { join } from 'node:path'
import { setTimeout } from 'node:timers/promises'
import { pathToFileURL } from 'node:url'
import { expect, onTestFinished, test, vi } from 'vitest'
import { init } from '../../src/index.ts'
import { builtSite, git, makeSite, plainsite, post, siteAt, snapshot, tempFolder, writeFiles } from '../support/site.ts'

const posts = Object.fromEntries(Array.from({ length: 40 }, (_, n) => [`data/p${n}.md`, post({ title: n }, 'aaa')]))

function restore(from, to) {
  for (const name of ['.plainsite', 'public']) cpSync(join(from.root, name), join(to.root, name), { recursive: true })
}

function cloneOf(site, ...flags) {
  const clone = siteAt(join(tempFolder(), 'another place'))
  git(site.root, 'clone', ...flags, pathToFileURL(site.root).href, clone.root)
  restore(site, clone)
  return clone
}

test.for([[[]], [['--depth=1']]])('a clone elsewhere with the state restored renders nothing %j', async ([flags]) => {
  const site = siteAt(tempFolder())
  await init(site)
  site.commit()
  site.write(posts)
  await site.build()
  site.commit()
  expect(JSON.stringify(snapshot(join(site.root, '.plainsite')))).not.toContain(site.root.split(/[\\/]/).at(-1))
  expect(await cloneOf(site, ...flags).build()).toMatchObject({ rendered: [], written: [], warnings: [] })
})

test('in a fresh clone git vouches for clean files, so only the others are read', async () => {
  const site = await builtSite(posts)
  site.commit()
  const clone = cloneOf(site)
  clone.write({ 'data/p1.md': post({ title: 1 }, 'bbb'), 'data/p2.md': post({ title: 2 }, 'bbb') })
  clone.git('update-index', '--assume-unchanged', '_src/data/p2.md')
  const reads = vi.spyOn(fs, 'readFileSync')
  syncBuiltinESMExports()
  onTestFinished(() => {
    reads.mockRestore()
    syncBuiltinESMExports()
  })
  expect((await clone.build()).rendered).toEqual(['p1.html', 'p2.html'])
  expect(reads.mock.calls.flatMap(([path]) => /p\d+\.md$/.exec(String(path)) ?? []).sort()).toEqual(['p1.md', 'p2.md'])
})

test('a checkout that changes line ends is not taken for the blob', async () => {
  const site = await builtSite({ ...posts, 'assets/a.txt': 'a\nb\n' })
  site.commit()
  const clone = cloneOf(site, '--config', 'core.autocrlf=true')
  expect((await clone.build()).written).toEqual(['a.txt'])
  expect(clone.read('a.txt')).toBe('a\r\nb\r\n')
})

const PLACES = {
  'outside git': () => makeSite(posts),
  'in a repository with no commit': () => {
    const site = makeSite(posts)
    site.git('init')
    return site
  },
  'in a subfolder of a repository': () => {
    const outer = siteAt(tempFolder())
    cpSync(makeSite(posts).root, join(outer.root, 'web', 'site'), { recursive: true })
    outer.commit()
    return siteAt(join(outer.root, 'web', 'site'))
  },
  'in a linked worktree': () => {
    const site = makeSite(posts)
    site.commit()
    const linked = join(tempFolder(), 'linked')
    site.git('worktree', 'add', linked)
    return siteAt(linked)
  },
}

test.for([...Object.keys(PLACES), 'on a machine without git'])('a site %s', async (place) => {
  const site = (PLACES[place] ?? PLACES['in a subfolder of a repository'])()
  const env = PLACES[place] ? {} : { PATH: '' }
  const rendered = async () =>
    JSON.parse((await plainsite(['build', '--json'], { cwd: join(site.root, '_src', 'data'), env })).stdout).rendered
  await setTimeout(50)
  expect(await rendered()).toHaveLength(40)

  // Every file is touched, and one is changed with its size and time put back.
  const file = join(site.root, '_src/data/p7.md')
  const { atime, mtime } = statSync(file)
  site.write({ ...posts, 'data/p7.md': post({ title: 7 }, 'bbb') })
  utimesSync(file, atime, mtime)
  expect(await rendered()).toEqual(['p7.html'])
})

const DAMAGE = {
  emptied: () => '',
  'cut short': (text) => text.slice(0, text.length / 2),
  'changed within': (text) => text.replace(/aaa|"title"|,\d/g, (it) => it.replace(/[at\d]/, '7')),
  'of another version': (text) => text.replace(/^\d[^ ]*/, '99.0.0').replace('"version":1', '"version":99'),
}

test.for(Object.keys(DAMAGE))('state that is %s never spoils a build', async (how) => {
  const site = await builtSite(posts)
  site.write({ 'templates/post.html': '<%= title %>:<%~ content %>' })
  const state = join(site.root, '.plainsite')
  const saved = snapshot(state)
  const before = snapshot(site.dest)
  await site.build({ all: true })
  const expected = snapshot(site.dest)
  for (const path of Object.keys(saved).filter((name) => !name.endsWith('/'))) {
    writeFiles(site.dest, before)
    for (const [name, text] of Object.entries(saved)) {
      if (!name.endsWith('/'))
        writeFiles(state, { [name]: Buffer.from(name === path ? DAMAGE[how](text) : text, 'latin1') })
    }
    await site.build()
    expect(snapshot(site.dest), path).toEqual(expected)
  }
})
