import { existsSync, readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { join } from 'node:path'
import { packageRoot } from '../base/package.ts'
import { extensionOf, SOURCE_FOLDER } from '../base/paths.ts'
import { specifierOf } from '../engines/library.ts'
import type { Plan } from './plan.ts'

const PACKAGES: Record<string, string> = {
  liquid: 'liquidjs',
  haml: 'hamljs',
  slim: 'slm',
  textile: 'textile-js',
  sass: 'sass',
  scss: 'sass',
  less: 'less',
  coffee: 'coffeescript',
}
const PROGRAMS: [RegExp, string][] = [
  [/\.(creole|wiki|mediawiki|mw)$/, 'pandoc'],
  [/\.rdoc$/, 'Ruby and its tilt gem'],
]

const builtFiles = (plan: Plan): string[] =>
  [...plan.files.keys()].filter((path) =>
    path.startsWith('assets/') ? /\.(s[ac]ss|less|coffee)$/.test(path) : !/^_|\.static\.\w+$/.test(path),
  )

/** The optional packages that the new site needs, with their versions. */
export function packagesFor(plan: Plan): Record<string, string> {
  const { peerDependencies } = JSON.parse(readFileSync(join(packageRoot, 'package.json'), 'utf8'))
  const extensions = builtFiles(plan).flatMap((path) => [path, path.replace(/\.liquid$/, '')].map(extensionOf))
  const names = new Set([...plan.packages, ...extensions.flatMap((extension) => PACKAGES[extension] ?? [])])
  return Object.fromEntries([...names].sort().map((name) => [name, peerDependencies[name]]))
}

export function notePrograms(plan: Plan): void {
  for (const [pattern, program] of PROGRAMS) {
    for (const path of builtFiles(plan).filter((it) => pattern.test(it)))
      plan.note(`Building this needs ${program}.`, undefined, `${SOURCE_FOLDER}/${path}`)
  }
}

/** The command that installs whichever packages are neither in the site nor beside plainsite. */
export function installCommand(root: string, packages: Record<string, string>): string | undefined {
  const isInstalled = (name: string): boolean =>
    [root, packageRoot]
      .flatMap((folder) => createRequire(join(folder, 'package.json')).resolve.paths(name) ?? [])
      .some((folder) => existsSync(join(folder, name, 'package.json')))
  const missing = Object.keys(packages).filter((name) => !isInstalled(name))
  return missing.length ? `npm install ${missing.map(specifierOf).join(' ')}` : undefined
}
