import { execFileSync } from 'node:child_process'
import { existsSync, readdirSync, readFileSync, readlinkSync, symlinkSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { moveFiles } from '../../src/builder/move-files.ts'
import { Thread } from '../../src/builder/threads.ts'
import { builtSite, tempFolder } from '../support/site.ts'

test('a thread answers in order, and after a task has failed does no other', async () => {
  const folder = tempFolder()
  const at = (name) => join(folder, name)
  for (const name of ['a', 'bb', 'ccc']) writeFileSync(at(name), name)
  const thread = new Thread()
  const move = (name) => thread.run('moveFiles', [[at(`${name}.moved`), at(name)]])
  const results = await Promise.allSettled(['a', 'bb', 'absent', 'ccc'].map(move))
  expect(results.map(({ value }) => value?.[0].split(' ')[0])).toEqual(['1', '2', undefined, undefined])
  await expect(move('ccc')).rejects.toThrow('ended')
  expect(existsSync(at('ccc'))).toBe(true)
  await thread.stop()
})

test('many files are replaced by another thread, and recorded as they then are', async () => {
  const names = Array.from({ length: 450 }, (_, at) => `p${at}`)
  const site = await builtSite(Object.fromEntries(names.map((name) => [`data/${name}.md`, `Text of ${name}.`])))
  site.write({ 'templates/post.html': 'New: <%~ content %>' })
  expect((await site.build()).written.length).toBe(names.length)
  for (const name of names) expect(site.read(`${name}.html`)).toBe(`New: <p>Text of ${name}.</p>\n`)
  expect(await site.build()).toMatchObject({ rendered: [], written: [], warnings: [] })
})

test.runIf(process.platform === 'linux')('moving replaces a pipe or a link, and leaves nothing open', async () => {
  const folder = tempFolder()
  const moves = Array.from({ length: 100 }, (_, at) => [join(folder, `${at}`), join(folder, `${at}.new`), true])
  execFileSync('mkfifo', [moves[0][0]])
  symlinkSync('absent', moves[1][0])
  for (const [to] of moves.slice(3)) writeFileSync(to, 'old')
  for (const [to, from] of moves) writeFileSync(from, to)
  const openHere = () =>
    readdirSync('/proc/self/fd')
      .map((name) => `/proc/self/fd/${name}`)
      .filter((link) => existsSync(link) && readlinkSync(link).startsWith(folder))

  expect(await moveFiles(moves)).toHaveLength(100)
  for (const [to] of moves) expect(readFileSync(to, 'utf8')).toBe(to)
  expect(openHere()).toEqual([])

  writeFileSync(moves[0][1], 'again')
  await expect(moveFiles(moves)).rejects.toThrow('ENOENT')
  expect(openHere()).toEqual([])
})
