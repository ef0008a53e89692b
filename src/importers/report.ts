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

/** In brief, a section has at most this many entries, of two lines each. */
const MOST_ENTRIES = { kept: 3, notes: 4, left: 2 }
const WIDTH = 118

/** The report. In brief, it fits on a screen, and leaves the rest to the report's file. */
export function describeImport({ files, notes }: ImportResult, { brief }: { brief: boolean }): string {
  const having = (outcome: ImportedFile['outcome']): ImportedFile[] => files.filter((it) => it.outcome === outcome)
  const [carried, kept, left] = [having('carried'), having('kept'), having('left')]
  const some = (names: string[], most = 2): string => listSome([...new Set(names)], brief ? most : names.length)
  const clipped = (line: string): string => (brief && line.length > WIDTH ? `${line.slice(0, WIDTH - 1)}…` : line)
  const section = (title: string, entries: string[], most: number): string[] => {
    const shown =
      brief && entries.length > most ? [...entries.slice(0, most), `… and ${entries.length - most} more`] : entries
    return entries.length ? [`${title}\n${shown.join('\n').replace(/^.*/gm, (line) => clipped(`  ${line}`))}`] : []
  }

  const describeKept = (group: ImportedFile[]): string => {
    const paths = group.map((it) => it.to ?? '')
    return `${brief ? some(paths) : paths.join('\n')}\n  ${group[0]?.reason}`
  }
  const describeNotes = (group: [Problem, ...Problem[]]): string => {
    const named = group.flatMap((it) => it.file ?? [])
    if (!brief) return formatProblem({ ...group[0], file: some(named) })
    return [group[0].message, named.length ? `In ${some(named, 1)}.` : group[0].remedy].filter(Boolean).join('\n  ')
  }
  // What concerns the whole site comes first, and then what concerns most files.
  const reach = (group: Problem[]): number => (group[0]?.file ? group.length : notes.length + 1)
  const noteGroups = grouped(notes, (it) => `${it.message}\n${it.remedy}`).sort((a, b) => reach(b) - reach(a))
  const leftGroups = grouped(left, (it) => it.reason).sort((a, b) => b.length - a.length)
  return [
    `Carried ${plural(carried.length, 'file')}, kept ${kept.length} to port by hand, and left out ${left.length}.`,
    ...section('To port by hand:', grouped(kept, (it) => it.reason).map(describeKept), MOST_ENTRIES.kept),
    ...section('To look at:', noteGroups.map(describeNotes), MOST_ENTRIES.notes),
    ...section(
      'Left out:',
      leftGroups.map(
        (group) =>
          `${some(
            group.map((it) => it.path),
            1,
          )}: ${group[0].reason}`,
      ),
      MOST_ENTRIES.left,
    ),
    ...section('Carried:', brief ? [] : carried.map(({ path, to }) => `${path} -> ${to}`), 0),
  ].join('\n\n')
}

function grouped<Item>(items: Item[], keyOf: (item: Item) => unknown): [Item, ...Item[]][] {
  const groups = new Map<unknown, Item[]>()
  for (const item of items) remember(groups, keyOf(item), () => []).push(item)
  return [...groups.values()] as [Item, ...Item[]][]
}
