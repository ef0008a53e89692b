import { formatProblem, listSome, type Problem } from '../base/errors.ts'
import { remember } from '../base/lazy.ts'
import { plural } from '../base/names.ts'
import { SOURCE_FOLDER } from '../base/paths.ts'
import type { Kind } from './importer.ts'

/** What became of one file of the old site, or of a folder that was not looked into. */
export interface ImportedFile {
  /** From the old site's root. */
  path: string
  /** What is `kept` lies under `_src/_unported`. What is `left` is only in the old site. */
  outcome: 'carried' | 'kept' | 'left'
  /** From the new site's root. */
  to?: string
  /** What to do about a file that was kept, or why one was left. */
  reason?: string
}

export interface ImportResult {
  kind: Kind
  root: string
  /** Every file of the old site, once. */
  files: ImportedFile[]
  /** What else differs, or needs a look. */
  notes: Problem[]
  /** The command to run in the new site before its first build, if packages are missing. */
  install: string | undefined
}

export const REPORT_FILE = `${SOURCE_FOLDER}/import-report.txt`

/** The report. In brief, it names only some of the files that need nothing done. */
export function describeImport({ files, notes }: ImportResult, { brief }: { brief: boolean }): string {
  const having = (outcome: ImportedFile['outcome']): ImportedFile[] => files.filter((it) => it.outcome === outcome)
  const [carried, kept, left] = [having('carried'), having('kept'), having('left')]
  const some = (names: string[]): string => listSome(names, brief ? 3 : names.length)
  const section = (title: string, lines: string[]): string[] =>
    lines.length ? [`${title}\n${lines.join('\n').replace(/^/gm, '  ')}`] : []

  const alike = (problem: Problem): string => `${problem.message}\n${problem.remedy}`
  return [
    `Carried ${plural(carried.length, 'file')}, kept ${kept.length} to port by hand, and left out ${left.length}.`,
    ...section(
      'To port by hand:',
      grouped(kept, (it) => it.reason).map((group) => `${group.map((it) => it.to).join('\n')}\n  ${group[0].reason}`),
    ),
    ...section(
      'To look at:',
      grouped(notes, alike).map((group) =>
        formatProblem({ ...group[0], file: some(group.flatMap((it) => it.file ?? [])) }),
      ),
    ),
    ...section(
      'Left out:',
      grouped(left, (it) => it.reason).map((group) => `${some(group.map((it) => it.path))}: ${group[0].reason}`),
    ),
    ...section('Carried:', brief ? [] : carried.map(({ path, to }) => `${path} -> ${to}`)),
  ].join('\n\n')
}

function grouped<Item>(items: Item[], keyOf: (item: Item) => unknown): [Item, ...Item[]][] {
  const groups = new Map<unknown, Item[]>()
  for (const item of items) remember(groups, keyOf(item), () => []).push(item)
  return [...groups.values()] as [Item, ...Item[]][]
}
