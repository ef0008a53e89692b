import { execFile } from 'node:child_process'
import { type Stats, statSync } from 'node:fs'
import { resolve } from 'node:path'
import { normalName } from '../base/names.ts'
import { SOURCE_FOLDER } from '../base/paths.ts'

/** An ordinary file in the index, with how it looked when git last read or wrote it. Any other form is passed over. */
const ENTRY =
  /^100\d+ (\w+) 0\t([^\0]+)\0 +ctime: (\d+):(\d+)\n +mtime: (\d+):(\d+)\n.*\tino: (\d+)\n.*\n +size: (\d+)\t/gm

/** These leave a file's bytes alone, or change only line ends, which changes its size. Filters and the like may not. */
const HARMLESS_ATTRIBUTE = /^(text|eol|crlf|binary|diff|merge|whitespace|delta|encoding|(export|linguist|gitlab)-.*)$/

/**
 * The blob id that git has for each of these files, where it is certain that the file has not been written since, and
 * that nothing but line ends can differ. Git's own verdict is not asked for, since settings such as `core.trustctime`,
 * `core.checkStat` and `core.fsmonitor` weaken it: the times in its index are compared here, in full.
 */
export async function askGit(root: string, files: ReadonlyMap<string, Stats>): Promise<Map<string, string>> {
  const ids = new Map<string, string>()
  try {
    const index = resolve(root, (await git(root, ['rev-parse', '--git-path', 'index'])).trim())
    const indexedAt = statSync(index).mtimeMs
    const entries = await git(root, ['ls-files', '-z', '--stage', '--debug', '--', SOURCE_FOLDER])
    for (const [, id = '', path = '', ...numbers] of entries.matchAll(ENTRY)) {
      const stats = files.get(normalName(path))
      // A file can be written again within the tick in which the index was, and look the same.
      if (stats && stats.ctimeMs < indexedAt && isAsIndexed(stats, numbers.map(Number))) ids.set(path, id)
    }
    const attributes = await git(root, ['check-attr', '-z', '--all', '--stdin'], { input: [...ids.keys()].join('\0') })
    for (const [, path = '', name = '', value] of attributes.matchAll(/([^\0]+)\0([^\0]+)\0([^\0]*)\0/g))
      if (value !== 'unset' && !HARMLESS_ATTRIBUTE.test(name)) ids.delete(path)
    return new Map(Array.from(ids, ([path, id]) => [normalName(path), id]))
  } catch {
    // There is no repository, or no git.
    return new Map()
  }
}

function isAsIndexed(stats: Stats, [ctime, ctimeNanos, mtime, mtimeNanos, inode, size]: number[]): boolean {
  const isAt = (time: number, seconds = 0, nanos = 0): boolean => Math.abs(time - seconds * 1e3 - nanos / 1e6) < 0.001
  const isSameFile = stats.size === size && stats.ino % 2 ** 32 === inode
  return isSameFile && isAt(stats.ctimeMs, ctime, ctimeNanos) && isAt(stats.mtimeMs, mtime, mtimeNanos)
}

export interface GitOptions {
  input?: string
  env?: Record<string, string>
}

/** What git prints. If it fails, the error has its exit `code`, `stdout` and `stderr`. */
export function git(cwd: string, args: string[], { input = '', env: added }: GitOptions = {}): Promise<string> {
  // Git's other variables can point it at another index, or at other attributes than it checked the files out with.
  const inherited = Object.entries(process.env).filter(([name]) => !/^GIT_(?!CONFIG|EXEC_PATH|SSH)/i.test(name))
  const env = { ...Object.fromEntries(inherited), LANGUAGE: 'en', ...added }
  return new Promise((succeed, fail) => {
    const options = { cwd, env, maxBuffer: Number.POSITIVE_INFINITY, windowsHide: true }
    const child = execFile('git', args, options, (error, stdout, stderr) =>
      error ? fail(Object.assign(error, { stdout, stderr })) : succeed(stdout),
    )
    child.stdin?.on('error', () => {}).end(input)
  })
}
