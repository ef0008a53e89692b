import { createHash } from 'node:crypto'
import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { dirname, join } from 'node:path'
import { escapeHtml, type Site } from '../../public/index.ts'
import { WORDS } from './format.ts'

export const FOLDER = 'search'
/** Compiled from browser/. Every page with a box runs the first, which asks for the second when it is used. */
export const SCRIPTS = ['box.js', 'engine.js']

export function readScript(name: string): string {
  const home = dirname(createRequire(import.meta.url).resolve('plainsite/package.json'))
  return readFileSync(join(home, 'dist', 'search', name), 'utf8')
}

let version: string | undefined

/** Names nothing that follows from the posts, so an edit renders no page through the box. */
export function searchBox(site: Site): string {
  version ??= createHash('sha1').update(SCRIPTS.map(readScript).join()).digest('hex').slice(0, 8)
  const attributes = WORDS.map((name) => ` data-${name}="${escapeHtml(site.t(`search.${name}`))}"`)
  // A path that does not start with `/` is looked for in the page's language first.
  const script = `${site.urlFor(`${FOLDER}/box.js`)}?v=${version}`
  return `<plainsite-search${attributes.join('')}></plainsite-search><script defer src="${escapeHtml(script)}"></script>`
}
