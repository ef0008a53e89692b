import type { PlainObject } from '../base/values.ts'
import { hasMarkupCache } from '../markup/markup-cache.ts'
import { type OpenSite, openSite } from '../site/open.ts'
import { inSite } from '../site/presentable.ts'
import { loadSourceCache, NO_CACHE } from '../site/source-cache.ts'
import { readSettings } from '../sources/config.ts'
import { isSourceChanged } from '../sources/sources.ts'
import { PageRecords } from '../tracking/page-records.ts'
import { describeReason, type Reason } from '../tracking/reasons.ts'
import { listChanges, type OutputChanges } from './changes.ts'
import { ConvertAhead } from './convert-ahead.ts'
import { findDestination } from './destination.ts'
import { fillInTimes } from './fill-in-times.ts'
import { readLastBuild, whyAllStale, writeLastBuild } from './last-build.ts'
import { withLock } from './lock.ts'
import type { BuildOptions, BuildResult } from './options.ts'
import { OutputFolder } from './output-folder.ts'
import { sizeOfOwnership } from './ownership.ts'
import { Pass } from './pass.ts'
import type { RenderRemotely } from './remote.ts'
import { Selection } from './selection.ts'
import { SPARE_CORES, Thread } from './threads.ts'
import { warnOfUnlinkedDocuments } from './unlinked-documents.ts'
import { Update, type UpdateHooks } from './update.ts'
import { DiskWriter, dryWriter } from './writer.ts'

const MOST_ATTEMPTS = 3
/** A record of this many bytes lists enough files that another thread should look at them. */
const LARGE_RECORD = 800_000

/** What the queue adds to a build. */
export interface BuildExtras extends UpdateHooks {
  renderRemotely?: RenderRemotely
  params?: PlainObject
}

/** Brings the output folder up to date. Rejects with a `SiteError`, and publishes nothing, if the site has a fault. */
export function build(options: BuildOptions = {}): Promise<BuildResult> {
  return buildWith(options, {})
}

export function buildWith(options: BuildOptions, extras: BuildExtras): Promise<BuildResult> {
  return inSite(options.root, (root) => {
    // An output folder that is refused is refused before the lock is written.
    findDestination(root, readSettings(root), options.dest)
    const attempt = async (count: number): Promise<BuildResult> => {
      try {
        return await buildOnce(root, options, extras)
      } catch (error) {
        if (count < MOST_ATTEMPTS && isSourceChanged(error)) return attempt(count + 1)
        throw error
      }
    }
    return options.dryRun ? attempt(1) : withLock(root, options.onWait, () => attempt(1))
  })
}

/** One attempt at a build, and what its steps share. */
interface Run {
  options: BuildOptions
  extras: BuildExtras
  disk: Thread
  ahead: ConvertAhead | undefined
}

async function buildOnce(root: string, options: BuildOptions, extras: BuildExtras): Promise<BuildResult> {
  const { local, drafts, future, dryRun } = options
  const { params, renderRemotely } = extras
  const settings = readSettings(root)
  const dest = findDestination(root, settings, options.dest)
  const disk = new Thread()
  const ahead = options.only?.length || renderRemotely ? undefined : new ConvertAhead(root, settings)
  let site: OpenSite | undefined
  try {
    // Other threads get on with these two while this one runs the routes.
    if (options.all || !hasMarkupCache(root)) ahead?.startOnEverything()
    const isLarge = SPARE_CORES > 0 && sizeOfOwnership(root, dest) > LARGE_RECORD
    const touched = isLarge ? disk.run('findTouched', { root, dest }).catch(() => undefined) : undefined

    const cache = options.all ? NO_CACHE : loadSourceCache(root)
    const open = (): Promise<OpenSite> =>
      openSite({ root, cache, local, drafts, future, params, keepsDerived: !dryRun, onDialect: ahead?.follow })
    site = await open()
    const stamped = dryRun ? [] : fillInTimes(site)
    if (stamped.length) {
      site.close()
      site = await open()
    }
    const output = new OutputFolder(site, dest, await touched)
    return { ...(await bringUpToDate(site, output, { options, extras, disk, ahead })), stamped }
  } finally {
    site?.close()
    await Promise.all([disk.stop(), ahead?.stop()])
  }
}

async function bringUpToDate(site: OpenSite, output: OutputFolder, run: Run): Promise<Omit<BuildResult, 'stamped'>> {
  const { table, renderer } = site
  const { options, extras, ahead } = run
  const last = options.all ? undefined : readLastBuild(output.root)
  const circumstances = site.circumstances()
  const allStale: Reason | undefined = options.all
    ? { kind: 'all-asked-for' }
    : whyAllStale(last?.circumstances, circumstances)
  const records = new PageRecords(last?.records, site.find)
  const forced = options.paths?.length ? new Selection(options.paths, site) : undefined
  const only = options.only?.length ? new Selection(options.only, site) : undefined
  const writer = options.dryRun ? dryWriter : new DiskWriter(output, run.disk, () => ahead?.takesEveryCore === true)
  const update = new Update({ ...extras, table, renderer, records, output, writer, ahead, allStale, forced, only })

  // The state may be saved before the outputs are in place: a page whose file is not the recorded one is stale.
  const saveState = async (): Promise<void> => {
    const { rendered, kept, deferred } = update
    const isSame = rendered.size === 0 && kept.size === records.byOutput.size && !deferred && !records.renewed
    const saving = site.saveCaches(only === undefined)
    try {
      if (allStale || !isSame) writeLastBuild(output.root, { circumstances, records: records.next(kept, rendered) })
    } finally {
      await saving
    }
  }
  let changes: OutputChanges
  try {
    update.takeDelivery = extras.renderRemotely?.(site, () => table.pages.filter((page) => update.isKnownStale(page)))
    ahead?.aimAt(site)
    const pass = new Pass(site, update, { dest: output.dest, onProgress: options.onProgress })
    await pass.run()
    pass.throwProblems()
    if (!only) warnOfUnlinkedDocuments(site, pass.requested.pages)
    changes = listChanges(update, output, site, only !== undefined)
    await writer.publish(changes, saveState)
  } finally {
    await writer.discard()
  }
  const [written, removed] = [changes.written.toSorted(), changes.removed.toSorted()]
  if (!options.dryRun) await site.finish({ dest: output.dest, written: [...written], removed: [...removed] })

  const heldBack = { draft: 0, future: 0, hidden: 0 }
  for (const post of site.content.allPosts()) {
    if (!post.isPublished)
      heldBack[post.heldBack === 'draft' && options.drafts ? 'future' : (post.heldBack ?? 'hidden')]++
  }
  const reasons = () =>
    Object.fromEntries(Array.from(update.reasons, ([path, reason]) => [path, describeReason(reason)]))
  return {
    rendered: [...update.rendered.keys()].sort(),
    written,
    removed,
    outputs: changes.wanted.size,
    dest: output.dest,
    heldBack,
    warnings: site.warnings(),
    ...(options.explain && { reasons: reasons() }),
  }
}
