import { readFileSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { expect, onTestFinished, test, vi } from 'vitest'
import { verify } from '../../src/index.ts'
import { MarkupCache } from '../../src/markup/markup-cache.ts'
import { benchSite } from '../support/needs.ts'
import { builtSite, makeSite, plainsite, post, routes, snapshot, writeFiles } from '../support/site.ts'

const SAME = { missing: [], different: [], extra: [] }

const blog = {
  'data/essays/hello.md': post({ title: 'Hello' }, 'First.\n\nSecond.'),
  'data/other.md': post({ title: 'Other' }),
  'templates/index.html': '<% for (const it of site.data.allPosts) { %><%= it.title %><%~ it.excerpt %><% } %>',
  'routes.ts': routes("site.route('{dataId}.html', '**', 'post.html'); site.route('index.html', {}, 'index.html')"),
}
const reasons = async (site, options) => (await site.build({ explain: true, ...options })).reasons

test('the benchmark site renders only what a change reaches', async (context) => {
  const site = await benchSite(context, 400)
  site.commit()
  expect((await site.build()).outputs).toBeGreaterThan(560)
  expect(await site.build()).toMatchObject({ rendered: [], written: [], removed: [] })

  const path = 'data/cat1/post-101.md'
  site.write({ [path]: `${site.source(path)}\nMore.\n` })
  expect((await site.build()).rendered).toEqual(['cat1/post-101/index.html'])

  site.write({ [path]: site.source(path).replace(/title: .*/, 'title: Renamed') })
  const { rendered } = await site.build()
  const showing = site.outputs().filter((output) => site.read(output).includes('Renamed'))
  expect(rendered).toEqual(showing)
  expect(rendered).toEqual(expect.arrayContaining([81, 101, 121].map((n) => `cat1/post-${n}/index.html`)))

  site.commit()
  expect((await site.build()).rendered).toEqual([])
  expect(await verify(site)).toEqual(SAME)
})

test("reasons are in the author's terms", async () => {
  const site = await builtSite(blog)
  site.write({ 'data/essays/hello.md': post({ title: 'Hi' }, 'First.\n\nSecond.') })
  expect((await site.cli('build', '--explain')).stderr).toContain('index.html: title of essays/hello changed\n')

  site.write({ 'data/essays/hello.md': post({ title: 'Hi' }, 'First.\n\nThe excerpt is as it was.') })
  expect(await reasons(site)).toEqual({ 'essays/hello.html': 'content of essays/hello changed' })

  site.write({ 'data/new.md': '' })
  writeFiles(site.dest, { 'other.html': 'edited', 'essays/hello.html': null })
  expect(await reasons(site)).toEqual({
    'new.html': 'it is new',
    'index.html': 'allPosts of the root category changed',
    'other.html': 'its output was altered',
    'essays/hello.html': 'its output is missing',
  })

  site.write(Object.fromEntries([1, 2, 3].map((n) => [`data/p${n}.md`, ''])))
  await site.build()
  site.write({ 'templates/post.html': 'new' })
  expect((await site.cli('build', '--explain')).stderr).toMatch(
    /^6 pages \(.* and 3 more\): templates\/post.html changed\n/,
  )
  site.write({ 'routes.ts': `${site.source('routes.ts')}\nMath.abs(process.pid)` })
  expect((await reasons(site))['index.html']).toBe("the site's code or packages changed")
})

test.for([
  ['Date.now()', 'the clock'],
  ['new Date().getFullYear()', 'the clock'],
  ['new Date(...[])', 'the clock'],
  ['new Intl.DateTimeFormat().format()', 'the clock'],
  ['Math.random()', 'Math.random'],
  ['process.env.HOME', 'process'],
  ['[process][0].pid', 'process'],
])('a template with %s is rendered every time, and says why', async ([code, mention]) => {
  const site = await builtSite({ ...blog, 'templates/index.html': `<%= ${code} %>` })
  expect(await reasons(site)).toEqual({
    'index.html': `it is always rendered, because _src/templates/index.html uses ${mention}`,
  })
})

test('site.now, site.env and site.load are tracked, and a secret is not stored', async () => {
  vi.useFakeTimers({ toFake: ['Date'], now: new Date('2030-06-01') })
  onTestFinished(() => vi.useRealTimers().unstubAllEnvs())
  vi.stubEnv('WORD', 'hunter2')
  const template =
    "The process. <%= site.now.year %> <%= site.env('WORD').length %> <%= site.load('rows.csv')[0].a %> <%= new Date(0).toISOString() %>"
  const site = await builtSite({ ...blog, 'rows.csv': 'a,b\n1,2', 'templates/index.html': template })
  expect(JSON.stringify(snapshot(join(site.root, '.plainsite')))).not.toContain('hunter2')
  vi.setSystemTime(new Date('2030-12-31'))
  expect(await reasons(site)).toEqual({})
  vi.setSystemTime(new Date('2031-01-01'))
  expect(await reasons(site)).toEqual({ 'index.html': 'site.now changed' })
  vi.stubEnv('WORD', 'other')
  expect(await reasons(site)).toEqual({ 'index.html': 'the environment variable WORD changed' })
  site.write({ 'rows.csv': 'a,b\n3,4' })
  expect(await reasons(site)).toEqual({ 'index.html': 'rows.csv changed' })
})

test('calls of helpers are replayed, so only a changed result renders a page', async () => {
  const site = await builtSite({
    ...blog,
    'data/other.md': post({}, 'long '.repeat(5000)),
    'numbers.json': '{ "hello": 1, "other": 1 }',
    'templates/post.html':
      '<%= lookUp(item, { key: slug, at: [date] }, site.data.allPosts.take(1)) %> <%= size(content) %>',
    'extensions/helpers.ts': routes(`const numbers = site.load('numbers.json')
      site.helpers({ lookUp: (post, { key }) => numbers[key], size: (text) => text.length })`),
  })
  expect(await reasons(site)).toEqual({})
  site.write({ 'numbers.json': '{ "hello": 1, "other": 2 }' })
  expect(await reasons(site)).toEqual({ 'other.html': 'the helper lookUp() changed' })
})

test('a Markdown extension that closes over the site is never stale', async () => {
  const site = await builtSite({
    'data/a.md': '`b`',
    'data/b.md': post({ title: 'Before' }),
    'data/c.md': '*b*',
    'data/d.md': '*b*',
    'extensions/wiki.ts': routes(`const titles = new Map(site.data.allPosts.map((it) => [it.slug, it.title]))
      let memo
      site.markdown({ renderer: { codespan: ({ text }) => titles.get(text), em: ({ text }) => (memo ??= site.data.get(text).extra) ?? '' } })`),
  })
  site.write({ 'data/b.md': post({ title: 'After', extra: 'one' }) })
  await site.build()
  site.write({ 'data/b.md': post({ title: 'After', extra: 'two' }) })
  await site.build()
  expect(['a.html', 'c.html', 'd.html'].map(site.read).join()).toMatch(/After[\s\S]*two[\s\S]*two/)
})

test('a Markdown extension can share state with helpers and function templates', async () => {
  const site = await builtSite({
    'data/a.md': post({ title: 'A' }, '`a` [x](/one)'),
    'data/b.md': post({ title: 'B' }, '[x](/two)'),
    'templates/post.html': '<% begin(title) %><%~ content %><%= hasCode() %>',
    'routes.ts': routes(`let title, hasCode
      const links = []
      site.helpers({ begin: (text) => void ([title, hasCode] = [text, false]), hasCode: () => hasCode })
      site.markdown({
        hooks: { preprocess: (text) => text + ' of ' + title },
        walkTokens: ({ type, href }) => type === 'link' ? links.push(href) : (hasCode ||= type === 'codespan'),
      })
      site.route('{slug}.html', '**', 'post.html')
      site.route('links.txt', {}, () => links.join())`),
  })
  expect(await reasons(site)).toEqual({})
  site.write({ 'data/b.md': post({ title: 'C' }, '[x](/two)') })
  expect(Object.keys(await reasons(site))).toEqual(['b.html'])
  expect(['a.html', 'b.html', 'links.txt'].map(site.read).join()).toMatch(/of A.*true.*of C.*false,\/one,\/two$/s)
})

test('with a Markdown extension, --only reaches every page that prints the post', async () => {
  const site = await builtSite({ ...blog, 'extensions/none.ts': routes('site.markdown({})') })
  site.write({ 'data/other.md': post({ title: 'Other' }, 'New') })
  expect((await site.build({ only: ['other'] })).written).toEqual(['index.html', 'other.html'])
})

test('an extension that is marked as pure may not read the site', async () => {
  const site = makeSite({
    'data/a.md': '`a`',
    'extensions/a.ts': routes('site.markdown({ renderer: { codespan: () => site.config.name } }, { pure: true })'),
  })
  expect(await site.fault()).toContain('Remove { pure: true }')
})

test('instanceof is right, and is tracked', async () => {
  const site = await builtSite({
    'failed.json': 'false',
    'templates/a.txt': '<%= item instanceof Video %>',
    'templates/b.txt': '<%= result instanceof Error %>',
    'routes.ts': routes(`class Video {}
      site.helpers({ Video })
      site.route('a.txt', new Video(), 'a.txt')
      site.route('b.txt', { result: site.load('failed.json') ? new Error() : {} }, 'b.txt')`),
  })
  expect(['a.txt', 'b.txt'].map(site.read)).toEqual(['true', 'false'])
  site.write({ 'failed.json': 'true' })
  await site.build()
  expect(site.read('b.txt')).toBe('true')
})

test("a page that prints a Date follows the machine's time zone", async () => {
  const site = makeSite({
    'templates/a.txt': '<%= at %>',
    'routes.ts': routes("site.route('a.txt', { at: new Date(0) }, 'a.txt')"),
  })
  for (const TZ of ['UTC', 'Asia/Tokyo']) await plainsite(['build'], { cwd: site.root, env: { TZ } })
  expect(site.read('a.txt')).toContain('09:00:00')
})

test('--all, paths, --only and buildAnyway', async () => {
  const site = await builtSite(blog)
  expect(await site.build({ all: true })).toMatchObject({
    rendered: ['essays/hello.html', 'index.html', 'other.html'],
    written: [],
  })
  expect(JSON.parse((await site.cli('build', '--json', '_src/data/essays')).stdout).rendered).toEqual([
    'essays/hello.html',
    'index.html',
  ])
  expect((await site.build({ paths: ['templates/index.html'] })).rendered).toEqual(['index.html'])
  expect((await site.build({ paths: ['public/other.html'] })).rendered).toEqual(['other.html'])
  expect(await site.cli('build', 'essays/helo')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('not a source'),
  })

  site.write({ 'templates/post.html': 'new', 'data/other.md': post({ title: 'Other' }, 'Text') })
  expect((await site.build({ only: ['essays/hello'] })).rendered).toEqual(['essays/hello.html'])
  expect((await site.build()).rendered).toEqual(['index.html', 'other.html'])

  site.write({
    'extensions/always.ts': routes("site.route({ urlPattern: 'a.html', template: 'post.html', buildAnyway: true })"),
  })
  await site.build()
  expect(await reasons(site)).toEqual({ 'a.html': 'its route has buildAnyway' })
})

test('--dry-run writes nothing, and says what a build then does', async () => {
  const site = makeSite(blog)
  const before = snapshot(site.root)
  const { rendered, written } = await site.build({ dryRun: true })
  expect(snapshot(site.root)).toEqual(before)
  expect(await site.build()).toMatchObject({ rendered, written })
  site.write({ 'data/other.md': null })
  const built = snapshot(site.root)
  expect((await site.cli('build', '--dry-run')).stderr).toContain('remove other.html')
  expect(snapshot(site.root)).toEqual(built)
})

test('--verify fails on any difference, and changes nothing', async () => {
  const site = await builtSite(blog)
  expect((await site.cli('build', '--verify')).code).toBe(0)
  writeFiles(site.dest, { 'index.html': 'x', 'other.html': null, 'stray.txt': '' })
  const before = snapshot(site.root)
  const { code, stdout } = await site.cli('build', '--verify', '--json')
  expect([code, JSON.parse(stdout)]).toEqual([
    1,
    { missing: ['other.html'], different: ['index.html'], extra: ['stray.txt'] },
  ])
  expect(snapshot(site.root)).toEqual(before)
})

test('bytes that are the same are not written again', async () => {
  const site = await builtSite(blog)
  const before = statSync(join(site.dest, 'other.html')).mtimeMs
  site.write({ 'templates/post.html': `${site.source('templates/post.html')}<% /* a comment */ %>` })
  expect(await site.build()).toMatchObject({ rendered: ['essays/hello.html', 'other.html'], written: [] })
  expect(statSync(join(site.dest, 'other.html')).mtimeMs).toBe(before)
})

test('what comes from a body is worked out once for it, and outlasts a rewriting of the cache', async () => {
  const template = '<%~ toc %>|<%= readingTime %>|<%= summary(3) %>|<%= summary(9) %>|<%~ excerpt %>'
  const site = await builtSite({
    'data/a.md': post({ title: 'A' }, 'One. Two "é".\n\n## Part'),
    'templates/post.html': template,
  })
  const first = site.read('a.html')
  for (let edit = 0; edit < 6; edit++) {
    site.write({ 'data/b.md': `${edit} ${'x'.repeat(100_000)}` })
    await site.build()
  }
  const derivations = vi.spyOn(MarkupCache.prototype, 'set')
  onTestFinished(() => vi.restoreAllMocks())
  site.write({ 'templates/post.html': `New ${template}` })
  await site.build()
  expect(site.read('a.html')).toBe(`New ${first}`)
  expect(derivations).not.toHaveBeenCalled()

  site.write({ 'data/a.md': post({ title: 'A' }, 'Three. Four.\n\n## Other') })
  await site.build()
  expect(site.read('a.html')).toBe(
    'New <ol><li><a href="#other">Other</a></li></ol>|1|Three.|Three. Four.|<p>Three. Four.</p>',
  )
  expect(derivations).toHaveBeenCalled()
})

test('the cache does not grow without bound', async () => {
  const site = makeSite(blog)
  for (let edit = 0; edit < 30; edit++) {
    site.write({ 'data/other.md': `${edit} ${'x'.repeat(100_000)}` })
    await site.build()
  }
  expect(readFileSync(join(site.root, '.plainsite/cache/markup.pack')).length).toBeLessThan(600_000)
  site.write({ 'templates/post.html': '<%~ content %>' })
  await site.build()
  expect(await verify(site)).toEqual(SAME)
})

test('other threads convert to the same bytes', async (context) => {
  const site = await benchSite(context, 500, 'code')
  await site.build()
  const threaded = snapshot(site.dest)
  // An extension, even one that changes nothing, keeps all conversion on the main thread.
  site.write({ 'extensions/none.ts': routes('site.markdown({})') })
  expect((await site.build({ all: true })).written).toEqual([])
  expect(Object.values(threaded).filter((page) => page.includes('class="shiki"')).length).toBeGreaterThan(140)
})

test('a text file that routes.ts imports is an input', async () => {
  const site = await builtSite({
    'word.txt': 'one',
    'routes.ts': `import word from './word.txt'\n${routes("site.route('a.txt', {}, () => word)")}`,
  })
  site.write({ 'word.txt': 'two' })
  await site.build()
  expect(site.read('a.txt')).toBe('two')
})
