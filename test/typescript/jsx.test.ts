import { describe, expect, test } from 'vitest'
import { builtSite, makeSite, post, routes } from '../support/site.ts'

const HELLO = { 'data/hello.md': post({ title: 'Fish & <chips>', date: '2024-03-01', tags: 'a b' }, '*Hi*') }
const routed = (template, more = '') => ({
  'routes.ts': routes(`${more}\nsite.route('{slug}.html', '*', '${template}')`),
})

/** JSX, and the HTML that it makes. */
const HABITS = {
  '<p title={title}>{title}</p>': '<p title="Fish &amp; &lt;chips&gt;">Fish &amp; &lt;chips&gt;</p>',
  '<label className="a" htmlFor="b" key="c" tabIndex={0} />': '<label class="a" for="b" tabindex="0"></label>',
  "<p class:list={['a', false, { b: 1, c: 0 }]} class='d' />": '<p class="a b d"></p>',
  "<p style={{ marginTop: 4, opacity: 0.5, top: 0, '--aB': 2, color: undefined }} />":
    '<p style="margin-top:4px;opacity:0.5;top:0;--aB:2"></p>',
  '<input disabled checked={false} value={null} aria-hidden={false} />': '<input disabled="" aria-hidden="false"/>',
  '<>{[1, [0, "<"], null, true, undefined]}<br /></>': '10&lt;<br/>',
  '<svg viewBox="0 0 1 1"><use xlinkHref="#a" strokeWidth={2} /></svg>':
    '<svg viewBox="0 0 1 1"><use xlink:href="#a" stroke-width="2"></use></svg>',
  "<p dangerouslySetInnerHTML={{ __html: '<b>' }} />": '<p><b></p>',
  "<p set:html='<b>' />": '<p><b></p>',
  "<p>{raw('<b>')}{raw(undefined)}</p>": '<p><b></p>',
  '<script async>{`if (a < b && c) await f("</SCRIPT><!--")`}</script>':
    '<script async="">if (a < b && c) await f("<\\/SCRIPT>\\u003C!--")</script>',
  '<style>{`a > b::after { content: "&" }`}</style>': '<style>a > b::after { content: "&" }</style>',
  '<textarea defaultValue="<" />': '<textarea>&lt;</textarea>',
  '<p {...{ id: "a" }} key="b">{date} {tags}</p>': '<p id="a">2024-03-01 ab</p>',
  '<div>{content}{excerpt}</div>': '<div><p><em>Hi</em></p>\n<p><em>Hi</em></p></div>',
  '<div>{item.raw.trim()}{markdown("<i>a</i>")}</div>': '<div>*Hi*<p><i>a</i></p>\n</div>',
}

test.for([
  ['with no tsconfig.json', {}],
  ['with the one that init writes', { jsx: 'react-jsx', jsxImportSource: 'plainsite' }],
])('JSX has the habits of React and Astro, %s', async ([, compilerOptions]) => {
  const site = await builtSite({
    ...HELLO,
    ...routed('page'),
    'tsconfig.json': compilerOptions.jsx ? JSON.stringify({ compilerOptions }) : null,
    'templates/page.tsx': `import { raw } from 'plainsite'
      export default ({ title, date, tags, content, excerpt, item, markdown }) =>
        [${Object.keys(HABITS).join(', "|",\n')}]`,
  })
  expect(site.read('hello.html').split('|')).toEqual(Object.values(HABITS))
  expect((await site.build()).rendered).toHaveLength(0)
})

test('JSX and Eta are layouts and includes of each other, and modules import one another', async () => {
  const site = await builtSite({
    ...HELLO,
    ...routed('page', 'site.helpers({ size: (html) => typeof html + html.length })'),
    'templates/page.tsx': `import { Title } from './parts/title'
      export const layout = 'middle'
      export default (props) => <>
        {props.block('head', <meta name="a" />)}
        <Title {...props} mark="!" />
        {props.include('box', { kind: 'k' }, <i>{props.size(props.content)}</i>)}
      </>`,
    'templates/parts/title.jsx': 'export const Title = ({ title, mark }) => <h1>{title}{mark}</h1>',
    'templates/box.html': "<%= kind %><%~ body %><%~ include('leaf', { content: '<', id: 1 }) %>",
    'templates/leaf.jsx': 'export default ({ content, ...rest }) => <b id={rest.id}>{content}</b>',
    'templates/middle.html': '---\nlayout: base\n---\n<main><%~ body %></main>',
    'templates/base.tsx': 'export default ({ children, block }) => <html><head>{block("head")}</head>{children}</html>',
  })
  expect(site.read('hello.html')).toBe(
    '<!doctype html>\n<html><head><meta name="a"/></head><main><h1>Fish &amp; &lt;chips&gt;!</h1>' +
      'k<i>string19</i><b id="1">&lt;</b></main></html>',
  )
  expect((await site.build()).rendered).toHaveLength(0)
})

test('a JSX file is a component for posts, whose attributes stay text', async () => {
  const site = await builtSite({
    'data/a.md': post({ title: 'A' }, ':::card{content="<b>" id=c}\n*In* {{< word "<" >}}\n:::'),
    'data/b.md': post({ title: 'B' }, 'None'),
    'templates/components/card.tsx': `export default ({ content, children, item, ...rest }) =>
      <div {...rest}>{item.title}{content}{children}</div>`,
    'templates/components/word.jsx': 'export default ({ args }) => args[0]',
  })
  expect(site.read('a.html')).toContain('<div id="c">A&lt;b&gt;<p><em>In</em> &lt;</p>\n</div>')
  site.write({ 'templates/components/word.jsx': 'export default () => <br />' })
  expect((await site.build()).rendered).toHaveLength(1)
  site.write({ 'templates/components/word.jsx': '\nexport default ({ no }) => no.such' })
  const message = await site.fault()
  expect(message).toContain('components/word.jsx:2')
  expect(message).toContain('data/a.md:5')
})

test('a page depends on what its JSX read and imported, and on nothing else', async () => {
  const site = await builtSite({
    'data/a.md': post({ title: 'A' }),
    'data/b.md': post({ title: 'B' }),
    ...routed('page.tsx'),
    'templates/page.tsx': "import Title from '../ui/title'\nexport default (props) => <Title {...props} />",
    'templates/other.tsx': 'export default () => <p />',
    'ui/title.tsx': 'export default ({ title }) => <h1>{title}</h1>',
  })
  const renderedAfter = async (files) => {
    site.write(files)
    return (await site.build()).rendered.map((it) => it.path ?? it).sort()
  }
  expect(await renderedAfter({ 'data/a.md': post({ title: 'A', x: 1 }, 'New'), 'templates/other.tsx': '' })).toEqual([])
  expect(await renderedAfter({ 'data/a.md': post({ title: 'C' }) })).toEqual(['a.html'])
  expect(await renderedAfter({ 'ui/title.tsx': 'export default () => <h2>{Date.now()}</h2>' })).toHaveLength(2)
  expect(await renderedAfter({})).toHaveLength(2)
  site.write({ 'ui/title.tsx': 'export default () => <h2>' })
  expect(await site.fault()).toMatch(/^_src\/ui\/title.tsx:1\b/)
})

test('a mounted module makes what its name says, and any other is a script', async () => {
  const site = await builtSite({
    'routes.ts': routes("site.mount('pages', { layout: 'base' })"),
    'templates/base.html': '<title><%= title %></title><%~ body %>',
    'pages/about.html.tsx': "import Bit from './bit'\nexport const title = 'Us'\nexport default () => <h1><Bit /></h1>",
    'pages/soon.html.jsx': 'export const draft = true\nexport default () => <p />',
    'pages/late.html.tsx': 'export default async () => <p>{await "<"}</p>',
    'pages/bit.jsx': 'export default () => "<"',
    'pages/feed.xml.tsx': 'export default () => <rss><link>a&amp;b</link><pubDate /></rss>',
    'pages/list.json.tsx': 'export default () => [<b />]',
    'pages/app.tsx': 'console.log(1 as number)',
    'assets/menu.html.tsx': 'console.log(2 as number)',
  })
  expect(site.outputs()).toEqual(['about.html', 'app.js', 'feed.xml', 'late.html', 'list.json', 'menu.html.js'])
  expect(['about.html', 'late.html', 'feed.xml', 'list.json'].map(site.read)).toEqual([
    '<title>Us</title><h1>&lt;</h1>',
    '<title>late</title><p>&lt;</p>',
    '<rss><link>a&amp;b</link><pubDate></pubDate></rss>',
    '["<b></b>"]',
  ])
})

test('routes and helpers can return JSX, and a template can await', async () => {
  const site = await builtSite({
    ...HELLO,
    'routes.ts': null,
    'routes.tsx': routes(`site.helpers({ badge: (text) => <b>{text}</b> })
      site.route('a.html', {}, () => <html />)
      for (const name of ['text', 'late', 'badge', 'joined']) site.route(name + '.html', 'hello', name)`),
    'templates/text.tsx': 'export default ({ title }) => title',
    'templates/late.tsx': "export const layout = 'base'\nexport default async ({ slug }) => <p>{await slug}</p>",
    'templates/badge.tsx': 'export default ({ badge }) => <p>{badge("<")}</p>',
    'templates/joined.tsx': "export default () => '<!DOCTYPE html>' + <html />",
    'templates/base.html': '[<%~ body %>]',
  })
  expect(['a', 'text', 'late', 'badge', 'joined'].map((name) => site.read(`${name}.html`))).toEqual([
    '<!doctype html>\n<html></html>',
    'Fish &amp; &lt;chips&gt;',
    '[<p>hello</p>]',
    '<p><b>&lt;</b></p>',
    '<!DOCTYPE html><html></html>',
  ])
  expect((await site.build()).rendered).toHaveLength(0)
})

describe("a site's own JSX runtime is the one that it gets", () => {
  const own = "(tag) => 'own ' + tag"
  test.for([
    ['jsxImportSource', { jsx: 'react-jsx', jsxImportSource: 'mine' }, ''],
    ['react by default', { jsx: 'react-jsx' }, ''],
    ['jsxFactory', { jsxFactory: 'h' }, `const h = ${own}`],
    ['a comment', {}, `/** @jsx h */\nconst h = ${own}`],
    ['an import of React', {}, "import React from 'react'"],
  ])('by %s', async ([, compilerOptions, head]) => {
    const site = await builtSite({
      'routes.ts': routes("site.route('a.txt', {}, 'a.ts')\nsite.route('b.html', {}, 'view')"),
      'tsconfig.json': JSON.stringify({ compilerOptions }),
      'node_modules/mine/jsx-runtime.js': `exports.jsx = ${own}`,
      'node_modules/react/jsx-runtime.js': `exports.jsx = ${own}`,
      'node_modules/react/index.js': `exports.createElement = ${own}`,
      'templates/a.ts': "export { default } from './view'",
      'templates/view.tsx': `${head}\nexport default () => <p /> + '<'`,
      'templates/for-browsers.tsx': "import 'not-installed'",
    })
    expect([site.read('a.txt'), site.read('b.html')]).toEqual(['own p<', 'own p<'])
  })
})

test('each fault is at the line of the template that has it', async () => {
  const faults = {
    throws: ['<p>{item.no.such}</p>', 'throws.tsx:3:\\d+ +TypeError'],
    syntax: ['<p></b>', 'syntax.tsx:3:\\d+ +Unexpected closing'],
    unfinished: ['1 +', 'unfinished.tsx:3 +This file ends in the middle'],
    handler: ['<p onClick={() => {}} />', 'handler.tsx:3:\\d+ +The page is static'],
    object: ['<p>{{ a: 1 }}</p>', 'object.tsx:3:\\d+ +This prints an object'],
    name: ['<p {...{ \'a="" b\': 1 }} />', 'name.tsx:3:\\d+ .* cannot be the name of an attribute'],
    absent: ['<item.Card />', 'absent.tsx:3:\\d+ +This undefined value is neither'],
    missing: ["include('nope')", 'missing.tsx:3:\\d+ +There is no template "nope"'],
    eta: ["include('inner.html')", 'inner.html:2 +TypeError'],
    nested: ["include('zed.tsx')", 'zed.tsx:2:\\d+ +TypeError'],
    layout: ["<p />\nexport const layout = 'nope'", 'layout.tsx:4 +There is no layout'],
    computed: ["<p />\nexport const layout = 'a' + 1", 'computed.tsx:4 +The layout is read before'],
  }
  const site = makeSite({
    ...HELLO,
    'routes.ts': routes(`for (const it of ${JSON.stringify(Object.keys(faults))}) site.route(it, 'hello', it)`),
    'templates/inner.html': '\n<%= no.such %>',
    'templates/zed.tsx': '\nexport default ({ no }) => no.such',
  })
  for (const [name, [code]] of Object.entries(faults))
    site.write({ [`templates/${name}.tsx`]: `// First\nexport default ({ item, include }) =>\n  ${code}` })
  const { stderr: message } = await site.cli('build')
  for (const [, expected] of Object.values(faults))
    expect(message).toMatch(new RegExp(`^_src/templates/${expected}`, 'm'))
})
