import { readFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { expect } from 'vitest'
import { needProgram } from '../support/needs.ts'
import { run, snapshot } from '../support/site.ts'

export async function buildWithJekyll(context, source) {
  const jekyll = needProgram(context, 'jekyll', 'jekyll')
  const dest = join(dirname(source), 'by-jekyll')
  const env = { TZ: 'UTC', LANG: 'C.UTF-8', JEKYLL_NO_BUNDLER_REQUIRE: 'true' }
  const { code, stderr } = await run(jekyll, ['build', '--disable-disk-cache', '-d', dest], { cwd: source, env })
  expect(code, stderr).toBe(0)
  const outputs = Object.keys(snapshot(dest)).filter((path) => !path.endsWith('.map'))
  return { outputs, read: (path) => readFileSync(join(dest, path), 'utf8') }
}

export const squeezed = (html) =>
  html
    .replace(/\s+/g, ' ')
    .replace(/ ?(<[^>]*>) ?/g, '$1\n')
    .trim()
