import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { fault, type Problem, type SiteError } from '../base/errors.ts'
import { SOURCE_FOLDER } from '../base/paths.ts'
import { build } from '../builder/build.ts'
import type { BuildOptions, BuildResult } from '../builder/options.ts'
import { findRoot } from '../sources/config.ts'
import { asSiteError } from './faults.ts'
import { collectGarbageSoon } from './garbage.ts'
import { Watcher } from './watcher.ts'

export interface BuildEvents {
  onBuild(result: BuildResult, milliseconds: number): void
  /** Not told of the same faults twice in a row. */
  onError(error: SiteError): void
  onWarning(warning: Problem): void
}

/** Builds now and after each change, one build at a time. Returns how to stop. */
export function watchBuilds(options: BuildOptions, { onBuild, onError, onWarning }: BuildEvents): () => Promise<void> {
  const root = findRoot(options.root)
  const watcher = new Watcher(root, { onChange: enqueue, onWarning })
  let queue = Promise.resolve()
  let isQueued = false
  let lastFault: string | undefined

  function enqueue(): void {
    if (!isQueued) queue = queue.then(buildOnce)
    isQueued = true
  }

  async function buildOnce(): Promise<void> {
    isQueued = false
    const start = performance.now()
    try {
      // A build would look for a site in the folders above.
      if (!existsSync(join(root, SOURCE_FOLDER)))
        throw fault('This folder is gone.', 'Put it back.', { file: SOURCE_FOLDER })
      const result = await build({ ...options, root })
      lastFault = undefined
      onBuild(result, performance.now() - start)
    } catch (thrown) {
      const error = asSiteError(thrown, root)
      watcher.awaitFix(error.problems)
      if (error.message !== lastFault) onError(error)
      lastFault = error.message
    }
    collectGarbageSoon()
  }

  enqueue()
  return () => {
    watcher.close()
    return queue
  }
}
