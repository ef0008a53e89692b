import { join } from 'node:path'
import { filesIn, SKELETON } from '../authoring/starters.ts'
import type { Plan } from './plan.ts'

/**
 * Gives the new site the blog starter's templates, words and assets. Call it after carrying the old site's own files,
 * which win: an icon replaces the starter's, and a stylesheet or script keeps its URL while the starter's is renamed.
 */
export function addStarterLook(plan: Plan): void {
  const files = [...filesIn(join(SKELETON, '_src'))].filter(([path]) => /^(templates|assets|i18n)\//.test(path))
  const displaced = files.flatMap(([path]) =>
    plan.files.has(path) && /^assets\/[^/]+\.(css|js)$/.test(path) ? path.slice('assets/'.length) : [],
  )
  const renamed = (text: string): string =>
    displaced.reduce((it, name) => it.replaceAll(new RegExp(`(?<=['"/])${name}\\b`, 'g'), `starter-${name}`), text)
  for (const [path, bytes] of files)
    if (path.startsWith('templates/')) plan.add(path, renamed(bytes.toString()))
    else plan.add(renamed(path), bytes)
}
