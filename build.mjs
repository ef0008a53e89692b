// Compiles src/ into dist/.
import { createHash } from 'node:crypto'
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { build } from 'esbuild'
import { bundle } from './bundle.mjs'
import { writeGrammars } from './grammars.mjs'
import { writeHighlightJsIndex } from './highlight-js.mjs'

const sourceDigest = createHash('sha1')
for (const name of readdirSync('src', { recursive: true }).sort()) {
  if (name.endsWith('.ts')) sourceDigest.update(readFileSync(join('src', name)))
}

rmSync('dist', { recursive: true, force: true })
await bundle()
sourceDigest.update(await writeGrammars())
writeHighlightJsIndex()

// The search's scripts run in the reader's browser. MiniSearch's licence goes wherever its code does.
const licence = `/*! MiniSearch\n${readFileSync('node_modules/minisearch/LICENSE.txt', 'utf8')}*/`
for (const [name, banner] of [
  ['box', ''],
  ['engine', licence],
]) {
  const outfile = `dist/search/${name}.js`
  await build({
    entryPoints: [`src/recipes/search/browser/${name}.ts`],
    outfile,
    bundle: true,
    minify: true,
    target: 'es2022',
    loader: { '.css': 'text' },
    banner: { js: banner },
  })
  sourceDigest.update(readFileSync(outfile))
}
writeFileSync('dist/source-digest', sourceDigest.digest('hex').slice(0, 12))
