import { fault, listSome } from '../base/errors.ts'
import { relativePath } from '../base/paths.ts'
import type { OpenSite } from '../site/open.ts'
import { findStrays } from './clean.ts'
import type { OutputFolder } from './output-folder.ts'
import { originOf, VANISHED } from './ownership.ts'
import { REPLACED_FOLDER } from './replaced.ts'
import type { Update } from './update.ts'

/** What a build changes in the output folder. */
export interface OutputChanges {
  /** The blob id of every output that is to be on disk afterwards. */
  wanted: Map<string, string>
  written: string[]
  removed: string[]
  /** Former outputs that something else took away. They stay on record, since a merge or a checkout may bring them back. */
  absent: string[]
}

const MOST_ABSENT = 1000

/** Compares what a build made with the output folder, and warns of every file there that is not ours. */
export function listChanges(
  update: Update,
  output: OutputFolder,
  site: Pick<OpenSite, 'warn'>,
  isPartial: boolean,
): OutputChanges {
  const { wanted, written } = update
  const overwritten = written.filter((path) => output.inputs.covers(path))
  if (overwritten.length) {
    throw fault(
      `Outputs would be written over files that the site reads, or into a folder that it reads: ${listSome(overwritten)}.`,
      'Give them other URLs, or move what the site reads out of the output folder.',
      { file: relativePath(output.root, `${output.dest}/${overwritten[0]}`) },
    )
  }
  const hasVanished = (path: string): boolean => output.owned.get(path)?.[1] === VANISHED
  if (isPartial)
    for (const [path, [id]] of output.owned) if (!wanted.has(path) && !hasVanished(path)) wanted.set(path, id)
  const orphans = output.orphans((path) => wanted.has(path))
  // A partial build removes nothing, so its only orphans, the vanished files, stay on record as they are.
  const {
    removable: removed,
    edited,
    theirs,
    absent,
  } = isPartial ? { removable: [], edited: [], theirs: [], absent: Object.values(orphans).flat() } : orphans
  const returned = removed.filter(hasVanished)
  const unwritten = removed.filter(
    (path) =>
      !hasVanished(path) &&
      (originOf(output.owned.get(path)) === 'found' || (output.mayBeProjectFile(path) && output.needsCopy(path))),
  )
  const foreign = written.filter((path) => output.holdsStranger(path))

  for (const path of edited.filter((it) => !hasVanished(it))) {
    site.warn({
      file: relativePath(output.root, `${output.dest}/${path}`),
      message: 'This file is no longer an output, but it was edited, so it was kept.',
      remedy: '"plainsite clean" removes it.',
    })
  }
  if (theirs.length) {
    site.warn({
      message: `Files that plainsite did not write are no longer outputs, and were kept: ${listSome(theirs)}.`,
      remedy: 'Remove any that you do not want published.',
    })
  }
  if (unwritten.length) {
    site.warn({
      message: `Files that plainsite may not have written are no longer outputs, and were removed: ${listSome(unwritten)}.`,
      remedy: `Copies are kept in ${REPLACED_FOLDER}.`,
    })
  }
  if (foreign.length) {
    site.warn({
      message: `Outputs replace files that were edited, or that plainsite did not write: ${listSome(foreign)}.`,
      remedy: `Copies are kept in ${REPLACED_FOLDER}. Make lasting changes in _src.`,
    })
  }
  if (returned.length) {
    site.warn({
      message: `Former outputs had come back, as after a merge, and were removed: ${listSome(returned)}.`,
      remedy: `Copies are kept in ${REPLACED_FOLDER}. To publish one, put it in _src/assets.`,
    })
  }
  // As in a fresh clone with a committed output, where one of these may be a post that has since been withdrawn.
  const strays = output.owned.size || isPartial ? [] : findStrays(output, wanted.keys())
  if (strays.length) {
    const record = output.lostRecord
      ? 'The record of earlier outputs is unreadable'
      : 'There is no record of earlier outputs'
    site.warn({
      message: `${record}, so files that the site does not make were left in the output: ${listSome(strays)}.`,
      remedy: '"plainsite clean" lists them, and removes them if you agree.',
    })
  }
  return {
    wanted,
    written,
    removed,
    absent: withoutTwins(absent, wanted).slice(-MOST_ABSENT),
  }
}

/** Where the disk ignores case, such a path would name a wanted file. */
function withoutTwins(paths: string[], wanted: Map<string, string>): string[] {
  if (paths.length === 0) return paths
  const taken = new Set(Array.from(wanted.keys(), (path) => path.toLowerCase()))
  return paths.filter((path) => !taken.has(path.toLowerCase()))
}
