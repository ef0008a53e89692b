import { statSync } from 'node:fs'
import { resolve } from 'node:path'
import { loadPackage } from '../base/lazy.ts'
import { normalName } from '../base/names.ts'
import { SOURCE_FOLDER } from '../base/paths.ts'

export interface GitView {
  /** The blob id of each source that git finds the same in its index and in the work tree. */
  clean: Map<string, string>
  /** When the index was written. Git compares whole seconds, so it may not notice a file changed after that. */
  indexedAt: number
}

export function gitAt(folder: string): import('simple-git').SimpleGit {
  return loadPackage<typeof import('simple-git')>('simple-git').simpleGit({ baseDir: folder })
}

// `H` is an ordinary entry: neither assume-unchanged nor skip-worktree. Links and submodules have other modes.
const ORDINARY_FILE = /^H 100\d+ (\w+) 0\t(.+)$/s

/** What git knows of the sources. Nothing outside a repository, or on a machine without git. */
export async function askGit(root: string): Promise<GitView | undefined> {
  try {
    const git = gitAt(root)
    const [entries, modified, index] = await Promise.all([
      git.raw('ls-files', '-z', '--stage', '-v', '--', SOURCE_FOLDER),
      // Unlike `git diff`, this never rewrites the index, so it cannot get in the way of the user's own commands.
      git.raw('diff-files', '-z', '--name-only', '--relative', '--', SOURCE_FOLDER),
      git.raw('rev-parse', '--git-path', 'index'),
    ])
    const clean = new Map<string, string>()
    for (const entry of entries.split('\0')) {
      const [, id, path] = ORDINARY_FILE.exec(entry) ?? []
      if (id && path) clean.set(normalName(path), id)
    }
    for (const path of modified.split('\0')) clean.delete(normalName(path))
    return { clean, indexedAt: statSync(resolve(root, index.trim())).mtimeMs }
  } catch {
    return undefined
  }
}
