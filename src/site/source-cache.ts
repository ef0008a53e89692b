import { readCache, writeCache } from '../base/store.ts'
import type { IndexedEntry } from '../content/entry-index.ts'
import type { CachedCode } from '../sources/code.ts'
import type { Fingerprint } from '../sources/sources.ts'

/** What opening a site once spares the next opening. All of it is checked before it is used. */
export interface SourceCache {
  fingerprints: ReadonlyMap<string, Fingerprint>
  entries: ReadonlyMap<string, IndexedEntry>
  facts: ReadonlyMap<string, string>
  code: CachedCode | undefined
}

export const NO_CACHE: SourceCache = { fingerprints: new Map(), entries: new Map(), facts: new Map(), code: undefined }

export function loadSourceCache(root: string): SourceCache {
  return {
    fingerprints: new Map(readCache<[string, Fingerprint][]>(root, 'fingerprints')),
    entries: new Map(readCache<[string, IndexedEntry][]>(root, 'entries')),
    facts: new Map(readCache<[string, string][]>(root, 'facts')),
    code: readCache(root, 'code'),
  }
}

/** Writes the parts that differ from those that were loaded. */
export function saveSourceCache(root: string, now: SourceCache, loaded: SourceCache): void {
  for (const name of ['fingerprints', 'entries', 'facts'] as const) {
    if (!isSameMap(now[name], loaded[name])) writeCache(root, name, [...now[name]])
  }
  if (now.code !== loaded.code) writeCache(root, 'code', now.code)
}

function isSameMap(a: ReadonlyMap<string, unknown>, b: ReadonlyMap<string, unknown>): boolean {
  if (a.size !== b.size) return false
  for (const [key, value] of a) if (b.get(key) !== value) return false
  return true
}
