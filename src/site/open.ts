import type { Problem, ProblemCode } from '../api/index.ts'
import type { StoredDate } from '../base/date.ts'
import { isSlip } from '../base/errors.ts'
import { refuseOldNode } from '../base/node-version.ts'
import type { Languages } from '../content/languages.ts'
import type { Words } from '../content/words.ts'
import type { Body, Markup } from '../markup/markup.ts'
import type { OnDemand } from '../render/on-demand.ts'
import type { Renderer } from '../render/renderer.ts'
import type { Links } from '../routing/links.ts'
import type { RouteTable } from '../routing/table.ts'
import { SiteCode } from '../sources/code.ts'
import { warmUpCompiler } from '../sources/compile-code.ts'
import { readSettings, type Settings } from '../sources/config.ts'
import { Sources } from '../sources/sources.ts'
import type { Since } from '../sources/walk.ts'
import type { Circumstance } from '../tracking/reasons.ts'
import type { Subject } from '../tracking/subject.ts'
import type { SiteContent } from './content.ts'
import type { OpenOptions } from './options.ts'
import { inSite } from './presentable.ts'
import { type Setup, setupModules } from './setup.ts'
import { loadSourceCache, type SourceCache } from './source-cache.ts'
import { wireSite } from './wire.ts'

/** A digest of each thing that reaches every page without being read. */
export type Circumstances = Record<Circumstance, string>

/** A site whose routes have run, as commands see it. Each of their parts picks the few members that it uses. */
export interface OpenSite {
  readonly options: OpenOptions
  readonly settings: Settings
  readonly now: StoredDate
  readonly sources: Sources
  readonly code: SiteCode
  readonly content: SiteContent
  readonly languages: Languages
  readonly words: Words
  readonly markup: Markup
  /** Every output that a route names. */
  readonly table: RouteTable
  readonly links: Links
  readonly onDemand: OnDemand
  readonly renderer: Renderer
  /** The subject at an address from an earlier build, if it is still there. */
  find(address: string): Subject | undefined
  circumstances(): Circumstances
  helperNames(): string[]
  /** The Markdown of routed posts that is not in the cache and that any thread could convert, by file. */
  unconvertedBodies(): Map<string, Body>
  warn(warning: Problem): void
  /** So far. Rendering can add more. */
  warnings(): Problem[]
  /** Calls what the site left for after the build. */
  finish: Setup['finish']
  /** To pass to the next opening. */
  sourceCache(): SourceCache
  /** After a pass over every output, `isComplete` lets the derived files that none asked for be dropped. */
  saveCaches(isComplete?: boolean): Promise<void>
  close(): void
}

/** These are one warning, however many files cause it. */
const SAID_ONCE: (ProblemCode | undefined)[] = ['unknown-layout', 'unknown-language']

/** Reads the sources and runs the routes. Nothing is written. See `Sources.scan` for `since`. */
export async function openSite(options: OpenOptions, since?: Since): Promise<OpenSite> {
  refuseOldNode()
  const { root, cache } = options
  const warnings = new Map<string, Problem>()
  const warn = (warning: Problem): void => {
    const key = `${SAID_ONCE.includes(warning.code) ? '' : warning.file} ${isSlip(warning) ? warning.line : ''} ${warning.message}`
    if (!warnings.has(key)) warnings.set(key, warning)
  }

  const settings = readSettings(root, warn)
  if (!cache.code) warmUpCompiler()
  const sources = await Sources.scan(root, settings, cache.fingerprints, warn, since)
  const code = await SiteCode.prepare(sources, setupModules(sources), cache.code)
  const inputs = { options, settings, sources, code, warn }
  const { setUp, ...wired } = wireSite(inputs)
  const site = { ...inputs, ...wired, warnings: () => [...warnings.values()] }
  options.witness?.watch(site)
  try {
    await setUp()
  } catch (error) {
    wired.close()
    throw error
  }
  return site
}

/** Opens the site that a folder is in for some work, and makes whatever goes wrong presentable. */
export function withSite<Value>(
  { root: folder, cache, ...options }: Partial<OpenOptions>,
  work: (site: OpenSite) => Promise<Value> | Value,
): Promise<Value> {
  return inSite(folder, async (root) => {
    const site = await openSite({ ...options, root, cache: cache ?? loadSourceCache(root) })
    try {
      return await work(site)
    } finally {
      site.close()
    }
  })
}
