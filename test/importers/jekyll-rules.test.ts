import { describe, expect, test } from 'vitest'
import { post } from '../support/site.ts'
import { LIQUID, MARKDOWN, SITE } from './jekyll-cases.ts'
import { buildWithJekyll, squeezed } from './jekyll-support.ts'
import { importAndBuild, oldSite } from './support.ts'

function expectCases(read) {
  for (const [folder, cases] of Object.entries({ markdown: MARKDOWN, liquid: LIQUID })) {
    for (const [name, [, expected]] of Object.entries(cases))
      expect.soft(squeezed(read(`${folder}/${name}.html`)), name).toBe(squeezed(expected))
  }
}

describe("kramdown and Ruby's Liquid", () => {
  test('the answers are those of Jekyll itself', async (context) => {
    expectCases((await buildWithJekyll(context, oldSite(SITE).source)).read)
  })

  test('an imported site gives them, and renders nothing again', async () => {
    const site = await importAndBuild(oldSite(SITE))
    expectCases(site.read)
    expect((await site.build()).rendered).toEqual([])
  })
})

const PRIVATE = {
  '_config.yml': `exclude: [README, secret, "*.key", old/, _posts/held]
include: [_pages, .well-known]
permalink: pretty
collections: { staff: {}, work: { output: true } }
defaults: [{ scope: { path: _work/later }, values: { published: false } }]`,
  'README.md': 'x',
  'secret-notes.txt': 'x',
  'secrets/a.md': post({}),
  'deep/secret.txt': 'published',
  'deep/id.key': 'x',
  'old/_posts/2020-01-01-old.md': post({}),
  'older.txt': 'published',
  'notes.txt~': 'x',
  '#notes.txt': 'x',
  '.env': 'x',
  'Gemfile.next': 'x',
  'vendor/ruby/a.rb': 'x',
  '_private/_posts/2020-01-01-private.md': post({}),
  '_pages/_old/a.md': post({}),
  '_pages/shown.md': post({ permalink: '/shown.php' }),
  '.well-known/key': 'published',
  '_work/later/page.md': post({}),
  'off.md': post({ published: 'off' }),
  'empty.html': post({ published: '' }),
  'hidden.scss': post({ published: false }, 'a { top: 0 }'),
  '404.md': post({ title: 'Lost' }),
  '_posts/2020-01-01-shown.md': post({}),
  '_posts/2020-01-02-withdrawn.md': post({ published: 'No' }),
  '_posts/2999-01-01-future.md': post({}),
  '_posts/held/2020-01-01-held.md': post({}),
  '_posts/undated.md': post({}),
  '_drafts/2020-01-01-draft.md': post({ permalink: '/draft/' }),
  '_staff/ann.md': post({ permalink: '/ann/' }),
  '_staff/pay.csv': 'x',
  '_work/a.md': post({}),
  '_work/_b.md': post({}),
  '_work/secret.md': post({}),
  '_data/keys.yml': 'a: x',
}
const PUBLISHED =
  `.well-known/key 2020/01/01/shown/index.html 404/index.html deep/secret.txt older.txt shown.php work/a/index.html
  work/secret/index.html`.split(/\s+/)

describe('what is published', () => {
  test('by Jekyll itself', async (context) => {
    expect((await buildWithJekyll(context, oldSite(PRIVATE).source)).outputs).toEqual(PUBLISHED)
  })

  test('is the same after an import, with 404.html for hosts', async () => {
    const { source, root } = oldSite(PRIVATE)
    const site = await importAndBuild({ source, root })
    expect(site.outputs()).toEqual([...PUBLISHED, '404.html'].sort())
  })
})

test("GitHub Pages' plugins give layouts, titles, pages and links", async () => {
  const site = await importAndBuild(
    oldSite({
      Gemfile: "gem 'github-pages', group: :jekyll_plugins",
      '_config.yml': 'url: https://a.example\nplugins: [jekyll-sitemap, jekyll-redirect-from]',
      '_layouts/post.html': 'post {{ content }}',
      '_layouts/default.html': 'default {{ page.title }} {{ content }}',
      '_posts/2020-01-01-a.md': post({ redirect_from: '/was' }, '{% gist ann/12 a.js %}'),
      '_posts/2020-01-02-b.md': post({ layout: 'null' }, 'Bare.'),
      'README.md': '# Hello\n\n[more](docs/more.md)',
      'docs/more.md': 'More.',
    }),
  )
  expect(site.read('2020/01/01/a.html')).toMatch(
    /^post <script src="https:\/\/gist.github.com\/ann\/12.js\?file=a.js">/,
  )
  expect(site.read('2020/01/02/b.html').trim()).toBe('<p>Bare.</p>')
  expect(site.read('index.html')).toMatch(/^default Hello <h1.*href="\/docs\/more.html"/s)
  expect(site.read('robots.txt')).toBe('Sitemap: https://a.example/sitemap.xml\n')
  expect(site.read('was.html')).toContain('/2020/01/01/a.html')
})

test('sources in a folder, a theme in the site, pagers by key, clashing URLs and bodies that list bodies', async () => {
  const listing = '{% for it in site.posts %}{{ it.content | size | at_most: 1 }}{% endfor %}'
  const site = await importAndBuild(
    oldSite({
      Gemfile: "gem 'own', path: './theme'",
      '_config.yml':
        'source: src\ntheme: own\npermalink: /:title/\npagination: { enabled: true, per_page: 1, sort_reverse: true }',
      'theme/_layouts/post.html': 'theirs',
      'theme/_layouts/base.html': '<main>{{ content }}</main>',
      'theme/_sass/own.scss': 'a { top: 0 }',
      'theme/assets/main.scss': '---\n---\n@import "own";',
      'src/_layouts/post.html': '---\nlayout: base\n---\n{{ page.date | date: "%Y" }} {{ content }}',
      'src/_posts/2020-01-01-a.md': post({ layout: 'post' }),
      'src/_posts/2021-01-01-a.md': post({ layout: 'post', category: 'x' }, listing),
      'src/_posts/2022-01-01-b.md': post({ layout: 'post', category: 'x' }, listing),
      'src/blog.md': post({ pagination: '{ enabled: true, category: x }' }, '*{{ paginator.posts[0].slug }}*'),
      'src/index.html': 'static',
      'src/index.md': post({}),
    }),
  )
  expect(site.outputs()).toEqual([
    'a/index.html',
    'assets/main.css',
    'b/index.html',
    'blog/index.html',
    'blog/page2/index.html',
    'index.html',
  ])
  expect(squeezed(site.read('a/index.html'))).toBe(squeezed('<main>2021<p>111</p></main>'))
  expect(site.read('blog/page2/index.html')).toContain('<em>a</em>')
  expect(site.kept).toEqual(['src/index.md', 'theme/_layouts/post.html'])
})

test('a cached include is right for each of its arguments, and after an edit', async () => {
  const site = await importAndBuild(
    oldSite({
      '_config.yml': 'plugins: [jekyll-include-cache]',
      '_includes/nav.html': '{{ include.n }}{{ site.data.word }}',
      '_data/word.yml': 'a',
      'index.html':
        '---\n---\n{% include_cached nav.html n=0 %}{% include_cached nav.html n=0 %}{% for i in (1..2) %}{% include_cached nav.html n=i %}{% endfor %}',
    }),
    'jekyll',
  )
  expect(site.read('index.html').trim()).toBe('0a0a1a2a')
  site.write({ 'site-data/word.yml': 'b' })
  await site.build()
  expect(site.read('index.html').trim()).toBe('0b0b1b2b')
})

test("a stylesheet whose Liquid names a file of the theme's gem is kept, and one that names the site's is compiled", async () => {
  const using = (name) =>
    `---\n---\n@use '${name}\n{%- if site.big == 'no' -%}\n  .small\n{%- else -%}.large{%- endif -%}\n';`
  const site = await importAndBuild(
    oldSite({
      '_config.yml': 'big: "no"',
      '_sass/own.small.scss': 'p { color: red }',
      'gem.scss': using('main'),
      'own.scss': using('own'),
    }),
    'jekyll',
  )
  expect(site.kept).toEqual(['gem.scss'])
  expect(site.read('own.css')).toContain('red')
})
