import { expect, test } from 'vitest'
import { check, render, verify } from '../../src/index.ts'
import { previewOf } from '../preview/support.ts'
import { makeSite, routes } from '../support/site.ts'

test.for([
  [
    { 'data/a.md': '![](p.png)', 'data/p.png': 'one', 'assets/p.png': 'two' },
    '/a.html',
    'Two outputs have the path p.png',
  ],
  [{ 'extensions/git.ts': routes("site.route('.git/config', {}, () => '')") }, '/.git/config', 'not output'],
])('every command refuses what a build refuses (%#)', async ([files, url, message]) => {
  const site = makeSite(files)
  expect(await site.fault()).toContain(message)
  await expect(verify(site)).rejects.toThrow(message)
  await expect(render(site)).rejects.toThrow(message)
  expect((await check(site)).problems).toMatchObject([{ kind: 'build', message: expect.stringContaining(message) }])
  expect(await (await previewOf(site)).get(url)).toMatchObject({ status: 500, text: expect.stringContaining(message) })
})

test('timers run between slow pages, however few there are', async () => {
  const site = makeSite({
    'routes.ts': routes(`let ticks = 0
      const timer = setInterval(() => ticks++, 1)
      site.route('{n}.txt', [1, 2, 3, 4].map((n) => ({ n })), ({ n }) => {
        Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 40)
        if (n === 4) clearInterval(timer)
        return String(ticks)
      })`),
  })
  expect(new Set(Object.values(await render(site))).size).toBeGreaterThan(2)
})
