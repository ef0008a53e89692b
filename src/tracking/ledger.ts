import { remember } from '../base/lazy.ts'
import { mapRuns, toRuns } from './runs.ts'
import { isSameSignature } from './signature.ts'
import type { RenderRecord } from './staleness.ts'
import type { Subject } from './subject.ts'
import type { Read } from './tracker.ts'

/** The records of all outputs. Each distinct read and step is stored once, and records point to them by number. */
export interface StoredLedger {
  addresses: string[]
  members: string[]
  /** For each read, an index into `addresses` and one into `members`. */
  reads: number[]
  signatures: string[]
  steps: string[]
  records: [output: string, record: RenderRecord][]
}

/** A render of this build, before its reads and steps are numbered. */
export interface NewRecord extends Omit<RenderRecord, 'reads' | 'steps'> {
  reads: readonly Read[]
  steps: readonly string[]
}

const UNCHECKED = 0
const SAME = 1
const CHANGED = 2

class Numbering<Value> {
  readonly values: Value[] = []
  readonly #numbers = new Map<Value, number>()
  readonly #add = (value: Value): number => this.values.push(value) - 1
  readonly numberOf = (value: Value): number => remember(this.#numbers, value, this.#add)
}

/** The last build's records, checked against the site as it is now. Each read is checked once, when first asked. */
export class Ledger {
  readonly records: Map<string, RenderRecord>
  /** Whether a hint was renewed, so that saving would spare the next build some work. */
  renewed = false
  readonly #stored: StoredLedger
  readonly #verdicts: Uint8Array
  readonly #subjectAt: (index: number) => Subject | undefined

  constructor(stored: StoredLedger | undefined, find: (address: string) => Subject | undefined) {
    this.#stored = stored ?? { addresses: [], members: [], reads: [], signatures: [], steps: [], records: [] }
    this.records = new Map(this.#stored.records)
    this.#verdicts = new Uint8Array(this.#stored.signatures.length)
    const subjects: (Subject | undefined)[] = new Array(this.#stored.addresses.length)
    this.#subjectAt = (index) => (subjects[index] ??= find(this.#stored.addresses[index] as string))
  }

  readonly hasChanged = (read: number): boolean => {
    if (this.#verdicts[read] === UNCHECKED) this.#verdicts[read] = this.#check(read) ? SAME : CHANGED
    return this.#verdicts[read] === CHANGED
  }

  readonly describe = (read: number): string =>
    this.#subjectOf(read)?.describe(this.#memberOf(read)) ?? this.#readAt(read).address.replace(/^post /, '')

  sourceOf(read: number): string | undefined {
    return this.#subjectOf(read)?.sourceOf(this.#memberOf(read))
  }

  stepsOf(record: RenderRecord): string[] {
    return mapRuns(record.steps, (step) => this.#stored.steps[step] as string)
  }

  /** The ledger for the next build, from records that are `kept` as they are and those of outputs just `rendered`. */
  next(kept: Map<string, RenderRecord>, rendered: Map<string, NewRecord>): StoredLedger {
    const reads = new ReadNumbering()
    const renumbered: number[] = new Array(this.#verdicts.length)
    const renumber = (read: number): number => (renumbered[read] ??= reads.numberOf(this.#readAt(read)))
    const entries = [
      ...Array.from(kept, ([output, it]) => ({
        output,
        it,
        reads: mapRuns(it.reads, renumber),
        steps: this.stepsOf(it),
      })),
      ...Array.from(rendered, ([output, it]) => ({ output, it, reads: it.reads.map(reads.numberOf), steps: it.steps })),
    ]

    const order = popularFirst(
      entries.map((entry) => entry.reads),
      reads.values.length,
    )
    const rank = new Uint32Array(order.length)
    for (const [position, read] of order.entries()) rank[read] = position

    const addresses = new Numbering<string>()
    const members = new Numbering<string>()
    const steps = new Numbering<string>()
    const ordered = order.map((read) => reads.values[read] as Read)
    const pairs: number[] = []
    for (const read of ordered) pairs.push(addresses.numberOf(read.address), members.numberOf(read.member))
    return {
      addresses: addresses.values,
      members: members.values,
      reads: pairs,
      signatures: ordered.map((read) => read.signature),
      steps: steps.values,
      records: entries.map((entry) => [
        entry.output,
        {
          ...entry.it,
          reads: toRuns(new Uint32Array(entry.reads.map((read) => rank[read] as number)).sort()),
          steps: toRuns(entry.steps.map(steps.numberOf)),
        },
      ]),
    }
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

  #readAt(read: number): Read {
    const { addresses, reads, signatures } = this.#stored
    const address = addresses[reads[read * 2] as number] as string
    return { address, member: this.#memberOf(read), signature: signatures[read] as string }
  }
}

/** Numbers reads by what was read, since a kept record and a new one hold different objects for the same read. */
class ReadNumbering {
  readonly values: Read[] = []
  readonly #byAddress = new Map<string, Map<string, number>>()

  readonly numberOf = (read: Read): number => {
    const byMember = remember(this.#byAddress, read.address, () => new Map<string, number>())
    const known = byMember.get(read.member)
    if (known !== undefined && this.values[known]?.signature === read.signature) return known
    byMember.set(read.member, this.values.length)
    return this.values.push(read) - 1
  }
}

/** Puts the reads that many outputs share side by side, so that a sidebar costs each page one run. */
function popularFirst(lists: number[][], total: number): number[] {
  const uses = new Uint32Array(total)
  for (const list of lists) for (const read of list) (uses[read] as number)++
  const tiers: number[][] = Array.from({ length: 9 }, () => [])
  for (const [read, count] of uses.entries()) tiers[Math.clz32(count) >> 2]?.push(read)
  return tiers.flat()
}
