// A site that uses every kind of input, and the things that can happen to it.
import { existsSync, readFileSync, renameSync, statSync, utimesSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import fc from 'fast-check'
import { snapshot, writeFiles } from '../support/site.ts'

const ROUTES = `import { readFileSync } from 'node:fs'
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
  site.feed()
  site.sitemap()
  site.redirects({ netlify: true })
}
`

/** Each file, and the versions that it can have. The first is the one it starts with; null is its absence. */
const VERSIONS = {
  'routes.ts': [2, 3].map((size) => ROUTES.replace('PAGE_SIZE', size)),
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
  'data/a/pic.png': ['one', 'two', null],
  'assets/style.css': ['a { background: url(/dot.png) }', 'b { background: url(/dot.png) }'],
  'assets/dot.png': ['dot', 'DOT', null],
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

const FOLDERS = ['a', 'b', 'a/deep']
const BODIES = [
  'First "one".\n\nSecond part.',
  'First "one".\n\nSecond half, with `code`.',
  '## Heading\n\n[link](../a/p1.md#top) ![](../a/pic.png) [rooted](/a/p2/)',
  '# Own title\n\nSum <%= site.tags.length %>.\n\n<!--more-->\n\n![](pic.png)',
]
const FIELDS = {
  title: ['One', 'Two', 'Uno', undefined],
  date: ['2020-01-01', '2020-01-31 23:00', '2020-02-01', '2021-05-05', '2999-01-01', undefined],
  tags: ['[x]', '[x, y]', '[X]', undefined],
  updated: ['2022-01-01', undefined],
  extra: ['yes', undefined],
  draft: [true, undefined],
  flags: ['hidden', undefined],
  layout: ['wide.html', 'none', undefined],
  aliases: ['/was/NAME', '/extra/NAME', undefined],
  permalink: ['/own/:title', undefined],
}

const pick = (values) => fc.constantFrom(...values)
const which = fc.nat(20)
const step = (kind, details = {}) => fc.record({ kind: fc.constant(kind), ...details })
const weighted = (weight, arbitrary) => ({ weight, arbitrary })

export const steps = fc.oneof(
  weighted(5, step('body', { which, body: pick(BODIES) })),
  weighted(
    8,
    pick(Object.keys(FIELDS)).chain((key) => step('field', { which, key: fc.constant(key), value: pick(FIELDS[key]) })),
  ),
  weighted(14, step('file', { path: pick(Object.keys(VERSIONS).filter((path) => VERSIONS[path].length > 1)), which })),
  weighted(2, step('add', { folder: pick(FOLDERS), date: pick(FIELDS.date), body: pick(BODIES) })),
  weighted(2, step('delete', { which })),
  weighted(1, step('restore')),
  weighted(2, step('move', { which, folder: pick(FOLDERS), renamed: fc.boolean() })),
  weighted(2, step('commit')),
  weighted(1, step('revert')),
  weighted(1, step('switch')),
  weighted(2, step('mode', { mode: pick(['local', 'drafts', 'future']) })),
  weighted(1, step('env', { word: pick(['a', 'b']) })),
  weighted(2, step('tamper', { which, how: pick(['remove', 'edit', 'disguise']) })),
  weighted(1, step('fail')),
  weighted(1, step('partial', { which, body: pick(BODIES) })),
)

/** A site that steps can be applied to. */
export class History {
  mode = {}
  #deleted = []
  #serial = 4

  constructor(site, versions = {}) {
    this.site = site
    site.write(
      Object.fromEntries(
        Object.entries(VERSIONS).map(([path, all]) => [path, all[(versions[path] ?? 0) % all.length]]),
      ),
    )
    for (const n of [1, 2, 3, 4]) {
      this.#save(
        `data/${n < 4 ? 'a' : 'b'}/p${n}.md`,
        { title: `Post ${n}`, date: `2020-0${n}-01`, tags: '[x]' },
        BODIES[n - 1],
      )
    }
    site.commit()
    site.git('branch', 'other')
  }

  async apply(step) {
    const { site } = this
    const paths = Object.keys(snapshot(join(site.root, '_src'))).filter((path) => /^data\/.*\.md$/.test(path))
    const path = paths[step.which % paths.length]
    const needsPost = ['body', 'field', 'delete', 'move', 'partial'].includes(step.kind)
    if (needsPost && !path) return
    const [fields, body] = needsPost ? this.#load(path) : []
    switch (step.kind) {
      case 'body':
        return this.#save(path, fields, step.body)
      case 'field':
        return this.#save(path, { ...fields, [step.key]: step.value?.toString().replace('NAME', this.#serial++) }, body)
      case 'file':
        return site.write({ [step.path]: VERSIONS[step.path][step.which % VERSIONS[step.path].length] })
      case 'add':
        return this.#save(`data/${step.folder}/p${++this.#serial}.md`, { title: 'New', date: step.date }, step.body)
      case 'delete':
        this.#deleted.push([path, site.source(path)])
        return site.write({ [path]: null })
      case 'restore':
        return site.write(Object.fromEntries(this.#deleted.splice(-1)))
      case 'move': {
        const to = `data/${step.folder}/${step.renamed ? `p${++this.#serial}.md` : path.split('/').at(-1)}`
        if (existsSync(join(site.root, '_src', to))) return
        site.write({ [to]: '' })
        return renameSync(join(site.root, '_src', path), join(site.root, '_src', to))
      }
      case 'commit':
        return site.commit()
      case 'revert':
        site.commit()
        return site.git('revert', '--no-commit', 'HEAD')
      case 'switch':
        site.commit()
        return site.git('switch', site.git('branch', '--show-current').trim() === 'main' ? 'other' : 'main')
      case 'mode':
        this.mode[step.mode] = !this.mode[step.mode]
        return
      case 'env':
        process.env.PLAINSITE_TEST_WORD = step.word
        return
      case 'tamper':
        return this.#tamper(step)
      case 'fail':
        return this.#fail()
      case 'partial':
        this.#save(path, fields, step.body)
        site.write({ 'templates/parts/item.html': `near ${this.#serial++}` })
        // A fault here is the next build's too, where it is checked.
        return site.build({ ...this.mode, only: [path] }).catch(() => {})
    }
  }

  #tamper({ which, how }) {
    const outputs = this.site.outputs()
    const path = outputs[(which * 7) % outputs.length]
    if (!path) return
    const file = join(this.site.dest, path)
    if (how === 'remove') return writeFiles(this.site.dest, { [path]: null })
    const { atime, mtime, size } = statSync(file)
    writeFileSync(file, how === 'edit' ? 'edited' : '#'.repeat(size))
    if (how === 'disguise') utimesSync(file, atime, mtime)
  }

  async #fail() {
    const { site } = this
    const [before, template] = [snapshot(site.dest), site.source('templates/visited.txt')]
    site.write({ 'templates/visited.txt': '<%= no.such %>', 'templates/parts/item.html': `near ${this.#serial++}` })
    await site.fault(this.mode)
    if (JSON.stringify(snapshot(site.dest)) !== JSON.stringify(before))
      throw new Error('A failed build changed the output.')
    site.write({ 'templates/visited.txt': template })
  }

  #load(path) {
    const [, head, ...rest] = readFileSync(join(this.site.root, '_src', path), 'utf8').split('---\n')
    return [
      Object.fromEntries(
        head
          .split('\n')
          .filter(Boolean)
          .map((line) => line.split(': ')),
      ),
      rest.join('---\n'),
    ]
  }

  #save(path, fields, body) {
    const head = Object.entries(fields).flatMap(([key, value]) => (value === undefined ? [] : `${key}: ${value}\n`))
    this.site.write({ [path]: `---\n${head.join('')}---\n${body}` })
  }
}

/** Which version of each file a history starts from. */
export const startingVersions = fc.record(Object.fromEntries(Object.keys(VERSIONS).map((path) => [path, fc.nat(11)])))
