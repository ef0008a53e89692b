import { mapRuns } from './runs.ts'
import { isSameSignature } from './signature.ts'
import type { RenderRecord } from './staleness.ts'
import { type NewRecord, noRecords, type StoredRecords, withRecords } from './stored-records.ts'
import type { Subject } from './subject.ts'
import type { Read } from './tracker.ts'

const UNCHECKED = 0
const SAME = 1
const CHANGED = 2

/** While few records change, theirs are appended and what they replace is left. This bounds that waste. */
const TOLERATED_CHURN = 0.1

/** The last build's records, checked against the site as it is now. Each read is checked once, when first asked. */
export class PageRecords {
  readonly byOutput: Map<string, RenderRecord>
  /** Whether a hint was renewed, so that saving would spare the next build some work. */
  renewed = false
  readonly #stored: StoredRecords
  readonly #verdicts: Uint8Array
  readonly #subjectAt: (index: number) => Subject | undefined

  constructor(stored: StoredRecords | undefined, find: (address: string) => Subject | undefined) {
    this.#stored = stored ?? noRecords()
    this.byOutput = new Map(this.#stored.records)
    this.#verdicts = new Uint8Array(this.#stored.signatures.length)
    const subjects: (Subject | undefined)[] = new Array(this.#stored.addresses.length)
    this.#subjectAt = (index) => (subjects[index] ??= find(this.#stored.addresses[index] as string))
  }

  readonly hasChanged = (read: number): boolean => {
    if (this.#verdicts[read] === UNCHECKED) this.#verdicts[read] = this.#check(read) ? SAME : CHANGED
    return this.#verdicts[read] === CHANGED
  }

  readonly describe = (read: number): string =>
    this.#subjectOf(read)?.describe(this.#memberOf(read)) ??
    this.#addressOf(read)
      .replace(/^post /, '')
      .replace(/\/\/(.+)$/, ' ($1)')

  sourceOf(read: number): string | undefined {
    return this.#subjectOf(read)?.sourceOf(this.#memberOf(read))
  }

  stepsOf(record: RenderRecord): string[] {
    return mapRuns(record.steps, (step) => this.#stored.steps[step] as string)
  }

  /** What to store for the next build, from records that are `kept` as they are and those of outputs just `rendered`. */
  next(kept: Map<string, RenderRecord>, rendered: Map<string, NewRecord>): StoredRecords {
    const churn = this.#stored.churn + rendered.size + Math.max(0, this.byOutput.size - kept.size - rendered.size)
    if (churn <= kept.size * TOLERATED_CHURN)
      return withRecords({ ...this.#stored, records: [...kept], churn }, rendered)

    const known: Read[] = new Array(this.#verdicts.length)
    const readAt = (read: number): Read => (known[read] ??= this.#readAt(read))
    const all = new Map(rendered)
    for (const [output, record] of kept)
      all.set(output, { ...record, reads: mapRuns(record.reads, readAt), steps: this.stepsOf(record) })
    return withRecords(noRecords(), all)
  }

  #check(read: number): boolean {
    const previous = this.#stored.signatures[read] as string
    try {
      const current = this.#subjectOf(read)?.signMember(this.#memberOf(read), previous)
      if (current === previous) return true
      if (current === undefined || !isSameSignature(current, previous)) return false
      this.#stored.signatures[read] = current
      this.renewed = true
      return true
    } catch {
      // The render meets the same fault, and can say which page it stops.
      return false
    }
  }

  #subjectOf(read: number): Subject | undefined {
    return this.#subjectAt(this.#stored.reads[read * 2] as number)
  }

  #memberOf(read: number): string {
    return this.#stored.members[this.#stored.reads[read * 2 + 1] as number] as string
  }

  #addressOf(read: number): string {
    return this.#stored.addresses[this.#stored.reads[read * 2] as number] as string
  }

  /** A read that still holds is the very object that this build's renders have, so it is stored once. */
  #readAt(read: number): Read {
    const [member, signature] = [this.#memberOf(read), this.#stored.signatures[read] as string]
    const current = this.#verdicts[read] === SAME ? this.#subjectOf(read)?.readOf(member, signature) : undefined
    return current ?? { address: this.#addressOf(read), member, signature }
  }
}
