import { expect, test } from 'vitest'
import { needGems, needProgram } from '../support/needs.ts'
import { builtSite, makeSite, post, routes, writeFiles } from '../support/site.ts'

const files = (extension, template, templates = {}, setup = '') => ({
  'routes.ts': `import { jinjaEngine } from 'plainsite'\n${routes(`${setup}
    site.helpers({ shout: (text) => text + '!' })
    site.route('{dataId}.html', '**', 'post.html')
    site.route('out.txt', site.data.get('one'), 'out.${extension}')`)}`,
  'config.yml': 'name: N\nlinks: { a: 1, b: 2 }',
  'data/2024-03-01-one.md': post({ title: '<One>', tags: '[red, blue]', count: 0, date: '2024-03-01 23:30 -05:00' }),
  'data/2024-03-22-two.md': post({ title: 'Two' }, 'Second'),
  [`templates/out.${extension}`]: template,
  ...Object.fromEntries(Object.entries(templates).map(([name, text]) => [`templates/${name}`, text])),
})

const OTHERS = {
  'base.njk': '[{% block a %}base{% endblock %}]',
  'macros.njk': '{% macro em(x) %}<em>{{ x }} {{ slug }}</em>{% endmacro %}',
  'base.pug': 'main\n  block a',
  'base.slim': 'main\n  == content("side")\n  == content()',
  'card.slim': 'b = this.n',
  'box.eta': '<q><%= n %><%~ body %></q>',
  'frame.eta': '<%~ block("side") %>|<%~ body %>',
  'client.html': '{{ slug }}{% raw %}<%= a %>{% endraw %}',
  'script.html': '<script><%= a %></script>',
  'nav.html': '<%= slug %>',
  'wrap.haml': '%main\n  = yield',
  'wrap.slim': 'main == yield',
  'raw.css': 'a>b{}',
}

test.for([
  ['njk', '{% extends "base.njk" %}{% block a %}{{ super() }} {{ title }}{% endblock %}', '[base &lt;One&gt;]'],
  [
    'njk',
    '{% include "nav" %} {{ linkTo("/", "<") }} {{ "*a*" | markdown }}',
    'one <a href="/">&lt;</a> <p><em>a</em></p>',
  ],
  ['liquid', '{% include "nav" %} {% include "client" %}', 'one one<%= a %>'],
  ['pug', 'include script.html', '<script><%= a %></script>'],
  ['haml', '---\nlayout: wrap.haml\n---\n%i a', '<main><i>a</i></main>'],
  ['slim', '---\nlayout: wrap.slim\n---\ni a', '<main><i>a</i></main>'],
  ['njk', '{% from "macros.njk" import em %}{{ em("<") }}', '<em>&lt; one</em>'],
  ['njk', '{% for n in [1] %}{% include "box.eta" %}{% endfor %}{% include "gone" ignore missing %}', '<q>1</q>'],
  ['njk', '{% set all = site.data.posts %}{{ all | length }} {{ (all | last).slug }} {{ all[0].slug }}', '2 one two'],
  ['njk', '{{ site.data.posts.take(1) | join(",", "slug") }} {{ "red" in tags }} {{ True }}', 'two true true'],
  ['njk', '{{ date | date("%-d %b %R") }} {{ slug | shout }} {{ shout(1) }}', '1 Mar 23:30 one! 1!'],
  ['njk', '{% for k, v in site.config.links.items() %}{{ k }}{{ v }}{% endfor %}', 'a1b2'],
  ['ejs', '<% const box = include("box", { n: 1 }, () => { %><%= title %><% }) %><%- box %>', '<q>1&lt;One&gt;</q>'],
  ['ejs', '---\nlayout: frame\n---\n<% block("side", () => { %><%= title %><% }) %>b', '&lt;One&gt;|b'],
  ['ejs', '<% var slug = slug + "!" -%>\n<%= slug %> <%= locals.count %> <%= date %>', 'one! 0 2024-03-01'],
  ['pug', 'extends base\nblock a\n  a(title=title)= count', '<main><a title="&lt;One&gt;">0</a></main>'],
  ['pug', 'mixin m(x)\n  b= x + slug\n+m(1)\neach x in nothing\n  p\ninclude raw.css', '<b>1one</b>a>b{}'],
  ['pug', ':markdown\n  *a*\n!= include("box", { n: 2 })', '<p><em>a</em></p><q>2</q>'],
  [
    'haml',
    '%p.a{ class: "b", title: title, n: count } "#{slug}" \\ #{count}',
    '<p class="a b" title="&lt;One&gt;" n="0">"one" \\ 0</p>',
  ],
  ['haml', '-# gone\n  too\n- if (nothing)\n  %a\n\n- else\n  is #{title}\n', 'is &lt;One&gt;'],
  ['haml', '- each v, k in site.config.links\n  = k + v\n:plain\n  "a\\n"', 'a1b2"a\\n"'],
  ['slim', '- extend("base")\n= content("side")\n  i = title\np = count', '<main><i>&lt;One&gt;</i><p>0</p></main>'],
  ['slim', '= partial("card", { n: 1 })\n= partial("box.eta", { n: 2 })', '<b>1</b><q>2</q>'],
  ['slim', '= include("box", { n: 3 })\n  a(title=title href=nothing)', '<q>3<a title="&lt;One&gt;"></a></q>'],
  [
    'erb',
    '<%= next_post.prev_post.title %> <%== title %> <%= raw title %><%= next_post.content %>',
    '&lt;One&gt; <One> <One><p>Second</p>',
  ],
  [
    'erb',
    '<%= date %> <%= date.strftime("%R %z") %> <%= tags.join(",") %> <%= tags.include?("red") %>',
    '2024-03-01 23:30 -0500 red,blue true',
  ],
  [
    'erb',
    '<%= site.config.name %><% site.config.links.each do |k, v| %><%= k %><%= v %><% end %><%= site.config.links.b %>',
    'Na1b22',
  ],
  ['erb', '<%= site.data.posts.map(&:slug).join(" ") %> <%= item[:count] %><% puts 1 %>', 'two one 0'],
])('%s: %j', async ([extension, template, expected], context) => {
  if (extension === 'erb') needGems(context, 'tilt')
  const site = await builtSite(files(extension, template, OTHERS))
  expect(site.read('out.txt').replaceAll('\n', '')).toBe(expected)
})

test.for([
  ['njk', '{% if 1 %}\na\n', /out.njk:2\b/],
  ['njk', '\n{{ 1 | shuot }}', /out.njk:2 +There is no filter "shuot"/],
  ['njk', '{% include "base.njk" %}\n{{ nothing() }}', /out.njk:2 /],
  ['njk', '{% extends "out.njk" %}', /out.njk.* cycle/],
  ['pug', 'p\ninclude nav.html', /out.pug:2 .*source.*!= include\('nav.html'\)/s],
  ['pug', 'p\np(a=\n', /out.pug:2\b/],
  ['pug', 'include out', /out.pug.* cycle/],
  ['slim', '= partial("out")', /out.slim.* cycle/],
  ['slim', 'div\n  | a\n    b\n\n  p(a=1\n    b=2)\n  p = nothing.at\np', /out.slim:7 /],
  ['ejs', 'a\n<%= 1\nb', /out.ejs:2 .*close tag/],
  ['haml', '%p\n\n  a\n  b #{nothing.at}\n  c', /out.haml:4 /],
  ['pug', 'p\ninclude ../../outside.txt', /out.pug:2 +There is no template/],
])('%s: %j is a fault', async ([extension, template, message]) => {
  const site = makeSite(files(extension, template, OTHERS))
  writeFiles(site.root, { 'outside.txt': 'private' })
  expect(await site.fault()).toMatch(message)
})

test("a site's own Jinja engine takes names and filters, and need not escape", async () => {
  const setup = `site.engine('njk', jinjaEngine({
    escape: false,
    names: (name, context) => name === 'page' ? context.lookup('item') : undefined,
    filters: { by: (context, text, { mark }) => text + mark + context.lookup('slug') },
  }))`
  const site = await builtSite(files('njk', '{{ page.title | by(mark="-") }}', {}, setup))
  expect(site.read('out.txt')).toBe('<One>-one')
  expect((await site.build()).rendered).toEqual([])
})

test.for([
  ['scss', '@use "part";', 'node_modules/part/_index.scss', 'assets/css/_part.scss', (it) => `a { b: ${it} }`],
  ['less', '@import "part";', 'assets/part.less', 'assets/css/part.less', (it) => `a { b: ${it} }`],
  ['ts', 'import "./_part"', 'assets/css/_part.js', 'assets/css/_part.ts', (it) => `console.log("${it}")`],
  [
    'ts',
    'import "part"',
    '../node_modules/part/index.js',
    'node_modules/part/index.js',
    (it) => `console.log("${it}")`,
  ],
])('%s: a new file that shadows %s is noticed', async ([extension, main, far, near, text]) => {
  const site = await builtSite({ [`assets/css/main.${extension}`]: main, [far]: text('far') })
  const output = `css/main.${extension === 'ts' ? 'js' : 'css'}`
  for (const [path, word] of [
    [far, 'edited'],
    [near, 'near'],
  ]) {
    site.write({ [path]: text(word) })
    await site.build()
    expect(site.read(output)).toContain(word)
  }
})

test.for([
  ['less', '@import (inline) "../../../outside.css";', /main.less:1.*outside the site/],
  ['scss', '@use "../../../outside.css";', /main.scss:1.*find stylesheet/],
  ['ts', 'import "../../../outside.js"', /main.ts.*outside the site/],
])('%s cannot import from outside the site', async ([extension, main, message]) => {
  const outer = makeSite()
  writeFiles(outer.root, {
    'outside.css': 'a{b:c}',
    'outside.js': 'console.log(1)',
    'inner/_src/routes.ts': routes(''),
    [`inner/_src/assets/main.${extension}`]: main,
  })
  expect(await outer.fault({ root: `${outer.root}/inner` })).toMatch(message)
})

test('two Sass files for one import are a fault', async () => {
  const site = makeSite({ 'assets/a.scss': '\n@use "b";', 'assets/_b.scss': '', 'assets/_b.sass': '' })
  expect(await site.fault()).toMatch(/a.scss:2:1 +This could mean/)
})

test('a stylesheet that draws lots is compiled every time', async () => {
  const site = await builtSite({
    'assets/a.scss': '@use "b";',
    'assets/_b.scss': '@use "sass:math"; a { b: math.random() }',
  })
  expect((await site.build()).rendered).toEqual(['a.css'])
})

test('an image that Less inlines is a dependency', async () => {
  const site = await builtSite({ 'assets/a.less': 'a { b: data-uri("_i.png") }', 'assets/_i.png': Buffer.from([255]) })
  site.write({ 'assets/_i.png': Buffer.from([254, 0]) })
  await site.build()
  expect(site.read('a.css')).toContain('base64,/gA=')
})

test.for([
  ['rst', 'A\n\n.. include:: secret.txt', /a.rst:6 .*cannot include/],
  ['org', 'A\n\n#+INCLUDE: "secret.txt"', /a.org:6 .*cannot include/],
  ['mediawiki', 'A\n\n{|\n|a\n</x', /a.mediawiki:\d+ +pandoc failed/],
])('pandoc reads no other file, and names its faults: %s', async ([extension, text, message], context) => {
  needProgram(context, 'pandoc', 'pandoc')
  const site = makeSite({ [`data/a.${extension}`]: post({ title: 'A' }, text) })
  writeFiles(site.root, { 'secret.txt': 'private' })
  expect(await site.fault()).toMatch(message)
})

test('RDoc reads no other file', async (context) => {
  needGems(context, 'tilt')
  const site = await builtSite({ 'data/a.rdoc': post({ title: 'A' }, ':include: _src/routes.ts') })
  expect(site.read('a.html')).toContain('<p>:include: _src/routes.ts</p>')
})

const commanding = (program, args, options = {}) => ({
  'routes.ts': `import { commandEngine } from 'plainsite'\n${routes(`
    site.engine('x', commandEngine(...${JSON.stringify([program, args, options])}))
    site.route('{slug}.html', '**', 'post.html')`)}`,
  'data/a.x': post({ title: 'A' }, 'é'),
})

test('a command gets the text and its arguments as they are, and is tracked only if it says so', async () => {
  const args = ['-p', 'fs.readFileSync(0, "utf8").trim() + process.argv[1]', '$HOME; *']
  const site = await builtSite(commanding(process.execPath, args))
  expect(site.read('a.html')).toBe('<h1>A</h1>é$HOME; *\n')
  expect((await site.build()).rendered).toEqual(['a.html'])
  const tracked = await builtSite(commanding(process.execPath, args, { tracked: true }))
  expect((await tracked.build()).rendered).toEqual([])
})

test('a command that fails or is absent is a fault of the file', async () => {
  const failing = commanding(process.execPath, ['-e', 'console.error("bad at line 1"); process.exit(2)'])
  expect(await makeSite(failing).fault()).toMatch(/a.x:4 .* failed: bad at line 1/)
  const absent = commanding('plainsite-absent', [], { install: 'get it' })
  expect(await makeSite(absent).fault()).toMatch(/a.x .*not on the PATH.\n +Install it: get it/)
})
