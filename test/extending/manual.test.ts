import { readFileSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import sharp from 'sharp'
import { expect, test } from 'vitest'
import { makeSite, PROJECT, plainsite, post, run } from '../support/site.ts'

/** Each example that opens by naming its file. */
const examples = Object.fromEntries(
  [
    ...readFileSync(join(PROJECT, 'docs', 'extending.md'), 'utf8').matchAll(
      /^```\w+\n\S+ _src\/(\S+).*\n([\s\S]*?)^```/gm,
    ),
  ].map(([, path, text]) => [path, text]),
)

test('the examples in docs/extending.md compile, and do what it says', async () => {
  expect(Object.keys(examples)).toHaveLength(7)
  const site = makeSite({
    ...examples,
    'data/trip/index.md': post({ rating: 9 }),
    'data/trip/Beach.JPG': await sharp({ create: { width: 800, height: 600, channels: 3, background: 'teal' } })
      .jpeg()
      .toBuffer(),
    'assets/spaced.html': '<p title="a\n b">a\n   b</p>\n\n<pre>a\n  b</pre>',
    'downloads/a.zip': 'zip',
    'assets/table.html': '<a href="a.csv">',
    'assets/a.csv': 'a\nb',
    'assets/walk.gpx': '<gpx><author>Me</author></gpx>',
  })
  symlinkSync(join(PROJECT, 'node_modules'), join(site.root, 'node_modules'), 'junction')
  expect((await site.cli('build')).stderr).toContain('_src/data/trip/index.md:2  This rating is too high.')
  const [, thumbnail] = /<a href="\/trip\/Beach.JPG"><img src="\/(derived\/beach-\w+\.webp)"/.exec(
    site.read('trip/index.html'),
  )
  expect(await sharp(join(site.dest, thumbnail)).metadata()).toMatchObject({ format: 'webp', width: 400, height: 300 })
  expect(site.read('spaced.html')).toBe('<p title="a\n b">a\nb</p>\n<pre>a\n  b</pre>')
  expect(JSON.parse(site.read('downloads.json'))).toEqual([{ name: 'a.zip', size: 3, url: '/downloads/a.zip' }])
  expect(site.read('downloads/a.zip')).toBe('zip')
  expect(['table.html', 'walk.gpx'].map(site.read)).toEqual(['<a href="a.csv" title="2 lines">', '<gpx></gpx>'])
  expect((await site.cli('build')).stderr).toContain('Rendered 0 pages')

  site.write({ 'data/trip/index.md': post({ title: 'Trip', rating: 'good' }) })
  expect((await site.cli('build')).stderr).toContain('_src/data/trip/index.md:3  This is no number.')

  site.write({ 'routes.ts': 'export default () => {}' })
  await plainsite(['init'], { cwd: site.root })
  const tsc = join(PROJECT, 'node_modules/typescript/bin/tsc')
  const args = [tsc, '-p', '_src', '--skipLibCheck']
  expect(await run(process.execPath, args, { cwd: site.root })).toMatchObject({ code: 0, stdout: '' })
})
