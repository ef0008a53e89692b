import { isContained, isUnder, SOURCE_FOLDER } from '../base/paths.ts'
import { DATA_FOLDER } from '../content/tree.ts'
import { attachmentPage } from '../routing/assets.ts'
import type { Page } from '../routing/page.ts'
import type { RouteTable } from '../routing/table.ts'
import type { Sources } from '../sources/sources.ts'
import { DERIVED_FOLDER, type DerivedFiles } from './derived.ts'
import type { Transforms } from './transforms.ts'

/** The outputs that no route names. They are published while some page requests them: sources, and derived files. */
export interface OnDemand extends Pick<DerivedFiles, 'knownId' | 'bytes'> {
  /** Throws if the request is not one that this site could have made. */
  pageFor(request: string): Page
  /** Whether some request could lead to an output at a path. Only rendering can tell if a page makes it. */
  mayMake(path: string): boolean
}

export function onDemandOutputs(
  sources: Sources,
  table: RouteTable,
  derived: DerivedFiles,
  transforms: Transforms,
): OnDemand {
  const isSource = (file: string): boolean =>
    isUnder(file, SOURCE_FOLDER) && isContained(file) && sources.idOf(file) !== undefined
  return {
    knownId: (request) => derived.knownId(request),
    bytes: (request) => derived.bytes(request),
    pageFor: (request) =>
      isSource(request) ? transforms.reaching(attachmentPage(table, request)) : derived.pageFor(request),
    mayMake: (path) =>
      isUnder(path, DERIVED_FOLDER) || [DATA_FOLDER, SOURCE_FOLDER].some((folder) => isSource(`${folder}/${path}`)),
  }
}
