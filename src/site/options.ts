import type { EngineFile } from '../api/index.ts'
import type { PlainObject } from '../base/values.ts'
import type { Dialect } from '../markup/dialect.ts'
import type { SourceCache } from './source-cache.ts'
import type { Witness } from './witness.ts'

export interface OpenOptions {
  /** The site's root, exactly. */
  root: string
  /** From an earlier opening. With `NO_CACHE`, no cache is read at all. */
  cache: SourceCache
  local?: boolean
  drafts?: boolean
  future?: boolean
  preview?: boolean
  /** Whether derived files go into their cache as they are made. Nothing else is written without being asked for. */
  keepsDerived?: boolean
  /** What a queued job was pushed with. */
  params?: PlainObject
  /** In milliseconds since 1970. */
  now?: number
  /** Is to see what the setup depends on. */
  witness?: Witness
  /** Told whenever the site's code changes how Markdown is converted. */
  onDialect?(dialect: Dialect): void
  /** Told of each bare name that a template looks up, and whether it had a value. */
  onLookup?(name: string, file: EngineFile, found: boolean): void
}
