import { AsyncLocalStorage } from 'node:async_hooks'
import type { FactOptions, SiteFile, SourceFile } from '../api/index.ts'
import { fault, type Problem, SiteError } from '../base/errors.ts'
import { nameOf, SOURCE_FOLDER } from '../base/paths.ts'
import { FileEntity } from '../content/files.ts'
import type { Sources } from '../sources/sources.ts'
import type { Tracker } from '../tracking/tracker.ts'
import { entityOf } from '../tracking/view.ts'

/** Stands for a file in JSON. */
export const FILE = '\0file'

export interface FileFunctionsContext {
  tracker: Tracker
  sources: Sources
  /** Differs whenever the site's code does. */
  codeDigest: string
  explain(error: unknown, origin?: Error): Problem[]
}

/** A function of a file whose results are cached by the file's digest. */
export interface FileFunction<Result> extends FactOptions {
  run(file: SourceFile, params?: unknown): Result
  /** Made where it was declared, for its stack. */
  origin: Error
}

/** Is set while such a function runs, across its awaits. */
const running = new AsyncLocalStorage<true>()

/** Adds a function under its name. The same one may be added again, as a feature does for each language. */
export function register<Kind extends FileFunction<unknown>>(
  kinds: Map<string, Kind>,
  owner: string,
  kind: Kind,
): Kind {
  const known = kinds.get(kind.name) ?? kind
  if (known.run !== kind.run || JSON.stringify(known) !== JSON.stringify(kind))
    throw fault(`${owner} has the name "${kind.name}" twice.`, 'Give each its own.')
  kinds.set(kind.name, known)
  return known
}

export function versionOf({ version, run }: FileFunction<unknown>, codeDigest: string): unknown {
  return version ?? [codeDigest, String(run)]
}

/** The path of what a function was given, which must be one of the site's files. */
export function pathOfArgument(name: string, file: SiteFile | undefined): string {
  const entity = entityOf(file)
  if (entity instanceof FileEntity) return entity.file
  const given = file === undefined ? 'no file: the one that was looked for is not there' : 'something that is no file'
  throw fault(`"${name}" was given ${given}.`, 'Check the path, and pass what site.file or post.file gives.')
}

/** A file that records no reads, since the function is called for no page in particular. As JSON it is its digest. */
export function sourceFile(sources: Sources, file: string): SourceFile & { toJSON(): unknown } {
  sources.confine(file)
  const digest = sources.idOf(file)
  if (digest === undefined) throw fault('This file is gone.', 'Build again.', { file })
  return {
    path: file.replace(`${SOURCE_FOLDER}/`, ''),
    name: nameOf(file),
    size: sources.sizeOf(file),
    digest,
    bytes: () => sources.ownBytes(file),
    text: () => sources.text(file),
    toJSON: () => ({ [FILE]: digest }),
  }
}

/** Refuses reads of the site: they would be no part of the key, and the cached result would outlive a change in them. */
export function runAlone<Result>(tracker: Tracker, run: () => Result): Result {
  tracker.onRead = refuseReadWhileRunning
  return running.run(true, run)
}

function refuseReadWhileRunning(): void {
  if (running.getStore())
    throw fault('Its function reads the site.', 'Pass that value or file among the parameters instead.')
}

/** The fault of a function, at the file that it was given unless it lies in the site's code. */
export function failure(problems: Problem[], file: string, opening: string): SiteError {
  return new SiteError(
    problems.map((problem) => ({
      code: 'derive-failed',
      ...problem,
      file: problem.file ?? file,
      message: `${opening} ${problem.message}`,
    })),
  )
}
