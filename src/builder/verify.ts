import { blobId } from '../base/hash.ts'
import { withSite } from '../site/open.ts'
import { NO_CACHE } from '../site/source-cache.ts'
import { findStrays } from './clean.ts'
import { findDestination } from './destination.ts'
import type { BuildOptions, SiteOptions } from './options.ts'
import { OutputFolder } from './output-folder.ts'
import { Pass, type Sink } from './pass.ts'

export type VerifyOptions = SiteOptions & Pick<BuildOptions, 'dest' | 'onProgress'>

/** How the output folder differs from a build from nothing. Paths are relative to it. */
export interface VerifyResult {
  missing: string[]
  different: string[]
  extra: string[]
}

/** Renders everything with no cache, and compares it with the output folder. Nothing is written. */
export function verify({ root, dest, local, drafts, future, onProgress }: VerifyOptions = {}): Promise<VerifyResult> {
  return withSite({ root, cache: NO_CACHE, local, drafts, future }, async (site) => {
    const output = new OutputFolder(site, findDestination(site.options.root, site.settings, dest))
    const ids = new Map<string, string>()
    const sink: Sink = {
      takePage: (bytes, { page }) => void ids.set(page.path, blobId(bytes)),
      takeFile: (page, { id }) => void ids.set(page.path, id),
    }
    const pass = new Pass(site, sink, { dest: output.dest, onProgress })
    await pass.run()
    pass.throwProblems()

    const { removable, edited } = output.orphans((path) => ids.has(path))
    // Without the record, every file is read.
    output.owned.clear()
    const wrong = [...ids.keys()].filter((path) => output.find(path)?.[0] !== ids.get(path)).sort()
    return {
      missing: wrong.filter((path) => !output.find(path)),
      different: wrong.filter((path) => output.find(path)),
      extra: [...new Set([...removable, ...edited, ...findStrays(output, ids.keys())])].sort(),
    }
  })
}
