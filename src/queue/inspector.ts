import { remember } from '../base/lazy.ts'
import type { Delivery } from '../builder/remote.ts'
import { Files } from '../render/files.ts'
import { itemSignature, type Page, routeSignature } from '../routing/page.ts'
import type { OpenSite } from '../site/open.ts'
import { isSameSignature } from '../tracking/signature.ts'
import type { Read } from '../tracking/tracker.ts'
import type { RenderedBatch } from './messages.ts'
import { parseAs } from './shapes.ts'

type InspectedSite = Pick<OpenSite, 'table' | 'sources' | 'onDemand' | 'find' | 'warn'>

/** Members that lead from the site's values to those of the language itself. */
const OFF_LIMITS = /^(constructor|prototype|caller|arguments|__\w+__)$/

/** Decides which of the pages that workers sent were made from what the build itself would have read. */
export class Inspector {
  readonly #site: InspectedSite
  /** For each read that a worker made, the same read here if it gives the same. */
  readonly #reads = new Map<string, Read | undefined>()
  readonly #steps = new Map<string, boolean>()

  constructor(site: InspectedSite) {
    this.#site = site
  }

  accept(batch: RenderedBatch): Map<Page, Delivery> {
    const { table, warn } = this.#site
    const confirmed = batch.reads.map((read) =>
      remember(this.#reads, `${read.address}\0${read.member}\0${read.signature}`, () => this.#confirm(read)),
    )
    const deliveries = new Map<Page, Delivery>()
    for (const { path, route, text, reads: numbers, steps, requests } of batch.pages) {
      const page = table.at(path)
      const reads = numbers.map((number) => confirmed[number])
      const isSound =
        page !== undefined &&
        route === routeSignature(page) + (itemSignature(page) ?? '') &&
        reads.every((read) => read !== undefined) &&
        steps.every((step) => remember(this.#steps, step, isReplayable)) &&
        requests.every((request) => this.#isPossible(request))
      if (isSound) deliveries.set(page, { bytes: Buffer.from(text), reads, steps, requests })
    }
    for (const warning of batch.warnings) warn(warning)
    return deliveries
  }

  #isPossible(request: string): boolean {
    try {
      return this.#site.onDemand.pageFor(request) !== undefined
    } catch {
      return false
    }
  }

  #confirm({ address, member, signature }: Read): Read | undefined {
    const { find, sources } = this.#site
    try {
      const subject = find(address)
      if (subject instanceof Files) sources.confine(member)
      const own = subject?.signMember(member, signature)
      return own !== undefined && isSameSignature(own, signature) ? { address, member, signature: own } : undefined
    } catch {
      // If the page does read this, its render meets the same fault and can say where.
      return undefined
    }
  }
}

function isReplayable(step: string): boolean {
  const action = parseAs(Array.isArray, step.slice(0, Math.max(0, step.indexOf('\t'))))
  return action !== undefined && !(typeof action[2] === 'string' && OFF_LIMITS.test(action[2]))
}
