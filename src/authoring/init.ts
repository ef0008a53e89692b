import { existsSync, lstatSync, mkdirSync, readFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { statIfPresent, writeAtomically } from '../base/files.ts'
import { packageRoot } from '../base/package.ts'
import { SOURCE_FOLDER } from '../base/paths.ts'
import { withLock } from '../builder/lock.ts'
import { copyAside } from '../builder/replaced.ts'
import { presentable } from '../site/presentable.ts'
import { git } from '../sources/git.ts'
import { filesIn, starterFiles } from './starters.ts'

export interface InitOptions {
  /** Default: the working directory. */
  root?: string
  /** The kind of site to start. Default: `blog`. */
  starter?: 'blog' | 'docs'
  /** Replace files that are there already. A copy of each is kept. */
  override?: boolean
}

export interface InitResult {
  root: string
  written: string[]
  /** The files that were there already, and were left as they were. */
  kept: string[]
  /** The files that held something else before they were written, and where a copy of each is. */
  replaced: { file: string; copy: string }[]
  git: 'created' | 'present' | 'unavailable'
}

/** What an editor needs to know the types in routes.ts, in a site that has no node_modules. */
export function editorFiles(): Map<string, Buffer | string> {
  const compilerOptions = {
    strict: true,
    noEmit: true,
    target: 'es2023',
    module: 'preserve',
    allowImportingTsExtensions: true,
    jsx: 'react-jsx',
    jsxImportSource: 'plainsite',
    paths: {
      plainsite: ['../node_modules/plainsite/dist/types/index.d.ts', './.types/index.d.ts'],
      'plainsite/jsx-runtime': [
        '../node_modules/plainsite/dist/types/api/jsx-runtime.d.ts',
        './.types/jsx-runtime.d.ts',
      ],
    },
  }
  const files = new Map<string, Buffer | string>()
  files.set(`${SOURCE_FOLDER}/tsconfig.json`, `${JSON.stringify({ compilerOptions }, null, 2)}\n`)
  for (const [name, bytes] of filesIn(join(packageRoot, 'dist', 'types', 'api')))
    files.set(`${SOURCE_FOLDER}/.types/${name}`, bytes)
  return files
}

/** Writes a small working site, and makes its folder a git repository unless it is in one. */
export async function init({
  root: folder = '.',
  starter = 'blog',
  override = false,
}: InitOptions = {}): Promise<InitResult> {
  const root = resolve(folder)
  try {
    // npm leaves a file named .gitignore out of a package.
    const files = new Map([...starterFiles(starter), ...editorFiles(), ['.gitignore', '/public/\nnode_modules/\n']])
    mkdirSync(root, { recursive: true })
    const result: InitResult = { root, written: [], kept: [], replaced: [], git: await ensureRepository(root) }
    for (const [path, content] of files) {
      const file = join(root, path)
      const entry = statIfPresent(file, lstatSync)
      const isKept = entry && (!override || path === '.gitignore' || entry.isDirectory())
      if (entry && !isKept && !(entry.isFile() && readFileSync(file).equals(Buffer.from(content)))) {
        const copy = await withLock(root, undefined, async () => copyAside(root, root, path))
        result.replaced.push({ file: path, copy })
      }
      if (!isKept) writeAtomically(file, content)
      result[isKept ? 'kept' : 'written'].push(path)
    }
    return result
  } catch (error) {
    throw presentable(error, resolve('.'))
  }
}

export async function ensureRepository(root: string): Promise<InitResult['git']> {
  try {
    if (existsSync(join(root, '.git'))) return 'present'
    if (await git(root, ['rev-parse', '--git-dir']).catch(unlessAbsent)) return 'present'
    await git(root, ['init'])
    return 'created'
  } catch {
    return 'unavailable'
  }
}

/** Git also fails in a repository that another user owns, and a second one must not be made inside that. */
function unlessAbsent(error: Error): void {
  if (!/not a git repository/i.test(error.message)) throw error
}
