import type { Reason } from './reasons.ts'
import { findInRuns, type Runs } from './runs.ts'

/** What is kept of an output's last render. */
export interface RenderRecord {
  /** The blob id of the result. */
  id: string
  /** A signature of the route: its template, URL and options. */
  route: string
  /** Which content the page is of. Any other item is followed by the steps. */
  item?: string
  reads: Runs
  steps: Runs
  /** The files that are published because it asked for them. */
  requests?: string[]
  /** Why it must be rendered next time, whatever its reads say. */
  pending?: Reason
}

/** What is true of an output now. */
export interface Facts {
  /** Why everything is stale, or why this output was asked for. */
  forced: Reason | undefined
  route: string
  item?: string
  /** The blob id of the file in the output folder. */
  onDisk: string | undefined
  hasChanged(read: number): boolean
  describe(read: number): string
}

/** Why an output must be rendered. Nothing if its record vouches for it. */
export function whyStale(record: RenderRecord | undefined, facts: Facts): Reason | undefined {
  if (facts.forced) return facts.forced
  if (!record) return { kind: 'new' }
  if (record.pending) return record.pending
  if (record.route !== facts.route) return { kind: 'route' }
  if (record.item !== facts.item) return { kind: 'item' }
  const changed = findInRuns(record.reads, facts.hasChanged)
  if (changed !== undefined) return { kind: 'read', what: facts.describe(changed) }
  if (facts.onDisk === undefined) return { kind: 'output-missing' }
  return facts.onDisk === record.id ? undefined : { kind: 'output-altered' }
}
