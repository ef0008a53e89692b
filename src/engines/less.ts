import { readFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import type { Engine, EngineContext, EngineFile } from '../api/index.ts'
import { fault, messageOf } from '../base/errors.ts'
import { statIfPresent } from '../base/files.ts'
import { extensionOf, isInside, relativePath } from '../base/paths.ts'
import { placeIn, syntaxFault } from './failure.ts'
import { loadLibrary } from './library.ts'
import { libraryPaths } from './stylesheets.ts'

interface LessError {
  message: string
  filename?: string
  line?: number
  column?: number
}

interface LessLibrary {
  FileManager: new () => object
  render(source: string, options: object, done: (error: LessError | null, result?: { css: string }) => void): void
}

interface LoadOptions {
  ext?: string
  rawBuffer?: boolean
  mime?: string
}

/** Less would fetch any address that does not end in `.css`, such as a web font's. Those are the browser's to fetch. */
const REMOTE_IMPORT = /@import[ \t]*(?=(?:url\(\s*)?["']?(?:https?:)?\/\/(?![^\s"')]*\.less\b))/gi

export const lessEngine: Engine = {
  kind: 'asset',
  output: 'css',
  tracked: true,
  compile(source, file) {
    const less = loadLibrary<LessLibrary>('less', file)
    return (context) => {
      // It claims every path, so that Less reads nothing itself and fetches nothing.
      const manager = Object.assign(new less.FileManager(), {
        supports: () => true,
        supportsSync: () => true,
        loadFileSync(name: string, folder: string, options: LoadOptions) {
          try {
            return load(context, file, name, folder, options)
          } catch (error) {
            // Less takes an answer with no file name as the error.
            return { type: 'File', message: messageOf(error).split('\n')[0] }
          }
        },
      })
      const plugin = {
        install(_: unknown, plugins: Record<'addFileManager' | 'addPreProcessor', (it: object) => void>) {
          plugins.addFileManager(manager)
          plugins.addPreProcessor({ process: (text: string) => text.replace(REMOTE_IMPORT, '@import (css) ') })
        },
      }
      const outcome: { error?: LessError | null; css?: string } = {}
      less.render(source, { filename: file.absolutePath, syncImport: true, plugins: [plugin] }, (error, result) => {
        Object.assign(outcome, { error, css: result?.css })
      })
      if (outcome.css !== undefined) return outcome.css
      const { message = 'it gave no result', filename = file.absolutePath, line, column } = outcome.error ?? {}
      const at =
        filename === file.absolutePath ? file : { ...file, path: relativePath(file.root, filename), firstLine: 1 }
      throw syntaxFault('Less', message, placeIn(at, line, (column ?? 0) + 1))
    }
  },
}

function load(context: EngineContext, { root }: EngineFile, name: string, folder: string, options: LoadOptions) {
  if (/^([a-z]{2,}:)?\/\//i.test(name)) throw fault(`"${name}" is on another host, and a build fetches nothing.`)
  const full = options.ext && !extensionOf(name) ? name + options.ext : name
  if (options.mime === 'application/javascript') context.renderAlways(`it runs the Less plugin ${name}`)
  for (const filename of [resolve(folder, full), ...libraryPaths(full).map((path) => join(root, path))]) {
    const contents = options.rawBuffer ? bytesAt(filename, root, context) : context.read(filename)
    if (contents !== undefined) return { filename, contents }
  }
  throw fault(`"${name}" was not found.`)
}

/** For `data-uri()` and `image-size()`. */
function bytesAt(path: string, root: string, context: EngineContext): Buffer | undefined {
  if (!isInside(path, root)) throw fault(`"${relativePath(root, path)}" is outside the site.`)
  context.depend(path)
  return statIfPresent(path)?.isFile() ? readFileSync(path) : undefined
}
