import { digest } from '../base/hash.ts'
import { readCache, writeCache } from '../base/store.ts'
import type { Workshop } from '../site/workshop.ts'
import type { StoredRecords } from '../tracking/stored-records.ts'

/** What reaches every page without being read, by the reason to give when it differs. */
type Circumstances = Record<string, string>

export interface LastBuild {
  circumstances: Circumstances
  ledger: StoredRecords
}

export function circumstancesOf({ code, options, settings, markup, engines }: Workshop): Circumstances {
  const kinds = (['template', 'markup', 'asset'] as const).map((kind) => engines.extensions(kind))
  return {
    "the site's code or packages changed": code.compiled.digest,
    'the build mode changed': JSON.stringify([options.local, options.drafts, options.future].map(Boolean)),
    'the base path in config.yml changed': digest(settings.base),
    'the Markdown options or the engines changed': digest(JSON.stringify([markup.smart, markup.extensionsKey, kinds])),
  }
}

/** Why no page of the last build can be trusted, if none can. */
export function whyAllStale(history: LastBuild | undefined, now: Circumstances): string | undefined {
  if (!history) return 'there is no record of an earlier build by this version of plainsite'
  return Object.keys(now).find((reason) => history.circumstances[reason] !== now[reason])
}

export const readLastBuild = (root: string): LastBuild | undefined => readCache(root, 'history')

export const writeLastBuild = (root: string, history: LastBuild): void => writeCache(root, 'history', history)
