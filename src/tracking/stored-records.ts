import { toRuns } from './runs.ts'
import type { RenderRecord } from './staleness.ts'
import type { Read } from './tracker.ts'

/** The records of all outputs. Each distinct read and step is stored once, and records point to them by number. */
export interface StoredRecords {
  addresses: string[]
  members: string[]
  /** For each read, an index into `addresses` and one into `members`. */
  reads: number[]
  signatures: string[]
  steps: string[]
  records: [output: string, record: RenderRecord][]
  /** How many records were replaced or dropped since the reads were last numbered afresh. */
  churn: number
}

/** A render of this build, before its reads and steps are numbered. */
export interface NewRecord extends Omit<RenderRecord, 'reads' | 'steps'> {
  reads: readonly Read[]
  steps: readonly string[]
}

export function noRecords(): StoredRecords {
  return { addresses: [], members: [], reads: [], signatures: [], steps: [], records: [], churn: 0 }
}

/** Gives each distinct value that is added to a list its index there. */
function numberingOnto<Value>(values: Value[]): (value: Value) => number {
  const numbers = new Map<Value, number>()
  return (value) => {
    let number = numbers.get(value)
    if (number === undefined) {
      number = values.push(value) - 1
      numbers.set(value, number)
    }
    return number
  }
}

/** Adds records to those stored, in place. */
export function withRecords(stored: StoredRecords, records: Map<string, NewRecord>): StoredRecords {
  const reads: Read[] = []
  const numberOfRead = numberingOnto(reads)
  const lists = Array.from(records.values(), (record) => record.reads.map(numberOfRead))

  const numberOfAddress = numberingOnto(stored.addresses)
  const numberOfMember = numberingOnto(stored.members)
  const places = new Uint32Array(reads.length)
  for (const tier of byPopularity(lists, reads.length)) {
    for (const number of tier) {
      const { address, member, signature } = reads[number] as Read
      stored.reads.push(numberOfAddress(address), numberOfMember(member))
      places[number] = stored.signatures.push(signature) - 1
    }
  }

  const numberOfStep = numberingOnto(stored.steps)
  let index = 0
  for (const [output, { id, route, item, steps, requests, pending }] of records) {
    const numbers = (lists[index++] as number[]).map((number) => places[number] as number).sort((a, b) => a - b)
    stored.records.push([
      output,
      { id, route, item, reads: toRuns(numbers), steps: toRuns(steps.map(numberOfStep)), requests, pending },
    ])
  }
  return stored
}

/** Puts the reads that many outputs share side by side, so that a sidebar costs each page one run. */
function byPopularity(lists: number[][], total: number): number[][] {
  const uses = new Uint32Array(total)
  for (const list of lists) for (const read of list) (uses[read] as number)++
  const tiers: number[][] = Array.from({ length: 9 }, () => [])
  for (let read = 0; read < total; read++) tiers[Math.clz32(uses[read] as number) >> 2]?.push(read)
  return tiers
}
