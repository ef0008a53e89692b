// The same site for each generator, in a temporary folder, and the posts to fill it with.
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { execute } from './measure.mjs'

const project = fileURLToPath(new URL('..', import.meta.url))
export const shared = join(project, '..', 'shared')
export const work = mkdtempSync(join(tmpdir(), 'plainsite-bench-'))
process.on('exit', () => rmSync(work, { recursive: true, force: true }))
const npm = (cwd, ...args) =>
  execute(cwd, [...(process.env.npm_execpath ? [process.execPath, process.env.npm_execpath] : ['npm']), ...args]).stdout
export const filesIn = (folder) =>
  readdirSync(folder, { recursive: true }).filter((name) => statSync(join(folder, name)).isFile())

export const GENERATORS = {
  plainsite: {
    posts: '_src/data',
    state: ['public', '.plainsite'],
    command: [process.execPath, join(work, 'node_modules/plainsite/dist/cli.cjs'), 'build'],
  },
  hugo: { posts: 'content', state: ['public', 'resources'], command: ['hugo', '--quiet'] },
  eleventy: {
    posts: 'content',
    state: ['_site'],
    command: [process.execPath, join(work, 'node_modules/@11ty/eleventy/cmd.cjs'), '--quiet'],
  },
}

/** A copy of a generator's site, with posts put in by `fill`. Returns its cold build, as a job. */
export function coldBuild(generator, fill) {
  const { posts, state, command } = GENERATORS[generator]
  const [from, cwd] = [join(shared, 'bench', generator), mkdtempSync(join(work, `${generator}-`))]
  for (const name of filesIn(from)) {
    mkdirSync(dirname(join(cwd, name)), { recursive: true })
    writeFileSync(join(cwd, name), readFileSync(join(from, name)))
  }
  mkdirSync(join(cwd, posts), { recursive: true })
  fill(join(cwd, posts))
  if (generator === 'plainsite') commit(cwd)
  const prepare = () => {
    for (const name of state) rmSync(join(cwd, name), { recursive: true, force: true })
  }
  return { cwd, command, prepare }
}

function commit(cwd) {
  const git = ['git', '-c', 'user.name=Bench', '-c', 'user.email=bench@example.com', '-c', 'gc.auto=0']
  for (const args of [['init'], ['add', '_src'], ['commit', '-m', 'Posts']]) execute(cwd, [...git, ...args])
}

export const generated = (count, kind) => (folder) =>
  execute(work, [process.execPath, join(shared, 'bench/corpus.mjs'), folder, String(count), kind])

/** Real posts as their authors wrote them, under front matter that every generator accepts. */
export const real = (blogs) => (folder) =>
  execute(work, [process.execPath, join(shared, 'bench/real.mjs'), folder, ...blogs])

export function unpacked(blog) {
  const folder = join(work, 'blogs', blog)
  mkdirSync(folder, { recursive: true })
  execute(folder, ['tar', '-xzf', join(shared, 'corpora', `${blog}.tar.gz`)])
  return folder
}

/** Eleventy, and plainsite as its users get it. */
export function install() {
  writeFileSync(join(work, 'package.json'), readFileSync(join(shared, 'bench/eleventy/package.json')))
  const packed = join(work, npm(project, 'pack', '--silent', '--pack-destination', work))
  npm(work, 'install', '--prefer-offline', '--no-audit', packed, 'highlight.js@11')
}
