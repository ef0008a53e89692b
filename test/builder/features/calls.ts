// Helpers that compare, keep, change, return and throw their arguments, and templates generated to call them.
import { runInThisContext } from 'node:vm'
import fc from 'fast-check'
import { expect } from 'vitest'

/** Given a word, makes a route's data and helpers that share some state. */
const CODE = `(word) => {
  const item = { name: 'mine', at: new Date(0), bytes: Uint8Array.of(1, 2) }
  const isMine = (it) => it === item || it === item.at
  const finds = (it, depth = 0) => {
    if (isMine(it) || Object(it) !== it || depth > 6) return isMine(it)
    const inside = typeof it === 'function' ? [it()] : it[Symbol.iterator] ? [...it] : [it.me, ...Object.values(it)]
    return inside.some((entry) => finds(entry, depth + 1))
  }
  const add = (to, value = word) => void (Array.isArray(to) ? to.push(value) : Object(to) === to && (to.added = value))
  let kept, turn = 0
  const helpers = {
    isMine, finds, add,
    word: () => word,
    next: () => ++turn,
    same: (a, b) => a === b,
    isHelper: (it) => it === helpers.same,
    without: (list, x) => list.filter((y) => y !== x),
    echo: (it) => it,
    wrap: (inside) => ({ inside }),
    clone: (it) => JSON.stringify(structuredClone(it)),
    visit: (callback) => callback(item),
    keep: (it) => void (kept = it),
    isKept: (it) => it === kept,
    kept: () => JSON.stringify([kept, item]),
    findsKept: () => finds(kept),
    addToKept: () => add(kept),
    addIfTwo: (to = kept) => void (word === 'two' && add(to)),
    failIfTwo() { turn++; if (word === 'two') throw new Error('two') },
    throwMine() { throw item },
    failWithMine() { throw Object.assign(new Error('mine'), { item }) },
    Box: class { constructor(me) { this.me = me } },
  }
  return { item, helpers }
}`
const LIST = '[{ "a": 1 }, { "a": 2 }]'

/** A site's files for groups of pages, each the body of a function. The pages of one group share their helpers. */
export function siteFiles(groups) {
  const pages = groups.flatMap((bodies, group) => bodies.map((body, page) => [`${group}-${page}.txt`, body, group]))
  const routes = pages.map(([name, , group]) => `site.route('calls/${name}', groups[${group}].item, 'calls/${name}')`)
  const template = (body, group) =>
    `<% with (helpersOf(${group})) { %><%~ JSON.stringify((() => { ${body} })()) %><% } %>`
  return {
    'list.json': LIST,
    'extensions/calls.ts': `export default function (site) {
      const groups = Array.from({ length: ${groups.length} }, () => (${CODE})(site.load('word.json')))
      site.helpers({ helpersOf: (group) => groups[group].helpers })
      ${routes.join('\n')}
    }`,
    ...Object.fromEntries(pages.map(([name, body, group]) => [`templates/calls/${name}`, template(body, group)])),
  }
}

/** What one group's pages are with nothing between the templates and the helpers. */
export function plainly(bodies, word) {
  const { item, helpers } = runInThisContext(CODE)(word)
  const site = { load: () => JSON.parse(LIST), data: { allPosts: [] } }
  return bodies.map((body) => {
    const run = runInThisContext(`(site, item, helpers) => { with (helpers) { ${body} } }`)
    return JSON.stringify(run(site, item, helpers))
  })
}

const pick = (...values) => fc.constantFrom(...values)
const own = pick('a', 'b', 'a.list', 'loaded', 'loaded[0]')
const value = fc.oneof(own, pick('item', 'item.at', '{ me: item }', '[a, [item]]', 'new Set([b, item])', '"text"'))
const written = (parts, write) => fc.tuple(...parts).map((values) => write(...values))
const statement = fc.oneof(
  written([pick('finds', 'isKept', 'keep', 'keep'), value], (helper, x) => `out.push(${helper}(${x}))`),
  written([value, value], (x, y) => `out.push(same(${x}, ${y}), without(loaded, ${y}).length)`),
  written([value, own], (x, y) => `out.push(echo(${x}) === ${y}, wrap(${y}).inside === ${y})`),
  written([pick('add', 'addIfTwo', 'addIfTwo'), own], (helper, x) => `${helper}(${x})`),
  written([pick('', 'if (word() === "two") '), pick('b.push(1)', 'b.pop()', 'a.me = item')], (when, x) => when + x),
  pick('out.push(kept(), findsKept())', 'out.push(next())', 'addIfTwo()', 'out.push(visit((it) => finds([it])))'),
  pick('try { failIfTwo() } catch (error) { out.push(error.message) }'),
)
const bodyOf = (statements) =>
  `const a = { list: [] }, b = [], loaded = site.load('list.json'), out = [kept()]; ${statements.join('; ')}; return [out, a, b, loaded]`
const body = fc.array(statement, { minLength: 1, maxLength: 5 }).map(bodyOf)

/** Three pages that share their helpers. */
export const programs = fc.array(body, { minLength: 3, maxLength: 3 })

const FIRST = ['keep(a)', 'addIfTwo(b)', 'out.push(kept(), next())'].map((it) => bodyOf([it]))
const pathOf = (page) => `templates/calls/0-${page}.txt`

export default {
  files: {
    ...Object.fromEntries(Object.entries(siteFiles([FIRST])).map(([path, text]) => [path, [text]])),
    'word.json': ['"one"', '"two"'],
  },
  steps: {
    calls: {
      weight: 3,
      details: { page: pick(0, 1, 2), body },
      apply: (site, { page, body }) => site.write({ [pathOf(page)]: siteFiles([[body]])[pathOf(0)] }),
    },
  },
  check(site) {
    const bodies = FIRST.map((_, page) => /\(\(\) => \{ (.*) \}\)\(\)\) %>/.exec(site.source(pathOf(page)))[1])
    const pages = FIRST.map((_, page) => site.read(`calls/0-${page}.txt`))
    expect(pages, bodies.join('\n')).toEqual(plainly(bodies, JSON.parse(site.source('word.json'))))
  },
}
