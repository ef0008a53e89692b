import { isUtf8 } from 'node:buffer'
import { remember } from '../base/lazy.ts'
import { withLock } from '../builder/lock.ts'
import { Pass, type PassSite } from '../builder/pass.ts'
import { isRendered, itemSignature, routeSignature } from '../routing/page.ts'
import type { OpenSite } from '../site/open.ts'
import { loadSourceCache, NO_CACHE } from '../site/source-cache.ts'
import type { Read } from '../tracking/tracker.ts'
import { isGone } from './absence.ts'
import type { Connection } from './connection.ts'
import type { BatchJob, Plan, RenderedBatch, RenderedPage } from './messages.ts'
import { openForPlan } from './open-for-plan.ts'

/** With no batch for this many milliseconds, a build is taken to be over. */
const LINGER = 5000

/** The site, open for one build. */
interface Session {
  id: string
  site: OpenSite
  warningsSent: number
}

/** Renders batches of a build's pages. The site is opened once for each build. */
export class BatchRenderer {
  readonly #root: string
  readonly #connection: Connection
  #session: Session | undefined
  #timer: NodeJS.Timeout | undefined

  constructor(root: string, connection: Connection) {
    this.#root = root
    this.#connection = connection
  }

  async run({ plan, paths }: BatchJob): Promise<RenderedBatch> {
    clearTimeout(this.#timer)
    const session = this.#session?.id === plan.id ? this.#session : await this.#open(plan)
    try {
      const rendered = await renderBatch(session.site, paths)
      const warnings = session.site.warnings().slice(session.warningsSent)
      session.warningsSent += warnings.length
      return { ...rendered, warnings }
    } finally {
      this.#timer = setTimeout(() => this.#retire(), LINGER).unref()
    }
  }

  close(): void {
    clearTimeout(this.#timer)
    this.#session?.site.close()
    this.#session = undefined
  }

  async #open(plan: Plan): Promise<Session> {
    this.#retire()
    const cache = plan.usesCaches ? loadSourceCache(this.#root) : NO_CACHE
    const site = await openForPlan(this.#root, cache, plan, this.#connection)
    this.#session = { id: plan.id, site, warningsSent: site.warnings().length }
    return this.#session
  }

  /** Saves the caches for the next build. No job waits for that: the lock may be held by the very build that sent it. */
  #retire(): void {
    const session = this.#session
    this.#session = undefined
    if (!session) return
    const saving = isGone(this.#root)
      ? Promise.resolve()
      : withLock(this.#root, undefined, () => session.site.saveCaches())
    // A checkout may be read-only.
    saving.catch(() => {}).finally(session.site.close)
  }
}

/** Leaves out the pages that the build must render itself. That includes one that fails, which it may not do there. */
async function renderBatch(site: PassSite, paths: string[]): Promise<Pick<RenderedBatch, 'pages' | 'reads'>> {
  const numbers = new Map<Read, number>()
  const numberOf = (read: Read): number => remember(numbers, read, () => numbers.size)
  const pages: RenderedPage[] = []
  const pass = new Pass(site, {
    reuse(rendering) {
      if (rendering.hasResult) return []
      rendering.recordTemplateOnly()
      return undefined
    },
    takePage(bytes, { page, recording, trace }) {
      if (recording.always || !isUtf8(bytes)) return
      pages.push({
        path: page.path,
        route: routeSignature(page) + (itemSignature(page) ?? ''),
        text: bytes.toString(),
        reads: recording.reads.map(numberOf),
        steps: trace.steps,
        requests: [...recording.requests],
      })
    },
  })
  await pass.visitAll(paths.flatMap((path) => site.table.at(path) ?? []).filter(isRendered))
  return {
    pages,
    reads: Array.from(numbers.keys(), ({ address, member, signature }) => ({ address, member, signature })),
  }
}
