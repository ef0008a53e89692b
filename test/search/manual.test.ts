import { readFileSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { previewOf } from '../preview/support.ts'
import { openBrowser } from '../support/needs.ts'
import { builtSite, makeSite, PROJECT, post } from '../support/site.ts'

/** The examples in a page of the manual that start with the name of their file. */
function examplesIn(name) {
  const text = readFileSync(join(PROJECT, 'docs', name), 'utf8')
  const blocks = text.matchAll(/^```\w+\n(?:\/\/|<!--) _src\/(\S+).*?\n(.*?)^```/gms)
  return Object.fromEntries([...blocks].map(([, path, code]) => [path, code]))
}

test("the manual's outline gives a sidebar and neighbours", async () => {
  const site = await builtSite({
    ...examplesIn('outlines.md'),
    'data/docs/1-install.md': post({ title: 'Install' }),
    'data/docs/2-Q & A/1-writing.md': post({ title: 'Writing' }),
  })
  const page = site.read('docs/install/index.html').replace(/\s*\n\s*/g, '')
  expect(page).toContain('<a href="/docs/install/" aria-current="page">Install</a></li><li>Q &amp; A<ul><li><a href=')
  expect(page).toMatch(/Next: <a href="[^"]+\/writing\/">Writing/)
})

test("the manual's Pagefind searches, and --verify and clean accept its files", async (context) => {
  const page = await (await openBrowser(context)).newPage()
  const examples = examplesIn('search.md')
  const site = makeSite({
    ...examples,
    'config.yml': 'url: https://example.com/blog/',
    'routes.ts': examples['routes.ts'].replace('site.search()', ''),
    'templates/post.html': "<!doctype html><meta charset=utf-8><%~ include('pagefind.html') %><%~ content %>",
    'data/bread.md': post({ title: 'Bread' }, 'Flour and water.'),
    'data/cake.md': post({ title: 'Cake' }, 'Sugar and eggs.'),
  })
  symlinkSync(join(PROJECT, 'node_modules'), join(site.root, 'node_modules'), 'junction')
  expect(await site.cli('build')).toMatchObject({ code: 0 })
  site.write({ 'data/cake.md': null })
  expect(await site.cli('build')).toMatchObject({ code: 0 })
  expect(await site.cli('build', '--verify')).toMatchObject({ code: 0 })
  const outputs = site.outputs()
  expect(outputs.filter((path) => path.startsWith('pagefind/fragment/'))).toHaveLength(1)
  expect(await site.cli('clean', '--yes')).toMatchObject({ code: 0 })
  expect(site.outputs()).toEqual(outputs)

  await page.goto(`http://127.0.0.1:${(await previewOf(site)).port}/blog/bread/`)
  await page.locator('#search input').fill('flour')
  expect(await page.getByRole('link', { name: 'Bread' }).first().getAttribute('href')).toBe('/blog/bread/')
})
