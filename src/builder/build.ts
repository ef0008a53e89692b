import type { PlainObject } from '../base/values.ts'
import { hasMarkupCache } from '../markup/markup-cache.ts'
import { type OpenSite, openSite } from '../site/open.ts'
import { inSite } from '../site/presentable.ts'
import { loadSourceCache, NO_CACHE, type SourceCache, saveSourceCache } from '../site/source-cache.ts'
import { readSettings } from '../sources/config.ts'
import { isSourceChanged } from '../sources/sources.ts'
import { PageRecords } from '../tracking/page-records.ts'
import { listChanges, type OutputChanges } from './changes.ts'
import { ConvertAhead } from './convert-ahead.ts'
import { findDestination } from './destination.ts'
import { fillInTimes } from './fill-in-times.ts'
import { circumstancesOf, type LastBuild, readLastBuild, whyAllStale, writeLastBuild } from './last-build.ts'
import { withLock } from './lock.ts'
import type { BuildOptions, BuildResult } from './options.ts'
import { OutputFolder } from './output-folder.ts'
import { sizeOfOwnership } from './ownership.ts'
import { Pass, type PassHooks } from './pass.ts'
import { Selection } from './selection.ts'
import { SPARE_CORES, Threads } from './threads.ts'
import { DiskWriter, dryWriter } from './writer.ts'

const MOST_ATTEMPTS = 3
/** A record of this many bytes lists enough files that another thread should look at them. */
const LARGE_RECORD = 150_000

/** What the queue adds to a build. */
export interface BuildExtras extends PassHooks {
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
  hooks: PassHooks
  loaded: SourceCache
  disk: Threads
  ahead: ConvertAhead | undefined
}

async function buildOnce(root: string, options: BuildOptions, { params, ...hooks }: BuildExtras): Promise<BuildResult> {
  const { local, drafts, future } = options
  const settings = readSettings(root)
  const dest = findDestination(root, settings, options.dest)
  const disk = new Threads(1)
  const ahead = options.only?.length || hooks.elsewhere ? undefined : new ConvertAhead(root, settings)
  let site: OpenSite | undefined
  try {
    // Other threads get on with these two while this one runs the routes.
    if (options.all || !hasMarkupCache(root)) ahead?.startOnEverything()
    const isLarge = SPARE_CORES > 0 && sizeOfOwnership(root, dest) > LARGE_RECORD
    const touched = isLarge ? disk.run('findTouched', { root, dest }).catch(() => undefined) : undefined

    const loaded = options.all ? NO_CACHE : loadSourceCache(root)
    const open = (): Promise<OpenSite> => openSite({ root, memory: loaded, local, drafts, future, params })
    site = await open()
    const stamped = options.dryRun ? [] : fillInTimes(site.parts)
    if (stamped.length) {
      site.close()
      site = await open()
    }
    const history = options.all ? undefined : readLastBuild(root)
    const output = new OutputFolder(root, dest, await touched)
    return { ...(await update(site, output, history, { options, hooks, loaded, disk, ahead })), stamped }
  } finally {
    site?.close()
    await Promise.all([disk.stop(), ahead?.stop()])
  }
}

async function update(
  site: OpenSite,
  output: OutputFolder,
  history: LastBuild | undefined,
  run: Run,
): Promise<Omit<BuildResult, 'stamped'>> {
  const { parts } = site
  const { options, hooks, ahead } = run
  const circumstances = circumstancesOf(parts)
  const allStale = options.all ? 'all pages were asked for' : whyAllStale(history, circumstances)
  const ledger = new PageRecords(history?.ledger, parts.find)
  const forced = options.paths?.length ? new Selection(options.paths, parts) : undefined
  const only = options.only?.length ? new Selection(options.only, parts) : undefined
  const writer = options.dryRun ? dryWriter : new DiskWriter(output, run.disk)
  const { onProgress } = options
  const pass = new Pass({ ...hooks, parts, ledger, output, writer, ahead, allStale, forced, only, onProgress })

  // The state may be saved before the outputs are in place: a page whose file is not the recorded one is stale.
  const saveState = async (): Promise<void> => {
    const isSame =
      pass.rendered.size === 0 && pass.kept.size === ledger.records.size && !pass.deferred && !ledger.renewed
    const saving = saveCaches(site, run.loaded)
    try {
      if (allStale || !isSame)
        writeLastBuild(output.root, { circumstances, ledger: ledger.next(pass.kept, pass.rendered) })
    } finally {
      await saving
    }
  }
  let changes: OutputChanges
  try {
    await pass.run()
    changes = listChanges(pass, output, parts, only !== undefined)
    await writer.publish(changes, saveState)
  } finally {
    await writer.discard()
  }

  const heldBack = { draft: 0, future: 0, hidden: 0 }
  for (const post of parts.allPosts()) {
    if (!post.isPublished)
      heldBack[post.heldBack === 'draft' && options.drafts ? 'future' : (post.heldBack ?? 'hidden')]++
  }
  return {
    rendered: [...pass.rendered.keys()].sort(),
    written: changes.written.sort(),
    removed: changes.removed.sort(),
    outputs: changes.wanted.size,
    dest: output.dest,
    heldBack,
    warnings: site.warnings(),
    ...(options.explain && { reasons: Object.fromEntries(pass.reasons) }),
  }
}

export async function saveCaches(site: OpenSite, loaded: SourceCache): Promise<void> {
  const { sources, markup, bodies } = site.parts
  saveSourceCache(sources.root, site.memory(), loaded)
  await markup.cache.save(() => site.parts.allPosts().flatMap((post) => bodies.hint(post) ?? []))
}
