import { expect, test } from 'vitest'
import { builtSite, makeSite, post, printed, routes } from '../support/site.ts'

const TREE = `<% const show = (it) => it.title + (it.children.length ? '(' + it.children.map(show).join(', ') + ')' : '') %>`
const DOCS = {
  'routes.ts': routes(`const { outline } = site.data.get('docs/')
    site.helpers({ count: (entry) => entry.children.length })
    site.route('{outlinePath}/', outline.posts, 'doc.html')`),
  'templates/doc.html': `${TREE}<% const { outline } = site.data.get('docs/') %><%= show(outline) %>
<%= outline.before(item)?.url %>|<%= outline.after(item)?.url %>|<%= [...outline].map(count) %>|<%~ content %>`,
  'data/docs/index.md': post({ title: 'Manual' }),
  'data/docs/10-last.md': post({ title: 'Last' }),
  'data/docs/2-guide/index.md': post({ title: 'Guide' }),
  'data/docs/2-guide/01_write.md': post({ title: 'Write' }),
  'data/docs/2-guide/02-draft.md': post({ draft: true }),
  'data/docs/1-start.md': post({ title: 'Start' }),
}

test('an outline gives the sidebar, the paths and the neighbours in reading order', async () => {
  const site = await builtSite(DOCS)
  expect(site.outputs()).toEqual(['guide/', 'guide/write/', '', 'last/', 'start/'].map((it) => `docs/${it}index.html`))
  expect(site.read('docs/guide/write/index.html')).toMatch(
    /^Manual\(Start, Guide\(Write\), Last\)\s*\/docs\/guide\/\|\/docs\/last\/\|0,1,0\|$/,
  )
  expect(site.read('docs/index.html')).toMatch(/\)\s*\|\/docs\/start\/\|/)
  expect(site.read('docs/last/index.html')).toContain('/docs/guide/write/||')
})

test('a body reaches its own page, and a title or a place reaches every sidebar', async () => {
  const site = await builtSite(DOCS)
  const rendered = async (files) => {
    site.write(files)
    return (await site.build()).rendered
  }
  expect(await rendered({ 'data/docs/1-start.md': post({ title: 'Start', other: 1 }, 'New') })).toEqual([
    'docs/start/index.html',
  ])
  expect(await rendered({ 'data/docs/1-start.md': post({ title: 'Begin' }) })).toHaveLength(5)
  await rendered({ 'data/docs/2-guide/_meta.yml': 'order: 11\ntitle: How to' })
  expect(site.read('docs/index.html')).toContain('Manual(Begin, Last, How to(Write))')
})

test('keys and numbers share one scale, and the rest follow by title', async () => {
  const files = {
    'data/zebra.md': post({ title: 'Zebra', weight: -1 }),
    'data/9-moved.md': post({ title: 'Moved', order: "'0'", weight: 50 }),
    'data/1.10-b.md': '',
    'data/1.2-a.md': post({ title: 'A', slug: '2-factor' }),
    'data/3. Folder/deep/x.md': '',
    'data/404.md': '',
    'data/3d.md': '',
    'data/step-a.md': post({ title: 'etape 10' }),
    'data/step-b.md': post({ title: 'Étape 2' }),
    'data/trip.md': post({ title: 'Trip', order: 5 }),
    'data/trip/day.md': '',
    'data/images/a.png': '',
    'data/index.md': post({ title: 'Home' }),
  }
  const template = `${TREE}<%= show(site.data.outline) %>|<%= site.data.outline.posts.map((it) => it.outlinePath) %>`
  expect((await printed(template, files)).split('|')).toEqual([
    'Home(Zebra, Moved, A, b, Folder(deep(x)), Trip(day), 404, 3d, Étape 2, etape 10)',
    'index,zebra,moved,2-factor,b,Folder/deep/x,trip,trip/day,404,3d,step-b,step-a',
  ])
})

test('both members yield to keys', async () => {
  const files = { 'data/a/_meta.yml': 'outline: deep', 'data/a/b.md': post({ outline_path: 'mine' }) }
  expect(await printed("<%= site.data.get('a/').outline %> <%= site.data.get('a/b').outlinePath %>", files)).toBe(
    'deep mine',
  )
})

test('an order that is no number is reported at its line', async () => {
  const site = makeSite({ ...DOCS, 'data/docs/odd.md': post({ title: 'Odd', order: 'first' }) })
  expect(await site.fault()).toMatch(/docs\/odd\.md:3.*"first" is not a number/)
})

test("a README is its folder's page until the folder has another", async () => {
  const site = await builtSite({ ...DOCS, 'data/docs/3-api/ReadMe.md': '', 'data/docs/3-api/calls.md': '' })
  expect(site.read('docs/api/index.html')).toMatch(
    / api\(calls\), Last\)\s*\/docs\/guide\/write\/\|\/docs\/api\/calls\//,
  )
  site.write({ 'data/docs/3-api/index.md': post({ title: 'API' }) })
  await site.build()
  expect(site.read('docs/api/ReadMe/index.html')).toContain('API(calls, ReadMe)')
})

test("a translation's path has its own slug, or else the original's", async () => {
  const site = await builtSite({
    'routes.ts': routes(`for (const local of site.languages({ en: {}, fr: {} }))
      local.route('{outlinePath}.txt', local.data.outline.posts, () => '')`),
    'data/1-install.md': '',
    'data/1-install.fr.md': post({ slug: 'installer' }),
    'data/2-codes.md': post({ slug: '2-factor' }),
    'data/2-codes.fr.md': '',
    'data/3-end.md': '',
    'data/fr/3-end.md': '',
  })
  expect(site.outputs().filter((path) => path.startsWith('fr/'))).toEqual([
    'fr/2-factor.txt',
    'fr/end.txt',
    'fr/installer.txt',
  ])
})

test('in Liquid an outline has its members, and can be looped over', async () => {
  const site = await builtSite({
    ...DOCS,
    'routes.ts': routes("site.route('a.txt', site.data.get('docs/'), 'a.liquid')"),
    'templates/a.liquid': `{{ outline.title }} {{ outline.posts.size }} {{ outline.children | map: 'title' | join: ',' }} \
{% for entry in outline %}{{ entry.children.size }}{% endfor %}`,
  })
  expect(site.read('a.txt')).toBe('Manual 5 Start,Guide,Last 010')
})
