import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { createServer, request } from 'node:http'
import { buffer } from 'node:stream/consumers'
import { expect, onTestFinished } from 'vitest'
import { serve } from '../../src/index.ts'
import { CLI } from '../support/site.ts'

/** Tries until an expectation holds. The limit only stops a hang. */
export const eventually = (read) => expect.poll(read, { timeout: 60_000, interval: 20 })

/** Requests with the path and headers exactly as given, and follows no redirect. */
export const clientFor =
  (port) =>
  async (path, { method, ...headers } = {}) => {
    const sent = request({ host: '127.0.0.1', port, path, method, headers, agent: false }).end()
    const [response] = await once(sent, 'response')
    const bytes = await buffer(response)
    return { status: response.statusCode, headers: response.headers, bytes, text: bytes.toString() }
  }

/** A preview that is closed when the test ends, with what it has reported. */
export async function previewOf(site, options = {}) {
  const [errors, warnings] = [[], []]
  const preview = await serve({
    root: site.root,
    port: 0,
    onError: (error) => errors.push(error.message),
    onWarning: (warning) => warnings.push(warning),
    ...options,
  })
  onTestFinished(() => preview.close())
  const get = clientFor(preview.port)
  const shows = (path, text) => eventually(async () => (await get(path)).text).toContain(text)
  return { ...preview, get, shows, errors, warnings }
}

/** A server of the test's own. Gives its port. */
export async function listening(handler, port = 0) {
  const server = createServer(handler).listen(port, '127.0.0.1')
  onTestFinished(() => void server.close())
  await once(server, 'listening')
  return server.address().port
}

/** A command that keeps running until the test ends. */
export function running(site, args, env = {}) {
  const child = spawn(process.execPath, [CLI, ...args], { cwd: site.root, env: { ...process.env, ...env } })
  const ended = once(child, 'close')
  onTestFinished(async () => {
    child.kill()
    await ended
  })
  const command = {
    child,
    ended,
    stdout: '',
    stderr: '',
    says: (text) => eventually(() => command.stderr).toMatch(text),
  }
  for (const name of ['stdout', 'stderr']) {
    child[name].setEncoding('utf8').on('data', (text) => {
      command[name] += text
    })
  }
  return command
}
