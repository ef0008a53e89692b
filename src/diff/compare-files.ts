import { mkdirSync, mkdtempSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { git } from '../sources/git.ts'

/** What `git diff` prints for two sets of files, which need be in no repository. They are named `a/0`, `b/0` and so on. */
export function compareFiles(
  scratch: string,
  sides: Record<'a' | 'b', Iterable<[number, string | Buffer]>>,
  flags: string[],
): Promise<string> {
  const folder = mkdtempSync(join(scratch, 'compare-'))
  for (const [side, files] of Object.entries(sides)) {
    mkdirSync(join(folder, side))
    for (const [number, content] of files) writeFileSync(join(folder, side, String(number)), content)
  }
  // These undo whatever the user has set git to show.
  const plain = ['--no-color', '--no-ext-diff', '--no-textconv', '--no-prefix', '--text']
  return git(folder, ['diff', '--no-index', ...plain, ...flags, 'a', 'b']).catch((error) => {
    // The status of any difference is 1.
    if (error.code !== 1) throw error
    return error.stdout
  })
}
