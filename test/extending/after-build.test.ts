import { expect, test } from 'vitest'
import { makeSite, routes } from '../support/site.ts'

test('afterBuild sees the outputs in place, and does not run for a dry run', async () => {
  const site = makeSite({
    'routes.ts': `import { readFileSync } from 'node:fs'\n${routes(`site.route('{slug}.html', '**', 'post.html')
      site.afterBuild(async ({ dest, written, removed }) => {
        if (removed.length) throw new Error('Lost ' + removed)
        for (const path of written) site.warn(readFileSync(dest + '/' + path, 'utf8'))
      })`)}`,
    'data/a.html': 'Text',
  })
  expect((await site.build({ dryRun: true })).warnings).toEqual([])
  expect((await site.build()).warnings).toMatchObject([{ message: '<h1>a</h1>Text' }])
  expect((await site.build()).warnings).toEqual([])
  site.write({ 'data/a.html': null })
  expect(await site.fault()).toMatch(/routes\.ts:5.*Lost a\.html/)
})
