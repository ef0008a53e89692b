import { blobId } from '../base/hash.ts'
import type { Rendering } from '../render/rendering.ts'
import { isRendered, itemSignature, type Page, routeSignature } from '../routing/page.ts'
import type { OpenSite } from '../site/open.ts'
import { LARGEST_TEXT } from '../sources/decode.ts'
import { blobIdOfFile, sourceChanged } from '../sources/sources.ts'
import { countChangesByTemplates } from '../tracking/built-ins.ts'
import type { PageRecords } from '../tracking/page-records.ts'
import type { Reason } from '../tracking/reasons.ts'
import { findInRuns } from '../tracking/runs.ts'
import { type RenderRecord, whyStale } from '../tracking/staleness.ts'
import type { NewRecord } from '../tracking/stored-records.ts'
import type { ConvertAhead } from './convert-ahead.ts'
import type { OutputFolder } from './output-folder.ts'
import type { ReadyFile, Sink } from './pass.ts'
import type { Delivery, TakeDelivery } from './remote.ts'
import type { Selection } from './selection.ts'
import type { Writer } from './writer.ts'

/** How the queue follows a build. */
export interface UpdateHooks {
  /** Told of each rendered page, with those of the caller's paths that name it. */
  onRendered?(path: string, bytes: Buffer, names: string[]): void
  /** Told of each page that was taken as it was delivered. */
  onAdopted?(): void
}

export interface UpdateInputs extends UpdateHooks, Pick<OpenSite, 'table' | 'renderer'> {
  records: PageRecords
  output: Pick<OutputFolder, 'find'>
  writer: Writer
  /** Why every page is stale, if every page is. */
  allStale: Reason | undefined
  ahead?: ConvertAhead
  forced?: Selection
  only?: Selection
}

/** The sink of a build: it keeps the pages that are fresh, and stages the outputs that differ from those on disk. */
export class Update implements Sink {
  /** The blob id of every output that is to be on disk. */
  readonly wanted = new Map<string, string>()
  readonly written: string[] = []
  /** Why each output was rendered. */
  readonly reasons = new Map<string, Reason>()
  readonly kept = new Map<string, RenderRecord>()
  readonly rendered = new Map<string, NewRecord>()
  /** Whether a kept record was marked to be rendered next time. */
  deferred = false
  /** Set if other processes render the stale pages. */
  takeDelivery: TakeDelivery | undefined
  readonly #changedBuiltIns = countChangesByTemplates()
  readonly #inputs: UpdateInputs
  /** What another process made of the page at hand. */
  #delivery: Delivery | undefined

  constructor(inputs: UpdateInputs) {
    this.#inputs = inputs
  }

  wants(page: Page): boolean | Promise<boolean> {
    const { ahead } = this.#inputs
    if (this.takeDelivery === undefined && (!ahead || ahead.isReady(page))) return this.#isWanted(page)
    return this.#waitFor(page).then(() => this.#isWanted(page))
  }

  async #waitFor(page: Page): Promise<void> {
    await this.#inputs.ahead?.until(page)
    this.#delivery = await this.takeDelivery?.(page)
  }

  #isWanted(page: Page): boolean {
    const { table, only } = this.#inputs
    // A file that a page requests is needed wherever that page is.
    if (!only || !table.at(page.path) || this.#isSelected(page, only)) return true
    this.#defer(page)
    return false
  }

  reuse(rendering: Rendering): Iterable<string> | undefined {
    const { renderer, records } = this.#inputs
    const { page } = rendering
    const record = records.byOutput.get(page.path)
    const reason =
      this.#whyStale(page, record) ??
      (record?.steps.length ? renderer.replay(rendering, records.stepsOf(record)) : undefined)
    if (reason) {
      this.reasons.set(page.path, reason)
      return this.#delivery && this.#adopt(rendering, this.#delivery)
    }
    const { id, requests = [] } = record as RenderRecord
    this.kept.set(page.path, record as RenderRecord)
    this.wanted.set(page.path, id)
    return requests
  }

  takePage(bytes: Buffer, { page, recording, trace }: Rendering): void {
    const { writer, only, forced, onRendered } = this.#inputs
    const { always, reads, requests } = recording
    const id = blobId(bytes)
    this.rendered.set(page.path, {
      id,
      route: routeSignature(page),
      item: itemSignature(page),
      reads: always ? [] : reads,
      steps: always ? [] : trace.steps,
      requests: requests.size ? [...requests] : undefined,
      pending: always ? { kind: 'always', because: always } : undefined,
    })
    if (this.#differs(page, id)) writer.stage(page.path, bytes)
    onRendered?.(page.path, bytes, (only ?? forced)?.namesOf(page) ?? [])
  }

  keeps({ path }: Page, id: string): boolean {
    this.wanted.set(path, id)
    return this.#inputs.output.find(path)?.[0] === id
  }

  takeFile(page: Page, { id, size, bytes, onDisk }: ReadyFile): void {
    if (!this.#differs(page, id)) return
    const copy = this.#inputs.writer.stage(page.path, onDisk && size > LARGEST_TEXT ? onDisk : bytes())
    if (copy && blobIdOfFile(copy, size) !== id) throw sourceChanged(page.source as string)
  }

  /** Whether a page can be told to be stale without calling the site's code, and is not always so. */
  isKnownStale(page: Page): boolean {
    const { records, only } = this.#inputs
    if (!isRendered(page) || (only && !this.#isSelected(page, only))) return false
    const reason = this.#whyStale(page, records.byOutput.get(page.path))
    return reason !== undefined && reason.kind !== 'always'
  }

  /** Notes an output, and says whether its bytes differ from those on disk. */
  #differs(page: Page, id: string): boolean {
    if (this.keeps(page, id)) return false
    this.written.push(page.path)
    return true
  }

  /**
   * Asks the site's code what the other process asked it, so that a helper with state sees every page, once and in
   * order. If it answers the same, the page is what it would be here, and is recorded as if it had been rendered here.
   */
  #adopt(rendering: Rendering, { bytes, reads, steps, requests }: Delivery): Iterable<string> | undefined {
    const { renderer, onAdopted } = this.#inputs
    const { recording, trace, hasResult } = rendering
    if (hasResult || renderer.replay(rendering, steps) || recording.always) return undefined
    for (const read of reads) recording.add(read)
    for (const step of steps) trace.steps.push(step)
    for (const request of requests) recording.requests.add(request)
    onAdopted?.()
    this.takePage(bytes, rendering)
    return recording.requests
  }

  #whyStale(page: Page, record: RenderRecord | undefined): Reason | undefined {
    const { records, output } = this.#inputs
    return whyStale(record, {
      forced: this.#whyForced(page, record),
      route: routeSignature(page),
      item: itemSignature(page),
      onDisk: output.find(page.path)?.[0],
      hasChanged: records.hasChanged,
      describe: records.describe,
    })
  }

  #whyForced(page: Page, record: RenderRecord | undefined): Reason | undefined {
    const { records, allStale, forced, only } = this.#inputs
    // An earlier page of this pass changed one, after the records were checked against them.
    if (countChangesByTemplates() > this.#changedBuiltIns)
      return { kind: 'read', what: 'a built-in object of JavaScript' }
    const isAsked =
      only?.hasPage(page) ||
      forced?.hasPage(page) ||
      (forced && record && findInRuns(record.reads, (read) => forced.hasSource(records.sourceOf(read))) !== undefined)
    return allStale ?? (page.buildAnyway ? { kind: 'build-anyway' } : isAsked ? { kind: 'asked-for' } : undefined)
  }

  /** Under `only`: the pages that were named, and those that a change in a named source reaches. */
  #isSelected(page: Page, only: Selection): boolean {
    const { records } = this.#inputs
    const reads = records.byOutput.get(page.path)?.reads ?? []
    return (
      only.hasPage(page) ||
      findInRuns(reads, (read) => only.hasSource(records.sourceOf(read)) && records.hasChanged(read)) !== undefined
    )
  }

  /**
   * Leaves a page as it is. The next build checks its reads for itself, and may find that they hold again, as they do
   * after a job's params. Only a reason that it could not find is noted.
   */
  #defer(page: Page): void {
    const record = this.#inputs.records.byOutput.get(page.path)
    if (!record) return
    const pending = this.#whyForced(page, record)
    this.deferred ||= pending !== undefined
    this.kept.set(page.path, pending ? { ...record, reads: [], steps: [], pending } : record)
  }
}
