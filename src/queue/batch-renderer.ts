import { isUtf8 } from 'node:buffer'
import { setImmediate } from 'node:timers/promises'
import { SiteError } from '../base/errors.ts'
import { remember } from '../base/lazy.ts'
import { saveCaches } from '../builder/build.ts'
import { withLock } from '../builder/lock.ts'
import { itemSignature, type Page, routeSignature } from '../routing/page.ts'
import type { OpenSite } from '../site/open.ts'
import { loadSourceCache, NO_CACHE, type SourceCache } from '../site/source-cache.ts'
import type { Workshop } from '../site/workshop.ts'
import { type Read, Recording, type Tracker } from '../tracking/tracker.ts'
import type { Connection } from './connection.ts'
import type { BatchJob, Plan, RenderedBatch, RenderedPage } from './messages.ts'
import { openForPlan } from './open-for-plan.ts'

/** With no batch for this many milliseconds, a build is taken to be over. */
const LINGER = 5000

/** The site, open for one build. */
interface Session {
  id: string
  site: OpenSite
  loaded: SourceCache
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
      const rendered = await renderBatch(session.site.parts, paths)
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
    const loaded = plan.usesCaches ? loadSourceCache(this.#root) : NO_CACHE
    const site = await openForPlan(this.#root, loaded, plan, this.#connection)
    this.#session = { id: plan.id, site, loaded, warningsSent: site.warnings().length }
    return this.#session
  }

  /** Saves the caches for the next build. No job waits for that: the lock may be held by the very build that sent it. */
  #retire(): void {
    const session = this.#session
    this.#session = undefined
    if (!session) return
    withLock(this.#root, undefined, async () => saveCaches(session.site, session.loaded))
      // A checkout may be read-only.
      .catch(() => {})
      .finally(session.site.close)
  }
}

async function renderBatch(parts: Workshop, paths: string[]): Promise<Pick<RenderedBatch, 'pages' | 'reads'>> {
  const numbers = new Map<Read, number>()
  const numberOf = (read: Read): number => remember(numbers, read, () => numbers.size)
  const pages: RenderedPage[] = []
  for (const path of paths) {
    const page = parts.table.at(path)
    const rendered = page && page.maker.kind !== 'copy' && (await renderPage(parts, page, numberOf))
    if (rendered) pages.push(rendered)
    // The job's lock is renewed by a timer.
    await setImmediate()
  }
  return {
    pages,
    reads: Array.from(numbers.keys(), ({ address, member, signature }) => ({ address, member, signature })),
  }
}

/** Nothing if the build must render the page itself. That includes one that fails, which it may not do there. */
async function renderPage(
  { renderer, tracker }: Workshop,
  page: Page,
  numberOf: (read: Read) => number,
): Promise<RenderedPage | undefined> {
  try {
    const rendering = await renderer.begin(page)
    if (rendering.hasResult) return undefined
    const recording = new TemplateRecording(tracker)
    const bytes = renderer.finish(Object.assign(rendering, { recording }))
    if (recording.always || !isUtf8(bytes)) return undefined
    return {
      path: page.path,
      route: routeSignature(page) + (itemSignature(page) ?? ''),
      text: bytes.toString(),
      reads: recording.reads.map(numberOf),
      steps: rendering.trace.steps,
      attachments: [...recording.attachments],
    }
  } catch (error) {
    if (error instanceof SiteError) return undefined
    throw error
  }
}

/**
 * Leaves out what the site's own code reads. The build records that when it replays the calls, so what fills a memo
 * counts for the page that it would count for there, and not for the first that each worker happens to render.
 */
class TemplateRecording extends Recording {
  readonly #tracker: Tracker

  constructor(tracker: Tracker) {
    super()
    this.#tracker = tracker
  }

  override add(read: Read): void {
    if (this.#tracker.userCodeDepth === 0) super.add(read)
  }
}
