import { expect, test } from 'vitest'
import { describeImport } from '../../src/importers/report.ts'
import { importSite } from '../../src/index.ts'
import { post, siteAt } from '../support/site.ts'
import { importAndBuild, oldSite } from './support.ts'

const tight = (html) => html.replace(/\s*\n\s*/g, '')

test('PlainSite: links that a post made with ERB are links, and other Ruby is reported', async () => {
  const site = await importAndBuild(
    oldSite({
      '_src/routes.rb': 'puts 1',
      '_src/config.yml': 'url: https://a.example/blog',
      '_src/assets/x.png': 'x',
      '_src/data/a.md': post(
        { title: 'A' },
        `![x](<%= site.url_for '/x.png' %>) [b](<%=site.url_for("b")%>) <%= 1 + 1 %>`,
      ),
      '_src/data/b.md': post({ title: 'B' }, 'Plain.'),
    }),
  )
  expect(site.read('a.html')).toMatch(/src="\/blog\/x.png".*href="\/blog\/b.html".*&lt;%= 1 \+ 1 %&gt;/)
  expect(site.notes).toContain('_src/data/a.md Ruby in a post')
  expect(site.source('data/b.md')).not.toContain('engine')
})

test('Kelvin: datetimeformat is strftime', async () => {
  const site = await importAndBuild(
    oldSite({
      '_layouts/post.html': '{{ page.date|datetimeformat("%a, %d %b %Y") }}',
      '_posts/2020-03-01-a.md': post({ title: 'A', layout: 'post.html' }),
    }),
  )
  expect(site.read(site.pages()[0])).toBe('Sun, 01 Mar 2020')
  expect(site.notes).toBe('')
})

test('Hardwired: wildcard aliases, Slim and Haml without Ruby, and early Less', async () => {
  const site = await importAndBuild(
    oldSite({
      'content/_layout/page.slim': '== yield',
      'site.rb': "index.add_common_file('atom.xml.slim', '/atom.xml')",
      'content/moved.md': 'Aliases: /10981* /old/* /sl*\n\nHere.',
      'content/slim.slim': `ul.a: li(class="b" hidden) One\n/ gone\n  - too\n| Text\n  - goes on\nmarkdown:\n  *50%>*\njavascript:\n  f(\`\${a}\`)\nimg src="a.png"/`,
      'content/haml.haml': `%p{title: "a (b)",\n  data: {n: 1}}< Hi\n:css\n  a { top: 0 }\n\\- dash\n%input(type="x" checked)`,
      'content/ruby.slim': 'markdown:\n  A\n- if x\n  p B',
      'content/rubies.haml': ':css\n  a {}\n%p{title: name}',
      'content/css/site.less': '@import "lib/grid";\n.make(2);\nb { #grid > .core > .wide(3) }',
      'content/css/lib/grid.less':
        '.make(@n) { (~".span@{n}") { top: @n / 4; font: @n/2 serif } }\n#grid { .core(@a) { .wide(@n) { left: @n } } }',
      'content/css/lib/spare.less': 'a { .undefined() }',
    }),
  )
  expect(site.outputs().filter((path) => path.includes('*'))).toEqual([])
  expect(site.read('10981/index.html')).toContain('url=/moved')
  expect(site.read('_redirects').match(/.*\*.*/g)).toEqual(['/10981* /moved 301!', '/old/* /moved 301!'])
  expect(site.read('redirects.map')).toContain('"~^/10981" "/moved";')
  expect(tight(site.read('slim.html'))).toBe(
    `<ul class="a"><li class="b" hidden>One</li></ul>Text- goes on<p><em>50%&gt;</em></p><script>f(\`\${a}\`)</script><img src="a.png">`,
  )
  expect(tight(site.read('haml.html'))).toBe(
    '<p title="a (b)" data-n="1">Hi</p><style>a { top: 0 }</style>- dash<input type="x" checked>',
  )
  expect(site.read('css/site.css')).toMatch(/\.span2 \{\s*top: 0.5;\s*font: 2\/2 serif/)
  expect(site.kept).toEqual(['content/css/lib/spare.less', 'content/rubies.haml', 'content/ruby.slim', 'site.rb'])
  expect(site.read('atom.xml')).toContain('<feed')
})

test("the terminal's report fits on a screen, and the config does not list the data files", async () => {
  const many = (name, text) => Object.fromEntries(Array.from({ length: 60 }, (_, at) => [name(at), text(at)]))
  const paths = oldSite({
    '_config.yml': 'exclude: [vendor, notes]',
    ...many((at) => `vendor/lib/${at}.rb`, String),
    ...many((at) => `notes/${at}.txt`, String),
    ...many(
      (at) => `_data/${at}.yml`,
      (at) => `a: ${at}`,
    ),
    ...many(
      (at) => `_posts/2020-01-01-${at}.md`,
      (at) => post({ title: 'A' }, `{% tag${at} %}`.repeat(at < 9 ? 1 : 0)),
    ),
  })
  const result = await importSite(paths)
  const lines = describeImport(result, { brief: true }).split('\n')
  expect(lines.length).toBeLessThan(25)
  expect(lines.filter((line) => line.length > 120)).toEqual([])
  expect(lines.filter((line) => /vendor|notes/.test(line))).toHaveLength(2)
  expect(describeImport(result, { brief: false })).toMatch(/notes\/59.txt.*tag8.*vendor\/lib\/59.rb/s)
  expect(siteAt(paths.root).source('config.yml')).not.toContain('.yml')
})
