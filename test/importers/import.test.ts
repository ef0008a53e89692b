import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { importSite } from '../../src/index.ts'
import { PROJECT, plainsite, post, run, snapshot, tempFolder, writeFiles } from '../support/site.ts'
import { importAndBuild, imported, oldSite } from './support.ts'

const SITE = {
  '_config.yml': 'permalink: none',
  '_layouts/post.html': '{{ page.title }}|{{ content }}',
  '_posts/2020-01-01-a.md': post({ title: 'A', layout: 'post' }, 'Text.'),
}
const cafe = post({ title: 'Café', layout: 'post' }, 'Déjà vu.')
const SHIFT_JIS = Buffer.concat([
  Buffer.from('---\nlayout: post\ntitle: J\n---\n'),
  Buffer.from('82b182f182c982bf82cd8142', 'hex'),
])

describe('what is refused', () => {
  test('a root in the old site, also through a link', async () => {
    const { source, root } = oldSite(SITE)
    symlinkSync(source, root, 'junction')
    const before = snapshot(source)
    for (const inside of [source, join(source, 'new'), join(root, 'new')])
      await expect(importSite({ source, root: inside })).rejects.toThrow('the old site is never changed')
    expect(snapshot(source)).toEqual(before)
  })

  test('a root that has a site, or that would build over the old one', async () => {
    const { source, root } = oldSite(SITE)
    writeFiles(root, { '_src/routes.ts': 'mine' })
    await expect(importSite({ source, root })).rejects.toThrow('overwrites nothing')
    expect(snapshot(root)).toEqual({ '_src/routes.ts': 'mine' })

    const other = tempFolder()
    writeFiles(join(other, 'public'), SITE)
    await expect(importSite({ source: join(other, 'public'), root: other })).rejects.toThrow('builds into')

    const linking = tempFolder()
    symlinkSync(source, join(linking, 'public'), 'junction')
    await expect(importSite({ source, root: linking })).rejects.toThrow('builds into')
  })

  test('a folder that is absent or no known site, and an unknown kind', async () => {
    const { source, root } = oldSite({ 'notes.txt': '' })
    await expect(importSite({ source: `${source}2`, root })).rejects.toThrow('There is no folder')
    await expect(importSite({ source, root })).rejects.toThrow('--from')
    const { code, stderr } = await plainsite(['import', source, '--from', 'jekyl', '--root', root])
    expect([code, stderr]).toEqual([2, expect.stringContaining('Did you mean "jekyll"')])
    expect(existsSync(root)).toBe(false)
  })
})

test('files that are in the root already stay as they are', async () => {
  const paths = oldSite(SITE)
  const mine = { '.gitignore': 'mine', 'package.json': '{}' }
  writeFiles(paths.root, mine)
  await importSite(paths)
  expect(snapshot(paths.root)).toMatchObject(mine)
})

test('links out of the old site are reported and not followed, and links within it are', async () => {
  const paths = oldSite({ ...SITE, 'a.txt': 'inside', '.env': 'PRIVATE' })
  const outside = join(dirname(paths.source), 'outside')
  writeFiles(outside, { '2020-01-02-b.md': 'PRIVATE' })
  const links = {
    '_posts/2020-01-02-b.md': join(outside, '2020-01-02-b.md'),
    out: outside,
    loop: '.',
    gone: 'nowhere',
    'b.txt': 'a.txt',
  }
  for (const [path, target] of Object.entries(links)) symlinkSync(target, join(paths.source, path))
  const { files } = await importSite(paths)
  expect(files.filter((it) => it.outcome === 'left').map((it) => it.path)).toEqual([
    '.env',
    '_posts/2020-01-02-b.md',
    'gone',
    'loop',
    'out',
  ])
  const written = snapshot(join(paths.root, '_src'))
  expect(written['assets/b.txt']).toBe('inside')
  expect(Object.values(written).join()).not.toContain('PRIVATE')
})

describe('posts arrive whole', () => {
  test('from any ordinary encoding', async () => {
    const forms = {
      bom: `\ufeff${cafe}`,
      crlf: cafe.replaceAll('\n', '\r\n'),
      le: Buffer.from(`\ufeff${cafe}`, 'utf16le'),
      be: Buffer.from(cafe, 'utf16le').swap16(),
      western: Buffer.from(cafe, 'latin1'),
    }
    const files = Object.entries(forms).flatMap(([name, text]) => [
      [`_posts/2020-01-01-${name}.md`, text],
      [`page-${name}.md`, text],
    ])
    const site = await imported({ ...SITE, ...Object.fromEntries(files) })
    for (const name of Object.keys(forms).flatMap((it) => [it, `page-${it}`]))
      expect(site.read(`${name}.html`).trim(), name).toBe('Café|<p>Déjà vu.</p>')
  })

  test('from the encoding that the config declares', async () => {
    const site = await imported({
      ...SITE,
      '_config.yml': 'permalink: none\nencoding: Shift_JIS',
      '_posts/2020-01-01-j.md': SHIFT_JIS,
    })
    expect(site.read('j.html')).toContain('こんにちは。')
  })

  test('and in one that cannot be told, the bytes are kept and the URL still exists', async () => {
    const site = await imported({ ...SITE, '_posts/2020-01-01-j.md': SHIFT_JIS })
    expect(site.kept).toEqual(['_posts/2020-01-01-j.md'])
    expect(site.source('import-report.txt')).toContain('iconv')
    expect(site.read('j.html')).toMatch(/^J\|/)
  })

  test('with front matter that only the old generator took', async () => {
    const header = (lines) => `---\nlayout: post\n${lines}\n---\nText.`
    const site = await imported({
      ...SITE,
      '_posts/2020-01-01-twice.md': header('title: One\ntitle: Two'),
      '_posts/2020-01-01-hash.md': header('title: Issue #12'),
      '_posts/2020-01-01-colon.md': header('title: Rust: a review\ntags:\n  - a\n  - b'),
      '_posts/2020-01-01-word.md': header('# why\ntitle: 1.10\nengine: V8\ncreated: long ago'),
      '_posts/2020-01-01-bare.md': 'Title: not a header\n\nText.',
      'script.md': '---\n---\n---js\nText.',
    })
    const titles = ['twice', 'hash', 'colon', 'word'].map((name) => site.read(`${name}.html`).split('|')[0])
    expect(titles).toEqual(['Two', 'Issue #12', 'Rust: a review', '1.10'])
    expect(site.source('data/2020-01-01-colon.md')).toMatch(/tags:\s+- a\s+- b/)
    expect(site.source('data/2020-01-01-word.md')).toMatch(/# why[\s\S]*old_engine: V8\nold_created: long ago/)
    expect(site.read('bare.html')).toContain('Title: not a header')
    expect(site.notes).toContain('twice.md The key "title" appears twice')
  })
})

test('text from the old site stays text in routes.ts', async () => {
  const site = await importAndBuild(oldSite({ ...SITE, '_config.yml': `permalink: "/it's \`a\` $b/:title"` }))
  expect(site.pages()).toEqual(["it's `a` $b/a.html"])
})

describe('the command', () => {
  test('closes with a report, and the site builds', async () => {
    const { source, root } = oldSite({ ...SITE, '_plugins/x.rb': '', '_site/a.html': '' })
    const { code, stdout, stderr } = await plainsite(['import', 'old', '--root', 'new'], { cwd: dirname(source) })
    expect([code, stdout]).toEqual([0, ''])
    expect(stderr).toMatch(
      /Carried 3 files, kept 1 .* left out 1[\s\S]*_src\/_unported\/_plugins\/x.rb\n +It is a Ruby plugin[\s\S]*_site\/a.html: build output/,
    )
    expect(stderr).not.toContain('npm install')
    expect(readFileSync(join(root, '_src', 'import-report.txt'), 'utf8')).toContain(
      '_posts/2020-01-01-a.md -> _src/data/2020-01-01-a.md',
    )
    expect((await plainsite(['build'], { cwd: root })).code).toBe(0)
  })

  test('gives the install command where an optional package is missing', async () => {
    const copy = tempFolder()
    for (const name of ['package.json', 'dist', 'skeleton', 'import-kits'])
      cpSync(join(PROJECT, name), join(copy, name), { recursive: true })
    mkdirSync(join(copy, 'node_modules'))
    for (const name of readdirSync(join(PROJECT, 'node_modules')).filter(
      (it) => it !== 'liquidjs' && !it.startsWith('.'),
    ))
      symlinkSync(join(PROJECT, 'node_modules', name), join(copy, 'node_modules', name), 'junction')
    const { source, root } = oldSite({ ...SITE, 'a.scss': '---\n---\n' })
    const { stderr } = await run(process.execPath, [join(copy, 'dist', 'cli.js'), 'import', source, '-r', root], {
      env: { NODE_PATH: '' },
    })
    expect(stderr).toMatch(/^ {2}npm install liquidjs@10\.\d+\.\d+$/m)
    expect(Object.keys(JSON.parse(readFileSync(join(root, 'package.json'), 'utf8')).dependencies)).toEqual([
      'liquidjs',
      'sass',
    ])
  })
})

test('the files that are copied into sites have sound types', async () => {
  const tsc = join(PROJECT, 'node_modules', 'typescript', 'bin', 'tsc')
  expect(await run(process.execPath, [tsc, '-p', join(PROJECT, 'import-kits')])).toMatchObject({ code: 0, stdout: '' })
})
