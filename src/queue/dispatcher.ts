import { randomUUID } from 'node:crypto'
import { edition } from '../base/package.ts'
import { useEveryTool } from '../base/tools.ts'
import type { Delivery } from '../builder/remote.ts'
import type { Page } from '../routing/page.ts'
import type { OpenSite } from '../site/open.ts'
import { NO_CACHE } from '../site/source-cache.ts'
import { Call } from './call.ts'
import type { Connection } from './connection.ts'
import { Inspector } from './inspector.ts'
import { ABANDONED_AFTER, type Plan, renderedBatch } from './messages.ts'
import { digestOfIds, type SourceIds, sourceIdsOf } from './source-ids.ts'

const LARGEST_BATCH = 100
/** How many batches are out at once, which bounds what Redis holds however large the site is. */
const BATCHES_OUT = { aWorker: 4, least: 16 }

export interface Fleet {
  connection: Connection
  workers: number
  /** In seconds. */
  timeout: number
}

/** Sends one pass's stale pages to workers in batches, a little ahead of the pass, and hands it what comes back. */
export class Dispatcher {
  readonly #fleet: Fleet
  readonly #call: Call
  readonly #inspector: Inspector
  readonly #sourceIds: SourceIds
  readonly #plan: Plan
  /** Each batch, by its first page. */
  readonly #numbers = new Map<Page, number>()
  readonly #batches: Page[][] = []
  #sent = 0
  #delivered = new Map<Page, Delivery>()

  constructor(fleet: Fleet, site: OpenSite, pages: Page[]) {
    const { local = false, drafts = false, future = false, cache } = site.options
    useEveryTool(site.sources.root)
    this.#fleet = fleet
    this.#call = new Call(fleet.connection, 'batches')
    this.#inspector = new Inspector(site)
    this.#sourceIds = sourceIdsOf(site.sources, site.code)
    this.#plan = {
      id: randomUUID(),
      edition: edition(),
      sourcesDigest: digestOfIds(this.#sourceIds),
      circumstances: site.circumstances(),
      now: site.now[0],
      mode: { local, drafts, future },
      usesCaches: cache !== NO_CACHE,
    }
    const size = Math.min(LARGEST_BATCH, Math.ceil(pages.length / (fleet.workers * BATCHES_OUT.aWorker)))
    for (let at = 0; at < pages.length; at += size) {
      this.#numbers.set(pages[at] as Page, this.#batches.length)
      this.#batches.push(pages.slice(at, at + size))
    }
  }

  readonly take = async (page: Page): Promise<Delivery | undefined> => {
    const number = this.#numbers.get(page)
    // The first page of all starts the workers, even if it is not one of theirs.
    if (number !== undefined || this.#sent === 0) await this.#sendAheadOf(number ?? 0)
    if (number !== undefined)
      this.#delivered = this.#inspector.accept(await this.#call.receive(number, renderedBatch, this.#fleet.timeout))
    const delivery = this.#delivered.get(page)
    this.#delivered.delete(page)
    return delivery
  }

  end(): Promise<void> {
    return this.#call.end(this.#sourcesKey())
  }

  async #sendAheadOf(number: number): Promise<void> {
    const { connection, workers } = this.#fleet
    if (this.#sent === 0) {
      // Only a worker that differs fetches this, to say how.
      const ids = JSON.stringify(this.#sourceIds)
      await connection.ask(connection.client.set(this.#sourcesKey(), ids, 'EX', ABANDONED_AFTER))
    }
    const end = number + Math.max(BATCHES_OUT.least, workers * BATCHES_OUT.aWorker)
    for (const batch of this.#batches.slice(this.#sent, end)) {
      await this.#call.send({ plan: this.#plan, paths: batch.map((page) => page.path) })
      this.#sent++
    }
  }

  #sourcesKey(): string {
    return this.#fleet.connection.key('sources', this.#plan.id)
  }
}
