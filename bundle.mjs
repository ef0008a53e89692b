// Makes dist/core.cjs, which is one script so that its compiled code can be kept, and the small modules that lead to it.
import { readFileSync, writeFileSync } from 'node:fs'
import { init, parse } from 'es-module-lexer'
import { build } from 'esbuild'

const LIBRARIES = { index: 'src/index.ts', queue: 'src/queue/index.ts', 'jsx-runtime': 'src/engines/jsx/runtime.ts' }
const ENTRIES = { ...LIBRARIES, cli: 'src/cli/main.ts' }
/** Every command loads this, and it shapes no output. Any other package is loaded from where it is installed. */
const BUNDLED = 'commander'

/** Not a module, since starting Node's loader of those is a noticeable part of a short build. */
const COMMAND = `#!/usr/bin/env node
const { core, keepCompiledCode } = require('./load-core.cjs')
if (process.argv.includes('build')) process.once('exit', keepCompiledCode)
core.cli()
`

const FOR_NODE = { bundle: true, packages: 'external', format: 'esm', platform: 'node', target: 'node20.19' }

/** A function of the three things that a script lacks and a module has. `src/base/load-core.ts` calls it. */
async function coreScript() {
  const entries = Object.entries(ENTRIES).map(([name, file]) => `'${name}': () => require('./${file}')`)
  const { outputFiles } = await build({
    ...FOR_NODE,
    stdin: { contents: `export const entries = { ${entries} }`, resolveDir: '.' },
    alias: { [BUNDLED]: `./node_modules/${BUNDLED}/esm.mjs` },
    define: { 'import.meta.url': '__url' },
    format: 'cjs',
    write: false,
  })
  let { text } = outputFiles[0]
  await init()
  for (const { importStart: at } of parse(text)[0].toReversed()) text = `${text.slice(0, at)}__${text.slice(at)}`
  // The script is read as Latin-1, which is the quickest. esbuild leaves other letters only in regular expressions.
  text = text.replace(/[^\0-~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`)
  const licence = readFileSync(`node_modules/${BUNDLED}/LICENSE`, 'utf8')
  return `/*! Includes ${BUNDLED}.\n${licence}*/
(function (require, __url, __import, module = {}) {\n${text}\nreturn module.exports.entries })`
}

async function writeLibraries() {
  const { metafile } = await build({
    ...FOR_NODE,
    entryPoints: LIBRARIES,
    outdir: 'dist',
    write: false,
    metafile: true,
  })
  for (const name of Object.keys(LIBRARIES)) {
    const names = metafile.outputs[`dist/${name}.js`].exports.join(', ')
    writeFileSync(
      `dist/${name}.js`,
      `import { core } from './load-core.cjs'\nexport const { ${names} } = core['${name}']()\n`,
    )
  }
}

export async function bundle() {
  await build({
    ...FOR_NODE,
    entryPoints: { 'load-core': 'src/base/load-core.ts', thread: 'src/builder/thread.ts' },
    outdir: 'dist',
    outExtension: { '.js': '.cjs' },
    format: 'cjs',
    define: { 'import.meta.url': '__url' },
    banner: { js: "'use strict'\nconst __url = require('node:url').pathToFileURL(__filename).href" },
  })
  writeFileSync('dist/core.cjs', await coreScript())
  writeFileSync('dist/cli.cjs', COMMAND, { mode: 0o755 })
  // Scripts may run the command by this name.
  writeFileSync('dist/cli.js', "#!/usr/bin/env node\nimport './cli.cjs'\n", { mode: 0o755 })
  await writeLibraries()
}
