import { expect, onTestFinished, test, vi } from 'vitest'
import { builtSite, makeSite, post, routes, snapshot } from '../support/site.ts'

const secret = (fields) =>
  post({ title: 'SECRET', tags: '[secrettag]', aliases: '/secret-alias', ...fields }, '![](secret.png)')

const files = {
  'config.yml': 'url: https://example.com',
  'data/2020-01-01-open.md': post({ title: 'Open', tags: '[open]' }),
  'data/secretdir/secret.png': 'SECRET',
  'data/secretdir/a.md': secret({ draft: true }),
  'data/secretdir/b.md': secret({ flags: 'wide, Draft' }),
  'data/secretdir/c.md': secret({ flags: 'hidden' }),
  'data/secretdir/d.md': secret({ date: '2999-01-01' }),
  'templates/list.html':
    '<%= posts.map((it) => it.title) %> <%= site.tags %> <%= site.data.subs %> <%= site.latestUpdate %>',
  'routes.ts': routes(`site.route('{dataId}.html', '**', 'post.html')
    site.route('{slug}/', site.data.allPosts.paginate(10), 'list.html')
    site.route('tags/{slug}/', site.tags, 'list.html')
    site.route('{year}/', site.archive.years, 'list.html')
    site.feed(); site.sitemap(); site.redirects({ netlify: true })`),
}

test('drafts, hidden and future posts leak into nothing, and the summary counts them', async () => {
  const site = makeSite(files)
  expect((await site.cli('build')).stderr).toContain('Held back: 2 drafts, 1 future post, 1 hidden post.')
  expect(site.has('open.html')).toBe(true)
  expect(JSON.stringify(snapshot(site.dest))).not.toMatch(/secret|2999/i)
})

test('flags include them, and the next plain build takes them out again', async () => {
  const site = await builtSite(files)
  const published = snapshot(site.dest)
  const held = () =>
    site
      .outputs()
      .filter((path) => path.startsWith('secretdir/'))
      .join(' ')
  await site.build({ drafts: true })
  expect(held()).toBe('secretdir/a.html secretdir/b.html secretdir/secret.png')
  await site.build({ future: true })
  expect(held()).toBe('secretdir/d.html secretdir/secret.png')
  await site.build()
  expect(snapshot(site.dest)).toEqual(published)
})

test('a scheduled post appears in the first build after its time', async () => {
  vi.useFakeTimers({ toFake: ['Date'], now: new Date('2001-01-01T11:59:00Z') })
  onTestFinished(() => vi.useRealTimers())
  const site = await builtSite({ 'data/soon.md': post({ date: '2001-01-01 12:00' }) })
  expect(site.outputs()).toEqual([])
  vi.setSystemTime(new Date('2001-01-01T12:00:01Z'))
  expect((await site.build()).written).toEqual(['soon.html'])
})

test('asking for a draft by name says that it is one', async () => {
  const site = makeSite({ ...files, 'routes.ts': routes("site.route('a.html', 'secretdir/a', 'post.html')") })
  expect(await site.fault()).toContain('"secretdir/a" is a draft')
})
