import fc from 'fast-check'
import { expect, test } from 'vitest'
import { privateCopy } from '../../src/tracking/private-copy.ts'
import { plainly, programs, siteFiles } from '../builder/features/calls.ts'
import { builtSite, makeSite, routes } from '../support/site.ts'

// Each is the body of a template's function, and whether its page can be reused.
const CASES = [
  ['const list = site.load("list.json"); return without(list, list[0])', true],
  ['const list = [{}, {}]; return without(list, list[1]).length', true],
  ['const list = site.load("list.json"); list.push(item); return without(list, item).length', true],
  ['return isMine(item)', true],
  ['return finds({ me: item })', true],
  ['return finds([[{ deep: [item] }]])', true],
  ['return finds(new Map([[1, new Set([item])]]))', true],
  ['return finds({ get me() { return item } })', false],
  ['return finds(new (class { #me = item; get me() { return this.#me } })())', false],
  ['return finds(Object.freeze([item]))', false],
  ['return finds(() => item)', false],
  ['return visit((it) => it === item)', false],
  ['return visit(() => isMine(item))', false],
  ['return isMine(visit((it) => it))', false],
  ['return same(same, same)', true],
  ['return isHelper(same)', true],
  ['const a = {}; return [same(a, a), same(a, {})]', true],
  ['const a = {}; a.me = a; return same(a, a.me)', true],
  ['const a = {}; keep(a); return [isKept(a), isKept({})]', true],
  ['const a = site.data.allPosts.slice(); keep(a); return isKept(a)', true],
  ['const a = { b: [] }; return [echo(a) === a, wrap(a).inside.b === a.b, word()]', true],
  ['return [isMine(item.at), echo(item.at) === item.at, 1 / echo(-0) < 0]', true],
  ['return clone({ style: "long", list: [1, new Date(0)] })', true],
  ['const a = []; add(a); return a', false],
  ['const a = []; add(a, item); return a[0] === item', false],
  ['const a = [1]; keep(a); a.push(2); return 0', false],
  ['const a = [1]; keep(a); a.push(item); const seen = [kept(), findsKept()]; a.pop(); return seen', false],
  ['const a = []; keep(a); addToKept(); return a', false],
  ['const a = []; keep(a); if (word() === "two") a.push("late"); return kept()', true],
  ['const a = []; addIfTwo(a); return a', true],
  ['const a = []; keep(a); addIfTwo(); return a', true],
  ['const a = new Date(0); keep(a); a.setTime(5); return 0', false],
  ['item.at.setTime(7); return 0', false],
  ['item.box = { me: item.at }; return finds(item.box)', false],
  ['try { return [failIfTwo()] } catch (error) { return [error.message, next()] }', true],
  ['try { throwMine() } catch (thrown) { return thrown === item }', false],
  ['try { failWithMine() } catch (error) { return [error.item === item, error instanceof Error] }', false],
  ['item.bytes.reverse(); return 0', false],
  ['return finds(new Box(item))', false],
]

const pageOf = (body) => [body, 'return [kept(), next()]']

test('calls behave as in plain JavaScript, in a first build and in every later one', async () => {
  const site = makeSite()
  const groups = CASES.map(([body]) => pageOf(body))
  for (const [word, isRepeat] of [['one'], ['one', true], ['two'], ['two'], ['one']]) {
    site.write({ ...siteFiles(groups), 'word.json': JSON.stringify(word), 'routes.ts': routes('') })
    const { rendered } = await site.build()
    for (const [index, [body, isReused]] of CASES.entries()) {
      const pages = [0, 1].map((page) => site.read(`calls/${index}-${page}.txt`))
      expect(pages, `${body}, given ${word}`).toEqual(plainly(pageOf(body), word))
      if (isRepeat) expect(rendered.includes(`calls/${index}-0.txt`), `${body} is rendered again`).toBe(!isReused)
    }
  }
})

test("data that reaches a template through a global or site.routes is still the helper's own", async () => {
  const site = await builtSite({
    'templates/a.txt': '<%= isMine(sharedByRoutes.inner) %> <%= site.routes.map((it) => isMine(it.item.inner)) %>',
    'routes.ts': routes(`const [first, second] = [{ inner: {} }, { inner: [] }]
      globalThis.sharedByRoutes = first
      site.helpers({ isMine: (it) => it === first.inner || it === second.inner })
      site.route('a.txt', second, 'a.txt')`),
  })
  expect(site.read('a.txt')).toBe('true true')
})

test('an error that carries data is reported at its place', async () => {
  const site = makeSite({
    'templates/a.txt': '<%= fail() %>',
    'routes.ts': routes(`site.helpers({ fail() { throw new Error('No price.', { cause: { status: 404 } }) } })
      site.route('a.txt', {}, 'a.txt')`),
  })
  expect(await site.fault()).toMatch(/routes\.ts:2.*No price\./)
})

test('a page that passes a great many literals is still right, and says why it is rendered', async () => {
  const body =
    'const a = []; keep(a); for (let n = 0; n < 1500; n++) same({ n }, 0); a.push(1); return [same(a, a), kept()]'
  const site = makeSite({ ...siteFiles([[body]]), 'word.json': '"one"' })
  await site.build()
  expect([site.read('calls/0-0.txt')]).toEqual(plainly([body], 'one'))
  expect((await site.build({ explain: true })).reasons['calls/0-0.txt']).toContain('a great many objects')
})

test('look-ups in large loaded data list its keys a fixed number of times', () => {
  let listings = 0
  const entries = Array.from({ length: 2000 }, (_, n) => [`key_${n}`, { n }])
  const data = new Proxy(Object.fromEntries(entries), { ownKeys: (it) => ++listings && Reflect.ownKeys(it) })
  for (let n = 0; n < 100; n++) {
    expect([privateCopy(data)[`absent${n}`], privateCopy(data)[`Key${n}`].n]).toEqual([undefined, n])
  }
  expect(listings).toBeLessThan(3)

  const copy = privateCopy(data)
  copy.key_1.n = 'changed'
  copy.new_key = 1
  delete copy.key_2
  expect([copy.key1.n, copy.newKey, copy.key2, Object.keys(copy).length]).toEqual(['changed', 1, undefined, 2000])
  expect(Object.freeze(copy).key_3).toEqual({ n: 3 })
  expect([data.key_1.n, data.key_2.n, 'new_key' in data]).toEqual([1, 2, false])
})

// For a long run: PROGRAMS=2000 SEED=7 npx vitest run tracking/calls
test('generated templates give what plain JavaScript does, as the data behind their helpers changes', async () => {
  const options = { numRuns: Number(process.env.PROGRAMS ?? 60), seed: Number(process.env.SEED ?? 1990) }
  const groups = fc.sample(programs, options)
  const site = makeSite(siteFiles(groups))
  for (const word of ['one', 'one', 'two', 'two', 'one']) {
    site.write({ 'word.json': JSON.stringify(word) })
    await site.build()
    for (const [group, bodies] of groups.entries()) {
      const pages = bodies.map((_, page) => site.read(`calls/${group}-${page}.txt`))
      expect(pages, `given ${word}:\n${bodies.join('\n')}`).toEqual(plainly(bodies, word))
    }
  }
  expect((await site.build()).rendered.length, 'many pages must be reused').toBeLessThan(groups.length * 2)
})

test('a built-in helper gives way when the same code starts to add one of its name', async () => {
  const site = await builtSite({
    'own.json': 'false',
    'templates/page.html': "<%= slugify('A B') %>",
    'routes.ts': routes(`if (site.load('own.json')) site.helpers({ slugify: () => 'own' })
      site.route('a.html', {}, 'page.html')`),
  })
  expect(site.read('a.html')).toBe('a-b')
  for (const [isOwn, text] of [
    ['true', 'own'],
    ['false', 'a-b'],
  ]) {
    site.write({ 'own.json': isOwn })
    await site.build()
    expect(site.read('a.html')).toBe(text)
  }
})
