import { readCache, writeCache } from '../base/store.ts'
import type { Circumstances } from '../site/open.ts'
import type { Circumstance, Reason } from '../tracking/reasons.ts'
import type { StoredRecords } from '../tracking/stored-records.ts'

export interface LastBuild {
  circumstances: Circumstances
  records: StoredRecords
}

/** Why no page that was rendered in other circumstances can be trusted, if none can. */
export function whyAllStale(before: Record<string, string> | undefined, now: Circumstances): Reason | undefined {
  if (!before) return { kind: 'no-last-build' }
  const name = (Object.keys(now) as Circumstance[]).find((it) => before[it] !== now[it])
  return name && { kind: 'circumstance', name }
}

export const readLastBuild = (root: string): LastBuild | undefined => readCache(root, 'last-build')

export const writeLastBuild = (root: string, build: LastBuild): void => writeCache(root, 'last-build', build)
