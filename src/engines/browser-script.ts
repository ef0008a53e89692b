import { basename, dirname, resolve } from 'node:path'
import type { BuildFailure, Loader } from 'esbuild'
import type { Engine, EngineContext, EngineFile } from '../api/index.ts'
import { type Problem, SiteError } from '../base/errors.ts'
import { lazyPackage } from '../base/lazy.ts'
import { extensionOf, packageOf } from '../base/paths.ts'
import { type Inputs, importProbes, isFileInput } from '../sources/import-probes.ts'
import { placeIn, syntaxFault } from './failure.ts'

const esbuild = lazyPackage<typeof import('esbuild')>('esbuild')

/** Bundles a script with what it imports. An `.mts` file gives a module, and the others a classic script. */
export const browserScriptEngine: Engine = {
  kind: 'asset',
  output: 'js',
  tracked: true,
  compile: (source, file) => (context) => {
    const { outputFiles, metafile } = bundle(source, file, context)
    recordInputs(metafile.inputs, file, context)
    return outputFiles[0]?.text ?? ''
  },
}

function bundle(contents: string, file: EngineFile, context: EngineContext) {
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
      resolveExtensions: ['.tsx', '.ts', '.jsx', '.js', '.json'],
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
        const missing = /^Could not resolve [^"]*"([^"]+)"/.exec(text)?.[1]
        // So that a preview watches for the mending.
        recordInputs({ [where.path]: { imports: missing ? [{ path: missing }] : [] } }, file, context)
        const { problems } = syntaxFault('esbuild', text, placeIn(where, at?.line, at ? at.column + 1 : undefined))
        return problems.map((problem) => ({ ...problem, ...remedyFor(text, missing) }))
      }),
    )
  }
}

function remedyFor(complaint: string, missing: string | undefined): Pick<Problem, 'code' | 'remedy'> {
  if (complaint.includes('without an output path'))
    return { remedy: 'Link to the stylesheet from the page. A script cannot import one.' }
  const install = missing && packageOf(missing)
  return {
    code: install ? 'missing-package' : missing ? 'missing-module' : undefined,
    remedy: install && `In the site's folder, run: npm install ${install}`,
  }
}

function recordInputs(inputs: Inputs, { root }: EngineFile, context: EngineContext): void {
  for (const input of Object.keys(inputs).filter(isFileInput)) {
    // Reading refuses a file outside the site, where only a package may be.
    if (input.includes('node_modules/')) context.depend(resolve(root, input))
    else context.read(resolve(root, input))
  }
  for (const probe of importProbes(root, inputs, { tsconfig: false })) context.depend(probe)
}
