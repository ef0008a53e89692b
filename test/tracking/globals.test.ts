import { expect, onTestFinished, test } from 'vitest'
import { builtSite, makeSite, plainsite, post, routes } from '../support/site.ts'

const LANGUAGES = {
  eta: (code) => `<%= ${code} %>`,
  ejs: (code) => `<%= ${code} %>`,
  pug: (code) => `p= ${code}`,
  haml: (code) => `%p= ${code}`,
  slim: (code) => `p = ${code}`,
  ts: (code) => `export default ({ site, item }) => String(${code})`,
}

/** A page for each template, under the template's name. */
function pagesOf(templates, setup = '') {
  const lines = Object.keys(templates).map((name) => `site.route('${name}.txt', { at: new Date(0) }, '${name}')`)
  const files = Object.entries(templates).map(([name, text]) => [`templates/${name}`, text])
  return { ...Object.fromEntries(files), 'routes.ts': routes([setup, ...lines].join('\n')) }
}

const inEachLanguage = (expressions) =>
  Object.fromEntries(
    expressions.flatMap((code, at) => Object.entries(LANGUAGES).map(([name, write]) => [`${at}.${name}`, write(code)])),
  )

async function reasonsOf(site) {
  const { reasons } = await site.build({ explain: true })
  return Object.fromEntries(Object.entries(reasons).map(([page, why]) => [page.replace(/\.txt$/, ''), why]))
}

/** Builds in a process of its own, so that what the site does to the globals ends with it. */
async function renderedBy(site, env) {
  const { stdout, stderr, code } = await plainsite(['build', '--json'], { cwd: site.root, env })
  expect(code, stderr).toBe(0)
  return JSON.parse(stdout).rendered.map((page) => page.replace(/\.txt$/, ''))
}

test('any way to the clock, to chance or to the environment is seen, in every language', async () => {
  const ways = Object.entries({
    "new Intl.DateTimeFormat('de').format(item.date)": 'the clock',
    "Intl.DateTimeFormat('de').formatToParts(undefined).length": 'the clock',
    'Date()': 'the clock',
    '((D) => new D())(Date)': 'the clock',
    "Date['n' + 'ow']()": 'the clock',
    'new (new Date(0).constructor)()': 'the clock',
    'item.at.constructor.now()': 'the clock',
    '((m) => m.random())(Math)': 'Math.random',
    "Function('return 1')()": 'Function',
    "(() => 0).constructor('return process.pid')()": 'process',
    'performance.now()': 'performance',
    'globalThis.anything': 'globalThis',
  })
  const templates = inEachLanguage(ways.map(([code]) => code))
  const expected = Object.keys(templates).map((name) => {
    return [name, `it is always rendered, because _src/templates/${name} uses ${ways[Number.parseInt(name, 10)][1]}`]
  })
  expect(await reasonsOf(await builtSite(pagesOf(templates)))).toEqual(Object.fromEntries(expected))
})

test('what is only spoken of, is not reached or is done by a helper leaves a page reusable', async () => {
  const templates = inEachLanguage([
    "'Date.now() and process.env'",
    'item.absent ? Math.random() : Math.max(1, 2)',
    "new Intl.DateTimeFormat('de').format(new Date(0))",
    "site.env('HOME') + site.load('a.yml').a + site.data.get('a').content + site.asset('a.css')",
  ])
  const site = await builtSite({
    ...pagesOf(
      {
        ...templates,
        'a.liquid': '{{ 1 | isLate }}',
        'a.njk': '{{ isLate() }}',
        'b.eta': '<%~ markdown("```css\\na{}\\n```") %>',
      },
      'site.helpers({ isLate: () => Date.now() > Math.random() })',
    ),
    'a.yml': 'a: [1]',
    'data/a.md': post({ date: '2020-01-01' }, '```js\nlet a\n```'),
    'config.yml': 'timezone: Europe/Paris',
    'assets/a.scss': '// random()\n%a { b: c } d { @extend %a; e: map-get((f: 1), f) }',
  })
  expect(await reasonsOf(site)).toEqual({})
})

test('filters, of a library or of the site, and stylesheets are watched too', async () => {
  const filters = `{ filters: { now: () => now(), home: () => process.env.HOME, tick: () => performance.now(), same: (_, it) => it } }`
  const files = pagesOf(
    {
      'sample.liquid': '{{ "a,b" | split: "," | sample }}',
      'random.njk': '{{ [1, 2] | random }}',
      ...Object.fromEntries(
        ['now', 'home', 'tick', 'same'].flatMap((name) =>
          ['liquid', 'njk'].map((it) => [`${name}.${it}`, `{{ 1 | ${name} }}`]),
        ),
      ),
    },
    `const { now } = Date; site.engine('liquid', liquidEngine(${filters})); site.engine('njk', jinjaEngine(${filters}))`,
  )
  const site = makeSite({
    ...files,
    'routes.ts': `import { jinjaEngine, liquidEngine } from 'plainsite'\n${files['routes.ts']}`,
    'assets/a.scss':
      '@use "sass:math"; @use "sass:meta"; a { b: meta.call(meta.get-function("ran" + "dom", $module: "math")) }',
    'assets/b.scss': 'a { b: unique-id() }',
  })
  await renderedBy(site)
  expect(await renderedBy(site)).toEqual(
    'a.css b.css home.liquid home.njk now.liquid now.njk random.njk sample.liquid tick.liquid tick.njk'.split(' '),
  )
})

test('globals and members of built-in objects that the site sets are never stale', async () => {
  const templates = {
    ...inEachLanguage([
      "typeof word === 'undefined' ? '' : word",
      'Math.word',
      'JSON.word',
      "'a'.word",
      '[].word',
      'parseInt(1)',
    ]),
    'plain.eta': '<%= Math.max(1, 2) %>',
  }
  const setup = `const word = site.load('word.json')
    if (word) globalThis.word = Math.word = JSON.word = String.prototype.word = Array.prototype.word = word
    if (word) globalThis.parseInt = ((parse) => (text, radix) => text === 1 ? word : parse(text, radix))(parseInt)`
  const site = makeSite(pagesOf(templates, setup))
  for (const word of ['', 'one', 'two']) {
    site.write({ 'word.json': JSON.stringify(word) })
    const rendered = await renderedBy(site)
    for (const name of Object.keys(templates).slice(0, -1)) expect(site.read(`${name}.txt`), name).toContain(word)
    expect(rendered.includes('plain.eta')).toBe(word !== 'two')
  }
})

test('a member that cannot be watched has every template rendered', async () => {
  const setup = "Object.defineProperty(String.prototype, 'word', { value: site.load('word.json') })"
  const site = makeSite(pagesOf({ 'a.eta': "<%= ''.word %>" }, setup))
  for (const word of ['one', 'two']) {
    site.write({ 'word.json': JSON.stringify(word) })
    await renderedBy(site)
    expect(site.read('a.eta.txt')).toBe(word)
  }
})

test('a page sees what an earlier template wrote to a global', async () => {
  const reading = '<%= note %>'
  const site = makeSite(
    pagesOf({ 'before.eta': reading, 'writes.eta': '', 'after.eta': reading, 'member.eta': '<%= Math.note %>' }),
  )
  await renderedBy(site)
  for (const word of ['one', 'two']) {
    site.write({ 'templates/writes.eta': `<% globalThis.note = Math.note = '${word}' %>` })
    await renderedBy(site)
    expect(['before', 'after', 'member'].map((name) => site.read(`${name}.eta.txt`))).toEqual(['', word, word])
  }
})

test("only the pages that use the machine's time zone or language follow them", async () => {
  const local = inEachLanguage([
    "1234.5['toLocale' + 'String']()",
    'new Date(0).getHours()',
    "['b', 'a'].sort(new Intl.Collator().compare)",
  ])
  const site = makeSite(pagesOf({ ...local, 'universal.eta': '<%= new Date(0).toISOString() %>' }))
  await renderedBy(site, { TZ: 'UTC', LC_ALL: 'en_US.UTF-8' })
  for (const LC_ALL of ['en_US.UTF-8', 'de_DE.UTF-8'])
    expect(await renderedBy(site, { TZ: 'Asia/Tokyo', LC_ALL })).toEqual(Object.keys(local).sort())
  expect([site.read('0.eta.txt'), site.read('1.eta.txt')]).toEqual(['1.234,5', '9'])
})

test("a page that uses Intl follows Node's own data", async () => {
  const site = await builtSite(pagesOf({ 'a.eta': "<%= new Intl.NumberFormat('de').format(1) %>", 'b.eta': 'b' }))
  const real = Object.getOwnPropertyDescriptor(process.versions, 'icu')
  onTestFinished(() => Object.defineProperty(process.versions, 'icu', real))
  Object.defineProperty(process.versions, 'icu', { value: '0.1' })
  expect(Object.keys(await reasonsOf(site))).toEqual(['a.eta'])
})
