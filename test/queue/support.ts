import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { existsSync } from 'node:fs'
import { createServer } from 'node:net'
import { join } from 'node:path'
import { Redis } from 'ioredis'
import { expect, onTestFinished, vi } from 'vitest'
import { startWorker } from '../../src/queue/index.ts'
import { needProgram } from '../support/needs.ts'
import { CLI, makeSite, tempFolder, writeFiles } from '../support/site.ts'

export const until = (check) => vi.waitUntil(check, { timeout: 90_000, interval: 25 })

export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1')
  await once(server, 'listening')
  const { port } = server.address()
  await once(server.close(), 'close')
  return port
}

/** A program that is killed when the test ends. Resolves once it has said that it is `ready`. */
export async function startProgram(program, args, ready, options = {}) {
  const child = spawn(program, args, options)
  const running = {
    log: '',
    exited: once(child, 'close').then(([code]) => code),
    kill(signal = 'SIGKILL') {
      child.kill(signal)
      return running.exited
    },
  }
  for (const stream of [child.stdout, child.stderr]) {
    stream.on('data', (text) => {
      running.log += text
    })
  }
  onTestFinished(() => running.kill())
  await until(() => running.log.includes(ready) || child.exitCode !== null)
  expect(running.log).toContain(ready)
  return running
}

/** A Redis of the test's own, which saves nothing. */
export async function startRedis(context, { password, args = [] } = {}) {
  const program = needProgram(context, 'redis-server', 'redis-server')
  const port = await freePort()
  const settings = ['--bind', '127.0.0.1', '--port', String(port), '--save', '', '--dir', tempFolder(), ...args]
  if (password) settings.push('--requirepass', password)
  const redis = {
    port,
    url: `redis://${password ? `:${encodeURIComponent(password)}@` : ''}127.0.0.1:${port}`,
    async start() {
      redis.server = await startProgram(program, settings, 'Ready to accept connections')
    },
    kill: (signal) => redis.server.kill(signal),
    async call(...command) {
      const client = new Redis({ host: '127.0.0.1', port, password })
      return client.call(...command).finally(() => client.disconnect())
    },
    /** The keys that belong to a job or a caller, as opposed to a queue. */
    async leftovers() {
      const keys = await redis.call('KEYS', '*')
      return keys.filter((key) => !/:(meta|id|events|marker|stalled-check|stalled)$/.test(key))
    },
  }
  await redis.start()
  return redis
}

export const checkout = (files) => makeSite({ 'config.yml': 'url: https://shop.test/\n', ...files })

/** A worker in this process. `jobs` lists what it has done. */
export async function workerIn(site, redis, options = {}) {
  const jobs = []
  const worker = await startWorker({ root: site.root, redis: redis.url, onJob: (job) => jobs.push(job), ...options })
  onTestFinished(worker.close)
  return { ...worker, jobs }
}

export const workerProcess = (site, redis, env = {}) =>
  startProgram(process.execPath, [CLI, 'worker', '--redis', redis.url], 'Waiting for jobs', {
    cwd: site.root,
    env: { ...process.env, ...env },
  })

/** `code` is for routes.ts. A process with `env` stops there, with its job in hand, until the gate is opened. */
export function makeGate() {
  const folder = tempFolder()
  return {
    env: { GATE: folder },
    code: `if (process.env.GATE) {
      const fs = process.getBuiltinModule('fs')
      fs.writeFileSync(process.env.GATE + '/reached', '')
      while (!fs.existsSync(process.env.GATE + '/open')) await new Promise((done) => setTimeout(done, 20))
    }`,
    reached: () => until(() => existsSync(join(folder, 'reached'))),
    open: () => writeFiles(folder, { open: '' }),
  }
}

/** The error of a promise that must reject. */
export const failureOf = (promise) =>
  promise.then(
    () => expect.unreachable('this should have failed'),
    (error) => error,
  )
