import { expect, test } from 'vitest'
import { sectionsOf } from '../../src/recipes/search/sections.ts'
import { builtSite, makeSite, post, routes } from '../support/site.ts'
import { indexOf, searchSite } from './support.ts'

const titlesIn = (site, folder) =>
  indexOf(site, folder)
    .map(({ title }) => title)
    .sort()

test('posts that are held back, opted out or not routed leave no trace in the index', async () => {
  const secret = (fields) => [{ title: 'Secret', ...fields }, 'Secret']
  const site = await builtSite({
    ...searchSite({
      'a/open': [{ title: 'Open' }, 'Plain'],
      'a/draft': secret({ draft: true }),
      'a/future': secret({ date: '2999-01-01' }),
      'a/hidden': secret({ flags: 'hidden' }),
      'a/out': secret({ search: false }),
      'a/no': secret({ Search: 'no' }),
      unrouted: secret({}),
    }),
    // The search may come before the routes.
    'routes.ts': routes("site.search()\nsite.route('{dataId}/', 'a/*', 'post.html')"),
  })
  expect(indexOf(site)).toEqual([{ url: '/a/open/', title: 'Open', about: '', sections: [['', '', 'Plain']] }])
})

test('an edit renders its page and one part, a new post no other page, and no change nothing', async () => {
  const posts = Array.from({ length: 120 }, (_, at) => [`p${at}`, [{ title: `Post ${at}` }, 'Text']])
  const site = await builtSite(searchSite(Object.fromEntries(posts)))
  expect(site.outputs().filter((path) => path.startsWith('search/index-'))).toHaveLength(4)
  expect((await site.build()).rendered).toEqual([])
  for (const name of ['p7', 'new']) {
    site.write({ [`data/${name}.md`]: post({ title: name }, 'Other') })
    expect((await site.build()).rendered).toEqual([
      `${name}/index.html`,
      expect.stringMatching(/^search\/index-\d\.js$/),
    ])
  }
  expect(new Set(titlesIn(site)).size).toBe(121)
})

test('options choose the posts and leave out the text', async () => {
  const posts = {
    'a/one': [{ title: 'One', description: 'Brief' }, 'Text\n\n## Part\n\nMore'],
    two: [{ title: 'Two' }],
  }
  const site = await builtSite(searchSite(posts, "{ posts: 'a/*', text: 'headings' }"))
  expect(indexOf(site)).toMatchObject([
    {
      about: 'Brief',
      sections: [
        ['', '', ''],
        ['part', 'Part', ''],
      ],
    },
  ])
  site.write(searchSite(posts, "{ posts: [site.data.get('two'), ...site.data.allPosts] }"))
  await site.build()
  expect(titlesIn(site)).toEqual(['One', 'Two'])
})

test.for([
  ["{ text: 'titles' }", /routes\.ts:3.*cannot index "titles"/],
  ["{ post: '**' }", /Did you mean "posts"/],
  ["{ posts: 'one' }", /should be a list of posts/],
  ['{ posts: [1] }', /should be a list of posts/],
])('%s is a fault', async ([options, message]) => {
  expect(await makeSite(searchSite({ one: [{}] }, options)).fault()).toMatch(message)
})

test('sections hold what a reader sees, once', async () => {
  const { renderToString } = await import('katex')
  const html = `<p>A <b>bo</b>ld &lt;start&gt;</p><p>next<script>code()</script><style>p {}</style></p>
    <h2 id="sum">Sum<a href="#sum" aria-hidden="true">#</a></h2>${renderToString('\\text{speed}')}
    <h3>No id</h3><ruby>漢<rt>かん</rt></ruby>字<sup><a data-footnote-ref>1</a></sup><div data-search-ignore><h2>Aside</h2></div>`
  expect(sectionsOf(html)).toEqual([
    ['', '', 'A bold <start> next'],
    ['sum', 'Sum', 'speed'],
    ['sum', 'No id', '漢字'],
  ])
})

test('each language has its own index, and its box speaks that language', async () => {
  const site = await builtSite({
    ...searchSite({ hello: [{ title: 'Hello' }], 'hello.fr': [{ title: 'Bonjour' }], only: [{ title: 'Only' }] }),
    'config.yml': 'url: https://example.com/blog/',
    'i18n/fr.yml': `search: { none: '"Rien" <ici>' }`,
    'routes.ts': routes(`for (const local of site.languages({ en: {}, fr: {} })) {
      local.route('{dataId}/', '**', 'post.html')
      local.search()
    }`),
  })
  expect(titlesIn(site)).toEqual(['Hello', 'Only'])
  expect(indexOf(site, 'fr/search')).toMatchObject([{ title: 'Bonjour', url: '/blog/fr/hello/' }])
  expect(site.read('hello/index.html')).toMatch(/data-label="Search".*src="\/blog\/search\/box\.js/)
  expect(site.read('fr/hello/index.html')).toMatch(
    /data-label="Rechercher".*data-none="&quot;Rien&quot; &lt;ici&gt;".*src="\/blog\/fr\/search\/box\.js/,
  )
})

test('a folder opts its posts out, and the closest word counts', async () => {
  const titled = (title, fields) => [{ title, ...fields }]
  const site = await builtSite({
    ...searchSite({
      'a/index': titled('Index'),
      'a/b/deep': titled('Deep'),
      'a/b/own': titled('Own', { search: true }),
      'a/c/again': titled('Again'),
    }),
    'data/a/_meta.yml': 'search: false',
    'data/a/c/_meta.yml': 'search: true',
  })
  expect(titlesIn(site)).toEqual(['Again', 'Own'])
  site.write({ 'data/a/_meta.yml': '' })
  await site.build()
  expect(titlesIn(site)).toEqual(['Again', 'Deep', 'Index', 'Own'])
})

test.for(['[site]', 'site.languages({ en: {}, fr: {} })'])("a site's own searchBox stays, in %s", async (sites) => {
  const site = await builtSite({
    'routes.ts': routes(`site.helpers({ searchBox: () => 'own' }, { pure: true })
      for (const local of ${sites}) {
        local.search()
        local.route('index.html', {}, 'home.html')
      }`),
    'templates/home.html': '<%~ searchBox() %>',
  })
  expect(site.read('index.html')).toBe('own')
})

test('Liquid prints the box and the switcher as HTML', async () => {
  const site = await builtSite({
    'routes.ts': routes(`for (const local of site.languages({ en: {}, fr: {} })) {
        local.search()
        local.route('index.html', {}, 'home.liquid')
      }`),
    'templates/home.liquid': "{{ searchBox }}{{ '' | search_box }}{{ languageSwitcher }}",
  })
  expect(site.read('index.html').match(/<(plainsite-search|nav)/g)).toEqual([
    '<plainsite-search',
    '<plainsite-search',
    '<nav',
  ])
})
