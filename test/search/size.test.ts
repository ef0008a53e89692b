import { createHash } from 'node:crypto'
import { expect, test } from 'vitest'
import { makeSite } from '../support/site.ts'
import { searchSite } from './support.ts'

test('past 1 MB gzipped, a build that changes the index warns', async () => {
  // Hexadecimal digits shrink to a little over half.
  const noise = (seed, length) =>
    createHash('shake256', { outputLength: length / 2 })
      .update(seed)
      .digest('hex')
  const page = (seed, length) => ({ [`data/${seed}.html`]: `<p>${noise(seed, length)}</p>` })
  const site = makeSite({ ...searchSite({}), ...page('a', 1_600_000) })
  expect((await site.build()).warnings).toEqual([])
  site.write(page('b', 400_000))
  expect((await site.build()).warnings).toMatchObject([
    { message: expect.stringContaining('about 1.1 MB'), remedy: expect.stringContaining("text: 'headings'") },
  ])
  site.write(searchSite({}, "{ text: 'headings' }"))
  expect((await site.build()).warnings).toEqual([])
})
