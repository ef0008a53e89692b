import { readFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { expect, test } from 'vitest'
import { importSite } from '../../src/importers/index.ts'
import { describeImport } from '../../src/importers/report.ts'
import { needProgram } from '../support/needs.ts'
import { run, siteAt, snapshot, writeFiles } from '../support/site.ts'
import { BLOG, TRANSLATED } from './hugo-cases.ts'
import { oldSite } from './support.ts'

async function built(files) {
  const { source, root } = oldSite(files)
  const result = await importSite({ source, root })
  const { warnings } = await siteAt(root).build()
  const outputs = () => Object.keys(snapshot(join(root, 'public')))
  const read = (path) => readFileSync(join(root, 'public', path), 'utf8')
  const leaks = () => outputs().filter((path) => read(path).includes('SECRET'))
  return { source, root, result, warnings, outputs, read, leaks, report: describeImport(result, { brief: false }) }
}

const proseOf = (html) =>
  /<div class="prose"[^>]*>(.*)<\/div>/s
    .exec(html.replace(/<\/article>.*/s, ''))[1]
    .replace(/<[^>]*>/g, '')
    .replace(/&(\w+|#\w+);/g, (_, name) => ENTITIES[name] ?? name)
    .replace(/\s+/g, ' ')
    .trim()
const ENTITIES = { ldquo: '“', rdquo: '”', rsquo: '’', ndash: '–', hellip: '…', quot: '"', '#34': '"', '#x1f604': '😄' }

test.for([
  ['a blog', BLOG, 'docs/prose/index.html'],
  ['a translated site with ugly URLs', TRANSLATED, 'fr/posts/a.html'],
])('%s keeps every URL and the text that Hugo gave it, and nothing private', async ([, files, page], context) => {
  const hugo = needProgram(context, 'hugo', 'hugo')
  const site = await built(files)
  const dest = join(dirname(site.source), 'by-hugo')
  const { code, stderr } = await run(hugo, ['-d', dest], { cwd: site.source })
  expect(code, stderr).toBe(0)
  expect(site.result.kind).toBe('hugo')
  expect(Object.keys(snapshot(dest)).filter((path) => !site.outputs().includes(path))).toEqual([])
  expect(proseOf(site.read(page))).toBe(proseOf(readFileSync(join(dest, page), 'utf8')))
  expect(site.leaks()).toEqual([])
  expect(site.warnings).toEqual([])
})

test('the new site has the name, menu and links of the old, and takes later posts written for Hugo', async () => {
  const site = await built(BLOG)
  const home = site.read('index.html')
  expect(home).toContain('Field notes')
  expect(home).toMatch(/href="\/blog\/posts\/">Posts<.*href="\/blog\/about-me\/">About</s)
  expect(home).toContain('href="/blog/2020/march/b/#top"')
  expect(site.read('about-me/index.html')).toContain('Walk on')
  expect(site.read('2020/january/héllo-c-you/index.html')).toContain('href="/blog/tags/two-words/"')
  expect(site.read('style.css')).toBe(BLOG['static/style.css'])
  expect(site.read('sitemap.xml')).toContain('docs/prose')
  expect(site.read('sitemap.xml') + site.read('docs/index.html') + site.read('index.xml')).not.toContain('unlisted')
  expect(readFileSync(join(site.root, '_src/config.yml'), 'utf8')).not.toContain('SECRET')

  writeFiles(join(site.root, '_src/data/posts'), {
    'new.md': '+++\ntitle = "A New One"\ndate = 2022-05-01\nseries = ["Rivers"]\naliases = ["/n"]\n+++\nText.',
    'old.md': '---\ntitle: SECRET\nexpiryDate: 2022-01-01\n---\n',
    'unrendered.md': '---\ntitle: SECRET\nbuild: { render: never }\n---\n',
    'idea/index.md': '---\ndraft: true\n---\n',
    'idea/sketch.txt': 'SECRET',
    'idea/part.md': 'SECRET',
    'more/_index.md': '---\ntitle: More\n---\n',
  })
  const { warnings } = await siteAt(site.root).build()
  expect(site.outputs()).toEqual(
    expect.arrayContaining(['2022/may/a-new-one/index.html', 'series/rivers/index.xml', 'n/index.html']),
  )
  expect(site.leaks()).toEqual([])
  expect(warnings.map((it) => it.file)).toContain('_src/data/posts/more/_index.md')
})

test('newer settings are followed, and what cannot be carried over is reported', async () => {
  const site = await built({
    'hugo.toml': `theme = "t"
[pagination]
pagerSize = 1
path = "p"
[permalinks.page]
notes = "/n/:slugorcontentbasename/"
[permalinks.section]
notes = "/all/"
[outputs]
home = ["html", "json"]
[markup.goldmark.extensions.passthrough]
enable = true
delimiters = { inline = [['$', '$']] }
[[module.mounts]]
source = "text"
target = "content"
excludeFiles = ["notes/wip/**"]
`,
    'text/notes/a.md': '---\ntitle: A\n---\n{{< chart >}}The *gist*.{{< /chart >}} {{< icon >}} $ a_1 \\\\ b_1 $',
    'text/notes/b.md': '---\ntitle: B\n---\n`{{< icon >}}`',
    'text/notes/twin-1.md': '---\nslug: twin\n---\n',
    'text/notes/twin-2.md': '---\nslug: twin\n---\n',
    'static/index.html': 'By hand.',
    'static/404.html': 'Lost.',
    'static/sitemap.xml': '<old/>',
    'text/notes/c.org': '#+title: C',
    'text/notes/wip/d.md': '---\ntitle: SECRET\n---\n',
    'themes/t/layouts/_shortcodes/chart.html': '{{ with resources.Get "a" }}{{ $.Inner }}{{ end }}',
    'themes/t/layouts/_shortcodes/icon.html': '<b>Look{{ partial "icon.html" . }}</b>',
  })
  expect(site.outputs()).toContain('all/p/2/index.html')
  expect([site.read('index.html'), site.read('404.html')]).toEqual(['By hand.', 'Lost.'])
  expect(proseOf(site.read('n/a/index.html'))).toBe('The gist. Look $ a_1 \\\\ b_1 $')
  expect(site.leaks()).toEqual([])
  for (const words of [
    '"chart" uses resources.Get',
    'printed with partial',
    'in code',
    'c.org',
    'slug and date',
    'format "json"',
  ])
    expect(site.report).toContain(words)
})

test('HTML in a bundle that nothing links to stays unpublished if a newer Hugo left it so', async () => {
  const site = await built({ ...BLOG, 'netlify.toml': '[build.environment]\nHUGO_VERSION = "0.140.0"' })
  expect(site.outputs().filter((path) => path.includes('slides/'))).toEqual(['Trips/Alps/slides/theme.css'])
  expect(site.report).toContain('published only if a page links to it')
})
