// Routes, helpers, templates, assets and mounted pages: the site that the other features add to.
import { PNGS } from '../../support/photos.ts'

export const ROUTES = `import { readFileSync } from 'node:fs'
import { label } from './lib/label.ts'

export default async function (site) {
  const fetched = JSON.parse(readFileSync(new URL('../outside.json', import.meta.url), 'utf8'))
  const posts = site.data.allPosts
  const count = posts.length
  const visited = []
  let memo
  let turn = 0
  site.helpers({
    label,
    fetched: () => fetched.word,
    count: () => count,
    newest: () => (memo ??= posts.at(0)?.title ?? 'none'),
    nextTurn: () => ++turn,
    visit: (post) => void visited.push(post.title),
    size: (text) => text.length,
    each: (list, visit) => list.map(visit).join(),
  })
  const { extension, name } = site.config
  if (extension === 'pure') site.markdown({ hooks: { postprocess: (html) => html + name } }, { pure: true })
  else if (extension) {
    const titles = posts.map((post) => post.title).join()
    site.markdown({ renderer: { codespan: () => titles + fetched.word + site.urlFor('/') } })
    site.markdown({ hooks: { postprocess: (html) => html + ++turn + visited.at(-1) } })
  }
  site.route('{dataId}/', posts, 'post.html')
  site.route('{slug}/', posts.paginate({ size: 2, stable: true }), 'list.html')
  for (const category of site.data.subs) site.route('in/{category.dataId}/{slug}/', category.posts.paginate(2), 'list.html')
  for (const tag of site.tags) site.route('tags/{tag.slug}/{slug}/', tag.posts.paginate(PAGE_SIZE), 'list.html')
  site.route('{date.year}/{date.month}/', site.archive.months, 'month.html')
  site.route('rows/{id}', fetched.rows.map((id) => ({ id, word: () => fetched.word + id, all: fetched.rows })), 'row.html')
  site.route('visited.txt', { visited }, 'visited.txt')
  site.route('count.json', {}, () => JSON.stringify([count, fetched.word]))
  site.route('module.json', {}, 'module.json.ts')
  site.mount('pages', { layout: 'base.html' })
  FEATURES
  site.feed()
  site.sitemap()
  site.redirects({ netlify: true })
}
`

const files = {
  'lib/label.ts': [
    "import { mark } from './mark.ts'\nimport suffix from './suffix.txt'\nexport const label = (text) => mark + text + suffix",
  ],
  'lib/suffix.txt': ['.', '!'],
  'lib/mark.ts': ["export const mark = '>'", "export const mark = '<'"],
  '../outside.json': ['{"word":"one","rows":[1,2]}', '{"word":"two","rows":[1,2]}', '{"word":"one","rows":[2,3,1]}'],
  'config.yml': [
    'url: https://example.com\nname: One',
    'url: https://example.com\nname: Two\nmotto: Hello',
    'url: https://example.org/a/\nname: One',
    'url: https://example.org\nname: One\ntimezone: Asia/Tokyo',
    'url: https://example.com\nname: One\nsmart_punctuation: true',
    'url: https://example.com\nname: One\nextension: true',
    'url: https://example.com\nname: Two\nextension: true',
    'url: https://example.com\nname: One\nextension: pure',
    'url: https://example.com\nname: Two\nextension: pure',
  ],
  'menu.yml': ['- a\n- b', '- b', '- c\n- a'],
  'data/a/_meta.yml': [null, 'display_name: Alpha', 'engine: eta', 'excerpt_separator: Second'],
  'data/a/pic.png': [...PNGS, null],
  'assets/style.css': ['a { background: url(/dot.png) }', 'b { background: url(/dot.png) }'],
  'assets/dot.png': [...PNGS, null],
  'assets/extra': [null, 'a file'],
  'assets/deep/er/file.txt': [null, 'one', 'two'],
  'assets/theme.scss': ["@use 'colours';\na { color: colours.$ink }"],
  'assets/_colours.scss': ['$ink: red;', '$ink: blue;'],
  'templates/base.html': ['', '<hr>'].map(
    (rule) => `<%= title %> <%= site.config.name %> <%= site.config.motto %> ${rule}<%~ stylesheetTag('style.css') %>
<a href="/">home</a> <%~ body %> <%~ block('foot') %> <%~ include('parts/nav.html') %>`,
  ),
  'templates/wide.html': [null, 'wide <%~ body %>'],
  'templates/parts/nav.html': [
    "<%~ include('item.html') %>",
    "<%= site.load('menu.yml').sort() %>",
    '<%= site.tags %>',
    '<%~ markdown(title) %>',
  ],
  'templates/item.html': ['far', "<%= site.data.find('a/p1')?.title %> <%= site.env('PLAINSITE_TEST_WORD') %>"],
  'templates/parts/item.html': [null, 'near'],
  'templates/post.html': [
    '<%= date?.toISOString() %> <%= tags %> <%= extra %> <%= prevPost?.title %> <%= nextPost?.url %> <%= category.displayName %>',
    '<%= fetched() %> <%= count() %> <%= newest() %> <%= label(title) %> <%= size(content) %>',
    "<%= nextTurn() %><% visit(item); block('foot', readingTime) %><%= tags.length ? nextTurn() : '' %>",
    '<%= each(tags, (tag) => tag.posts.length) %> <%= toc.length %> <%= Object.keys(meta) %> <%= site.latestUpdate %>',
  ].map((line) => `---\nlayout: base.html\n---\n${line}<%~ content %>`),
  'templates/list.html': ['post.excerpt', 'post.summary(5)', 'newest()'].map(
    (shown) =>
      `---\nlayout: base.html\n---\n<% for (const post of posts) { %><%~ linkTo(post) %><%~ ${shown} %><% } %><%= nextPage?.url %>`,
  ),
  'templates/month.html': [
    '<%= posts.map((post) => post.title) %>',
    "<%= site.asset('theme.css') %> <%= site.now.year %>",
  ],
  'templates/row.html': ['<%= word() %> <%= all %>', '<%= all.reverse() %>', '<%= process.env.PLAINSITE_TEST_WORD %>'],
  'templates/visited.txt': ['<%= visited %>'],
  'templates/module.json.ts': [
    "import { mark } from '../lib/mark.ts'\nlet memo\nexport default ({ site }) => (memo ??= [mark, site.tags])",
  ],
  'pages/controller.ts': [
    'export default (c) => c.before((page) => { page.locals.total = c.site.data.allPosts.length })',
    "export default (c) => c.before('notes.md', (page) => { page.destination = 'moved.html'; page.instead(page.render('item.html')) })",
    null,
  ],
  'pages/notes.md': ['# Notes\n[post](../data/a/p1.md)', '---\nlayout: none\n---\n# Notes', null],
  'pages/all.html.eta': ['<%= total %> <%= site.pages.map((page) => page.url) %>', null],
  'pages/cards.liquid': [
    "{% for post in site.data.allPosts %}{{ post.title }}{% endfor %}{% include 'card.liquid' %}",
    null,
  ],
  'templates/card.liquid': ['{{ site.config.name }}', 'card'],
}

export default { files }
