import { readdirSync, readFileSync } from 'node:fs'
import { join, posix, sep } from 'node:path'
import { expect, test } from 'vitest'
import { PROJECT } from './support/site.ts'

const LAYERS =
  'api base tracking sources markup engines content routing render public recipes site builder preview queue check diff authoring importers cli'.split(
    ' ',
  )

const sources = readdirSync(join(PROJECT, 'src'), { recursive: true })
  .filter((name) => name.endsWith('.ts'))
  .map((name) => ({ path: name.replaceAll(sep, '/'), text: readFileSync(join(PROJECT, 'src', name), 'utf8') }))

const importsOf = ({ path, text }) =>
  [...text.matchAll(/(?:from |import ?\(?)'(\.\.?\/[^']+)'/g)].map(([, target]) =>
    posix.join(posix.dirname(path), target),
  )

test('each folder imports only from those before it', () => {
  const layerOf = (path) => (path === 'index.ts' ? LAYERS.length : LAYERS.indexOf(path.split('/')[0]))
  const wrong = sources.flatMap(({ path, text }) =>
    importsOf({ path, text })
      .filter((target) => layerOf(path) < 0 || layerOf(target) > layerOf(path))
      .map((target) => `${path} imports ${target}`),
  )
  expect(sources.length).toBeGreaterThan(50)
  expect(wrong).toEqual([])
})

test('recipes import only what the package exports', async () => {
  const recipes = sources.filter(({ path }) => path.startsWith('recipes/'))
  const wrong = recipes.flatMap((recipe) =>
    importsOf(recipe)
      .filter((target) => !target.startsWith('recipes/') && target !== 'public/index.ts')
      .map((target) => `${recipe.path} imports ${target}`),
  )
  expect(recipes.flatMap(importsOf)).toContain('public/index.ts')
  expect(wrong).toEqual([])
  expect({ ...(await import('../src/index.ts')) }).toMatchObject({ ...(await import('../src/public/index.ts')) })
})

test('only the command line prints or exits', () => {
  const noisy = /^[^/*\n]*\b(console\.\w+\(|process\.(exit|stdout|stderr))/m
  expect(
    sources.filter(({ path, text }) => !path.startsWith('cli/') && noisy.test(text)).map(({ path }) => path),
  ).toEqual([])
})
