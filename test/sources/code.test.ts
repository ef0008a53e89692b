import { rmSync, symlinkSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { expect, test } from 'vitest'
import { eventually, previewOf, running } from '../preview/support.ts'
import { makeSite, plainsite, routes, snapshot, tempFolder, writeFiles } from '../support/site.ts'

const json = JSON.stringify
const says = (word) => `export default '${word}'`
const link = (target) => ({ target })

/** Writes files from the site's root, where one may be a link. */
function change(site, files) {
  for (const [path, content] of Object.entries(files)) {
    const file = join(site.root, path)
    writeFiles(site.root, { [path]: content?.target ? '' : content })
    if (!content?.target) continue
    rmSync(file)
    symlinkSync(join(dirname(file), content.target), file, 'junction')
  }
}

function relink(site, files) {
  for (const [path, content] of Object.entries(files))
    if (content?.target) rmSync(join(site.root, path), { recursive: true, force: true })
  change(site, files)
}

/** The word reaches the page through a tracked engine, so nothing but the digest of the code can make it stale. */
function siteThat(getWord, files) {
  const engine = "site.engine('word', { kind: 'template', tracked: true, compile: () => () => String(word) })"
  const site = makeSite({
    'routes.ts': `${getWord}\n${routes(`${engine}\nsite.route('a.txt', {}, 'a.word')`)}`,
    'templates/a.word': '',
  })
  change(site, files)
  return site
}

const importing = (name) => `import word from '${name}'`
const paths = (target) => json({ compilerOptions: { paths: { '@/*': [`${target}/*`] } } })
const TWO = { '_src/one/word.ts': says('old'), '_src/two/word.ts': says('new') }
const inPackage = (manifest, files = {}) => ({
  'node_modules/p/package.json': json({ name: 'p', type: 'module', ...manifest }),
  ...Object.fromEntries(Object.entries(files).map(([name, text]) => [`node_modules/p/${name}`, text])),
})
const BOTH = { 'a.js': says('old'), 'b.js': says('new') }

/** How the word is got, the files while it is "old", and the change that makes it "new". */
const HISTORIES = {
  'a linked package is installed in earnest': [
    importing('p'),
    { 'dev/p/index.js': says('old'), 'node_modules/p': link('../dev/p') },
    { 'node_modules/p': null, 'node_modules/p/index.js': "module.exports = 'new'" },
  ],
  'an installed package is linked': [
    importing('p'),
    { 'dev/p/index.js': says('new'), ...inPackage({}, { 'index.js': says('old') }) },
    { 'node_modules/p': link('../dev/p') },
  ],
  'a linked folder is repointed': [
    importing('./lib/word'),
    { 'v1/word.ts': says('old'), 'v2/word.ts': says('new'), '_src/lib': link('../v1') },
    { '_src/lib': link('../v2') },
  ],
  'main changes': [importing('p'), inPackage({ main: 'a.js' }, BOTH), inPackage({ main: 'b.js' })],
  'the exports of a linked package change': [
    importing('p/word'),
    {
      'dev/package.json': json({ exports: { './word': './lib/a.js' } }),
      'dev/lib/a.js': says('old'),
      'dev/lib/b.js': says('new'),
      'node_modules/p': link('../dev'),
    },
    { 'dev/package.json': json({ exports: { './word': './lib/b.js' } }) },
  ],
  'imports change': [
    importing('#word'),
    { ...TWO, 'package.json': json({ imports: { '#*': './_src/one/*.ts' } }) },
    { 'package.json': json({ imports: { '#*': './_src/two/*.ts' } }) },
  ],
  "a tsconfig's base changes": [
    importing('@/word'),
    { ...TWO, 'tsconfig.json': '{ /* a, } */ "extends": "./c/base", }', 'c/base.json': paths('../_src/one') },
    { 'c/base.json': paths('../_src/two') },
  ],
  "a tsconfig's base in a package changes": [
    importing('@/word'),
    {
      ...TWO,
      'tsconfig.json': json({ extends: ['p'] }),
      ...inPackage({}, { 'tsconfig.json': paths('../../_src/one') }),
    },
    inPackage({}, { 'tsconfig.json': paths('../../_src/two') }),
  ],
  'an earlier target of paths appears': [
    importing('word'),
    { ...TWO, 'tsconfig.json': json({ compilerOptions: { baseUrl: '_src', paths: { '*': ['../own/*', 'one/*'] } } }) },
    { 'own/word.ts': says('new') },
  ],
  'a file wins over a folder': [importing('../lib'), { 'lib/index.ts': says('old') }, { 'lib.ts': says('new') }],
  'a nearer package wins': [
    importing('p'),
    inPackage({}, { 'index.js': says('old') }),
    { '_src/node_modules/p/index.js': "module.exports = 'new'" },
  ],
  'a globbed folder gains a file': [
    // biome-ignore lint/suspicious/noTemplateCurlyInString: the site's code
    "const get = async (it) => (await import(`../words/${it}.json`)).default\nconst word = await get('de/b').catch(() => get('a'))",
    { 'words/a.json': '"old"' },
    { 'words/de/b.json': '"new"' },
  ],
  'an optional file appears': [
    "let word = 'old'\ntry { word = require('./local.json') } catch {}",
    {},
    { '_src/local.json': '"new"' },
  ],
  'an optional package appears': [
    "let word = 'old'\ntry { word = require('p') } catch {}",
    {},
    { 'node_modules/p/index.js': "module.exports = 'new'" },
  ],
  "a package's inner module is patched": [
    importing('p'),
    inPackage({}, { 'index.js': "export { default } from './a.js'", 'a.js': says('old') }),
    inPackage({}, { 'a.js': says('new') }),
  ],
  "a package's dependency changes": [
    importing('p'),
    {
      ...inPackage({ type: 'commonjs', dependencies: { q: '*' } }, { 'index.js': "module.exports = require('q')" }),
      'node_modules/q/index.js': "module.exports = 'old'",
    },
    { 'node_modules/q/index.js': "module.exports = 'new'" },
  ],
  'a module changes that is required by a computed name': [
    "const word = require(['.', 'word.cjs'].join('/'))",
    { '_src/word.cjs': "module.exports = 'old'" },
    { '_src/word.cjs': "module.exports = 'new'" },
  ],
}

test.for(Object.keys(HISTORIES))('build --watch follows when %s', async (name) => {
  const [getWord, before, after] = HISTORIES[name]
  const site = siteThat(getWord, before)
  await site.build()
  expect([site.read('a.txt'), (await site.build()).rendered]).toEqual(['old', []])
  const watch = running(site, ['build', '--watch', '--json'])
  await eventually(() => watch.stdout).toContain('"rendered":[]')
  relink(site, after)
  await eventually(() => site.read('a.txt')).toBe('new')
})

test('a preview follows an optional file from when it is made, and keeps its first content no longer', async () => {
  const site = siteThat(HISTORIES['an optional file appears'][0], {})
  const preview = await previewOf(site)
  await preview.shows('/a.txt', 'old')
  for (const word of ['first', 'second']) {
    site.write({ 'local.json': json(word) })
    await preview.shows('/a.txt', word)
  }
  site.write({ 'local.json': null })
  await preview.shows('/a.txt', 'old')
})

test('a preview mends a script once the package that it lacked is installed', async () => {
  const site = makeSite({ 'assets/a.ts': "import word from 'p'\nconsole.log(word)" })
  const preview = await previewOf(site)
  expect((await preview.get('/a.js')).status).toBe(500)
  change(site, inPackage({}, { 'index.js': says('installed') }))
  await preview.shows('/a.js', 'installed')
})

test('a page made after a package was loaded twice is not trusted by the next process', async () => {
  const [getWord, before, after] = HISTORIES["a package's dependency changes"]
  const site = siteThat(getWord, before)
  await site.build()
  change(site, after)
  await site.build()
  expect(JSON.parse((await site.cli('build', '--json')).stdout).rendered).toEqual(['a.txt'])
  expect(site.read('a.txt')).toBe('new')
})

const QUIET = {
  'routes.ts': `import word from 'p'\nimport { twice } from './lib'\n${routes(`
    site.route('a.txt', { word, twice: String(twice) }, 'a.txt')
    site.route('b.txt', {}, 'b.txt.ts')`)}`,
  'lib.ts': 'export const twice = (n: number) => [n, n]',
  'templates/a.txt': '<%= word %> <%~ twice %>',
  'templates/b.txt.ts': "import { twice } from '../lib'\nexport default () => twice(1)",
  '../package.json': json({ name: 'site' }),
  '../node_modules/p/index.js': "module.exports = 'p'",
  'assets/c.ts': "import p from 'p'\nconsole.log(p)",
}

test('what the code does not depend on renders no page', async () => {
  const site = makeSite(QUIET)
  await site.build()
  for (const files of [
    { 'routes.ts': `// A note\n${QUIET['routes.ts']}` },
    { 'lib.ts': '/*! Licence */\nexport const twice = (n: unknown) => [\n  // First\n  n,\n  /* second */ n,\n]' },
    { 'unused.ts': 'export {}', 'templates/unused.ts': 'export default 1' },
    { '../package.json': json({ name: 'site', scripts: { start: 'plainsite serve' }, dependencies: { q: '1' } }) },
    { '../package-lock.json': '{}', '../node_modules/q/index.js': '', '../node_modules/less/package.json': '{}' },
    { '../tsconfig.json': json({ compilerOptions: { noEmit: true } }) },
  ]) {
    site.write(files)
    expect((await site.build({ explain: true })).reasons, Object.keys(files).join()).toEqual({})
  }
  expect((await site.cli('build', '--verify')).code).toBe(0)
  site.write({ 'lib.ts': 'export const twice = (n) => [n, n + 1]' })
  await site.build()
  expect(site.read('b.txt')).toBe('[1,2]')
})

test('a copy of the site and its state, with no change, renders nothing and does not start esbuild', async () => {
  const site = makeSite(QUIET)
  await site.build()
  const copy = join(tempFolder(), 'deeper', 'copy')
  const files = Object.entries(snapshot(site.root)).filter(([path]) => !path.endsWith('/'))
  writeFiles(copy, Object.fromEntries(files.map(([path, text]) => [path, Buffer.from(text, 'latin1')])))
  const env = { ESBUILD_BINARY_PATH: process.execPath }
  expect(JSON.parse((await plainsite(['build', '--json'], { cwd: copy, env })).stdout).rendered).toEqual([])
  writeFiles(copy, { '_src/lib.ts': `${QUIET['lib.ts']}\n` })
  expect((await plainsite(['build'], { cwd: copy, env })).code).not.toBe(0)
})

test.for(Object.keys(HISTORIES).filter((name) => !/tsconfig|paths|computed|globbed/.test(name)))(
  'a bundled script follows when %s',
  async (name) => {
    const [getWord, before, after] = HISTORIES[name]
    const site = makeSite({ 'assets/a.ts': "import '../script'", 'script.ts': `${getWord}\nconsole.log(word)` })
    change(site, before)
    await site.build()
    expect([site.read('a.js').includes('"new"'), (await site.build()).rendered]).toEqual([false, []])
    relink(site, after)
    await site.build()
    expect(site.read('a.js')).toContain('"new"')
  },
)
