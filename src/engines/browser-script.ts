import { basename, dirname, join, resolve } from 'node:path'
import type { BuildFailure, Loader, Metafile } from 'esbuild'
import type { Engine, EngineContext, EngineFile } from '../api/index.ts'
import { SiteError } from '../base/errors.ts'
import { lazyPackage } from '../base/lazy.ts'
import { extensionOf, isInside, packageOf } from '../base/paths.ts'
import { placeIn, syntaxFault } from './failure.ts'

const esbuild = lazyPackage<typeof import('esbuild')>('esbuild')

const EXTENSIONS = ['.tsx', '.ts', '.jsx', '.js', '.json']

/** Bundles a script with what it imports. An `.mts` file gives a module, and the others a classic script. */
export const browserScriptEngine: Engine = {
  kind: 'asset',
  output: 'js',
  tracked: true,
  compile: (source, file) => (context) => {
    const { outputFiles, metafile } = bundle(source, file)
    recordInputs(metafile, file, context)
    return outputFiles[0]?.text ?? ''
  },
}

function bundle(contents: string, file: EngineFile) {
  const extension = extensionOf(file.path)
  const loader = (extension === 'mts' ? 'ts' : extension) as Loader
  try {
    return esbuild().buildSync({
      stdin: { contents, loader, sourcefile: basename(file.absolutePath), resolveDir: dirname(file.absolutePath) },
      absWorkingDir: file.root,
      bundle: true,
      write: false,
      metafile: true,
      format: extension === 'mts' ? 'esm' : 'iife',
      target: 'es2022',
      jsx: 'automatic',
      resolveExtensions: EXTENSIONS,
      // Otherwise esbuild reads tsconfig.json files, even above the site, and does not say which.
      tsconfigRaw: {},
      logLevel: 'silent',
    })
  } catch (error) {
    const { errors } = error as Partial<BuildFailure>
    if (!errors?.length) throw error
    throw new SiteError(
      errors.flatMap(({ text, location: at }) => {
        const where = !at || at.file === file.path ? file : { ...file, path: at.file, firstLine: 1 }
        const { problems } = syntaxFault('esbuild', text, placeIn(where, at?.line, at ? at.column + 1 : undefined))
        return problems.map((problem) => ({ ...problem, remedy: remedyFor(text) }))
      }),
    )
  }
}

function remedyFor(complaint: string): string | undefined {
  if (complaint.includes('without an output path'))
    return 'Link to the stylesheet from the page. A script cannot import one.'
  const missing = packageOf(/^Could not resolve "([^"]+)"/.exec(complaint)?.[1] ?? '')
  return missing && `In the site's folder, run: npm install ${missing}`
}

/** esbuild says what it read, but not where else it looked, so each file that could take an import's place is added. */
function recordInputs({ inputs }: Metafile, { root, path: entry }: EngineFile, context: EngineContext): void {
  const tried = new Set<string>()
  for (const [input, { imports }] of Object.entries(inputs)) {
    // What is not a file is named like `<runtime>` or `(disabled):fs`.
    if (/^[<(]/.test(input)) continue
    const path = resolve(root, input)
    if (input.includes('node_modules/')) context.depend(path)
    else context.read(path)
    const folders = foldersAbove(path, root)
    for (const folder of folders) tried.add(join(folder, 'package.json'))
    for (const { original, path: found } of imports) {
      const name = original ?? found
      if (name.includes('*')) context.renderAlways(`${entry} imports files by a pattern`)
      else if (name.startsWith('.')) for (const it of spellings(resolve(dirname(path), name))) tried.add(it)
      else {
        const owner = /^(@[^/]+\/)?[\w.-]+/.exec(name)?.[0]
        for (const modules of owner ? folders.map((folder) => join(folder, 'node_modules')) : [])
          for (const it of [join(modules, `${owner}/package.json`), ...spellings(join(modules, name))]) tried.add(it)
      }
    }
  }
  for (const path of tried) if (isInside(path, root)) context.depend(path)
}

function foldersAbove(path: string, root: string): string[] {
  const folder = dirname(path)
  return folder !== path && isInside(folder, root) ? [folder, ...foldersAbove(folder, root)] : []
}

function spellings(path: string): string[] {
  // TypeScript imports name the files that it would emit.
  const typed = ['ts', 'tsx'].map((it) => path.replace(/(?<=\.[cm]?)jsx?$/, it))
  const extended = [path, join(path, 'index')].flatMap((stem) => EXTENSIONS.map((it) => stem + it))
  return [path, ...typed, ...extended, join(path, 'package.json')]
}
