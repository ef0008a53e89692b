import { readFileSync } from 'node:fs'
import { resolve } from 'node:path'
import { codeOf, groupProblems, messageOf, type Problem, SiteError } from '../base/errors.ts'
import { relativePath } from '../base/paths.ts'
import { findRoot } from '../sources/config.ts'
import { decodeText } from '../sources/decode.ts'

const LONGEST_EXCERPT = 160
const DISK_REMEDIES: Record<string, string> = {
  ENOSPC: 'The disk is full. Free some space and try again.',
  EDQUOT: 'The disk quota is used up. Free some space and try again.',
  EROFS: 'The disk is read-only. Choose a folder that can be written.',
  EFBIG: 'A file is larger than this disk or this process allows.',
  ENAMETOOLONG: 'Shorten the slug or the URL pattern.',
}

/** An error as it is shown to the author: like problems grouped, each with the line at fault. */
export function presentable(error: unknown, root: string): unknown {
  const { syscall, path: from, dest } = (error ?? {}) as NodeJS.ErrnoException & { dest?: string }
  const path = syscall === 'rename' ? dest : from
  if (syscall) {
    const remedy =
      DISK_REMEDIES[codeOf(error) ?? ''] ?? 'Check that the path is what it should be, and that you may use it.'
    const message = `The system refused to ${syscall} ${path ? 'this' : 'a file'}: ${messageOf(error).split(',')[0]}.`
    return new SiteError([{ file: path && relativePath(root, path), message, remedy }])
  }
  if (!(error instanceof SiteError)) return error
  return new SiteError(groupProblems(error.problems).map((problem) => ({ ...problem, ...excerptOf(problem, root) })))
}

/** A parser that meets the end of a file too soon may name a line beyond it. The last one is shown then. */
function excerptOf({ file, line }: Problem, root: string): Pick<Problem, 'line' | 'excerpt'> {
  if (!file || !line) return {}
  try {
    const lines = decodeText(readFileSync(resolve(root, file)), file)
      .trimEnd()
      .split('\n', line)
    const text = lines.at(-1)?.trimEnd().slice(0, LONGEST_EXCERPT)
    return { line: lines.length, excerpt: text?.replace(/(?!\t)\p{Cc}/gu, '\ufffd') }
  } catch {
    return {}
  }
}

/** Finds the site that a folder is in, does some work there, and makes whatever goes wrong presentable. */
export async function inSite<Value>(
  folder: string | undefined,
  work: (root: string) => Promise<Value> | Value,
): Promise<Value> {
  const root = findRoot(folder)
  try {
    return await work(root)
  } catch (error) {
    throw presentable(error, root)
  }
}
