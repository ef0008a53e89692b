import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { PROJECT } from './site.ts'

/** The code blocks of one language on a page of the manual. */
export function blocksIn(page, language) {
  const text = readFileSync(join(PROJECT, 'docs', page), 'utf8')
  return Array.from(text.matchAll(new RegExp(`^\`\`\`${language}\\n(.*?)^\`\`\`$`, 'gms')), ([, code]) => code)
}
