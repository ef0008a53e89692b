// The preview on 4,000 posts: from a save to its text being served, against `hugo server`; and memory over 300 saves.
// Usage: node bench/preview.mjs (after npm run build)
import { execFileSync, spawn, spawnSync } from 'node:child_process'
import { once } from 'node:events'
import { appendFileSync, cpSync, existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { createServer } from 'node:net'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { setTimeout } from 'node:timers/promises'
import { fileURLToPath } from 'node:url'

const POSTS = 4000
const SAVES = 15
const CODE_SAVES = 300
const TARGET = 0.25
/** Memory has levelled off if the peak of the last third of the saves is within this factor of the middle third's. */
const LEVEL = 1.1

const SHARED = fileURLToPath(new URL('../../shared/bench', import.meta.url))
const CLI = fileURLToPath(new URL('../dist/cli.js', import.meta.url))
const lack = !existsSync(SHARED)
  ? '../shared/bench is absent'
  : spawnSync('hugo', ['version']).error && 'hugo is not installed'
if (lack) {
  console.log(`Skipped: ${lack}.`)
  process.exit(0)
}

const folder = mkdtempSync(join(tmpdir(), 'plainsite-bench-'))
const children = []
const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1]

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1')
  await once(server, 'listening')
  const { port } = server.address()
  await once(server.close(), 'close')
  return port
}

/** Does something, and gives the milliseconds until a URL has a text. */
async function timeUntil(url, text, act) {
  const start = performance.now()
  act()
  while (performance.now() - start < 120_000) {
    const served = await fetch(url).then(
      (response) => response.text(),
      () => '',
    )
    if (served.includes(text)) return performance.now() - start
    await setTimeout(5)
  }
  throw new Error(`${url} never showed "${text}".`)
}

async function start(name, postsFolder, program, args) {
  const root = join(folder, name)
  const posts = join(root, postsFolder)
  cpSync(join(SHARED, name), root, { recursive: true })
  execFileSync(process.execPath, [join(SHARED, 'corpus.mjs'), posts, String(POSTS)])
  const port = await freePort()
  const url = `http://127.0.0.1:${port}`
  const firstPage = await timeUntil(`${url}/cat0/post-0/`, '</h1><time>', () =>
    children.push(spawn(program, [...args, '--port', port], { cwd: root, stdio: 'ignore' })),
  )
  return { name, root, posts, url, firstPage, pid: children.at(-1).pid, saves: [] }
}

async function compareSaves(servers) {
  for (let save = 0; save < SAVES; save++) {
    const post = `cat${save % 20}/post-${2000 + save}`
    for (const { posts, url, saves } of servers) {
      // The page is visited first, as it would be in a tab, and the other server has time to finish.
      await timeUntil(`${url}/${post}/`, '</h1>', () => {})
      // Hugo looks at its changes twice a second, so the saves are spread evenly over that period.
      await setTimeout(1000 + (500 * (save + 0.5)) / SAVES)
      const text = `Save number ${save}.`
      saves.push(
        await timeUntil(`${url}/${post}/`, text, () => appendFileSync(join(posts, `${post}.md`), `\n${text}\n`)),
      )
    }
  }
  for (const { name, firstPage, saves } of servers) {
    const spread = `${Math.min(...saves).toFixed(0)} to ${Math.max(...saves).toFixed(0)}`
    console.log(
      `${name}: first page in ${firstPage.toFixed(0)} ms; save to served ${median(saves).toFixed(0)} ms (${spread})`,
    )
  }
  const ratio = median(servers[0].saves) / median(servers[1].saves)
  console.log(`Save to served: ${ratio.toFixed(2)} of Hugo's time (target: at most ${TARGET})`)
  return ratio <= TARGET
}

async function followMemory({ root, url, pid }) {
  const file = join(root, '_src', 'routes.ts')
  const routes = readFileSync(file, 'utf8')
  const sizes = []
  for (let save = 0; save < CODE_SAVES; save++) {
    const edited = routes.replace('site.sitemap()', `$&\n  site.route('save.txt', {}, () => 'Save ${save}.')`)
    await timeUntil(`${url}/save.txt`, `Save ${save}.`, () => writeFileSync(file, edited))
    await timeUntil(`${url}/cat0/post-0/`, '</h1><time>', () => {})
    sizes.push(Number(execFileSync('ps', ['-o', 'rss=', '-p', String(pid)])) / 1024)
  }
  const peaks = [0, 1, 2].map((third) =>
    Math.max(...sizes.slice((third * CODE_SAVES) / 3, ((third + 1) * CODE_SAVES) / 3)),
  )
  console.log(`Peak memory in each third of ${CODE_SAVES} saves of routes.ts: ${peaks.map(Math.round).join(', ')} MiB`)
  return peaks[2] <= peaks[1] * LEVEL
}

try {
  const plainsite = await start('plainsite', '_src/data', process.execPath, [CLI, 'serve'])
  const hugo = await start('hugo', 'content', 'hugo', ['server'])
  const isQuick = await compareSaves([plainsite, hugo])
  const isLevel = await followMemory(plainsite)
  if (!isQuick || !isLevel) process.exitCode = 1
} finally {
  await Promise.all(children.map((child) => child.kill() && once(child, 'close')))
  rmSync(folder, { recursive: true, force: true })
}
