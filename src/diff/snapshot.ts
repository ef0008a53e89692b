import { join } from 'node:path'
import { readIfPresent } from '../base/files.ts'
import { blobId } from '../base/hash.ts'
import { isHtmlPath } from '../base/paths.ts'
import { type LastBuild, whyAllStale } from '../builder/last-build.ts'
import { Pass, type Sink } from '../builder/pass.ts'
import { Update } from '../builder/update.ts'
import { dryWriter } from '../builder/writer.ts'
import type { Page } from '../routing/page.ts'
import type { OpenSite } from '../site/open.ts'
import { PageRecords } from '../tracking/page-records.ts'

/** A derived file's URL holds a digest of all that it is made from, so there is no need to make it. */
const BY_URL = 'derived'
export const RULES_FILE = '_redirects'

/** What a site would publish. */
export interface Snapshot {
  site: OpenSite
  /** Each output with its blob id, by URL. */
  outputs: Map<string, { page: Page; id: string }>
  /** The contents of some outputs, by path. */
  contents: Map<string, Buffer>
  /** What each page read, as a build would save it. */
  build: LastBuild
}

export interface SnapshotOptions {
  /** Spares the render of each page that it still vouches for. */
  last: LastBuild | undefined
  /** Keep the contents of the HTML that is rendered or copied. With `all`, that of the pages that are spared too. */
  html?: 'made' | 'all'
}

export const isHtml = ({ path, contentType }: Page): boolean =>
  contentType ? /^text\/html\b/i.test(contentType) : isHtmlPath(path)

/** The pass of a build, with nothing written. Throws, with the faults of all pages, if any failed. */
export async function takeSnapshot(site: OpenSite, { last, html }: SnapshotOptions): Promise<Snapshot> {
  const { table, renderer, sources, settings } = site
  const contents = new Map<string, Buffer>()
  const isWanted = (page: Page | undefined): boolean =>
    page !== undefined && (page.path === RULES_FILE || (html !== undefined && isHtml(page)))
  const pageAt = (path: string): Page | undefined => table.at(path) ?? pass.requested.at(path)
  const records = new PageRecords(last && structuredClone(last.records), site.find)
  const circumstances = site.circumstances()

  // A record is enough, except for contents that are needed. Those are taken from the output folder, or else rendered.
  const find = (path: string): [string, string] | undefined => {
    const id = records.byOutput.get(path)?.id
    const isNeeded = (path === RULES_FILE || html === 'all') && isWanted(pageAt(path)) && !contents.has(path)
    if (!isNeeded) return id === undefined ? undefined : [id, '']
    const bytes = readIfPresent(join(sources.root, settings.dest, path))
    if (!bytes || blobId(bytes) !== id) return undefined
    contents.set(path, bytes)
    return [id, '']
  }
  const allStale = whyAllStale(last?.circumstances, circumstances)
  const update = new Update({ table, renderer, records, output: { find }, writer: dryWriter, allStale })
  const sink: Sink = {
    reuse: (rendering) => update.reuse(rendering),
    takePage(bytes, rendering) {
      if (isWanted(rendering.page)) contents.set(rendering.page.path, bytes)
      update.takePage(bytes, rendering)
    },
    keeps: ({ path }, id) => Boolean(update.wanted.set(path, id)),
    takeFile(page, { id, bytes }) {
      if (isWanted(page)) contents.set(page.path, bytes())
      update.wanted.set(page.path, id)
    },
  }
  const pass = new Pass({ ...site, onDemand: { ...site.onDemand, knownId: () => BY_URL } }, sink)
  await pass.run()
  pass.throwProblems()

  const outputs: Snapshot['outputs'] = new Map()
  for (const [path, id] of update.wanted) {
    const page = pageAt(path) as Page
    outputs.set(page.url, { page, id })
  }
  return { site, outputs, contents, build: { circumstances, records: records.next(update.kept, update.rendered) } }
}
