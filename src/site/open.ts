import type { Problem } from '../base/errors.ts'
import { SiteCode } from '../sources/code.ts'
import { warmUpCompiler } from '../sources/compile-code.ts'
import { readSettings } from '../sources/config.ts'
import { Sources } from '../sources/sources.ts'
import type { Since } from '../sources/walk.ts'
import { runSetup, setupModules } from './setup.ts'
import type { SourceCache } from './source-cache.ts'
import { type OpenOptions, Workshop } from './workshop.ts'

/** A site whose routes have run. Its `table` lists every output, and its `renderer` makes any of them. */
export interface OpenSite {
  parts: Workshop
  /** So far. Rendering can add more. */
  warnings(): Problem[]
  /** To pass to the next opening. */
  memory(): SourceCache
  close(): void
}

/** Reads the sources and runs the routes. Nothing is written. See `Sources.scan` for `since`. */
export async function openSite(options: OpenOptions, since?: Since): Promise<OpenSite> {
  const { root, memory } = options
  const warnings = new Map<string, Problem>()
  const warn = (warning: Problem): void => {
    // An unknown layout is one warning, however many posts name it.
    const key = warning.message.startsWith('There is no') ? warning.message : `${warning.file} ${warning.message}`
    if (!warnings.has(key)) warnings.set(key, warning)
  }

  const settings = readSettings(root, warn)
  if (!memory.code) warmUpCompiler()
  const sources = await Sources.scan(root, settings, memory.fingerprints, warn, since)
  const code = await SiteCode.prepare(sources, setupModules(sources), memory.code)
  const parts = new Workshop({ options, settings, sources, code, warn })
  const close = (): void => parts.markup.cache.close()
  try {
    await runSetup(parts)
  } catch (error) {
    close()
    throw error
  }
  return {
    parts,
    close,
    memory: () => ({ fingerprints: sources.fingerprints, entries: parts.index.entries, code: code.compiled }),
    warnings: () => [...warnings.values()],
  }
}
