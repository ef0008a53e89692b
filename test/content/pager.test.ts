import { expect, test } from 'vitest'
import { builtSite, post, routes } from '../support/site.ts'

const posts = (count) =>
  Object.fromEntries(
    Array.from({ length: count }, (_, n) => [`data/c/p${n + 1}.md`, post({ date: `${1901 + n}-01-01` })]),
  )

function paged(count, size) {
  return builtSite({
    ...posts(count),
    'data/c/_meta.yml': '',
    'routes.ts': routes(`site.route('c/{slug}/', site.data.get('c/*').paginate(${size}), 'list.html')`),
    'templates/list.html':
      '<%= number %>: <%= posts.map((it) => it.slug).join(" ") %> [<%= prevPage?.url %>|<%= nextPage?.url %>] <%= category.url %>',
  })
}

test('plain pages count from the newest', async () => {
  const site = await paged(5, 2)
  expect(site.outputs()).toEqual(['c/2/index.html', 'c/3/index.html', 'c/index.html'])
  expect(site.read('c/index.html')).toBe('1: p5 p4 [|/c/2/] /c/')
  expect(site.read('c/3/index.html')).toBe('3: p1 [/c/2/|] /c/')
})

test('stable pages count from the oldest, and a new post leaves them untouched', async () => {
  const site = await paged(8, '{ size: 3, stable: true }')
  expect(site.read('c/index.html')).toBe('2: p8 p7 p6 p5 p4 [|/c/1/] /c/')
  site.write(posts(9))
  await site.build()
  expect(site.read('c/index.html')).toBe('3: p9 p8 p7 [|/c/2/] /c/')
  expect(site.read('c/2/index.html')).toBe('2: p6 p5 p4 [/c/|/c/1/] /c/')
  expect(site.read('c/1/index.html')).toBe('1: p3 p2 p1 [/c/2/|] /c/')
  site.write(posts(10))
  expect(await site.build()).toMatchObject({ rendered: ['c/index.html'], written: ['c/index.html'] })
})

test.for(['2', '{ size: 2, stable: true }'])('an empty list has one empty page: %s', async (size) => {
  expect((await paged(0, size)).read('c/index.html')).toBe('1:  [|] /c/')
})
