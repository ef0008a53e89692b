import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { join } from 'node:path'
import { codeOf, fault } from '../base/errors.ts'
import { remember } from '../base/lazy.ts'
import { packageRoot } from '../base/package.ts'
import { SOURCE_FOLDER } from '../base/paths.ts'

const loaded = new Map<string, unknown>()

/** An optional package, or a module in one: the site's own copy, else the one beside plainsite. */
export function loadLibrary<Module>(name: string, file: { root: string; path?: string }): Module {
  return remember(loaded, `${file.root}\n${name}`, () => {
    for (const folder of [join(file.root, SOURCE_FOLDER), packageRoot]) {
      const require = createRequire(join(folder, 'package.json'))
      if (isInstalled(name, require)) return require(name)
    }
    const { peerDependencies } = JSON.parse(readFileSync(join(packageRoot, 'package.json'), 'utf8'))
    // A major version alone needs no quotes in any shell.
    const major = /\d+/.exec(peerDependencies[name])?.[0]
    throw fault(
      `This file needs the package ${name}, which is not installed.`,
      `In the site's folder, run: npm install ${name}@${major}`,
      { file: file.path },
    )
  }) as Module
}

function isInstalled(name: string, require: NodeJS.Require): boolean {
  try {
    require.resolve(name)
    return true
  } catch (error) {
    if (codeOf(error) === 'MODULE_NOT_FOUND') return false
    throw error
  }
}
