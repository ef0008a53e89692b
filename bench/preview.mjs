// The preview: from a save to its text being served, against `hugo server`; and memory over 300 saves of routes.ts.
// Usage: npm run build && node bench/preview.mjs [real] [generated]
import { execFileSync, spawn, spawnSync } from 'node:child_process'
import { once } from 'node:events'
import { existsSync, readFileSync, writeFileSync } from 'node:fs'
import { createServer } from 'node:net'
import { join, sep } from 'node:path'
import { setTimeout } from 'node:timers/promises'
import { fileURLToPath } from 'node:url'
import { coldBuild, filesIn, GENERATORS, generated, real, shared, unpacked } from './sites.mjs'

const CASES = {
  real: () => real(['rust-blog', 'nullprogram', 'jekyll-news'].map(unpacked)),
  generated: () => generated(4000, 'prose'),
}
const SAVES = 15
const CODE_SAVES = 300
const MOST_OF_HUGO = 0.15
const MOST_MEBIBYTES = 400

const CLI = fileURLToPath(new URL('../dist/cli.cjs', import.meta.url))
const lack = !existsSync(join(shared, 'corpora'))
  ? '../shared is absent'
  : spawnSync('hugo', ['version']).error && 'hugo is not installed'
if (lack) {
  console.log(`Skipped: ${lack}.`)
  process.exit(0)
}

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

async function start(name, fill, program, args) {
  const root = coldBuild(name, fill).cwd
  const folder = join(root, GENERATORS[name].posts)
  const posts = filesIn(folder)
    .filter((file) => /post-\d+\.md$/.test(file))
    .map((file) => file.slice(0, -'.md'.length).replaceAll(sep, '/'))
    .sort()
  const port = await freePort()
  const url = `http://127.0.0.1:${port}`
  const firstPage = await timeUntil(`${url}/${posts[0]}/`, '</h1><time>', () =>
    children.push(spawn(program, [...args, '--port', port], { cwd: root, stdio: 'ignore' })),
  )
  /** One of so many posts, spread over the whole site. */
  const postAt = (index, count) => posts[Math.floor((index * posts.length) / count)]
  console.log(`${name}: first page in ${firstPage.toFixed(0)} ms`)
  return { name, root, folder, postAt, url, pid: children.at(-1).pid }
}

const EDITS = {
  body: (source, text) => `${source}\n\n${text}\n`,
  title: (source, text) => source.replace(/^title: .*/m, `title: ${text}`),
}

/** Gives our time as a share of Hugo's. */
async function compareSaves(servers, part) {
  const times = servers.map(() => [])
  for (let save = 0; save < SAVES; save++) {
    for (const [at, { folder, postAt, url }] of servers.entries()) {
      const post = postAt(save, SAVES)
      // The page is visited first, as it would be in a tab, and the other server has time to finish.
      await timeUntil(`${url}/${post}/`, '</h1>', () => {})
      // Hugo looks at its changes twice a second, so the saves are spread evenly over that period.
      await setTimeout(1000 + (500 * (save + 0.5)) / SAVES)
      const [file, text] = [join(folder, `${post}.md`), `Save number ${save} of a ${part}.`]
      const edited = EDITS[part](readFileSync(file, 'utf8'), text)
      times[at].push(await timeUntil(`${url}/${post}/`, text, () => writeFileSync(file, edited)))
    }
  }
  for (const [at, saves] of times.entries()) {
    const spread = `${Math.min(...saves).toFixed(0)} to ${Math.max(...saves).toFixed(0)}`
    console.log(`${servers[at].name}: a ${part} is served ${median(saves).toFixed(0)} ms after its save (${spread})`)
  }
  const ratio = median(times[0]) / median(times[1])
  console.log(`That is ${ratio.toFixed(2)} of Hugo's time.`)
  return ratio
}

/** Another post is looked at after each save, so the grammars of most languages are in memory by the end. */
async function followMemory({ root, postAt, url, pid }) {
  const file = join(root, '_src', 'routes.ts')
  const routes = readFileSync(file, 'utf8')
  const sizes = []
  for (let save = 0; save < CODE_SAVES; save++) {
    const edited = routes.replace('site.sitemap()', `$&\n  site.route('save.txt', {}, () => 'Save ${save}.')`)
    await timeUntil(`${url}/save.txt`, `Save ${save}.`, () => writeFileSync(file, edited))
    await timeUntil(`${url}/${postAt(save, CODE_SAVES)}/`, '</h1><time>', () => {})
    sizes.push(Number(execFileSync('ps', ['-o', 'rss=', '-p', String(pid)])) / 1024)
  }
  const peaks = [0, 1, 2].map((third) =>
    Math.max(...sizes.slice((third * CODE_SAVES) / 3, ((third + 1) * CODE_SAVES) / 3)),
  )
  console.log(`Peak memory in each third of ${CODE_SAVES} saves of routes.ts: ${peaks.map(Math.round).join(', ')} MiB`)
  return Math.max(...peaks) < MOST_MEBIBYTES
}

for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(CASES)) {
  console.log(`\n${name} posts`)
  const fill = CASES[name]()
  try {
    const plainsite = await start('plainsite', fill, process.execPath, [CLI, 'serve'])
    const hugo = await start('hugo', fill, 'hugo', ['server'])
    const isQuick = (await compareSaves([plainsite, hugo], 'body')) <= MOST_OF_HUGO
    await compareSaves([plainsite, hugo], 'title')
    const isLean = await followMemory(plainsite)
    if (!isQuick || !isLean) process.exitCode = 1
  } finally {
    await Promise.all(children.splice(0).map((child) => child.kill() && once(child, 'close')))
  }
}
