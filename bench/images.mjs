// What photos cost: node bench/images.mjs [count of 12-megapixel photos, default 200]
import { spawn } from 'node:child_process'
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs'
import { createRequire } from 'node:module'
import { availableParallelism, tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { fileURLToPath } from 'node:url'
import sharp from 'sharp'
import { serve } from '../dist/index.js'

const COUNT = Number(process.argv[2] ?? 200)
const ON_A_PAGE = Math.min(20, COUNT)
const CLI = fileURLToPath(new URL('../dist/cli.cjs', import.meta.url))
const SHARP = JSON.stringify(createRequire(import.meta.url).resolve('sharp'))
const folder = mkdtempSync(join(tmpdir(), 'plainsite-images-'))
const root = join(folder, 'site')

/** Runs before each measured process. It passes for a terminal, and notes which photos are read and encoded. */
const SPY = `const fs = require('fs'), Module = require('module'), opened = new Set()
let encoded = 0
process.stderr.isTTY = true
for (const name of ['readFileSync', 'openSync']) {
  const real = fs[name]
  fs[name] = (path, ...rest) => (/\\.jpg$/.test(path) && opened.add(path), real(path, ...rest))
}
Module.syncBuiltinESMExports()
const load = Module.prototype.require
Module.prototype.require = function (name) {
  const exported = load.call(this, name)
  if (name === 'sharp' && !exported.isCounted) {
    const { toBuffer } = exported.prototype
    exported.prototype.toBuffer = function () { encoded++; return toBuffer.call(this) }
    exported.isCounted = true
  }
  return exported
}
if (require('worker_threads').isMainThread) process.on('exit', () =>
  fs.writeFileSync(${JSON.stringify(join(folder, 'spied.json'))}, JSON.stringify({ opened: opened.size, encoded, ...process.resourceUsage() })))`

/** The same files with nothing around them, one for each core at a time. */
const BARE = `const sharp = require(${SHARP}), fs = require('fs')
sharp.concurrency(1); sharp.cache(false)
const photos = fs.readdirSync('site/_src/data', { recursive: true }).filter((name) => name.endsWith('.jpg'))
const jobs = photos.flatMap((photo) => [480, 960, 1440].map((width) => [photo, width]))
fs.mkdirSync('bare')
for (let core = 0; core < ${availableParallelism()}; core++) (async () => {
  for (let job; (job = jobs.pop()); )
    await sharp('site/_src/data/' + job[0], { autoOrient: true }).resize(job[1], job[1] * 0.75).webp().toFile('bare/' + jobs.length + '.webp')
})()`

function write(path, content) {
  mkdirSync(dirname(join(folder, path)), { recursive: true })
  writeFileSync(join(folder, path), content)
}

/** Soft shapes under a sensor's grain, which compress as a phone's photo does. Each is cut from another place. */
async function generate() {
  const noise = (width, height, sigma) =>
    sharp({ create: { width, height, channels: 3, noise: { type: 'gaussian', mean: 128, sigma } } })
      .png()
      .toBuffer()
  const layers = [{ input: await noise(500, 500, 7), tile: true, blend: 'overlay' }]
  const scene = sharp(await noise(110, 85, 50))
    .resize(4400, 3400)
    .composite(layers)
    .removeAlpha()
  const { data, info } = await scene.raw().toBuffer({ resolveWithObject: true })
  const numbers = Array.from({ length: COUNT }, (_, number) => number)
  const pageOf = (number) => `site/_src/data/trip-${Math.floor(number / ON_A_PAGE)}`
  const bodies = new Map()
  for (const number of numbers) bodies.set(pageOf(number), `${bodies.get(pageOf(number)) ?? ''}![](${number}.jpg)\n\n`)
  for (const [page, body] of bodies) write(`${page}/index.md`, body)
  let size = 0
  const work = async () => {
    for (let number = numbers.pop(); number !== undefined; number = numbers.pop()) {
      const photo = await sharp(data, { raw: info })
        .extract({ left: number % 400, top: Math.floor(number / 400), width: 4000, height: 3000 })
        .withExif({ IFD3: { GPSLatitude: '51/1 30/1 0/1' } })
        .jpeg({ quality: 89, optimiseCoding: false })
        .toBuffer()
      write(`${pageOf(number)}/${number}.jpg`, photo)
      size += photo.length
    }
  }
  await Promise.all(Array.from({ length: availableParallelism() }, work))
  return size / COUNT
}

async function run(label, ...args) {
  const start = performance.now()
  const child = spawn(process.execPath, ['--require', './spy.cjs', ...args], { cwd: folder })
  const said = (await child.stderr.toArray()).join('')
  const status = child.exitCode ?? (await new Promise((resolve) => child.on('exit', resolve)))
  if (status !== 0) throw new Error(`${label} failed: ${said}`)
  const seconds = (performance.now() - start) / 1000
  const { userCPUTime, systemCPUTime, maxRSS, opened, encoded } = JSON.parse(readFileSync(join(folder, 'spied.json')))
  const cpu = (userCPUTime + systemCPUTime) / 1e6
  const figures = `${seconds.toFixed(2)} s, ${cpu.toFixed(2)} s of CPU, ${Math.round(maxRSS / 1024)} MiB`
  console.log(`${label.padEnd(28)}${figures}${args[0] === CLI ? `; encoded ${encoded}, opened ${opened}` : ''}`)
  return { seconds, cpu, bars: said.match(/\[#*-*\] \d+/g)?.length ?? 0 }
}

const build = (label, site = 'site') => run(label, CLI, 'build', '--root', site)
const filesIn = (path) =>
  existsSync(path) ? readdirSync(path).map((name) => readFileSync(join(path, name), 'latin1')) : []
const routesWith = (more) =>
  `export default function (site) {\n  site.images()\n  site.route('{dataId}/', '**', 'post.html')\n  ${more}\n}\n`

async function preview() {
  const start = performance.now()
  const server = await serve({ root, port: 0 })
  const html = await (await fetch(`${server.url}trip-0/index/`)).text()
  const took = Math.round(performance.now() - start)
  const encoded = filesIn(join(root, '.plainsite/cache/derived')).length
  console.log(
    `${'Preview, from its start'.padEnd(28)}${took} ms for a page of ${html.match(/srcset=/g).length} photos; encoded ${encoded}`,
  )
  await server.close()
  rmSync(join(root, '.plainsite'), { recursive: true, force: true })
}

try {
  write('spy.cjs', SPY)
  write('bare.cjs', BARE)
  write('site/_src/routes.ts', routesWith(''))
  write('site/_src/templates/post.html', '<!doctype html><%~ content %>')
  console.log(`${COUNT} photos of ${((await generate()) / 1e6).toFixed(1)} MB, ${availableParallelism()} cores`)
  await preview()

  const bare = await run('Bare loop of sharp', 'bare.cjs')
  const cold = await build('Cold build')
  const [ours, theirs] = ['site/public/derived', 'bare'].map((path) => filesIn(join(folder, path)).sort())
  const isSame = ours.length === theirs.length && ours.every((bytes, at) => bytes === theirs[at])
  console.log(
    `  ${(cold.seconds / bare.seconds).toFixed(3)} times the bare loop (${(cold.cpu / bare.cpu).toFixed(3)} in CPU)`,
  )
  console.log(
    `  ${ours.length} files, ${isSame ? 'the same bytes' : 'OTHER BYTES'}; the progress bar was drawn ${cold.bars} times`,
  )

  await build('No change')
  write('site/_src/data/trip-0/index.md', `${readFileSync(join(root, '_src/data/trip-0/index.md'))}More words.\n`)
  await build('Text edited')
  write('site/_src/templates/post.html', '<!doctype html><main><%~ content %></main>')
  await build('Layout edited')
  write('site/_src/routes.ts', routesWith("site.route('robots.txt', {}, () => '')"))
  await build('routes.ts edited')
  renameSync(join(root, '_src/data/trip-0'), join(root, '_src/data/moved'))
  await build('Post moved')
  for (const name of ['_src', '.plainsite']) cpSync(join(root, name), join(folder, 'clone', name), { recursive: true })
  await build('Clone with the state', 'clone')
} finally {
  rmSync(folder, { recursive: true, force: true })
}
