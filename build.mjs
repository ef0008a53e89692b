// Compiles src/ into a few files in dist/: one file a module would double the time that a command takes to start.
import { createHash } from 'node:crypto'
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { build } from 'esbuild'

const sourceDigest = createHash('sha1')
for (const name of readdirSync('src', { recursive: true }).sort()) {
  if (name.endsWith('.ts')) sourceDigest.update(readFileSync(join('src', name)))
}

rmSync('dist', { recursive: true, force: true })
await build({
  entryPoints: {
    index: 'src/index.ts',
    queue: 'src/queue/index.ts',
    'jsx-runtime': 'src/engines/jsx/runtime.ts',
    cli: 'src/cli/main.ts',
    thread: 'src/builder/thread.ts',
  },
  outdir: 'dist',
  bundle: true,
  splitting: true,
  packages: 'external',
  format: 'esm',
  platform: 'node',
  target: 'node20.19',
})
writeFileSync('dist/source-digest', sourceDigest.digest('hex').slice(0, 12))
