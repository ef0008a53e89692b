// Builds the same site with plainsite, Hugo and Eleventy, and prints times, ratios and peak memory.
// Usage: npm run bench -- [prose] [code] [large] [skeleton] [sidebar] [corpora] [--runs=5]
import { spawnSync } from 'node:child_process'
import {
  appendFileSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs'
import { availableParallelism, cpus, tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { parseArgs } from 'node:util'
import { execute, measure } from './measure.mjs'

const project = fileURLToPath(new URL('..', import.meta.url))
const shared = join(project, '..', 'shared')
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { runs: { type: 'string', default: '5' } },
})
const runs = Number(values.runs)

const absent = !existsSync(join(shared, 'bench'))
  ? '../shared/bench is absent'
  : spawnSync('hugo', ['version']).error && 'hugo is not installed'
if (absent) {
  console.log(`Skipped: ${absent}.`)
  process.exit()
}

const work = mkdtempSync(join(tmpdir(), 'plainsite-bench-'))
process.on('exit', () => rmSync(work, { recursive: true, force: true }))
const npm = (cwd, ...args) =>
  execute(cwd, [...(process.env.npm_execpath ? [process.execPath, process.env.npm_execpath] : ['npm']), ...args]).stdout
const filesIn = (folder) =>
  readdirSync(folder, { recursive: true }).filter((name) => statSync(join(folder, name)).isFile())

const GENERATORS = {
  plainsite: {
    posts: '_src/data',
    state: ['public', '.plainsite'],
    command: [process.execPath, join(work, 'node_modules/plainsite/dist/cli.js'), 'build'],
  },
  hugo: { posts: 'content', state: ['public', 'resources'], command: ['hugo', '--quiet'] },
  eleventy: {
    posts: 'content',
    state: ['_site'],
    command: [process.execPath, join(work, 'node_modules/@11ty/eleventy/cmd.cjs'), '--quiet'],
  },
}

/** A copy of a generator's site, with posts put in by `fill`. Returns its cold build, as a job. */
function coldBuild(generator, fill) {
  const { posts, state, command } = GENERATORS[generator]
  const [from, cwd] = [join(shared, 'bench', generator), mkdtempSync(join(work, `${generator}-`))]
  for (const name of filesIn(from)) {
    mkdirSync(dirname(join(cwd, name)), { recursive: true })
    writeFileSync(join(cwd, name), readFileSync(join(from, name)))
  }
  mkdirSync(join(cwd, posts), { recursive: true })
  fill(join(cwd, posts))
  if (generator === 'plainsite') commit(cwd)
  const prepare = () => {
    for (const name of state) rmSync(join(cwd, name), { recursive: true, force: true })
  }
  return { cwd, command, prepare }
}

function commit(cwd) {
  const git = ['git', '-c', 'user.name=Bench', '-c', 'user.email=bench@example.com', '-c', 'gc.auto=0']
  for (const args of [['init'], ['add', '_src'], ['commit', '-m', 'Posts']]) execute(cwd, [...git, ...args])
}

const generated = (count, kind) => (folder) =>
  execute(work, [process.execPath, join(shared, 'bench/corpus.mjs'), folder, String(count), kind])
const noChange = (cold) => ({ ...cold, prepare: undefined, expect: /Rendered 0 pages/ })
const afterEdit = (cold, file, expect) => ({
  ...cold,
  prepare: () => appendFileSync(join(cold.cwd, '_src', file), 'More.\n'),
  expect,
})
const stateSize = ({ cwd }) =>
  filesIn(join(cwd, '.plainsite')).reduce((sum, name) => sum + statSync(join(cwd, '.plainsite', name)).size, 0)

function report(title, jobs, base, count = runs) {
  const results = measure(jobs, count)
  console.log(`\n| ${title} | seconds | of ${base} | peak MiB |\n| --- | --- | --- | --- |`)
  for (const [name, { seconds, mebibytes }] of Object.entries(results)) {
    console.log(
      `| ${name} | ${seconds.toFixed(2)} | ${(seconds / results[base].seconds).toFixed(2)} | ${mebibytes.toFixed(0)} |`,
    )
  }
}

function sideBySide(kind) {
  const [hugo, eleventy, plainsite] = ['hugo', 'eleventy', 'plainsite'].map((name) =>
    coldBuild(name, generated(4000, kind)),
  )
  const jobs = {
    Hugo: hugo,
    Eleventy: eleventy,
    'plainsite, cold': plainsite,
    'no change': noChange(plainsite),
    'one body edit': afterEdit(plainsite, 'data/cat1/post-21.md', /Rendered 1 page,/),
    'layout edit': afterEdit(plainsite, 'templates/base.html', /Rendered 5\d{3} pages/),
  }
  report(`4,000 posts, ${kind}`, jobs, 'Hugo')
}

const SIDEBAR =
  '<nav><% for (const post of site.data.allPosts.take(200)) { %><a href="<%= post.url %>"><%= post.title %></a><% } %></nav>\n'

const CASES = {
  prose: () => sideBySide('prose'),
  code: () => sideBySide('code'),
  large() {
    const [small, large] = [4000, 40_000].map((count) => coldBuild('plainsite', generated(count, 'prose')))
    report('plainsite, cold', { '4,000 posts': small, '40,000 posts': large }, '4,000 posts', Math.min(runs, 3))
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
    const history = ({ cwd }) => statSync(join(cwd, '.plainsite/cache/history')).size
    const ratio = (size) => (size(withSidebar) / size(plain)).toFixed(2)
    console.log(
      `\nState: ${ratio(stateSize)} times the size without it (the record of reads alone: ${ratio(history)}).`,
    )
  },
  corpora() {
    for (const name of ['rust-blog', 'nullprogram', 'jekyll-news']) {
      const unpack = (folder) => execute(folder, ['tar', '-xzf', join(shared, 'corpora', `${name}.tar.gz`)])
      const [hugo, plainsite] = ['hugo', 'plainsite'].map((generator) => coldBuild(generator, unpack))
      const hugoBuilds = spawnSync('hugo', ['--quiet'], { cwd: hugo.cwd }).status === 0
      const jobs = { ...(hugoBuilds && { Hugo: hugo }), 'plainsite, cold': plainsite, 'no change': noChange(plainsite) }
      jobs['layout edit'] = afterEdit(plainsite, 'templates/base.html', /Rendered \d{3,} pages/)
      report(hugoBuilds ? name : `${name} (Hugo refuses it)`, jobs, hugoBuilds ? 'Hugo' : 'plainsite, cold')
    }
  },
}

const unknown = positionals.find((name) => !(name in CASES))
if (unknown) throw new Error(`There is no case "${unknown}". The cases are: ${Object.keys(CASES).join(', ')}.`)

writeFileSync(join(work, 'package.json'), readFileSync(join(shared, 'bench/eleventy/package.json')))
npm(work, 'install', '--prefer-offline', join(work, npm(project, 'pack', '--silent', '--pack-destination', work)))
const hugoVersion = /v[\d.]+/.exec(execute(work, ['hugo', 'version']).stdout)
const eleventyVersion = execute(work, [...GENERATORS.eleventy.command, '--version']).stdout
console.log(
  `${availableParallelism()} cores of ${cpus()[0].model}; Node ${process.version}, Hugo ${hugoVersion}, Eleventy ${eleventyVersion}; medians of ${runs}.`,
)
for (const name of positionals.length ? positionals : Object.keys(CASES)) CASES[name]()
