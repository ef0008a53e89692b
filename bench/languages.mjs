// Compares posts in ten languages with as many in one: a build from nothing, one with nothing to do, and one edit.
// Usage: npm run build && node bench/languages.mjs [posts in each language = 1000] [runs = 3]
import { appendFileSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { execute } from './measure.mjs'

const [POSTS = 1000, RUNS = 3] = process.argv.slice(2).map(Number)
const CODES = ['en', 'de', 'es', 'fr', 'it', 'ja', 'pt', 'ru', 'zh', 'ar']
const LIMIT = 1.2

const ROUTES = `local.route('{slug}/', local.data.allPosts, 'post.html')
    local.route('page/{slug}/', local.data.allPosts.paginate({ size: 20, stable: true }), 'list.html')
    local.feed()`
const routes = (sites) => `export default function (site) {
  for (const local of ${sites}) {
    ${ROUTES}
  }
  site.sitemap()
}`

const SHARED = {
  'config.yml': 'name: Bench\nurl: https://example.com/\n',
  'i18n/en.yml': 'minutes: { one: a minute, other: "{count} minutes" }\n',
  'templates/base.html':
    '<!doctype html>\n<html>\n<head><meta charset="utf-8"><title><%= site.config.name %></title></head>\n<body><%~ body %></body>\n</html>',
  'templates/post.html':
    "---\nlayout: base.html\n---\n<h1><%= title %></h1><p><%= formatDate(date) %>, <%= t('minutes', { count: readingTime }) %></p><%~ content %>",
  'templates/list.html':
    '---\nlayout: base.html\n---\n<% for (const post of posts) { %><h2><%~ linkTo(post) %></h2><%~ post.excerpt %><% } %>',
}

/** Each text differs, or the cache of Markdown would convert it once. */
function post(number) {
  const date = new Date(Date.UTC(2015, 0, 1, number)).toISOString()
  const section = (part) => `## Part ${part}

Post ${number} has some *text*, [a link](https://example.org/${part}) and \`code\`. It goes on for a while, as paragraphs
do, with nothing in it but words, commas and a full stop at the end. ${'And then it says the same thing again. '.repeat(8)}

- An item
- Another, **in bold**
`
  return `---\ntitle: Post ${number}\ndate: ${date}\ntags: [tag${number % 20}]\n---\n${[1, 2, 3, 4, 5].map(section).join('\n')}`
}

function makeSite(sites, nameOf) {
  const root = mkdtempSync(join(tmpdir(), 'plainsite-languages-'))
  const posts = Array.from({ length: POSTS * CODES.length }, (_, number) => [`data/${nameOf(number)}.md`, post(number)])
  for (const [path, text] of [...Object.entries({ ...SHARED, 'routes.ts': routes(sites) }), ...posts]) {
    mkdirSync(dirname(join(root, '_src', path)), { recursive: true })
    writeFileSync(join(root, '_src', path), text)
  }
  return { root, edited: join(root, '_src', posts[1][0]) }
}

const BUILD = `
  import(${JSON.stringify(new URL('../dist/index.js', import.meta.url))})
    .then(({ build }) => build({ root: '.' }))
    .then(({ rendered }) => {
      const { user, system } = process.cpuUsage()
      console.log(JSON.stringify({ wall: performance.now() / 1e3, cpu: (user + system) / 1e6, pages: rendered.length }))
    })`

const STEPS = {
  'from nothing'({ root }) {
    for (const folder of ['public', '.plainsite']) rmSync(join(root, folder), { recursive: true, force: true })
  },
  'nothing to do'() {},
  'one edit': ({ edited }) => appendFileSync(edited, '\nMore.\n'),
}

const sites = [
  makeSite('[site]', (number) => `post-${number}`),
  makeSite(
    `site.languages(${JSON.stringify(Object.fromEntries(CODES.map((code) => [code, {}])))})`,
    (number) => `post-${Math.floor(number / CODES.length)}.${CODES[number % CODES.length]}`,
  ),
]
const samples = []
try {
  for (let run = 0; run < RUNS; run++) {
    for (const [step, prepare] of Object.entries(STEPS)) {
      for (const site of sites) {
        prepare(site)
        samples.push({ step, site, ...JSON.parse(execute(site.root, [process.execPath, '--eval', BUILD]).stdout) })
      }
    }
  }
} finally {
  for (const { root } of sites) rmSync(root, { recursive: true, force: true })
}

console.log(
  `${POSTS * CODES.length} posts in one language, and ${POSTS} in ten. Medians of ${RUNS}; the aim is ${LIMIT}.\n`,
)
console.log('| build | pages rendered | time | ratio | CPU time | ratio |\n| --- | --- | --- | --- | --- | --- |')
for (const step of Object.keys(STEPS)) {
  const medians = (key) =>
    sites.map((site) => {
      const values = samples.filter((it) => it.step === step && it.site === site).map((it) => it[key])
      return values.sort((a, b) => a - b)[values.length >> 1]
    })
  const compared = ([one, ten]) => `${one.toFixed(2)} s, ${ten.toFixed(2)} s | ${(ten / one).toFixed(2)}`
  console.log(
    `| ${step} | ${medians('pages').join(', ')} | ${compared(medians('wall'))} | ${compared(medians('cpu'))} |`,
  )
}
