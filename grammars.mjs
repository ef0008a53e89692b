// Makes dist/grammars. That takes some seconds and seldom changes, so the result is kept in the user's cache folder.
import { createHash } from 'node:crypto'
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs'
import { homedir } from 'node:os'
import { join } from 'node:path'
import { build } from 'esbuild'

const FOLDER = 'dist/grammars'
const SCRIPT = 'dist/prepare-grammars.js'
const PACKAGES = ['shiki', 'tm-grammars', 'oniguruma-parser', 'vscode-oniguruma']
/** The grammars and colours are other people's work, and their licences go wherever they do. */
const LICENCES = ['shiki/LICENSE', 'tm-grammars/NOTICE']

const inPackages = (path) => readFileSync(join('node_modules', path), 'utf8')

/** By a rename, so that a build beside this one never finds half of it. */
function keep(kept) {
  let staged
  try {
    mkdirSync(join(kept, '..'), { recursive: true })
    staged = mkdtempSync(kept)
    cpSync(FOLDER, staged, { recursive: true })
    renameSync(staged, kept)
  } catch {
    if (staged) rmSync(staged, { recursive: true, force: true })
  }
}

/** Gives a digest of all that the grammars are made from. */
export async function writeGrammars() {
  const { outputFiles } = await build({
    entryPoints: ['src/markup/textmate/prepare/prepare.ts'],
    bundle: true,
    minify: true,
    packages: 'external',
    format: 'esm',
    platform: 'node',
    write: false,
  })
  const script = outputFiles[0].text
  const versions = PACKAGES.map((name) => JSON.parse(inPackages(`${name}/package.json`)).version)
  const digest = createHash('sha1').update(script).update(versions.join()).digest('hex')
  const kept = join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'plainsite', `grammars-${digest}`)
  if (existsSync(kept)) cpSync(kept, FOLDER, { recursive: true })
  else {
    mkdirSync(FOLDER, { recursive: true })
    writeFileSync(SCRIPT, script)
    await (await import(`./${SCRIPT}`)).prepareGrammars(FOLDER)
    rmSync(SCRIPT)
    keep(kept)
  }
  writeFileSync(join(FOLDER, 'NOTICE'), LICENCES.map(inPackages).join('\n'))
  return digest
}
