import { SOURCE_FOLDER } from '../base/paths.ts'
import { pathOfProbe, probe } from '../sources/probes.ts'
import type { Sources } from '../sources/sources.ts'
import { Subject } from '../tracking/subject.ts'
import type { Tracker } from '../tracking/tracker.ts'

/** The site's files as something to read: each member is a path, and its value is that file's blob id, if any. */
export class Files extends Subject {
  readonly sources: Sources

  constructor(tracker: Tracker, sources: Sources) {
    super(tracker, 'files')
    this.sources = sources
  }

  value(path: string): string | undefined {
    return this.sources.idOf(path)
  }

  describe(member: string): string {
    const path = pathOfProbe(member)
    const name = path.startsWith(`${SOURCE_FOLDER}/`) ? path.slice(SOURCE_FOLDER.length + 1) : path
    return member === probe(path, 'code') ? `the code of ${name}` : name
  }

  override sourceOf(member: string): string {
    return pathOfProbe(member)
  }

  /** Whether a file exists. The page depends on it either way. */
  has(path: string): boolean {
    return this.read(path) !== undefined
  }
}
