// What site.search() adds to a build of the real posts in ../shared, and how large its index is.
// Usage: npm run build && node bench/search.mjs [--runs=9]
import {
  appendFileSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { parseArgs } from 'node:util'
import { gzipSync } from 'node:zlib'
import { execute, measure } from './measure.mjs'

const BLOGS = ['rust-blog', 'nullprogram', 'jekyll-news']
const project = fileURLToPath(new URL('..', import.meta.url))
const shared = join(project, '..', 'shared')
const { values } = parseArgs({ options: { runs: { type: 'string', default: '9' } } })
if (!existsSync(join(shared, 'corpora'))) {
  console.log('Skipped: ../shared/corpora is absent.')
  process.exit()
}

const work = mkdtempSync(join(tmpdir(), 'plainsite-bench-'))
process.on('exit', () => rmSync(work, { recursive: true, force: true }))
for (const blog of BLOGS) execute(work, ['tar', '-xzf', join(shared, 'corpora', `${blog}.tar.gz`)])
const command = [process.execPath, join(project, 'dist/cli.cjs'), 'build']

/** The benchmark's site, built, with a search of this kind or with none. */
function builtSite(text) {
  const [from, cwd] = [join(shared, 'bench/plainsite/_src'), mkdtempSync(join(work, 'site-'))]
  const write = (name, content) => {
    mkdirSync(dirname(join(cwd, '_src', name)), { recursive: true })
    writeFileSync(join(cwd, '_src', name), content)
  }
  for (const name of readdirSync(from, { recursive: true }).filter((it) => /\.\w+$/.test(it))) {
    write(name, readFileSync(join(from, name), 'utf8').replace('</header>', text ? '<%~ searchBox() %>$&' : '$&'))
  }
  if (text) write('extensions/search.ts', `export default (site) => site.search({ text: '${text}' })`)
  execute(work, [process.execPath, join(shared, 'bench/real.mjs'), join(cwd, '_src/data'), ...BLOGS])
  execute(cwd, command)
  return cwd
}

const sites = { without: builtSite(), full: builtSite('full'), headings: builtSite('headings') }
const CHANGES = {
  'no change': () => ({ expect: /Rendered 0 pages/ }),
  'one edit': (cwd) => ({
    prepare: () => appendFileSync(join(cwd, '_src/data/nullprogram/post-1000.md'), '\nMore.\n'),
    expect: /Rendered [12] pages?,/,
  }),
}
console.log('| | search | seconds | added |\n| --- | --- | --- | --- |')
for (const [change, jobFor] of Object.entries(CHANGES)) {
  const jobs = Object.entries(sites).map(([name, cwd]) => [name, { cwd, command, ...jobFor(cwd) }])
  const results = measure(Object.fromEntries(jobs), Number(values.runs))
  for (const [name, { seconds }] of Object.entries(results)) {
    console.log(`| ${change} | ${name} | ${seconds.toFixed(2)} | ${(seconds - results.without.seconds).toFixed(2)} |`)
  }
}

console.log('\n| files | count | KB gzipped |\n| --- | --- | --- |')
for (const [text, prefix] of [
  ['full', 'index-'],
  ['headings', 'index-'],
  ['full', 'box'],
  ['full', 'engine'],
]) {
  const folder = join(sites[text], 'public/search')
  const names = readdirSync(folder).filter((name) => name.startsWith(prefix))
  const size = names.reduce((sum, name) => sum + gzipSync(readFileSync(join(folder, name))).length, 0)
  console.log(`| ${prefix}*, ${text} | ${names.length} | ${Math.round(size / 1000)} |`)
}
