import { expect, test, vi } from 'vitest'
import { verify } from '../../src/index.ts'
import { builtSite } from '../support/site.ts'

const scanner = vi.hoisted(() => ({ holds: () => undefined }))

vi.mock('node:fs', async (original) => {
  const fs = await original()
  const refusing = (syscall) => (path, dest) => {
    const code = scanner.holds(dest ?? path)
    if (code) throw Object.assign(new Error(`${code}: held, ${syscall}`), { code, syscall, path, dest })
    fs[`${syscall}Sync`](path, dest)
  }
  return { ...fs, renameSync: refusing('rename'), unlinkSync: refusing('unlink') }
})

test('a build outlasts a scanner that holds each file for a moment, and names one that is held for good', async () => {
  const site = await builtSite({ 'data/a.md': 'a', 'data/b.md': 'b', 'data/c.md': 'c' })
  site.write({ 'data/a.md': 'new a', 'data/b.md': 'new b', 'data/c.md': null, 'data/deep/d.md': 'd' })
  const refusals = new Map()
  scanner.holds = (path) =>
    refusals
      .set(path, refusals.get(path) ?? ['EPERM', 'EBUSY'])
      .get(path)
      .shift()
  expect(await site.build()).toMatchObject({ written: ['a.html', 'b.html', 'deep/d.html'], removed: ['c.html'] })
  expect([...refusals.keys()].join()).toMatch(/\.plainsite.outputs.*c\.html.*a\.html/)
  expect(await verify(site)).toEqual({ missing: [], different: [], extra: [] })

  site.write({ 'data/a.md': 'last a', 'data/b.md': 'last b' })
  scanner.holds = (path) => path.endsWith('b.html') && 'EBUSY'
  expect(await site.fault()).toMatch(/^public\/b\.html .*refused to rename/)
  scanner.holds = () => undefined
  await site.build()
  expect(await verify(site)).toEqual({ missing: [], different: [], extra: [] })
})
