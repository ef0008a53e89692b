import { expect, test } from 'vitest'
import { routes as listRoutes } from '../../src/index.ts'
import { builtSite, makeSite, post, routes, writeFiles } from '../support/site.ts'

const hello = {
  'data/essays/2024-03-01-v1.2.md': post({ title: 'Héllo, Wörld!', 'My Key': 'mine' }),
  'templates/text.txt': 'text',
}

test.for([
  ["'{date.year}/{date.month}/{date.day}/{slug}.html'", 'post.html', '2024/03/01/v1.2.html', '/2024/03/01/v1.2.html'],
  ["'{date:%Y/%-m}/{title:slug}/'", 'post.html', '2024/3/hello-world/index.html', '/2024/3/hello-world/'],
  ["'{data_id}'", 'post.html', 'essays/v1.2.html', '/essays/v1.2'],
  ["'{category.name}/{my-key}/index/'", 'post.html', 'essays/mine/index.html', '/essays/mine/'],
  ["'/{date}.html'", 'post', '2024-03-01.html', '/2024-03-01.html'],
  ["'CNAME'", 'text.txt', 'CNAME', '/CNAME'],
  ["(it) => it.title + '/'", 'post.html', 'Héllo, Wörld!/index.html', '/H%C3%A9llo%2C%20W%C3%B6rld!/'],
])('the pattern %s', async ([pattern, template, path, url]) => {
  const site = await builtSite({
    ...hello,
    'routes.ts': routes(`site.route({ urlPattern: ${pattern}, data: 'essays/*', template: '${template}' })`),
  })
  expect(site.outputs()).toEqual([path])
  expect(await listRoutes(site)).toEqual([{ path, url, template, source: '_src/data/essays/2024-03-01-v1.2.md' }])
})

test('any data will do, awaited or not, with a template or a function', async () => {
  const site = await builtSite({
    'templates/product.html': '<%= name %> <%= price() %> <%= sizes.get("s") %> <%= made.getUTCFullYear() %>',
    'routes.ts': `class Product { #price = 3; name = 'cup'; sizes = new Map([['s', 1]]); made = new Date(0); price() { return this.#price } }
      const products = await Promise.resolve([new Product()])
      ${routes(`site.route('{name}/', products, 'product.html')
      site.route('n.json', { n: 3 }, ({ n }) => JSON.stringify({ n }))
      site.route('bytes.bin', {}, async () => new Uint8Array([104, 105]))`)}`,
  })
  expect([site.read('cup/index.html'), site.read('n.json'), site.read('bytes.bin')]).toEqual([
    'cup 3 1 1970',
    '{"n":3}',
    'hi',
  ])
  expect((await site.build()).rendered).toEqual([])
})

test.for(['js', 'mjs', 'cjs'])(
  'a package whose entry is a .%s file can be imported in every way',
  async (extension) => {
    const site = makeSite({
      'routes.ts': `import first, { a } from 'x'\nimport * as all from 'x'
      ${routes(`const late = await import('x')
      site.route('t.txt', {}, () => [first.b, a, all.a, late.a, require('x').b].join())`)}`,
    })
    writeFiles(site.root, {
      'node_modules/x/package.json': JSON.stringify({ type: 'module', main: `i.${extension}` }),
      [`node_modules/x/i.${extension}`]:
        extension === 'cjs' ? 'Object.assign(exports, { a: 1, b: 2 })' : 'export const a = 1; export default { b: 2 }',
    })
    const { code, stderr } = await site.cli('build')
    expect(code, stderr).toBe(0)
    expect(site.read('t.txt')).toBe('2,1,1,1,2')
  },
)

test.for([undefined, 'module', 'commonjs'])('user code loads in a package of type %s', async (type) => {
  const site = makeSite({
    'extensions/b.ts': routes("site.helpers({ order: 'b' })"),
    'extensions/a.ts': routes("site.helpers({ order: 'a', first: 'a' })"),
    'lib/word.ts': "export enum Word { Hello = 'hello' }\nexport const here = import.meta.url.split('/').at(-2)",
    'lib/late.ts': "export default 'late' as string",
    'templates/t.txt': '<%= first + order %> <%= words %>',
    'routes.ts': `import { SiteError, type Site } from 'plainsite'
      import esm, { named } from 'esm-package'
      import cjs from 'cjs-package'
      import { basename } from 'node:path'
      import { Word, here } from './lib/word'
      const late = await import(['.', 'lib', 'late.ts'].join('/'))
      export default (site: Site) => site.route('t.txt', { words: [Word.Hello, here, late.default, esm, named, cjs.x, basename('/a/b'), SiteError.name] }, 't.txt')`,
  })
  writeFiles(site.root, {
    'package.json': type ? JSON.stringify({ type }) : null,
    'node_modules/esm-package/package.json': '{ "type": "module", "exports": { "import": "./i.js" } }',
    'node_modules/esm-package/i.js': "export default 'esm'; export const named = await 'named'",
    'node_modules/cjs-package/index.js': "module.exports = { x: 'cjs' }",
  })
  const { code, stderr } = await site.cli('build')
  expect(code, stderr).toBe(0)
  expect(site.read('t.txt')).toBe('ab hello,lib,late,esm,named,cjs,b,SiteError')
})

test.for([
  [
    "site.route('a.html', {}, 'post.html'); site.route('a.html', {}, 'post.html')",
    /Two outputs have the path a.html.\n {2}1\. .*routes.ts:2:6\n {2}2\. .*routes.ts:2:45/,
  ],
  ["site.route('a.html', {}, 'post.html'); site.route('A.html', {}, 'post.html')", /differ only in case/],
  [
    "site.route('caf\u00e9/', {}, 'post.html'); site.route('cafe\u0301/', {}, 'post.html')",
    /Two outputs have the path café\/index.html/,
  ],
  ["site.route('a', {}, () => ''); site.route('a/', {}, 'post.html')", /needs as a folder/],
  ["site.route('a/', {}, 'post.html'); site.route('a', {}, () => '')", /needs as a folder/],
  ["site.route('logo.svg', {}, () => '')", /2\. logo.svg, from _src\/assets\/logo.svg/],
  ["site.route('{slgu}.html', '**', 'post.html')", /routes.ts:2:6 .*\{slgu\}.*\n.*\n {2}Did you mean "slug"/],
  ["site.route('{updated.year}.html', '**', 'post.html')", /has no value for essays\/v1.2/],
  ["site.route('{name}.html', [{ name: ' ' }], 'post.html')", /is empty for item 1/],
  ["site.route('{name}.html', [{ name: '../x' }], 'post.html')", /out of the output folder/],
  ["site.route('.git/config', {}, () => '')", /not output/],
  [
    "site.route('a.html', {}, 'psot.html')",
    /routes.ts:2:6 {2}There is no template "psot.html".\n.*\n {2}Did you mean "post.html"/,
  ],
  ["site.route({ urlPatern: 'a' })", /Did you mean "urlPattern"/],
  ["site.route('a.html', Promise.resolve([]), 'post.html')", /await/],
  ["site.route('a.json', {}, () => ({}))", /returned object/],
  ['\nnull.x', /^_src\/routes.ts:3:\d+ {2}TypeError/],
  ['const = 1', /^_src\/routes.ts:2:7 {2}Expected identifier/],
  ["await import('left-pad')", /routes.ts:2:\d+ .*\n.*\n.*npm install left-pad/],
])('a fault in routes.ts writes nothing: %s', async ([body, message]) => {
  const site = makeSite({ ...hello, 'assets/logo.svg': '', 'routes.ts': routes(body) })
  expect(await site.fault()).toMatch(message)
  expect(site.outputs()).toEqual([])
})

test('a post overrides its first route, and only that', async () => {
  const dated = (fields) => post({ title: 'Test Post', date: '2014-01-28', ...fields })
  const site = makeSite({
    'data/blog/a.md': dated({ permalink: '/x/:year/:month/:day/:title' }),
    'data/blog/b.md': dated({ url_format: '"%Y/%m/:title"' }),
    'data/blog/c.md': dated({ template: 'other.html' }),
    'data/blog/d.md': dated({ layout: 'wide' }),
    'data/blog/e.md': dated({ layout: 'none' }),
    'data/blog/f.md': dated({ layout: 'post' }),
    'data/blog/g.md': dated({ layout: 'gone' }),
    'data/blog/h.md': dated({ layout: 'gone', permalink: '/caf%C3%A9/' }),
    'templates/post.html': '---\nlayout: base.html\n---\npost',
    'templates/other.html': 'other',
    'templates/base.html': 'base(<%~ body %>)',
    'templates/wide.html': 'wide(<%~ body %>)',
    'routes.ts': routes(
      "site.route('{slug}.html', '**', 'post.html'); site.route('again/{slug}.html', '**', 'post.html')",
    ),
  })
  const { warnings } = await site.build()
  const pages = [
    'x/2014/01/28/a.html',
    'blog/2014/01/test-post/index.html',
    'c.html',
    'd.html',
    'e.html',
    'f.html',
    'g.html',
    'café/index.html',
    'again/d.html',
  ]
  expect(pages.map(site.read).join(' ')).toBe(
    'base(post) base(post) other wide(post) post base(post) base(post) base(post) base(post)',
  )
  expect(warnings.map(({ message }) => message)).toEqual([expect.stringContaining('no layout "gone"')])
})
