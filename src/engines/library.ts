import { createRequire } from 'node:module'
import { join } from 'node:path'
import { fault } from '../base/errors.ts'
import { remember } from '../base/lazy.ts'
import { optionalLibraries, readManifest } from '../base/package.ts'
import { packageOf } from '../base/paths.ts'
import { useLibrary } from '../base/tools.ts'
import { readListenerFor } from '../sources/read-listeners.ts'

const loaded = new Map<string, unknown>()

/** We reach into the private parts of some packages, which any release may change. */
const isPinned = (name: string): boolean => /^\d/.test(optionalLibraries[name] ?? '')

/** What to give `npm install`. A version or a major version alone needs no quotes in any shell. */
export function specifierOf(name: string): string {
  const range = optionalLibraries[name] ?? ''
  const version = isPinned(name) ? range : /0\.\d+|\d+/.exec(range)?.[0]
  return version ? `${name}@${version}` : name
}

/**
 * The folder of an optional package: the site's own copy, else the one beside plainsite. Its version becomes an input of
 * the site's pages and caches.
 */
export function needLibrary(name: string, file: { root: string; path?: string }): string {
  const folder = useLibrary(file.root, name)
  if (!folder) {
    readListenerFor(file.root).file(join(file.root, 'node_modules', name, 'package.json'))
    throw fault(
      `This file needs the package ${name}, which is not installed.`,
      `In the site's folder, run: npm install ${specifierOf(name)}`,
      { file: file.path, code: 'missing-package' },
    )
  }
  return folder
}

/** An optional package, or a module in one. */
export function loadLibrary<Module>(specifier: string, file: { root: string; path?: string }): Module {
  const name = packageOf(specifier) ?? specifier
  const folder = needLibrary(name, file)
  const subpath = specifier.slice(name.length)
  return remember(loaded, folder + subpath, (path) => {
    // From inside a package, its `exports` answer to its own name.
    const manifest = join(folder, 'package.json')
    const { exports, name: ownName, version } = readManifest(manifest) ?? {}
    if (isPinned(name) && version !== optionalLibraries[name]) {
      throw fault(
        `${name} ${version} is installed, and plainsite works only with ${optionalLibraries[name]}.`,
        `In the site's folder, run: npm install --save-exact ${specifierOf(name)}`,
        { file: file.path, code: 'missing-package' },
      )
    }
    return createRequire(manifest)(exports ? ownName + subpath : path)
  }) as Module
}
