import { cpSync, mkdirSync, readFileSync, symlinkSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { STANDARD_ENGINES } from '../../src/engines/standard.ts'
import { verify } from '../../src/index.ts'
import { needGems, needProgram } from '../support/needs.ts'
import { builtSite, makeSite, PROJECT, post, routes, run, tempFolder, writeFiles } from '../support/site.ts'

// In each `syntax` and `runtime`, the fault is on the third line.
const TEMPLATES = {
  liquid: {
    install: 'npm install liquidjs@10',
    page: '<h1>{{ title }}</h1><i>{{ nothing }}</i>{{ content }}{% for p in category.posts %}<b>{{ p.slug }}</b>{% endfor %}',
    layout: '<main>{{ body }}</main>',
    include: '{% include "part" %}',
    part: (text) => `<p>${text} {{ slug }}</p>`,
    syntax: 'a\n\n{% nonsense %}\nb',
    runtime: 'a\n\n{{ "No good" | xmlschema }}\nb',
    chance: '{{ "a,b" | split: "," | sample }}',
  },
  njk: {
    aliases: ['jinja', 'jinja2', 'j2'],
    install: 'npm install nunjucks@3',
    page: '<h1>{{ title }}</h1><i>{{ nothing }}</i>{{ content | safe }}{% for p in category.posts %}<b>{{ p.slug }}</b>{% endfor %}',
    layout: '<main>{{ body | safe }}</main>',
    include: '{% include "part" %}',
    part: (text) => `<p>${text} {{ slug }}</p>`,
    syntax: 'a\n\n{% nonsense %}\nb',
    runtime: 'a\n\n{{ "No good" | xmlschema }}\nb',
    chance: '{{ [1, 2] | random }}',
  },
  ejs: {
    install: 'npm install ejs@7',
    page: '<h1><%= title %></h1><i><%= nothing %><%- nothing %></i><%- content %><% for (const p of category.posts) { %><b><%= p.slug %></b><% } %>',
    layout: '<main><%- body %></main>',
    include: '<%- include("part") %>',
    part: (text) => `<p>${text} <%= slug %></p>`,
    syntax: 'a\n\n<%= 1 +* 2 %>\nb',
    runtime: 'a\n<% const a = 1\nxmlschema("No good") %>\nb',
    chance: '<%= Math.random() %>',
  },
  pug: {
    install: 'npm install pug@3',
    page: 'h1= title\ni= nothing\n!= content\neach p in category.posts\n  b #{p.slug}',
    layout: 'main!= body',
    include: 'include part',
    part: (text) => `p ${text} #{slug}`,
    syntax: 'p a\n\np= 1 +* 2\np b',
    runtime: 'p a\n\np= xmlschema("No good")\np b',
    chance: 'p= Date.now()',
  },
  haml: {
    install: 'npm install hamljs@0',
    page: '%h1 #{title}\n%i= nothing\n!= nothing\n!= content\n- each p in category.posts\n  %b= p.slug',
    layout: '%main!= body',
    include: '!= include("part")',
    part: (text) => `%p ${text} #{slug}`,
    syntax: '%p a\n\n   %p b\n%p c',
    runtime: '%p a\n\n%p= xmlschema("No good")\n%p b',
    chance: '%p= Math.random()',
  },
  slim: {
    aliases: ['slm'],
    install: 'npm install slm@2',
    page: 'h1 = this.title\ni = nothing\n== nothing\n== content\n- for const p of category.posts\n  b = p.slug',
    layout: 'main == body',
    include: '= partial("part")',
    part: (text) => `p ${text} \${slug}`,
    syntax: 'p a\n\np(a=)\np b',
    runtime: 'p a\n\np = xmlschema("No good")\np b',
    chance: 'p = process.pid',
  },
  erb: {
    aliases: ['rhtml'],
    program: 'ruby',
    page: '<h1><%= title %></h1><i><%= nothing %></i><%= content %><% category.posts.each do |p| %><b><%= p.slug %></b><% end %>',
    layout: '<main><%= yield %></main>',
    syntax: 'a\n\n<%= 1 +* 2 ) %>\nb',
    runtime: 'a\n\n<%= raise "No good" %>\nb',
  },
  builder: {
    program: 'ruby',
    gems: ['builder'],
    page: 'xml.h1 title\nxml.i nothing.to_s\nxml << content\ncategory.posts.each { |p| xml.b p.slug }',
    layout: 'xml.main { xml << body }',
    syntax: 'xml.a\n\nxml.b )\nxml.c',
    runtime: 'xml.a\n\nraise "No good"\nxml.c',
  },
}

const MARKUP = {
  textile: { install: 'npm install textile-js@2', text: 'A _word_ & 1 < 2' },
  rst: { program: 'pandoc', text: 'A *word* & 1 < 2' },
  org: { program: 'pandoc', text: 'A /word/ & 1 < 2' },
  creole: { aliases: ['wiki'], program: 'pandoc', text: 'A //word// & 1 < 2' },
  mediawiki: { aliases: ['mw'], program: 'pandoc', text: "A ''word'' & 1 < 2" },
  rdoc: { program: 'ruby', text: 'A _word_ & 1 < 2' },
}

const script = {
  output: 'js',
  main: 'import { colour } from "./_part"\nconsole.log(colour)',
  part: (colour) => `export const colour = "${colour}"`,
  syntax: '\n\nconst = 1',
}
const ASSETS = {
  scss: {
    install: 'npm install sass@1',
    output: 'css',
    main: '@use "part";\na { color: part.$colour }',
    part: (colour) => `$colour: ${colour};`,
    syntax: '\n\na { b: $absent }',
  },
  sass: {
    install: 'npm install sass@1',
    output: 'css',
    main: '@import part\na\n  color: $colour',
    part: (colour) => `$colour: ${colour}`,
    syntax: '\na\n  b: $absent',
  },
  less: {
    install: 'npm install less@4',
    output: 'css',
    main: '@import "_part";\na { color: @colour }',
    part: (colour) => `@colour: ${colour};`,
    syntax: '\n\na { b: @absent }',
  },
  coffee: { install: 'npm install coffeescript@2', output: 'js', main: 'console.log "red"', syntax: '\n\na = = 1' },
  ts: script,
  tsx: script,
  jsx: script,
  mts: { ...script, main: script.main.replace('_part', '_part.mjs') },
}

const ALL = { ...TEMPLATES, ...MARKUP, ...ASSETS }
const FRONT = '---\nnote: 1\n---\n'
const squeezed = (html) => html.replace(/\s*\n\s*/g, '')
const rendered = async (site) => (await site.build()).rendered.sort()
const need = (context, { program, gems = [] }) =>
  program === 'ruby' ? needGems(context, 'tilt', ...gems) : program && needProgram(context, program, program)
const isTracked = ({ program }) => program !== 'ruby'

async function expectClean(site) {
  expect(await verify({ root: site.root })).toEqual({ missing: [], different: [], extra: [] })
}

const blog = (extension, templates) => ({
  'routes.ts': routes(`site.route('{slug}.html', '**', 'page.${extension}')
    site.route('other.html', {}, 'other.html')`),
  'data/2024-01-01-a.md': post({ title: '<A> & co' }, '*One*'),
  'data/2024-01-02-b.md': post({ title: 'B' }, 'Two'),
  'templates/other.html': 'Other',
  ...Object.fromEntries(Object.entries(templates).map(([name, text]) => [`templates/${name}`, text])),
})

test('the suite and the manual cover every standard engine', () => {
  const covered = Object.entries(ALL).flatMap(([extension, { aliases = [] }]) => [extension, ...aliases])
  expect(covered.sort()).toEqual(Object.keys(STANDARD_ENGINES).sort())
  const manual = readFileSync(join(PROJECT, 'docs', 'engines.md'), 'utf8').split('\n')
  for (const [extension, { aliases = [], install = '' }] of Object.entries(ALL)) {
    const row = manual.find(
      (line) => line.startsWith('|') && line.includes(`\`.${extension}\``) && line.includes(install),
    )
    for (const alias of [extension, ...aliases]) expect(row).toContain(`\`.${alias}\``)
  }
})

describe.for(Object.entries(TEMPLATES))('the template language %s', ([extension, language]) => {
  const page = `page.${extension}`
  const part = `part.${extension}`
  const PAGE = '<h1>&lt;A&gt; &amp; co</h1><i></i><p><em>One</em></p><b>b</b><b>a</b>'

  test.for([extension, ...(language.aliases ?? [])])('renders and escapes as .%s', async (alias, context) => {
    need(context, language)
    const site = await builtSite(blog(alias, { [`page.${alias}`]: language.page }))
    expect(squeezed(site.read('a.html'))).toBe(PAGE)
    expect(await rendered(site)).toEqual(isTracked(language) ? [] : ['a.html', 'b.html'])
  })

  test('has a layout in another language, and is one', async (context) => {
    need(context, language)
    const site = await builtSite(
      blog(extension, {
        [page]: `---\nlayout: middle.eta\n---\n${language.page}`,
        'middle.eta': `---\nlayout: outer.${extension}\n---\n<div><%~ body %></div>`,
        [`outer.${extension}`]: language.layout,
      }),
    )
    expect(squeezed(site.read('a.html'))).toBe(`<main><div>${PAGE}</div></main>`)
  })

  test.for(['syntax', 'runtime'])('names the file and line of a %s fault', async (kind, context) => {
    need(context, language)
    const message = await makeSite(blog(extension, { [page]: FRONT + language[kind] })).fault()
    expect(message).toMatch(new RegExp(`^_src/templates/${page}:6\\b`))
    if (kind === 'runtime') expect(message).toContain('No good')
    expect(message).not.toMatch(/node_modules|\n\s+at /)
    if (!language.include) return
    const including = makeSite(blog(extension, { [page]: language.include, [part]: FRONT + language[kind] }))
    expect(await including.fault()).toMatch(new RegExp(`^_src/templates/${part}:6\\b`))
  })

  if (!isTracked(language)) return

  test('names the line of an include that is absent', async () => {
    const message = await makeSite(blog(extension, { [page]: `${FRONT}\n${language.include}` })).fault()
    expect(message).toMatch(new RegExp(`^_src/templates/${page}:5\\b.*There is no template "part`))
  })

  test('an edited or shadowed include rebuilds its users, and only them', async () => {
    const files = blog(extension, { [`in/${page}`]: language.include, [part]: language.part('old') })
    const site = await builtSite({ ...files, 'routes.ts': files['routes.ts'].replace(page, `in/${page}`) })
    for (const [path, text] of [
      [part, 'new'],
      [`in/${part}`, 'closer'],
    ]) {
      site.write({ [`templates/${path}`]: language.part(text) })
      expect(await rendered(site)).toEqual(['a.html', 'b.html'])
      expect(squeezed(site.read('a.html'))).toBe(`<p>${text} a</p>`)
      await expectClean(site)
    }
  })

  test('depends on the names that it read, and no others', async () => {
    const site = await builtSite(blog(extension, { [page]: language.part('the process. ') }))
    site.write({ 'data/2024-01-01-a.md': post({ title: 'Changed', more: 1 }, 'Changed') })
    expect(await rendered(site)).toEqual([])
    site.write({ [`templates/${page}`]: language.page })
    await site.build()
    site.write({ 'data/2024-01-01-a.md': post({ title: 'Changed', nothing: 'now' }, 'Changed') })
    expect(await rendered(site)).toEqual(['a.html'])
  })

  test('is rendered every time if it reads what no source holds', async () => {
    const site = await builtSite(blog(extension, { [page]: language.include, [part]: language.chance }))
    expect(await rendered(site)).toEqual(['a.html', 'b.html'])
  })
})

describe.for(Object.entries(MARKUP))('the markup %s', ([extension, markup]) => {
  test.for([extension, ...(markup.aliases ?? [])])('renders and escapes as .%s', async (alias, context) => {
    need(context, markup)
    const site = await builtSite({ [`data/a.${alias}`]: post({ title: 'A' }, markup.text), 'data/b.md': 'B' })
    expect(squeezed(site.read('a.html'))).toBe('<h1>A</h1><p>A <em>word</em> &amp; 1 &lt; 2</p>')
    expect(await rendered(site)).toEqual([])
    site.write({ [`data/a.${alias}`]: post({ title: 'A' }, 'Café') })
    expect(await rendered(site)).toEqual(['a.html'])
    expect(site.read('a.html')).toContain('Café')
  })
})

describe.for(Object.entries(ASSETS))('the asset language %s', ([extension, language]) => {
  const [main, part, output] = [`assets/main.${extension}`, `assets/_part.${extension}`, `main.${language.output}`]
  const files = { [main]: language.main, [part]: language.part?.('red') ?? '', [`assets/other.${extension}`]: '' }

  test('compiles, and an edited import rebuilds its users, and only them', async () => {
    const site = await builtSite(files)
    expect(site.outputs()).toEqual([output, `other.${language.output}`])
    expect(site.read(output)).toMatch(language.output === 'css' ? /^a \{\s+color: red;/ : /"red"/)
    expect(site.read(output)).not.toContain(site.root)
    expect(await rendered(site)).toEqual([])
    site.write(language.part ? { [part]: language.part('blue') } : { [main]: language.main.replace('red', 'blue') })
    expect(await rendered(site)).toEqual([output])
    expect(site.read(output)).toContain('blue')
    await expectClean(site)
  })

  test('names the file and line of a fault', async () => {
    expect(await makeSite({ [main]: language.syntax }).fault()).toMatch(new RegExp(`^_src/${main}:3:`))
    if (!language.part) return
    const broken = `${language.syntax}\n${language.part('red')}`
    expect(await makeSite({ ...files, [part]: broken }).fault()).toMatch(new RegExp(`^_src/${part}:3:`))
  })
})

describe('with only the packages of a default install, and no programs', () => {
  function buildBare(site) {
    const folder = tempFolder()
    for (const name of ['dist', 'package.json']) cpSync(join(PROJECT, name), join(folder, name), { recursive: true })
    for (const name of Object.keys(JSON.parse(readFileSync(join(PROJECT, 'package.json'), 'utf8')).dependencies)) {
      const link = join(folder, 'node_modules', name)
      mkdirSync(dirname(link), { recursive: true })
      symlinkSync(join(PROJECT, 'node_modules', name), link, 'junction')
    }
    const env = { PATH: folder, NODE_PATH: '' }
    return run(process.execPath, [join(folder, 'dist', 'cli.js'), 'build'], { cwd: site.root, env })
  }

  test('each engine says how to install what it lacks', async () => {
    const wanting = Object.entries(ALL).filter(([, { install, program }]) => install ?? program)
    const pathOf = (it) => `${it in TEMPLATES ? 'templates' : it in MARKUP ? 'data' : 'assets'}/${it}.${it}`
    const pages = Object.keys(TEMPLATES).map((it) => `site.route('${it}.html', {}, '${it}.${it}')`)
    const site = makeSite({
      'routes.ts': routes(`site.route('{slug}.html', '**', 'post.html')\n${pages.join('\n')}`),
      ...Object.fromEntries(wanting.map(([extension]) => [pathOf(extension), 'a'])),
    })
    const { code, stderr } = await buildBare(site)
    expect(code).toBe(1)
    for (const [extension, { install, program }] of wanting) {
      // A package that several files need is reported once.
      const [problem, ...repeats] = stderr
        .split('\n\n')
        .filter((it) => it.includes(install ?? `_src/${pathOf(extension)}  `))
      expect(repeats).toEqual([])
      const needing = wanting.filter(([other, it]) => other === extension || (install && it.install === install))
      expect(needing.map(([it]) => `_src/${pathOf(it)}`)).toContain(problem.split('  ')[0])
      expect(problem, stderr).toMatch(install ?? new RegExp(`Install it: .*install .*${program}`, 'i'))
    }
  })

  test("a library is found among the site's packages", async () => {
    const site = makeSite({ 'data/a.textile': '_a_' })
    writeFiles(site.root, { 'node_modules/.keep': '' })
    symlinkSync(join(PROJECT, 'node_modules', 'textile-js'), join(site.root, 'node_modules', 'textile-js'), 'junction')
    expect((await buildBare(site)).code).toBe(0)
    expect(site.read('a.html')).toContain('<em>a</em>')
  })
})
