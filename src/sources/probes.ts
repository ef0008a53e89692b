import { readdirSync, realpathSync, statSync } from 'node:fs'
import { basename, join, resolve } from 'node:path'
import { digest } from '../base/hash.ts'
import { once, remember } from '../base/lazy.ts'
import { readManifest } from '../base/package.ts'
import { isUnder, relativePath, SOURCE_FOLDER, STATE_FOLDER } from '../base/paths.ts'
import { type ReadListener, readListenerFor } from './read-listeners.ts'
import { isSkipped } from './walk.ts'

/**
 * What can be asked of a path, other than its bytes:
 * - `place`: whether a file or a folder is there, and where links lead it;
 * - `files`: the names of the files below it;
 * - `settings`: what a package.json or a tsconfig.json says of how to compile;
 * - `code`: what a template module does, with all that it imports.
 */
type Question = 'place' | 'files' | 'settings' | 'code'

const QUESTION = /\?(place|files|settings|code)$/
const PACKAGE_SETTINGS = ['name', 'type', 'main', 'module', 'browser', 'exports', 'imports', 'sideEffects', 'tsconfig']
const NEVER_IMPORTED = ['node_modules', '.git', STATE_FOLDER]

/** A question about a path. It is spelled as a path, so that a page can depend on the answer as it does on a file. */
export const probe = (path: string, question: Question): string => `${path}?${question}`

/** The path that a probe asks about. Any other path is itself. */
export const pathOfProbe = (key: string): string => key.replace(QUESTION, '')

/** Answers each probe once, in terms that hold in any clone. Paths are from the site's root. */
export class Probes {
  readonly answers = new Map<string, string | undefined>()
  readonly #root: string
  readonly #realRoot = once(() => realpathSync.native(this.#root))
  readonly #listener: ReadListener

  constructor(root: string) {
    this.#root = root
    this.#listener = readListenerFor(root)
  }

  answer(key: string): string | undefined {
    return remember(this.answers, key, () => {
      const path = pathOfProbe(key)
      const onDisk = resolve(this.#root, path)
      if (!isWalked(path)) this.#listener.file(onDisk)
      if (key === probe(path, 'place')) return this.#placeOf(onDisk)
      if (key === probe(path, 'files')) return digest(this.filesBelow(onDisk).join('\n'))
      return key === probe(path, 'settings') ? settingsIn(onDisk) : undefined
    })
  }

  /** The files below a folder on disk, each as `/` and its path from there, in order. A file has one name: ''. */
  filesBelow(path: string, above: string[] = []): string[] {
    try {
      if (!statSync(path).isDirectory()) return ['']
      const real = realpathSync.native(path)
      if (above.includes(real)) return []
      this.#listener.folder(path)
      return readdirSync(path, { withFileTypes: true })
        .filter(({ name }) => !NEVER_IMPORTED.includes(name))
        .flatMap((entry) => {
          const below = entry.isFile() ? [''] : this.filesBelow(join(path, entry.name), [...above, real])
          return below.map((rest) => `/${entry.name}${rest}`)
        })
        .sort()
    } catch {
      return []
    }
  }

  #placeOf(path: string): string | undefined {
    try {
      const stats = statSync(path, { throwIfNoEntry: false })
      return stats && relativePath(this.#realRoot(), realpathSync.native(path)) + (stats.isDirectory() ? '/' : '')
    } catch {
      // What cannot be looked at cannot be imported either.
      return undefined
    }
  }
}

function settingsIn(file: string): string | undefined {
  const manifest = readManifest(file)
  const isPackage = basename(file) === 'package.json'
  return manifest && digest(JSON.stringify(isPackage ? PACKAGE_SETTINGS.map((key) => manifest[key]) : manifest))
}

/** Whether listing the sources passes by a path, so that a watcher knows of it already. */
function isWalked(path: string): boolean {
  const names = path.split('/')
  return isUnder(path, SOURCE_FOLDER) && !names.some((name, at) => isSkipped(names.slice(0, at + 1).join('/'), name))
}
