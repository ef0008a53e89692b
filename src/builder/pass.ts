import { setImmediate } from 'node:timers/promises'
import { fault, type Problem, SiteError } from '../base/errors.ts'
import { blobId } from '../base/hash.ts'
import type { Rendering } from '../render/rendering.ts'
import { attachmentPage } from '../routing/assets.ts'
import { itemSignature, type Page, routeSignature } from '../routing/page.ts'
import { describeClash, RouteTable } from '../routing/table.ts'
import type { Workshop } from '../site/workshop.ts'
import { LARGEST_TEXT } from '../sources/decode.ts'
import { blobIdOfFile, sourceChanged } from '../sources/sources.ts'
import type { PageRecords } from '../tracking/page-records.ts'
import { findInRuns } from '../tracking/runs.ts'
import { type RenderRecord, whyStale } from '../tracking/staleness.ts'
import type { NewRecord } from '../tracking/stored-records.ts'
import type { ConvertAhead } from './convert-ahead.ts'
import { isWritablePath } from './destination.ts'
import type { OutputFolder } from './output-folder.ts'
import type { Delivery, RenderRemotely } from './remote.ts'
import type { Selection } from './selection.ts'
import type { Writer } from './writer.ts'

/** How the queue takes part in a pass. */
export interface PassHooks {
  elsewhere?: RenderRemotely
  /** Told of each rendered page, with those of the caller's paths that name it. */
  onRendered?(path: string, bytes: Buffer, names: string[]): void
  /** Told of each page that was taken as it was delivered. */
  onAdopted?(): void
}

export interface PassInputs extends PassHooks {
  parts: Workshop
  ledger: PageRecords
  output: OutputFolder
  writer: Writer
  /** Why every page is stale, if every page is. */
  allStale: string | undefined
  ahead?: ConvertAhead
  forced?: Selection
  only?: Selection
  onProgress?(done: number, total: number): void
}

const ASKED_FOR = 'it was asked for'
const ALWAYS = 'it is always rendered, because'
const PAGES_A_TURN = 128

/** One pass over the outputs, in the order of their routes: each is found fresh, or rendered and staged. */
export class Pass {
  /** The blob id of every output that is to be on disk. */
  readonly wanted = new Map<string, string>()
  readonly written: string[] = []
  /** Why each output was rendered. */
  readonly reasons = new Map<string, string>()
  readonly kept = new Map<string, RenderRecord>()
  readonly rendered = new Map<string, NewRecord>()
  /** Whether a kept record was marked to be rendered next time. */
  deferred = false
  readonly #inputs: PassInputs
  readonly #problems: Problem[] = []

  constructor(inputs: PassInputs) {
    this.#inputs = inputs
  }

  /** Throws, with the faults of all pages, if any failed. */
  async run(): Promise<void> {
    const { parts, ahead, elsewhere, onProgress } = this.#inputs
    const { pages } = parts.table
    const take = elsewhere?.(parts, () => pages.filter((page) => this.#isKnownStale(page)))
    ahead?.aimAt(parts)
    for (let index = 0; index < pages.length; index++) {
      const page = pages[index] as Page
      if (ahead && !ahead.isReady(page)) await ahead.until(page)
      const visiting = this.#visit(page, take && (await take(page)))
      if (visiting) await visiting
      if (index % PAGES_A_TURN !== 0) continue
      onProgress?.(index, pages.length)
      await setImmediate()
    }
    for (const page of this.#attachments()) await this.#visit(page)
    onProgress?.(pages.length, pages.length)
    if (this.#problems.length) throw new SiteError(this.#problems)
  }

  /** Gives a promise only for a page that has to be waited for, which spares the rest that cost. */
  #visit(page: Page, delivery?: Delivery): Promise<void> | undefined {
    const { parts, output, only } = this.#inputs
    try {
      if (!isWritablePath(page.path, output.dest === output.root)) {
        const place = parts.code.placeOf(page.origin) ?? { file: page.source }
        throw fault(`${page.path} would be written into a folder that is not output.`, 'Give it another URL.', place)
      }
      const isAttachment = page.maker.kind === 'copy' && !parts.table.at(page.path)
      if (only && !isAttachment && !this.#isSelected(page, only)) this.#defer(page)
      else if (page.maker.kind === 'copy') this.#copy(page)
      else {
        const begun = parts.renderer.begin(page)
        if (begun instanceof Promise)
          return begun.then((it) => this.#renderIfStale(it, delivery)).catch(this.#noteFault)
        this.#renderIfStale(begun, delivery)
      }
    } catch (error) {
      this.#noteFault(error)
    }
    return undefined
  }

  readonly #noteFault = (error: unknown): void => {
    if (!(error instanceof SiteError)) throw error
    this.#problems.push(...error.problems)
  }

  #renderIfStale(rendering: Rendering, delivery: Delivery | undefined): void {
    const { parts, ledger, only, forced, onRendered } = this.#inputs
    const { page } = rendering
    const record = ledger.records.get(page.path)
    const reason =
      this.#whyStale(page, record) ??
      (record?.steps.length ? parts.renderer.replay(rendering, ledger.stepsOf(record)) : undefined)
    if (record && !reason) {
      this.kept.set(page.path, record)
      this.wanted.set(page.path, record.id)
      return
    }
    const bytes = delivery && this.#adopt(rendering, delivery) ? delivery.bytes : parts.renderer.finish(rendering)
    const { recording, trace } = rendering
    const id = blobId(bytes)
    this.reasons.set(page.path, reason ?? '')
    this.rendered.set(page.path, {
      id,
      route: routeSignature(page),
      item: itemSignature(page),
      reads: recording.always ? [] : recording.reads,
      steps: recording.always ? [] : trace.steps,
      attachments: recording.attachments.size ? [...recording.attachments] : undefined,
      pending: recording.always && `${ALWAYS} ${recording.always}`,
    })
    if (this.#want(page.path, id)) this.#inputs.writer.stage(page.path, bytes)
    onRendered?.(page.path, bytes, (only ?? forced)?.namesOf(page) ?? [])
  }

  /**
   * Asks the site's code what the other process asked it, so that a helper with state sees every page, once and in
   * order. If it answers the same, the page is what it would be here, and is recorded as if it had been rendered here.
   */
  #adopt(rendering: Rendering, { reads, steps, attachments }: Delivery): boolean {
    const { recording, trace, hasResult } = rendering
    if (hasResult || this.#inputs.parts.renderer.replay(rendering, steps) || recording.always) return false
    for (const read of reads) recording.add(read)
    for (const step of steps) trace.steps.push(step)
    for (const source of attachments) recording.attachments.add(source)
    this.#inputs.onAdopted?.()
    return true
  }

  /** Whether a page can be told to be stale without calling the site's code, and is not always so. */
  #isKnownStale(page: Page): boolean {
    const { ledger, only } = this.#inputs
    if (page.maker.kind === 'copy' || (only && !this.#isSelected(page, only))) return false
    const reason = this.#whyStale(page, ledger.records.get(page.path))
    return reason !== undefined && !reason.startsWith(ALWAYS)
  }

  #whyStale(page: Page, record: RenderRecord | undefined): string | undefined {
    const { ledger, output } = this.#inputs
    return whyStale(record, {
      forced: this.#whyForced(page, record),
      route: routeSignature(page),
      item: itemSignature(page),
      onDisk: output.find(page.path)?.[0],
      hasChanged: ledger.hasChanged,
      describe: ledger.describe,
    })
  }

  #whyForced(page: Page, record: RenderRecord | undefined): string | undefined {
    const { ledger, allStale, forced, only } = this.#inputs
    const isAsked =
      only?.hasPage(page) ||
      forced?.hasPage(page) ||
      (forced && record && findInRuns(record.reads, (read) => forced.hasSource(ledger.sourceOf(read))) !== undefined)
    return allStale ?? (page.buildAnyway ? 'its route has buildAnyway' : isAsked ? ASKED_FOR : undefined)
  }

  /** Under `only`: the pages that were named, and those that a change in a named source reaches. */
  #isSelected(page: Page, only: Selection): boolean {
    const { ledger } = this.#inputs
    const reads = ledger.records.get(page.path)?.reads ?? []
    return (
      only.hasPage(page) ||
      findInRuns(reads, (read) => only.hasSource(ledger.sourceOf(read)) && ledger.hasChanged(read)) !== undefined
    )
  }

  /**
   * Leaves a page as it is. The next build checks its reads for itself, and may find that they hold again, as they do
   * after a job's params. Only a reason that it could not find is noted.
   */
  #defer(page: Page): void {
    const record = this.#inputs.ledger.records.get(page.path)
    if (!record) return
    const pending = this.#whyForced(page, record)
    this.deferred ||= pending !== undefined
    this.kept.set(page.path, pending ? { ...record, reads: [], steps: [], pending } : record)
  }

  #copy({ path, source = '' }: Page): void {
    const { parts, writer } = this.#inputs
    const id = parts.sources.idOf(source) as string
    if (!this.#want(path, id)) return
    const size = parts.sources.sizeOf(source)
    const staged = writer.stage(
      path,
      size > LARGEST_TEXT ? parts.sources.pathOnDisk(source) : parts.sources.bytes(source),
    )
    if (staged && size > LARGEST_TEXT && blobIdOfFile(staged, size) !== id) throw sourceChanged(source)
  }

  /** Notes an output, and says whether its bytes differ from those on disk. */
  #want(path: string, id: string): boolean {
    this.wanted.set(path, id)
    if (this.#inputs.output.find(path)?.[0] === id) return false
    this.written.push(path)
    return true
  }

  /** The files beside posts that some page links to. */
  #attachments(): Page[] {
    const { parts, only } = this.#inputs
    const { table, tracker, code } = parts
    const records = [...(only ? [] : this.kept.values()), ...this.rendered.values()]
    const sources = new Set([...tracker.attachments, ...records.flatMap((record) => record.attachments ?? [])])
    const others = new RouteTable(table.base)
    for (const source of [...sources].sort()) {
      const page = attachmentPage(table, source)
      const rival = table.rivalOf(page.path) ?? others.rivalOf(page.path)
      if (rival) this.#problems.push(describeClash(rival, page, (origin) => code.placeOf(origin)))
      else others.add(page)
    }
    return others.pages
  }
}
