// Makes a site of the manual with the documentation starter. `npm run docs` runs this, and then builds manual/.
// The files in docs/ have no front matter, so that they read well as they are. The sidebar takes its order and its
// headings from the lists in docs/README.md.
import { cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { init } from '../dist/index.js'

const DOCS = fileURLToPath(new URL('../docs', import.meta.url))
const ROOT = 'manual'
const CONFIG = `name: plainsite
url: https://example.com/
description: The manual of plainsite.
smart_punctuation: true
`

function placesIn(contents) {
  const places = new Map([['README.md', { order: 0, permalink: '/' }]])
  for (const section of contents.split(/^## /m).slice(1)) {
    const [group] = section.split(/\r?\n/, 1)
    for (const [, name] of section.matchAll(/^- \[.+?\]\(([^/#)]+\.md)\)/gm))
      places.set(name, { order: places.size, group })
  }
  return places
}

const source = join(ROOT, '_src')
const data = join(source, 'data')
rmSync(source, { recursive: true, force: true })
await init({ root: ROOT, starter: 'docs' })
rmSync(data, { recursive: true })
cpSync(DOCS, data, { recursive: true })
writeFileSync(join(source, 'config.yml'), CONFIG)

const places = placesIn(readFileSync(join(DOCS, 'README.md'), 'utf8'))
for (const name of readdirSync(DOCS).filter((it) => it.endsWith('.md'))) {
  // One line of front matter takes the place of the title, so a fault is reported at its line in docs/.
  const frontMatter = (_, title) => JSON.stringify({ title, ...(places.get(name) ?? { group: 'More' }) })
  writeFileSync(join(data, name), readFileSync(join(DOCS, name), 'utf8').replace(/^# (.+)/, frontMatter))
}
