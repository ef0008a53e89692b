import { buildWith } from '../builder/build.ts'
import type { BuildOptions, BuildResult } from '../builder/options.ts'
import type { RenderRemotely } from '../builder/remote.ts'
import { inSite } from '../site/presentable.ts'
import { parseAddress, type QueueOptions, queueName } from './address.ts'
import { checkSeconds, noWorker } from './call.ts'
import { Connection } from './connection.ts'
import { Dispatcher, type Fleet } from './dispatcher.ts'

export interface BuildOnWorkersOptions extends BuildOptions, QueueOptions {
  /** How many seconds may pass with no word from any worker. Default: 300. */
  timeout?: number
}

export interface BuildOnWorkersResult extends BuildResult {
  /** How many of the rendered pages came from workers. */
  fromWorkers: number
}

const DEFAULT_TIMEOUT = 300
/** For a Redis that will not say. */
const ASSUMED_WORKERS = 16

/** Does what `build` does, with the same result, and has workers render the stale pages. */
export async function buildOnWorkers(options: BuildOnWorkersOptions): Promise<BuildOnWorkersResult> {
  const address = parseAddress(options?.redis)
  checkSeconds('timeout', options.timeout)
  return inSite(options.root, async (root) => {
    const connection = await Connection.open({ address, root, queue: queueName(options.queue, () => root) })
    try {
      const workers = (await connection.countWorkers()) ?? ASSUMED_WORKERS
      if (workers === 0) throw noWorker(connection)
      return await buildOn({ connection, workers, timeout: options.timeout ?? DEFAULT_TIMEOUT }, { ...options, root })
    } finally {
      connection.close()
    }
  })
}

async function buildOn(fleet: Fleet, options: BuildOptions): Promise<BuildOnWorkersResult> {
  // A build starts over if a source changes under it.
  const dispatchers: Dispatcher[] = []
  let fromWorkers = 0
  const renderRemotely: RenderRemotely = (site, listStale) => {
    fromWorkers = 0
    // Each call of such an extension would be repeated here, which is most of the work.
    if (!site.markup.isPure) {
      site.warn({
        message: 'No page was sent to a worker, because a Markdown extension may depend on more than its text.',
        remedy: 'If none does, say so: site.markdown(extension, { pure: true })',
      })
      return undefined
    }
    const pages = listStale().filter(({ maker }) => maker.kind !== 'function' || maker.pure)
    if (pages.length === 0) return undefined
    const dispatcher = new Dispatcher(fleet, site, pages)
    dispatchers.push(dispatcher)
    return dispatcher.take
  }
  try {
    const result = await buildWith(options, { renderRemotely, onAdopted: () => fromWorkers++ })
    return { ...result, fromWorkers }
  } finally {
    for (const dispatcher of dispatchers) await dispatcher.end()
  }
}
