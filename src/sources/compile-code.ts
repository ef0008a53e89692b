import { isBuiltin } from 'node:module'
import type { BuildFailure, Loader, Message, Plugin } from 'esbuild'
import { type Problem, SiteError } from '../base/errors.ts'
import { lazyPackage, loadPackage } from '../base/lazy.ts'
import { normalName } from '../base/names.ts'
import { extensionOf, packageOf, relativePath } from '../base/paths.ts'
import { importProbes } from './import-probes.ts'
import type { Sources } from './sources.ts'

/** The site's modules as one script, which can be run again and again with fresh state and leaves nothing behind. */
export interface CompiledCode {
  script: string
  sourceMap: string
  /** The site's own modules. */
  inputs: string[]
  /** What decided where each import leads, or that it leads nowhere. */
  probes: string[]
  /** What the script expects to be handed: `plainsite`, Node's modules, and package files by their path from the root. */
  packages: string[]
  /** Whether it may load modules whose names are known only as it runs. */
  loadsLate: boolean
  /** Whether it awaits anything, or has a function that may. */
  isAsync: boolean
}

/** The name by which the script reaches its `CodeHost`. */
export const HOST = '__plainsite'
/** What the script calls in place of `import`. It is as long, so that the source map still holds. */
export const LATE_IMPORT = '$mport'

export const JSX_RUNTIME = 'plainsite/jsx-runtime'

export const isJsxFile = (path: string): boolean => /\.[jt]sx$/.test(path)

const esbuild = lazyPackage<typeof import('esbuild')>('esbuild')

const LOADERS: Record<string, Loader> = { ts: 'ts', mts: 'ts', cts: 'ts', tsx: 'tsx', jsx: 'jsx', json: 'json' }
const MODULE_FILE = /\.([cm]?[jt]sx?|json)$/
const MENTIONS_ITS_PLACE = /\bimport\.meta\b|\b__(dir|file)name\b/
/** A name in quotes is one that esbuild looked for and did not find, which the probes cover. */
const LOADS_LATE = /(\$mport|\b__require)\b(?!=|\(("[^"]*")?\))|\bcreateRequire\b/
/** Ends the name of a stub, so that esbuild does not judge its format by a package file's extension, such as `.mjs`. */
const STUB = '?stub'
const OWN_PACKAGE = /^plainsite(\/(queue|jsx-(dev-)?runtime))?$/
const DECLARES_REACT = /^\s*import\s(?!type\b)[^'"]*\bReact\b[^'"]*['"]|\b(const|let|var)\s+React\b/m
/** Added as a last line, where it moves nothing. */
const OUR_REACT = `;import * as React from '${JSX_RUNTIME}'`
const RESOLVING = Symbol('resolving')

/** Starts esbuild's process, so that it is ready by the time that there is something to compile. */
export function warmUpCompiler(): void {
  esbuild()
    .transform('')
    .catch(() => {})
}

export async function compileCode(sources: Sources, entries: string[]): Promise<CompiledCode> {
  const found: Findings = { inputs: new Set(), packages: new Set() }
  const imports = entries.map(
    (entry, index) => `import * as module${index} from ${JSON.stringify(sources.pathOnDisk(entry))}`,
  )
  const contents = [...imports, `${HOST}.modules = [${entries.map((_, index) => `module${index}`)}]`].join('\n')
  const { outputFiles, metafile } = await esbuild()
    .build({
      stdin: { contents, resolveDir: sources.root },
      absWorkingDir: sources.root,
      outfile: 'code.js',
      write: false,
      bundle: true,
      format: 'esm',
      platform: 'node',
      target: 'node20.19',
      mainFields: ['main'],
      conditions: [],
      // With no comments or layout, the script changes only when what it does may.
      minifyWhitespace: true,
      legalComments: 'none',
      metafile: true,
      sourcemap: 'external',
      sourcesContent: false,
      logLevel: 'silent',
      logOverride: { 'import-is-undefined': 'silent' },
      define: { 'import.meta': '__place', __dirname: '__place.dirname', __filename: '__place.filename' },
      plugins: [sitePlugin(sources, found)],
    })
    .catch((failure: BuildFailure) => {
      throw failure.errors ? new SiteError(failure.errors.flatMap(toProblems)) : failure
    })
  const output = (extension: string): string => outputFiles.find((file) => file.path.endsWith(extension))?.text ?? ''
  const script = await withHostedImports(output('.js'))
  const packages = [...found.packages].sort()
  return {
    script,
    sourceMap: output('.map'),
    inputs: [...found.inputs].sort(),
    probes: importProbes(sources.root, metafile.inputs, { tsconfig: true }).map((it) => relativePath(sources.root, it)),
    packages,
    loadsLate: LOADS_LATE.test(script),
    isAsync: await isAsync(script),
  }
}

interface Findings {
  inputs: Set<string>
  packages: Set<string>
}

/** Bundles the site's own modules, read as any other source is, and leaves packages for Node to load. */
function sitePlugin(sources: Sources, found: Findings): Plugin {
  const pathOf = (onDisk: string): string => normalName(relativePath(sources.root, onDisk))
  return {
    name: 'plainsite',
    setup(build) {
      build.onResolve({ filter: /^[^./]/ }, async ({ path, kind, resolveDir, importer, pluginData }) => {
        if (pluginData === RESOLVING) return undefined
        const namespace = kind === 'require-call' ? 'required' : 'imported'
        if (OWN_PACKAGE.test(path) || isBuiltin(path)) return { path: path.replace('-dev-', '-') + STUB, namespace }
        const resolved = await build.resolve(path, { kind, resolveDir, importer, pluginData: RESOLVING })
        if (resolved.errors.length) return undefined
        const file = pathOf(resolved.path)
        const isPackage = /(^|\/)node_modules\/.*(?<!\.[cm]?tsx?|\.json)$/.test(file)
        if (isPackage) return { path: `./${file}${STUB}`, namespace }
        // Only a file that esbuild finds by itself gets the JSX settings of its tsconfig.json.
        return isJsxFile(file) ? undefined : { path: resolved.path }
      })

      for (const namespace of ['imported', 'required']) {
        build.onLoad({ filter: /./, namespace }, ({ path: stub }) => {
          const path = stub.slice(0, -STUB.length)
          found.packages.add(path)
          const members = `${HOST}.packages[${JSON.stringify(path)}]`
          // `export *` from a CommonJS module is how esbuild is told that the names are known only at run time.
          const contents =
            namespace === 'required'
              ? `module.exports = ${members}.default ?? ${members}`
              : `export * from ${JSON.stringify(`.members:${stub}`)}; export default ${members}.default`
          return { contents }
        })
      }
      build.onResolve({ filter: /^\.members:/ }, ({ path }) => ({
        path: path.slice('.members:'.length),
        namespace: 'members',
      }))
      build.onLoad({ filter: /./, namespace: 'members' }, ({ path }) => ({
        contents: `module.exports = ${HOST}.packages[${JSON.stringify(path.slice(0, -STUB.length))}]`,
      }))

      build.onLoad({ filter: /./, namespace: 'file' }, ({ path: onDisk }) => {
        const path = pathOf(onDisk)
        found.inputs.add(path)
        if (!MODULE_FILE.test(path))
          return { contents: extensionOf(path) === 'txt' ? sources.text(path) : sources.bytes(path), loader: 'default' }
        const text = sources.text(path).replace(/^#!.*/, '')
        const loader = LOADERS[extensionOf(path)] ?? 'js'
        const place =
          loader !== 'json' && MENTIONS_ITS_PLACE.test(text)
            ? `const __place = ${HOST}.placeOf(${JSON.stringify(path)});`
            : ''
        // With no word from tsconfig.json or a comment, JSX calls `React`. Any choice of the site's own therefore wins.
        const jsx = isJsxFile(path) && !DECLARES_REACT.test(text) ? `\n${OUR_REACT}` : ''
        return { contents: place + text + jsx, loader }
      })
    },
  }
}

/** The words may be only text, as in `<script async>`. They are code if esbuild has to rewrite them, or cannot. */
async function isAsync(script: string): Promise<boolean> {
  if (!/\b(async|await)\b/.test(script)) return false
  const supported = { 'async-await': false, 'async-generator': false, 'top-level-await': false }
  return esbuild()
    .transform(script, { supported, logLevel: 'silent' })
    .then(
      ({ code }) => /^var __async(Generator)?\d* =/m.test(code),
      () => true,
    )
}

/** An `import()` that is left after bundling has a target known only at run time. The host passes it to tsx. */
async function withHostedImports(script: string): Promise<string> {
  if (!script.includes('import(')) return script
  const lexer = loadPackage<typeof import('es-module-lexer')>('es-module-lexer')
  await lexer.init()
  return lexer
    .parse(script)[0]
    .reduceRight(
      (text, { type, importStart }) =>
        type === 'dynamic'
          ? text.slice(0, importStart) + LATE_IMPORT + text.slice(importStart + LATE_IMPORT.length)
          : text,
      script,
    )
}

function toProblems({ text, location, detail }: Message): Problem[] {
  if (detail instanceof SiteError) return detail.problems
  if (location?.lineText === OUR_REACT) {
    const message = text.includes('";"') ? 'This file ends in the middle of a statement.' : `${text}.`
    return [{ file: location.file, line: location.line - 1, message, remedy: 'Close what is open.' }]
  }
  const missing = /^Could not resolve [^"]*"(.+)"/.exec(text)?.[1]
  const install = missing && packageOf(missing)
  return [
    {
      code: install ? 'missing-package' : missing ? 'missing-module' : undefined,
      file: location?.file,
      line: location?.line,
      column: location ? location.column + 1 : undefined,
      message: missing ? `There is no module "${missing}".` : `${text}.`,
      remedy: install
        ? `Install it in the site's folder: npm install ${install}`
        : missing
          ? 'Check the path.'
          : 'Correct the code here.',
    },
  ]
}
