import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { check, init, newpost } from '../../src/index.ts'
import { PROJECT, post, run, siteAt, tempFolder } from '../support/site.ts'
import { loopOver, starter } from '../support/starters.ts'

const sidebarOf = (html) => /<nav class="sidebar".*?<ul class="elsewhere">/s.exec(html)[0]
const wordsIn = (html) => html.split(/\s*(?:<[^>]*>\s*)+/).filter(Boolean)

test('an unknown starter is refused before anything is written', async () => {
  const site = siteAt(tempFolder())
  const message = 'There is no starter "doc". Choose "blog" or "docs".'
  await expect(init({ root: join(site.root, 'new'), starter: 'doc' })).rejects.toMatchObject({
    name: 'UsageError',
    message,
  })
  expect(await site.cli('init', '--starter', 'doc')).toMatchObject({ code: 2, stderr: `${message}\n` })
  expect(readdirSync(site.root)).toEqual([])
})

test('a new page has no date, and joins the sidebar and the reading order', async () => {
  const site = siteAt(tempFolder())
  await site.cli('init', '--starter', 'docs')
  expect(await newpost({ root: site.root, id: 'guides/q&a #1' })).toBe('_src/data/guides/q&a #1.md')
  await newpost({ root: site.root, id: 'reference/index', title: 'Reference' })
  expect(site.source('data/guides/q&a #1.md') + site.source('data/reference/index.md')).not.toContain('date')
  expect(await newpost({ root: site.root, id: '2020-01-02-news' })).toBe('_src/data/2020-01-02-news.md')
  await site.build()
  const page = site.read('guides/q&a #1/index.html')
  expect(wordsIn(sidebarOf(page)).join('|')).toBe(
    'Introduction|Guides|Writing a page|Ordering the sidebar|Publishing|Q&amp;a #1|Reference|Overview|Front matter|News',
  )
  expect(page).toMatch(/class="back" href="\/guides\/publishing\/"[\s\S]*class="forward" href="\/reference\/"/)
  expect(page).toContain('/edit/main/_src/data/guides/q%26a%20%231.md">Edit this page')
  expect(site.read('guides/writing/index.html')).toMatch(/<h2 id="tabs">Tabs<a class="anchor" href="#tabs"/)

  site.write({ 'data/guides/publishing.md': `${site.source('data/guides/publishing.md')}\nMore.` })
  expect((await site.build()).rendered.filter((path) => path.endsWith('.html'))).toEqual([
    'guides/publishing/index.html',
  ])
})

test('without an index.md, each home page leads to the first page', async () => {
  const site = await starter('docs')
  loopOver(site, '{ en: {}, fr: {} }')
  site.write({ data: null, 'data/1-start.md': post({}), 'data/1-start.fr.md': post({}) })
  await site.build()
  expect(site.read('index.html')).toContain('url=/start/')
  expect(site.read('fr/index.html')).toContain('url=/fr/start/')
  expect((await check(site)).problems).toEqual([])
})

test('the manual builds with it, in the order of its contents, and check finds nothing', async () => {
  const folder = tempFolder()
  expect(await run(process.execPath, [join(PROJECT, 'scripts', 'manual.mjs')], { cwd: folder })).toMatchObject({
    code: 0,
  })
  const site = siteAt(join(folder, 'manual'))
  expect(await check(site)).toMatchObject({ problems: [], warnings: [] })
  await site.build()
  const sidebar = sidebarOf(site.read('index.html'))
  const listed = [...site.source('data/README.md').matchAll(/^- \[.+?\]\((.+?)\.md\)/gm)].map(([, name]) => name)
  const linked = [...sidebar.matchAll(/href="\/(.+?)\/"/g)].map(([, name]) => name)
  expect(linked, 'List every page in docs/README.md').toEqual(listed)
  expect(sidebar).toContain('<li class="group">Reference</li>')
})
