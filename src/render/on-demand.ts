import { isContained, isUnder, SOURCE_FOLDER } from '../base/paths.ts'
import { DATA_FOLDER } from '../content/tree.ts'
import { attachmentPage } from '../routing/assets.ts'
import { formatOf, isScript } from '../routing/linked-files.ts'
import type { Links } from '../routing/links.ts'
import type { Page } from '../routing/page.ts'
import type { RouteTable } from '../routing/table.ts'
import { LARGEST_TEXT } from '../sources/decode.ts'
import type { Sources } from '../sources/sources.ts'
import type { Copies, ReadyFile } from './copies.ts'
import { DERIVED_FOLDER, type DerivedFiles } from './derived.ts'
import type { Transforms } from './transforms.ts'

/** The outputs that no route names. They are published while some page requests them: sources, and derived files. */
export interface OnDemand extends Pick<DerivedFiles, 'knownId' | 'bytes'> {
  /** Throws if the request is not one that this site could have made. */
  pageFor(request: string): Page
  /** Whether some request could lead to an output at a path. Only rendering can tell if a page makes it. */
  mayMake(path: string): boolean
  /** Whether an output is a copied stylesheet, script or document whose links may request files. */
  isLinkingCopy(page: Page): boolean
  /** Makes the requests of such an output. A copy has no record, so this is done in every pass. */
  followLinks(page: Page): void
  /** The bytes of any output that is copied, whether it is requested or routed. */
  copyOf(page: Page): ReadyFile
}

export function onDemandOutputs(
  sources: Sources,
  table: RouteTable,
  links: Links,
  derived: DerivedFiles,
  transforms: Transforms,
  copies: Copies,
): OnDemand {
  const isSource = (file: string): boolean =>
    isUnder(file, SOURCE_FOLDER) && isContained(file) && sources.idOf(file) !== undefined
  const requested = (request: string): Page | undefined => {
    const page = attachmentPage(table, request)
    if (!isSource(page.source as string) || !isContained(page.path)) return undefined
    const isRespelled = links.respells && formatOf(page) !== undefined
    return isRespelled ? { ...page, maker: { kind: 'asset', isCompiled: false } } : transforms.reaching(page)
  }
  const isLinkingCopy = (page: Page): boolean =>
    page.maker.kind === 'copy' &&
    (formatOf(page) !== undefined || (isScript(page) && !table.at(page.path))) &&
    links.hasAttachments &&
    sources.sizeOf(page.source as string) <= LARGEST_TEXT
  return {
    isLinkingCopy,
    followLinks(page) {
      if (isLinkingCopy(page)) links.publishLinked(page, sources.bytes(page.source as string).toString())
    },
    copyOf: (page) => copies.of(page),
    knownId: (request) => derived.knownId(request),
    bytes: (request) => derived.bytes(request),
    pageFor: (request) => requested(request) ?? derived.pageFor(request),
    mayMake: (path) =>
      isUnder(path, DERIVED_FOLDER) ||
      links.value(`linked ${table.urlOf(path)}`) !== undefined ||
      [DATA_FOLDER, SOURCE_FOLDER].some((folder) => isSource(`${folder}/${path}`)),
  }
}
