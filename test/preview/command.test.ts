import { once } from 'node:events'
import { chmodSync, existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { WebSocket } from 'ws'
import { serve } from '../../src/index.ts'
import { makeSite, routes, tempFolder, writeFiles } from '../support/site.ts'
import { clientFor, eventually, listening, previewOf, running } from './support.ts'

async function started(site, args, env) {
  const command = running(site, ['serve', ...args], env)
  await command.says('Serving at')
  const port = Number(/localhost:(\d+)/.exec(command.stderr)[1])
  return Object.assign(command, { port, get: clientFor(port) })
}

test('serve shows a fault in the terminal, stays up, and ends on Ctrl-C', async () => {
  const site = makeSite({ 'routes.ts': routes('nothing()'), 'data/a.md': 'Text' })
  const command = await started(site, ['--port', '0'])
  expect(command.stderr).toContain('_src/routes.ts:2:1  ReferenceError: nothing is not defined\n  2 | nothing()')
  expect((await command.get('/a.html')).status).toBe(500)

  site.write({ 'routes.ts': routes("site.route('a.html', {}, () => 'Mended'); Promise.reject(new Error('Stray'))") })
  await command.says('Stray')
  expect((await command.get('/a.html')).text).toContain('Mended')
  expect(command.stderr.match(/ReferenceError/g)).toHaveLength(1)
  command.child.kill('SIGINT')
  expect(await command.ended).toEqual([null, 'SIGINT'])
})

test('a busy default port is passed over, and a busy --port is an error', async () => {
  const site = makeSite()
  const first = await previewOf(site, { port: undefined })
  const second = await started(site, [])
  expect(second.port).toBeGreaterThan(first.port)
  expect(second.stderr).toContain(`Port 1990 is in use, so this is on ${second.port}.`)

  const busy = await listening(() => {})
  expect(await site.cli('serve', '--port', String(busy))).toMatchObject({
    code: 1,
    stderr: `Port ${busy} is in use.\n  Stop what is using it, or choose another with --port.\n`,
  })
  expect((await site.cli('serve', '--port', 'http')).code).toBe(2)
  await expect(serve({ root: site.root, port: 70000 })).rejects.toThrow('0 to 65535')
})

test.runIf(process.platform === 'linux')('--open hands the address to the system', async () => {
  const bin = tempFolder()
  writeFiles(bin, { 'xdg-open': '#!/bin/sh\necho "$1" > "$0.asked"\n' })
  chmodSync(join(bin, 'xdg-open'), 0o755)
  const { port } = await started(makeSite({ 'config.yml': 'url: /blog/' }), ['--port', '0', '--open'], { PATH: bin })
  const asked = join(bin, 'xdg-open.asked')
  await eventually(() => existsSync(asked) && readFileSync(asked, 'utf8')).toBe(`http://localhost:${port}/blog/\n`)
  await (await started(makeSite(), ['--port', '0', '--open'], { PATH: tempFolder() })).says('could not open a browser')
})

test('foreign names and origins are refused', async () => {
  const { get, port } = await previewOf(makeSite({ 'data/a.md': '' }))
  const statuses = { localhost: 200, '127.0.0.1': 200, '[::1]': 200, 'example.com': 403, 'localhost.example.com': 403 }
  for (const [name, status] of Object.entries(statuses)) {
    expect((await get('/a.html', { host: `${name}:${port}` })).status, name).toBe(status)
  }
  const connect = (headers) => once(new WebSocket(`ws://127.0.0.1:${port}/__plainsite/socket`, { headers }), 'open')
  await connect({ origin: `http://127.0.0.1:${port}` })
  for (const origin of ['https://example.com', 'http://127.0.0.1:1', 'null']) {
    await expect(connect({ origin })).rejects.toThrow('403')
  }
  await expect(connect({ origin: 'http://example.com', host: 'example.com' })).rejects.toThrow('403')
})

test('build --watch reports each build and each fault', async () => {
  const site = makeSite({ 'data/a.md': 'one', 'data/b.md': '' })
  const command = running(site, ['build', '--watch', '--json'])
  await command.says('Rendered 2 pages')
  site.write({ 'data/a.md': '---\ndate: never\n---' })
  await command.says('_src/data/a.md:2')
  site.write({ 'data/a.md': 'two' })
  await eventually(() => site.read('a.html')).toContain('two')
  await eventually(() => JSON.parse(command.stdout.trim().split('\n').at(-1)).written).toEqual(['a.html'])
  expect((await site.cli('build', '--watch', '--verify')).code).toBe(2)
})
