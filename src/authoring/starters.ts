import { readdirSync, readFileSync, statSync } from 'node:fs'
import { join, sep } from 'node:path'
import { UsageError } from '../base/errors.ts'
import { packageRoot } from '../base/package.ts'
import { SOURCE_FOLDER } from '../base/paths.ts'

export const SKELETON = join(packageRoot, 'skeleton')

/** The blog's files that the documentation starter has too. */
const SHARED = `assets/.nojekyll assets/base.css assets/print.css assets/prose.css assets/site.js
  templates/404.html templates/_head.html templates/_masthead.html templates/_turn.html`.split(/\s+/)

export function filesIn(folder: string): Map<string, Buffer> {
  const names = (readdirSync(folder, { recursive: true }) as string[]).filter((name) =>
    statSync(join(folder, name)).isFile(),
  )
  return new Map(names.sort().map((name) => [name.replaceAll(sep, '/'), readFileSync(join(folder, name))]))
}

/** A starter's files, by their path from the new site's root. */
export function starterFiles(starter: string): Map<string, Buffer> {
  if (starter !== 'blog' && starter !== 'docs')
    throw new UsageError(`There is no starter ${JSON.stringify(starter)}. Choose "blog" or "docs".`)
  const blog = [...filesIn(join(SKELETON, SOURCE_FOLDER))]
  const files =
    starter === 'blog'
      ? blog
      : [...blog.filter(([path]) => SHARED.includes(path)), ...filesIn(join(SKELETON, starter, SOURCE_FOLDER))]
  return new Map(files.map(([path, bytes]) => [`${SOURCE_FOLDER}/${path}`, bytes]))
}
