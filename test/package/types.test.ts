import { join } from 'node:path'
import { expect, test } from 'vitest'
import { init } from '../../src/index.ts'
import { PROJECT, run, siteAt, snapshot, tempFolder } from '../support/site.ts'

// Each @ts-expect-error is itself an error if the line below it compiles.
const PATTERNS = `import { type Controller, liquidEngine, type Site } from 'plainsite'

export default (site: Site, name: string, c: Controller) => {
  const pagers = site.data.posts.paginate(10)
  site.route({ urlPattern: '{slug}.html', data: pagers, template: 'a' })
  site.route({ urlPattern: \`\${name}/{slug}/\`, data: pagers, template: 'a' })
  site.route('{total_posts}/{tag.slug}/{Category.Display-Name:slug}', pagers, 'a')
  site.route('{date.year}/{date:%Y/%-m}/{anyKey}', 'essays/*', (post) => post.title)
  site.route((row) => row.id.toFixed(), [{ id: 1 }], ({ id }) => String(id))
  site.route(name, [{ id: 1 }], 'a')
  site.route('about.html', site.data.get('about'), 'a')
  site.route({ urlPattern: 'a.html', template: 'a' })
  site.route({ urlPattern: 'stats.json', data: { n: 3 }, template: ({ n }) => JSON.stringify({ n }), buildAnyway: true })
  site.helpers({ shout: (text: string) => text.toUpperCase() })
  site.engine('html', liquidEngine({ escape: false }))
  c.before('a', /b/, async (page) => page.instead(page.render('c')))

  // @ts-expect-error
  site.route({ urlPattern: '{slgu}.html', data: pagers, template: 'a' })
  // @ts-expect-error
  site.route('{slgu}.html', pagers, 'a')
  // @ts-expect-error
  site.route('{tag.slgu}/{slug}/', pagers, 'a')
  // @ts-expect-error
  site.route('{name}/', [{ id: 1 }], 'a')
  // @ts-expect-error
  site.route('a.json', { n: 3 }, ({ m }) => m)
}
`

test('a new site has types with no node_modules, and they check patterns', async () => {
  const site = siteAt(tempFolder())
  await init(site)
  site.write({ 'extensions/patterns.ts': PATTERNS })
  const tsc = join(PROJECT, 'node_modules/typescript/bin/tsc')
  expect(await run(process.execPath, [tsc, '-p', '_src'], { cwd: site.root })).toMatchObject({ code: 0, stdout: '' })
})

test('no declaration has the type any', () => {
  const declarations = Object.entries(snapshot(join(PROJECT, 'dist', 'types')))
  expect(declarations.length).toBeGreaterThan(50)
  expect(
    declarations
      .filter(([, text]) => /\bany\b/.test(text.replace(/\/\*[\s\S]*?\*\/|"[^"\n]*"/g, '')))
      .map(([path]) => path),
  ).toEqual([])
})
