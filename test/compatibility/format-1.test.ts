// format-1/ is a site, its output and its record of outputs, as the first release wrote them. Never regenerate it.
import { cpSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { PROJECT, siteAt, snapshot, tempFolder } from '../support/site.ts'

const STORED = join(PROJECT, 'test', 'compatibility', 'format-1')

function storedSite() {
  const site = siteAt(tempFolder())
  for (const name of ['_src', 'public']) cpSync(join(STORED, name), join(site.root, name), { recursive: true })
  cpSync(join(STORED, 'outputs'), join(site.root, '.plainsite', 'outputs'), { recursive: true })
  return site
}

/** Markup may be corrected from one release to the next. What a reader sees, and where links lead, may not change. */
function textAndLinks(content) {
  const markup = content.replaceAll('&lt;', '<').replaceAll('&gt;', '>').replaceAll('&quot;', '"')
  const text = markup.replace(/<script>.*?<\/script>|<[^>]*>/gs, '').replace(/\s+/g, ' ')
  return { text: text.trim(), links: markup.match(/\b(href|src)="[^"#][^"]*"/g) }
}

const readable = (folder) => Object.entries(snapshot(folder)).map(([path, content]) => [path, textAndLinks(content)])

test('a stored site builds to the same URLs and text, with no warning', async () => {
  const site = storedSite()
  expect(await site.build()).toMatchObject({ removed: [], warnings: [], outputs: 15 })
  expect(readable(site.dest)).toEqual(readable(join(STORED, 'public')))
  expect(snapshot(join(site.root, '_src'))).toEqual(snapshot(join(STORED, '_src')))
})

test("a stored record is read, so a deleted post's page is removed", async () => {
  const site = storedSite()
  site.write({ 'data/brief.md': null })
  expect((await site.build()).removed).toEqual(['2/index.html', '2022/brief/index.html'])
  expect(site.has('2022')).toBe(false)
})
