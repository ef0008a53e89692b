import { join, posix } from 'node:path'
import type { Exception, Importer, Syntax } from 'sass'
import type { Engine, EngineContext, EngineFile } from '../api/index.ts'
import { fault, messageOf, SiteError } from '../base/errors.ts'
import { type Observer, observedBy } from '../base/observer.ts'
import { decodePath, encodePath, extensionOf, folderOf, nameOf } from '../base/paths.ts'
import { placeIn, renderFault, syntaxFault } from './failure.ts'
import { loadLibrary } from './library.ts'
import { libraryPaths } from './stylesheets.ts'

/** With a `file:` URL, Sass would read the disk itself. */
const SCHEME = 'site:/'
const urlOf = (path: string): URL => new URL(SCHEME + encodePath(path))
const pathOf = (url: URL | string): string => decodePath(String(url).slice(SCHEME.length))

export function sassEngine(syntax: Syntax): Engine {
  return {
    kind: 'asset',
    output: 'css',
    tracked: true,
    compile(source, file) {
      const sass = loadLibrary<typeof import('sass')>('sass', file)
      return (context) => {
        const importer = new SiteImporter(context, file)
        try {
          const options = { syntax, url: urlOf(file.path), importer, importers: [importer], logger: sass.Logger.silent }
          return `${observedBy(chanceObserver(context, file), () => sass.compileString(source, options)).css}\n`
        } catch (error) {
          const { sassMessage, span } = error as Partial<Exception>
          const path = span?.url?.href.startsWith(SCHEME) ? pathOf(span.url) : file.path
          const at = path === file.path ? file : { ...file, path, firstLine: 1 }
          const place = placeIn(at, span && span.start.line + 1, span && span.start.column + 1)
          if (importer.fault) throw renderFault(importer.fault, place)
          throw syntaxFault('Sass', sassMessage ?? messageOf(error), place)
        }
      }
    },
  }
}

/** Sass draws a random number for `random()` and `unique-id()`, and also, to no effect, for each hash code. */
function chanceObserver(context: EngineContext, file: EngineFile): Observer {
  let isSeen = false
  return {
    locale() {},
    untracked(what) {
      if (isSeen || what !== 'Math.random' || /HashCode/.test(new Error().stack?.split('\n', 6).join() ?? '')) return
      isSeen = true
      context.renderAlways(`${file.path} uses a random number`)
    },
  }
}

/** Sass's rules for finding a stylesheet, with each path that is tried made a dependency. */
class SiteImporter implements Importer<'sync'> {
  /** Sass keeps only the text of what an importer throws. */
  fault: SiteError | undefined
  readonly #context: EngineContext
  readonly #root: string

  constructor(context: EngineContext, { root }: EngineFile) {
    this.#context = context
    this.#root = root
  }

  readonly canonicalize = (url: string, { fromImport }: { fromImport: boolean }): URL | null => {
    const isResolved = url.startsWith(SCHEME)
    if (!isResolved && /^(?!pkg:)[a-z]+:/i.test(url)) return null
    const paths = isResolved ? [pathOf(url)] : libraryPaths(decodePath(url.replace(/^pkg:/, '')))
    try {
      for (const rivals of paths.flatMap((path) => candidates(path, fromImport))) {
        const [found, other] = rivals.filter((path) => this.#read(path) !== undefined)
        if (other) throw fault(`This could mean ${found} or ${other}.`, 'Rename or remove one of them.')
        if (found) return urlOf(found)
      }
      return null
    } catch (error) {
      if (error instanceof SiteError) this.fault = error
      throw error
    }
  }

  readonly load = (url: URL): { contents: string; syntax: Syntax } => {
    const path = pathOf(url)
    const contents = this.#read(path) ?? ''
    const extension = extensionOf(path)
    return { contents, syntax: extension === 'sass' ? 'indented' : (extension as Syntax) }
  }

  #read(path: string): string | undefined {
    return this.#context.read(join(this.#root, path))
  }
}

/** Groups of paths, in order. Two files in one group make an import ambiguous. */
function candidates(path: string, fromImport: boolean): string[][] {
  const spellings = (name: string): string[] => [name, posix.join(folderOf(name), `_${nameOf(name)}`)]
  if (/\.(s[ac]ss|css)$/.test(path)) return [spellings(path)]
  const stems = [path, `${path}/index`].flatMap((stem) => (fromImport ? [`${stem}.import`, stem] : [stem]))
  return stems.flatMap((stem) => [[`${stem}.sass`, `${stem}.scss`].flatMap(spellings), spellings(`${stem}.css`)])
}
