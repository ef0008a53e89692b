import type { Problem } from '../base/errors.ts'
import { listSome } from '../base/errors.ts'
import { relativePath } from '../base/paths.ts'
import type { PlainObject } from '../base/values.ts'
import { loadMemory, NO_MEMORY, type SiteMemory, saveMemory } from '../site/memory.ts'
import { type OpenSite, openSite } from '../site/open.ts'
import { inSite } from '../site/presentable.ts'
import { readSettings } from '../sources/config.ts'
import { isSourceChanged } from '../sources/sources.ts'
import { Ledger } from '../tracking/ledger.ts'
import { findDestination } from './destination.ts'
import { circumstancesOf, readHistory, whyAllStale, writeHistory } from './history.ts'
import { withLock } from './lock.ts'
import type { BuildOptions, BuildResult } from './options.ts'
import { OutputFolder } from './output-folder.ts'
import { Pass, type PassHooks } from './pass.ts'
import { Selection } from './selection.ts'
import { stampPosts } from './stamp-posts.ts'
import { type Changes, DiskWriter, dryWriter, REPLACED_FOLDER } from './writer.ts'

const MOST_ATTEMPTS = 3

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
    const dest = findDestination(root, readSettings(root), options.dest)
    const attempt = async (count: number): Promise<BuildResult> => {
      try {
        return await buildOnce(root, dest, options, extras)
      } catch (error) {
        if (count < MOST_ATTEMPTS && isSourceChanged(error)) return attempt(count + 1)
        throw error
      }
    }
    return options.dryRun ? attempt(1) : withLock(root, options.onWait, () => attempt(1))
  })
}

async function buildOnce(
  root: string,
  dest: string,
  options: BuildOptions,
  { params, ...hooks }: BuildExtras,
): Promise<BuildResult> {
  const { local, drafts, future } = options
  const loaded = options.all ? NO_MEMORY : loadMemory(root)
  const open = (memory: SiteMemory): Promise<OpenSite> => openSite({ root, memory, local, drafts, future, params })
  let site = await open(loaded)
  try {
    const stamped = options.dryRun ? [] : stampPosts(site.parts)
    if (stamped.length) {
      site.close()
      site = await open(loaded)
    }
    const result = await update(site, new OutputFolder(root, dest), options, hooks)
    if (!options.dryRun) saveCaches(site, loaded)
    return { ...result, stamped }
  } finally {
    site.close()
  }
}

async function update(
  site: OpenSite,
  output: OutputFolder,
  options: BuildOptions,
  hooks: PassHooks,
): Promise<Omit<BuildResult, 'stamped'>> {
  const { parts } = site
  const history = options.all ? undefined : readHistory(output.root)
  const circumstances = circumstancesOf(parts)
  const allStale = options.all ? 'all pages were asked for' : whyAllStale(history, circumstances)
  const ledger = new Ledger(history?.ledger, parts.find)
  const forced = options.paths?.length ? new Selection(options.paths, parts) : undefined
  const only = options.only?.length ? new Selection(options.only, parts) : undefined
  const writer = options.dryRun ? dryWriter : new DiskWriter(output)
  const { onProgress } = options
  const pass = new Pass({ ...hooks, parts, ledger, output, writer, allStale, forced, only, onProgress })

  let changes: Changes
  try {
    await pass.run()
    changes = listChanges(pass, output, only !== undefined, parts.warn)
    writer.publish(changes)
  } finally {
    writer.discard()
  }

  const isSame = pass.rendered.size === 0 && pass.kept.size === ledger.records.size && !pass.deferred && !ledger.renewed
  if (!options.dryRun && (allStale || !isSame)) {
    writeHistory(output.root, { circumstances, ledger: ledger.next(pass.kept, pass.rendered) })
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

function listChanges(pass: Pass, output: OutputFolder, isPartial: boolean, warn: (warning: Problem) => void): Changes {
  const { wanted, written } = pass
  if (isPartial) for (const [path, [id]] of output.owned) if (!wanted.has(path)) wanted.set(path, id)
  const { removable, edited } = output.orphans((path) => wanted.has(path))
  const foreign = written.filter((path) => !output.owned.has(path) && output.find(path))

  const fileOf = (path: string): string => relativePath(output.root, `${output.dest}/${path}`)
  for (const path of edited) {
    warn({
      file: fileOf(path),
      message: 'This file is no longer an output, but it was edited, so it was kept.',
      remedy: '"plainsite clean" removes it.',
    })
  }
  if (foreign.length) {
    warn({
      message: `Outputs replace files that plainsite has no record of writing: ${listSome(foreign)}.`,
      remedy: `Copies are kept in ${REPLACED_FOLDER}.`,
    })
  }
  if (output.lostRecord) {
    warn({
      message: 'The record of earlier outputs is unreadable, so none was removed.',
      remedy: '"plainsite clean" lists any that are left over.',
    })
  }
  return { wanted, written, removed: removable, foreign }
}

export function saveCaches(site: OpenSite, loaded: SiteMemory): void {
  const { sources, markup, bodies } = site.parts
  saveMemory(sources.root, site.memory(), loaded)
  markup.cache.save(() => site.parts.allPosts().flatMap((post) => bodies.hint(post) ?? []))
}
