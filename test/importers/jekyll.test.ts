import { cpSync, existsSync, renameSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { decodeHTML } from 'entities'
import { describe, expect, test } from 'vitest'
import { verify } from '../../src/index.ts'
import { needProgram, unpackCorpus } from '../support/needs.ts'
import { post, run, snapshot, writeFiles } from '../support/site.ts'
import { buildWithJekyll, squeezed } from './jekyll-support.ts'
import { importAndBuild, imported, oldSite } from './support.ts'

const BLOG = {
  '_config.yml': `title: Orchard
url: https://orchard.example
baseurl: /farm
timezone: America/Los_Angeles
permalink: pretty
sass: { load_paths: [.] }
exclude: [notes, "*.log"]
include: [.well-known, _pages]
collections:
  trees: { output: true }
  staff: {}
defaults:
  - scope: { path: "", type: posts }
    values: { layout: post, author: Ida }
  - scope: { path: _posts/guest }
    values: { author: Guest }
  - scope: { path: "", type: trees }
    values: { layout: default }
`,
  '_layouts/default.html': `---\ntone: green\n---\n<title>{{ page.title }} - {{ site.title }}</title>{% include nav.html here=page.url %}<main class="{{ layout.tone }}">{{ content }}</main>`,
  '_layouts/post.html': `---\nlayout: default\n---\n{{ page.date | date_to_string }} by {{ page.author }} in {{ page.categories | join: "+" }} on {{ page.tags | array_to_sentence_string }}; {{ page.id }} after {{ page.previous.title }} before {{ page.next.title }} {{ content }}`,
  '_includes/nav.html': `{% for it in site.data.menu.top %}<a href="{{ it.to | relative_url }}">{{ it.name }}</a>{% endfor %} at {{ include.here | absolute_url }}`,
  '_data/menu/top.yml': '- { name: About, to: /about/ }',
  '_sass/colours.scss': '$leaf: green;',
  'css/site.scss': '---\n---\n@import "colours";\n@import "css/near";\np { color: $leaf }',
  'css/_near.scss': 'b { margin: 0 }',
  '_posts/2020-03-01-Pruning Time.md': post(
    { title: 'Pruning & more', categories: 'Work Winter', tags: '[saws, ladders]' },
    'Cut.\n\nMore.',
  ),
  '_posts/2020-04-02-late-frost.markdown': post(
    { date: '2020-04-03 02:00:00', category: 'Weather', tag: 'cold snap' },
    'Cold.',
  ),
  '_posts/guest/2020-05-06-bees.html': post(
    { title: 'Bees', layout: 'default', slug: 'hives' },
    '<p>{{ page.author }}</p>',
  ),
  '_posts/2020-06-07-own.md': post(
    { title: 'Own', author: 'null', permalink: '/:short_year/:i_month/:slug:output_ext', draft: true },
    'Mine.',
  ),
  '_posts/2020-06-08-withdrawn.md': post({ title: 'Withdrawn', published: false }),
  'shop/_posts/2020-07-08-cider.md': post(
    { title: 'Cider', layout: 'none' },
    '[a]({% post_url 2020-04-02-late-frost %}) [b]({% link about.md %}) [c]({% link _trees/apple/cox.md %}) [d]({% link css/print.css %})',
  ),
  '_drafts/grafting.md': post({ title: 'Grafting' }, 'Soon.'),
  '_trees/apple/cox.md': post({ title: 'Cox' }, 'Crisp.'),
  '_trees/apple/cox.txt': 'label',
  '_staff/ida.md': post({ name: 'Ida' }, 'Picks.'),
  'about.md': post({ title: 'About', layout: 'default' }, '{% include_relative parts/hours.txt %}'),
  '_pages/visit.md': post({ title: 'Visit', permalink: '/come/', layout: 'default' }, 'By bus.'),
  '_pages/map.html': post({ title: 'Map' }, '<p>North.</p>'),
  'default.html': post({ title: 'Named like a layout' }, '<p>A page.</p>'),
  'parts/hours.txt': 'Open at {{ 4 | plus: 5 }}.',
  'index.html': post(
    { layout: 'default' },
    `{% for post in site.posts %}<a href="{{ site.baseurl }}{{ post.url }}">{{ post.title | escape }}</a>{% endfor %}
    {{ site.categories.Work.first.excerpt }} {{ site.tags.saws.size }} {{ site.staff | map: "name" }} {{ site.trees[0].url }}
    {{ site.posts | where: "author", "Guest" | map: "title" }} {{ site.posts | where_exp: "it", "it.tags contains 'saws'" | size }}
    {% assign byTitle = site.posts | sort: "title" %}{{ byTitle.last.title }} {{ "*so*" | markdownify }}`,
  ),
  'robots.txt': '---\n---\nHost: {{ site.url }}',
  'README.md': '# Copied as it is',
  'css/print.css': 'p {}',
  '.well-known/key': 'k',
  'notes/todo.txt': 'excluded',
  'build.log': 'excluded',
}

async function newJekyllSite(context) {
  const paths = oldSite({})
  const { code, stderr } = await run(needProgram(context, 'jekyll', 'jekyll'), ['new', '--skip-bundle', paths.source])
  expect(code, stderr).toBe(0)
  return paths
}

const textIn = (html, pattern) => decodeHTML(pattern.exec(html)[1].replace(/<[^>]*>/g, '')).trim()

describe('beside Jekyll itself', () => {
  test('a blog has the same files, with the same HTML', async (context) => {
    const theirs = await buildWithJekyll(context, oldSite(BLOG).source)
    const site = await imported(BLOG)
    expect(site.outputs()).toEqual(theirs.outputs)
    for (const path of theirs.outputs.filter((it) => !it.endsWith('.css')))
      expect(squeezed(site.read(path)), path).toBe(squeezed(theirs.read(path)))
  })

  test('nullprogram in a new site has the same post URLs and titles', async (context) => {
    const paths = await newJekyllSite(context)
    unpackCorpus(context, 'nullprogram', paths.source)
    rmSync(join(paths.source, '_posts'), { recursive: true })
    renameSync(join(paths.source, 'nullprogram'), join(paths.source, '_posts'))
    const theirs = await buildWithJekyll(context, paths.source)
    const site = await importAndBuild(paths)

    const titles = (outputs, read) =>
      outputs
        .filter((path) => /^\d{4}\//.test(path))
        .map((path) => [path, textIn(read(path), /<h1[^>]*>([\s\S]*?)<\/h1>/)])
    const expected = titles(theirs.outputs, theirs.read)
    expect(expected.length).toBeGreaterThan(450)
    expect(titles(site.outputs(), site.read)).toEqual(expected)
    expect(site.pages()).toEqual(theirs.outputs.filter((path) => !path.startsWith('assets/')))
    expect(site.kept).toEqual([])
  })

  test('a new site passes check, and keeps its look once its theme is copied in', async (context) => {
    const { source } = await newJekyllSite(context)
    const filesOf = () =>
      Object.fromEntries(Object.entries(snapshot(source)).map(([path, text]) => [path, Buffer.from(text, 'latin1')]))
    const plain = await imported(filesOf())
    expect(plain.notes).toMatch(/stand-ins for them: .*home\.html/)
    expect(plain.read('index.html')).toContain('Welcome to Jekyll!')

    const { stdout } = await run(needProgram(context, 'gem', 'ruby'), ['contents', 'minima'])
    const theme = /^(.*)\/_layouts\//m.exec(stdout)[1]
    for (const name of ['_layouts', '_includes', '_sass', 'assets'])
      cpSync(join(theme, name), join(source, name), { recursive: true })
    const theirs = await buildWithJekyll(context, source)
    const themed = await imported(filesOf())
    expect(themed.outputs()).toEqual(theirs.outputs)
    const bodyOf = (html) => squeezed(html.slice(html.indexOf('<body')))
    for (const path of ['index.html', 'about/index.html'])
      expect(bodyOf(themed.read(path))).toBe(bodyOf(theirs.read(path)))
  })
})

test('a blog keeps its URLs, and what was not published stays out', async () => {
  const site = await imported(BLOG)
  expect(site.pages().filter((path) => path.endsWith('.html'))).toEqual([
    '20/6/own.html',
    '2020/05/06/hives/index.html',
    '_pages/map/index.html',
    'about/index.html',
    'come/index.html',
    'default/index.html',
    'index.html',
    'shop/2020/07/08/cider/index.html',
    'trees/apple/cox/index.html',
    'weather/2020/04/02/late-frost/index.html',
    'work/winter/2020/03/01/Pruning-Time/index.html',
  ])
  expect(site.kept).toEqual(['build.log', 'notes/todo.txt'])
  await site.build({ drafts: true })
  expect(site.read('drafts/grafting/index.html')).toContain('Soon.')
})

test('an imported site is incremental and never stale', async () => {
  const site = await imported(BLOG)
  const after = async (files) => {
    site.write(files)
    const { rendered } = await site.build()
    expect(await verify({ root: site.root })).toEqual({ missing: [], different: [], extra: [] })
    return rendered.sort()
  }
  const edit = (path, from, to) => after({ [path]: site.source(path).replace(from, to) })
  expect(await after({})).toEqual([])
  expect(await edit('data/2020-06-07-own.md', 'Mine.', 'Ours.')).toEqual(['20/6/own.html'])
  expect(await edit('data/2020-03-01-Pruning Time.md', 'Pruning &', 'Sawing &')).toEqual([
    'index.html',
    'weather/2020/04/02/late-frost/index.html',
    'work/winter/2020/03/01/Pruning-Time/index.html',
  ])
  await edit('site-data/menu/top.yml', 'About', 'Who')
  expect(site.read('20/6/own.html')).toContain('>Who</a>')
  await edit('config.yml', 'title: Orchard', 'title: Grove')
  await after({ 'data/2021-01-01-new.md': post({ title: 'New', categories: 'Work' }, 'Fresh.') })
  expect(site.read('work/2021/01/01/new/index.html')).toContain('<title>New - Grove</title>')
})

test('Liquid in and around code gives what it gave in Jekyll', async () => {
  const cases = {
    around: ['{% raw %}\n```\n{{ a }}\n```\n{% endraw %}', '{{ a }}'],
    inside: ['```\n{% raw %}{{ a }} {% b %}{% endraw %}\n```', '{{ a }} {% b %}'],
    across: ['{% raw %}`{{ a{% endraw %} }}` {{ site.v }}', '{{ a }} 7'],
    live: ['```\nv{{ site.v }} `x` {% raw %}{{ a }}{% endraw %}\n```\n\n`{{ site.v }}`', 'v7 `x` {{ a }} 7'],
    prose: ['{% raw %}{{ a }} {% b %}{% endraw %} {{ site.v }}', '{{ a }} {% b %} 7'],
    highlight: [
      '{% highlight c %}\nif (a < b) `{% raw %}{{ a }}{% endraw %}`\n{% endhighlight %}',
      'if (a < b) `{{ a }}`',
    ],
    filled: ['{% highlight sh %}\ngem "{{ site.v }}" `id`\n\n*a* < b\n{% endhighlight %}', 'gem "7" `id` *a* < b'],
    braces: ['```c\nint a[2][2] = {{1, 2}, {3, 4}};\n```', 'int a[2][2] = {{1, 2}, {3, 4}};'],
  }
  const posts = Object.entries(cases).map(([name, [body]]) => [
    `_posts/2020-01-01-${name}.md`,
    post({ title: name }, body),
  ])
  const site = await imported({ '_config.yml': 'v: 7\npermalink: none', ...Object.fromEntries(posts) })
  for (const [name, [, text]] of Object.entries(cases))
    expect(textIn(site.read(`${name}.html`), /([\s\S]*)/).replace(/\s+/g, ' '), name).toBe(text)
  expect(site.read('filled.html')).toMatch(/^<figure class="highlight"><pre[\s\S]*<span/)
  expect(site.source('data/2020-01-01-highlight.md')).not.toContain('engine')
})

test('pagination, archives, redirects and sitemaps stand in for their plugins, and other plugins are reported', async () => {
  const site = await imported({
    '_config.yml': `url: https://a.example\npaginate: 1\npaginate_path: /p/:num/
plugins: [jekyll-paginate, jekyll-archives, jekyll-redirect-from, jekyll-sitemap, jekyll-scholar]
jekyll-archives: { enabled: [year, tags], permalinks: { tag: /on/:name/ } }`,
    '_plugins/clip.rb': 'File.write(File.join(__dir__, "ran"), "")',
    '_layouts/archive.html':
      '{{ page.type }} {{ page.title }}{% for post in page.posts %} {{ post.title }}{% endfor %}',
    '_posts/2020-01-01-a.md': post(
      { title: 'A', tags: '[Big Trees]', redirect_from: '/old/' },
      '{% clip 12 %}{% aside %}Kept{% endaside %}',
    ),
    '_posts/2020-02-01-b.md': post({ title: 'B' }),
    '_includes/loud.html': '{{ "a" | shout }}',
    'index.html': post(
      { title: 'Home', layout: 'gone' },
      '{{ page.title }} {{ paginator.page }}/{{ paginator.total_pages }} {{ paginator.posts[0].title }} {{ paginator.next_page_path }}{% include gone.html %}',
    ),
    'vue.html': '---\n---\n{{#each a}} {{ 1 | plus: 1 }}',
    'main.scss': '---\n---\n@import "from-a-gem";',
  })
  expect(site.pages()).toEqual(
    '2020/01/01/a.html 2020/02/01/b.html 2020/index.html index.html old/index.html on/big-trees/index.html p/2/index.html redirects.json robots.txt sitemap.xml vue.html'.split(
      ' ',
    ),
  )
  expect(site.read('index.html')).toContain('Home 1/2 B /p/2/')
  expect(site.read('on/big-trees/index.html')).toBe('tag Big Trees A')
  expect(site.read('2020/index.html')).toBe('year  B A')
  expect(site.read('2020/01/01/a.html')).toContain('<p>Kept</p>')
  expect(site.kept).toEqual(['_plugins/clip.rb', 'main.scss'])
  expect(site.read('vue.html')).toBe(' 2')
  expect(site.has('main.css')).toBe(true)
  for (const words of ['jekyll-scholar', '{% clip %}', 'filter "shout"', 'gone.html, includes/gone.html'])
    expect(site.notes).toContain(words)
})

test('a slug with a dot is still a page under a permalink with no extension', async () => {
  const site = await imported({ '_config.yml': 'permalink: /:title', '_posts/2020-01-01-node.js.md': post({}) })
  expect(site.pages()).toEqual(['node.js.html'])
})

test('on GitHub Pages, Markdown without front matter is a page', async () => {
  const site = await imported({
    '_config.yml': '',
    Gemfile: "gem 'github-pages'",
    'index.md': '# Hi',
    'README.md': '# Me',
  })
  expect(site.pages()).toEqual(['README.md', 'index.html', 'index.md'])
})

test("Jekyll's own news, with Liquid in its bodies, imports and builds", async (context) => {
  const paths = oldSite({})
  unpackCorpus(context, 'jekyll-news', paths.source)
  renameSync(join(paths.source, 'jekyll-news'), join(paths.source, '_posts'))
  writeFiles(paths.source, {
    '_config.yml': 'repository: https://git.example/j\npermalink: /news/:year/:month/:day/:title/',
  })
  const site = await importAndBuild(paths)
  const posts = site.pages().filter((path) => path.startsWith('news/'))
  expect(posts).toHaveLength(102)
  expect(
    posts.filter((path) => /\{% end(raw|highlight)|site\.repository|[\ue000-\ue003]/.test(site.read(path))),
  ).toEqual([])
  expect(existsSync(join(site.root, '_src', '_unported'))).toBe(false)
})
