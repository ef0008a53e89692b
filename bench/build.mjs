// Builds the same site with plainsite, Hugo and Eleventy, and prints times, ratios and peak memory.
// Usage: npm run bench -- [CASE or FOLDER OF POSTS]... [--runs=5]
import { spawnSync } from 'node:child_process'
import { appendFileSync, existsSync, mkdirSync, readdirSync, statSync, writeFileSync } from 'node:fs'
import { availableParallelism, cpus } from 'node:os'
import { join, resolve } from 'node:path'
import { parseArgs } from 'node:util'
import { execute, measure } from './measure.mjs'
import { coldBuild, filesIn, GENERATORS, generated, install, real, shared, unpacked, work } from './sites.mjs'

const BLOGS = ['rust-blog', 'nullprogram', 'jekyll-news']

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { runs: { type: 'string', default: '5' } },
})
const runs = Number(values.runs)
if (!Number.isInteger(runs) || runs < 1) throw new Error('--runs needs a whole number, such as --runs=3.')

const absent = !existsSync(join(shared, 'bench'))
  ? '../shared/bench is absent'
  : spawnSync('hugo', ['version']).error && 'hugo is not installed'
if (absent) {
  console.log(`Skipped: ${absent}.`)
  process.exit()
}

const noChange = (cold) => ({ ...cold, prepare: undefined, expect: /Rendered 0 pages/ })
const afterEdit = (cold, file, expect) => ({
  ...cold,
  prepare: () => appendFileSync(join(cold.cwd, '_src', file), '\nMore.\n'),
  expect,
})
const stateSize = ({ cwd }) =>
  filesIn(join(cwd, '.plainsite')).reduce((sum, name) => sum + statSync(join(cwd, '.plainsite', name)).size, 0)

function report(title, jobs, base, count = runs) {
  const results = measure(jobs, count)
  console.log(`\n| ${title} | seconds | of ${base} | CPU seconds | peak MiB |\n| --- | --- | --- | --- | --- |`)
  for (const [name, { seconds, cpuSeconds, mebibytes }] of Object.entries(results)) {
    const figures = [seconds, seconds / results[base].seconds, cpuSeconds].map((figure) => figure.toFixed(2))
    console.log(`| ${name} | ${figures.join(' | ')} | ${mebibytes.toFixed(0)} |`)
  }
}

/** The cold builds of some posts. With `inFull`, also the other highlighter, and the builds that follow a cold one. */
function sideBySide(title, fill, inFull) {
  const plainsite = coldBuild('plainsite', fill)
  const jobs = { Hugo: coldBuild('hugo', fill), Eleventy: coldBuild('eleventy', fill), 'plainsite, cold': plainsite }
  if (inFull) {
    const post = readdirSync(join(plainsite.cwd, '_src/data'), { recursive: true }).find((name) =>
      name.endsWith('post-21.md'),
    )
    const other = coldBuild('plainsite', (folder) => {
      fill(folder)
      mkdirSync(join(folder, '../extensions'))
      writeFileSync(join(folder, '../extensions/code.ts'), "export default (site) => site.highlighter('highlight.js')")
    })
    jobs['cold, with highlight.js'] = other
    jobs['no change'] = noChange(plainsite)
    jobs['one body edit'] = afterEdit(plainsite, join('data', post), /Rendered [1-9] pages?,/)
    jobs['a layout edit'] = afterEdit(plainsite, 'templates/base.html', /Rendered \d{3,} pages/)
  }
  report(title, jobs, 'Hugo')
}

const SIDEBAR =
  '<nav><% for (const post of site.data.allPosts.take(200)) { %><a href="<%= post.url %>"><%= post.title %></a><% } %></nav>\n'

const CASES = {
  mix: () => sideBySide('the three blogs together', real(BLOGS.map(unpacked)), true),
  ...Object.fromEntries(BLOGS.map((name) => [name, () => sideBySide(name, real([unpacked(name)]))])),
  prose: () => sideBySide('4,000 generated posts of prose', generated(4000, 'prose'), true),
  code: () => sideBySide('4,000 generated posts with code', generated(4000, 'code'), true),
  large() {
    const [small, large] = [4000, 40_000].map((count) => coldBuild('plainsite', generated(count, 'prose')))
    const jobs = { '4,000, cold': small, '40,000, cold': large, '40,000, no change': noChange(large) }
    report('generated posts', jobs, '40,000, cold', Math.min(runs, 3))
  },
  skeleton() {
    const { command } = GENERATORS.plainsite
    const cwd = join(work, 'skeleton')
    execute(work, [...command.slice(0, -1), 'init', cwd])
    execute(cwd, command)
    report(
      'the starter site',
      { 'node -e 0': { cwd, command: [process.execPath, '-e', '0'] }, 'no change': noChange({ cwd, command }) },
      'node -e 0',
      runs * 3,
    )
  },
  sidebar() {
    const [hugo, plain, withSidebar] = ['hugo', 'plainsite', 'plainsite'].map((name) =>
      coldBuild(name, generated(4000, 'prose')),
    )
    appendFileSync(join(withSidebar.cwd, '_src/templates/base.html'), SIDEBAR)
    for (const site of [plain, withSidebar]) execute(site.cwd, site.command)
    report('a 200-link sidebar', { 'Hugo, without it': hugo, 'no change': noChange(withSidebar) }, 'Hugo, without it')
    const reads = ({ cwd }) => statSync(join(cwd, '.plainsite/cache/last-build')).size
    const ratio = (size) => (size(withSidebar) / size(plain)).toFixed(2)
    console.log(`\nState: ${ratio(stateSize)} times the size without it (the record of reads alone: ${ratio(reads)}).`)
  },
}

const chosen = (positionals.length ? positionals : ['mix', ...BLOGS]).map((name) => {
  if (Object.hasOwn(CASES, name)) return CASES[name]
  // npm runs a script from the project's folder, wherever it was called.
  const folder = resolve(process.env.INIT_CWD ?? '', name)
  if (existsSync(folder)) return () => sideBySide(name, real([folder]))
  throw new Error(`"${name}" is neither a folder nor a case. The cases are: ${Object.keys(CASES).join(', ')}.`)
})

install()
const hugoVersion = /v[\d.]+/.exec(execute(work, ['hugo', 'version']).stdout)
const eleventyVersion = execute(work, [...GENERATORS.eleventy.command, '--version']).stdout
console.log(
  `${availableParallelism()} cores of ${cpus()[0].model}; Node ${process.version}, Hugo ${hugoVersion}, Eleventy ${eleventyVersion}; medians of ${runs}.`,
)
for (const run of chosen) run()
