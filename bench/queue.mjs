// Pages a second for a build from nothing: alone, and with one and two workers that each have their own checkout.
// Usage: node bench/queue.mjs [POSTS=5000] [prose|code] [RUNS=3]
import { execFileSync, spawn, spawnSync } from 'node:child_process'
import { once } from 'node:events'
import { cpSync, existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { createServer } from 'node:net'
import { availableParallelism, tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'

const [posts = '5000', kind = 'prose', runs = '3'] = process.argv.slice(2)
const CLI = fileURLToPath(new URL('../dist/cli.cjs', import.meta.url))
const SHARED = fileURLToPath(new URL('../../shared/bench', import.meta.url))

const missing = !existsSync(SHARED) ? '../shared/bench' : spawnSync('redis-server', ['-v']).error && 'redis-server'
if (missing) {
  console.log(`Skipped: ${missing} is absent.`)
  process.exit()
}

const folder = mkdtempSync(join(tmpdir(), 'plainsite-bench-'))
const running = new Set()

/** Starts a program, and resolves to how to stop it once it says that it is `ready`. */
async function start(program, args, ready) {
  const child = spawn(program, args)
  const closed = once(child, 'close')
  const stop = () => {
    running.delete(stop)
    child.kill()
    return closed
  }
  running.add(stop)
  let log = ''
  await new Promise((resolve, reject) => {
    for (const stream of [child.stdout, child.stderr]) {
      stream.on('data', (text) => {
        log += text
        if (log.includes(ready)) resolve()
      })
    }
    closed.then(() => reject(new Error(log)))
  })
  return stop
}

async function startRedis() {
  const reservation = createServer().listen(0, '127.0.0.1')
  await once(reservation, 'listening')
  const { port } = reservation.address()
  await once(reservation.close(), 'close')
  await start('redis-server', ['--bind', '127.0.0.1', '--port', `${port}`, '--save', '', '--dir', folder], 'Ready to')
  return `redis://127.0.0.1:${port}`
}

function makeCheckout(name) {
  const root = join(folder, name)
  cpSync(join(SHARED, 'plainsite', '_src'), join(root, '_src'), { recursive: true })
  writeFileSync(join(root, '_src', 'config.yml'), '\nqueue: bench\n', { flag: 'a' })
  execFileSync(process.execPath, [join(SHARED, 'corpus.mjs'), join(root, '_src', 'data'), posts, kind])
  return root
}

/** One build, with no output, no cache and no warm worker. Starting the workers is not timed. */
async function measure(site, checkouts, redis) {
  for (const root of [site, ...checkouts]) {
    for (const name of ['public', '.plainsite']) rmSync(join(root, name), { recursive: true, force: true })
  }
  const workers = await Promise.all(
    checkouts.map((root) => start(process.execPath, [CLI, 'worker', '-r', root, '--redis', redis], 'Waiting for')),
  )
  const args = [CLI, 'build', '-r', site, '--json', ...(workers.length ? ['--redis', redis] : [])]
  const began = performance.now()
  const build = spawn(process.execPath, args)
  const [stdout, stderr, [code]] = await Promise.all([
    build.stdout.toArray(),
    build.stderr.toArray(),
    once(build, 'close'),
  ])
  const seconds = (performance.now() - began) / 1000
  if (code !== 0) throw new Error(Buffer.concat(stderr).toString())
  await Promise.all(workers.map((stop) => stop()))
  const { rendered, fromWorkers = 0 } = JSON.parse(Buffer.concat(stdout))
  return { seconds, pages: rendered.length, fromWorkers }
}

try {
  const redis = await startRedis()
  const [site, ...checkouts] = ['site', 'one', 'two'].map(makeCheckout)
  console.log(`${posts} posts (${kind}), median of ${runs}, all processes on the same ${availableParallelism()} cores`)
  console.log('\n| workers | pages | from workers | seconds | pages a second |\n| --- | --- | --- | --- | --- |')
  for (const count of [0, 1, 2]) {
    const results = []
    for (let run = 0; run < Number(runs); run++) results.push(await measure(site, checkouts.slice(0, count), redis))
    // Fails unless the output is that of a local build from nothing.
    execFileSync(process.execPath, [CLI, 'build', '-r', site, '--verify'], { stdio: 'pipe' })
    const { seconds, pages, fromWorkers } = results.sort((a, b) => a.seconds - b.seconds)[results.length >> 1]
    console.log(
      `| ${[count || 'none', pages, fromWorkers, seconds.toFixed(2), Math.round(pages / seconds)].join(' | ')} |`,
    )
  }
} finally {
  for (const stop of [...running].reverse()) await stop()
  rmSync(folder, { recursive: true, force: true })
}
