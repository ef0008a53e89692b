import { listSome } from '../base/errors.ts'
import { digest } from '../base/hash.ts'
import { SOURCE_FOLDER } from '../base/paths.ts'
import type { SiteCode } from '../sources/code.ts'
import { LOCK_FILES } from '../sources/packages.ts'
import type { Sources } from '../sources/sources.ts'

/** The blob id of each file that a build and its workers must agree on, by its path from the site's root. */
export type SourceIds = Record<string, string>

const MOST_NAMED = 10

/** Every source, and every file that decides what the site's code does. */
export function sourceIdsOf(sources: Sources, code?: SiteCode): SourceIds {
  const scripts = code ? [code.compiled, ...Object.values(code.compiled.templates)] : []
  const packages = scripts.flatMap((it) => it.packages.filter((name) => name.startsWith('./')))
  const manifests = code ? ['package.json', ...LOCK_FILES] : []
  const behindCode = [...scripts.flatMap((it) => it.inputs), ...packages.map((name) => name.slice(2)), ...manifests]
  const paths = [...sources.list(SOURCE_FOLDER), ...behindCode.sort()]
  const ids = paths.map((path) => [path, sources.idOf(path)])
  return Object.fromEntries(ids.filter(([, id]) => id))
}

export const digestOfIds = (ids: SourceIds): string => digest(JSON.stringify(ids))

/** How a worker's files differ from a build's. Empty if they do not. */
export function describeDifferences(worker: SourceIds, build: SourceIds): string {
  const kinds = {
    Different: Object.keys(worker).filter((path) => path in build && build[path] !== worker[path]),
    'Missing on the worker': Object.keys(build).filter((path) => !(path in worker)),
    'Only on the worker': Object.keys(worker).filter((path) => !(path in build)),
  }
  return Object.entries(kinds)
    .filter(([, paths]) => paths.length > 0)
    .map(([kind, paths]) => `${kind}: ${listSome(paths, MOST_NAMED)}.`)
    .join(' ')
}
