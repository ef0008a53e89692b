import type { ProblemCode } from '../api/index.ts'
import { type Problem, UsageError } from '../base/errors.ts'
import { isContained } from '../base/paths.ts'
import { isPlainObject } from '../base/values.ts'
import { flag, listOf, objectOf, optional, type Shape, type Shaped, tableOf, text, whole } from './shapes.ts'

/** How long, in seconds, Redis keeps what a caller that was killed left behind. */
export const ABANDONED_AFTER = 3600

const callId = (value: unknown): value is string => text(value) && /^[\da-f-]{36}$/.test(value)

const problem: Shape<Problem> = objectOf({
  code: optional(text as Shape<ProblemCode>),
  message: text,
  file: optional(text),
  line: optional(whole),
  column: optional(whole),
  remedy: optional(text),
  excerpt: optional(text),
  pages: optional(listOf(text)),
})

/** What every job has whose caller is waiting: whom to tell, and which of its jobs this is. */
export const awaited = objectOf({ call: callId, number: whole })

export const reply = objectOf({
  number: whole,
  problems: optional(listOf(problem)),
  misuse: optional(text),
  result: optional(isPlainObject),
})
export type Reply = Shaped<typeof reply>

export const pushJob = objectOf({
  paths: optional(listOf(text)),
  params: isPlainObject,
  write: flag,
  returns: flag,
  ttl: optional(whole),
})
export type PushJob = Shaped<typeof pushJob>

/** The text of pages, by their path in the output. */
export const pageTexts = tableOf(text)
export type PageTexts = Shaped<typeof pageTexts>

/** What a worker must match, and how it is to open the site. */
const plan = objectOf({
  id: callId,
  edition: text,
  sourcesDigest: text,
  circumstances: tableOf(text),
  now: whole,
  mode: objectOf({ local: flag, drafts: flag, future: flag }),
  usesCaches: flag,
})
export type Plan = Shaped<typeof plan>

export const batchJob = objectOf({ plan, paths: listOf(text) })
export type BatchJob = Shaped<typeof batchJob>

const renderedPage = objectOf({
  path: text,
  route: text,
  text,
  /** Positions in the batch's `reads`. */
  reads: listOf(whole),
  steps: listOf(text),
  requests: listOf(text),
})
export type RenderedPage = Shaped<typeof renderedPage>

export const renderedBatch = objectOf({
  /** Those that the build must render itself are left out. */
  pages: listOf(renderedPage),
  reads: listOf(objectOf({ address: text, member: text, signature: text })),
  warnings: listOf(problem),
})
export type RenderedBatch = Shaped<typeof renderedBatch>

/** A job's paths are only ever compared with the site's own. Those that could mean anything else are refused. */
export function refuseOutsidePaths(paths: readonly string[] = []): void {
  const outside = paths.find((path) => !/^\.\/?$/.test(path) && !isContained(path.replace(/^\.\/|\/$/g, '')))
  if (outside === undefined) return
  throw new UsageError(
    `${JSON.stringify(outside)} is not a path inside the site. Name a source or an output, with no leading "/" and no "..".`,
  )
}
