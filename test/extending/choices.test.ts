// The code stays the same in these. Only what it chooses, or hands over, changes from one build to the next.
import { expect, test } from 'vitest'
import { spellOut } from '../../src/tracking/spelling.ts'
import { builtSite, post, routes } from '../support/site.ts'

const IMPORTS = "import { commandEngine, jinjaEngine, liquidEngine } from 'plainsite'\n"
const own = (text) => `{ kind: 'template', tracked: true, compile: () => () => ${text} }`
const ending = (text) => `{ hooks: { postprocess: () => '${text}' } }`
const ESCAPING = ['A &amp; B', 'A & B']

test.for([
  ["Liquid's options", "site.engine('own', liquidEngine({ escape: on }))", 'own', ESCAPING],
  ["Jinja's options", "site.engine('own', jinjaEngine({ escape: on }))", 'own', ESCAPING],
  ['a replaced engine', "if (!on) site.engine('liquid', liquidEngine({ escape: false }))", 'liquid', ESCAPING],
  ['one of two engines', `site.engine('own', on ? ${own("'on'")} : ${own("'off'")})`, 'own'],
  [
    "a command's arguments",
    `const args = ['-e', 'process.stdout.write(process.argv[1])', on ? 'on' : 'off']
    site.engine('own', commandEngine(process.execPath, args, { kind: 'template', tracked: true }))`,
    'own',
  ],
  ['one of two pure extensions', `site.markdown(on ? ${ending('on')} : ${ending('off')}, { pure: true })`, 'html'],
  [
    'a Map among the inputs of a fence',
    `const map = new Map([['it', on ? 'on' : 'off']])
    site.fence('own', () => map.get('it'), { pure: true, inputs: map })`,
    'html',
  ],
  [
    'a regular expression among the inputs of a transform',
    `const pattern = on ? /on/ : /off/
    site.transform('*.html', () => pattern.source, { pure: true, inputs: { pattern } })`,
    'html',
  ],
])('pages follow %s', async ([, code, extension, [whenOn, whenOff] = ['on', 'off']]) => {
  const site = await builtSite({
    'routes.ts':
      IMPORTS + routes(`const on = site.load('on.json')\n${code}\nsite.route('a.html', 'a', 'page.${extension}')`),
    'on.json': 'true',
    'data/a.md': post({ title: 'A & B' }, '```own\n```'),
    [`templates/page.${extension}`]: extension === 'html' ? '<%~ content %>' : '{{ title }}',
  })
  expect(site.read('a.html').trim()).toBe(whenOn)
  expect((await site.build()).rendered).toEqual([])
  site.write({ 'on.json': 'false' })
  await site.build()
  expect(site.read('a.html').trim()).toBe(whenOff)
})

test('pages follow a value of the config that an engine holds', async () => {
  const site = await builtSite({
    'routes.ts': routes(`const { name } = site.config
      site.engine('own', ${own('name')})
      site.route('a.html', {}, 'page.own')`),
    'config.yml': 'name: One',
    'templates/page.own': '',
  })
  site.write({ 'config.yml': 'name: Two' })
  await site.build()
  expect(site.read('a.html')).toBe('Two')
})

test('without an engine of its own, a change in the config reaches only the pages that read it', async () => {
  const site = await builtSite({ 'config.yml': 'name: One', 'data/a.md': 'A', 'templates/post.html': '<%~ content %>' })
  site.write({ 'config.yml': 'name: Two' })
  expect((await site.build()).rendered).toEqual([])
})

test('values that JSON would take for one are spelled apart', () => {
  const circle = { name: 'a' }
  circle.self = circle
  const values = () => [
    ...[{}, new Map([[1, 2]]), new Map([[1, 3]]), new Set([1]), new Set([2]), /a/, /a/g, () => 1, () => 2],
    ...[null, Number.NaN, Number.POSITIVE_INFINITY, 1, 1n, '1', true, 'true', new Date(0), new Date(1), circle],
  ]
  expect(new Set(values().map(spellOut)).size).toBe(values().length)
  expect(values().map(spellOut)).toEqual(values().map(spellOut))
})

test('a block in an unknown language is warned of each time that its post is converted', async () => {
  const code = '```nosuch\na\n```'
  const site = await builtSite({ 'extensions/a.ts': routes('site.markdown({}, { pure: true })'), 'data/a.md': code })
  site.write({ 'data/a.md': `Prose.\n\n${code}` })
  expect((await site.build()).warnings).toMatchObject([{ code: 'unknown-language' }])
})
