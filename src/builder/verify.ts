import { openSite } from '../site/open.ts'
import { inSite } from '../site/presentable.ts'
import { NO_CACHE } from '../site/source-cache.ts'
import { PageRecords } from '../tracking/page-records.ts'
import { findStrays } from './clean.ts'
import { findDestination } from './destination.ts'
import type { BuildOptions, SiteOptions } from './options.ts'
import { OutputFolder } from './output-folder.ts'
import { Pass } from './pass.ts'
import { dryWriter } from './writer.ts'

export type VerifyOptions = SiteOptions & Pick<BuildOptions, 'dest' | 'onProgress'>

/** How the output folder differs from a build from nothing. Paths are relative to it. */
export interface VerifyResult {
  missing: string[]
  different: string[]
  extra: string[]
}

/** Renders everything with no cache, and compares it with the output folder. Nothing is written. */
export function verify({
  root: folder,
  dest,
  local,
  drafts,
  future,
  onProgress,
}: VerifyOptions = {}): Promise<VerifyResult> {
  return inSite(folder, async (root) => {
    const { parts, close } = await openSite({ root, memory: NO_CACHE, local, drafts, future })
    try {
      const output = new OutputFolder(root, findDestination(root, parts.settings, dest))
      const owned = [...output.owned.keys()]
      // Without the record, every file is read.
      output.owned.clear()
      const ledger = new PageRecords(undefined, parts.find)
      const pass = new Pass({ parts, ledger, output, writer: dryWriter, allStale: 'verifying', onProgress })
      await pass.run()
      const left = owned.filter((path) => !pass.wanted.has(path) && output.mayTouch(path) && output.find(path))
      return {
        missing: pass.written.filter((path) => !output.find(path)).sort(),
        different: pass.written.filter((path) => output.find(path)).sort(),
        extra: [...new Set([...left, ...findStrays(parts, output, (path) => pass.wanted.has(path))])].sort(),
      }
    } finally {
      close()
    }
  })
}
