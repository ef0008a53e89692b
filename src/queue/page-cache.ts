import { digest } from '../base/hash.ts'
import { compareText } from '../base/names.ts'
import { isPlainObject } from '../base/values.ts'
import type { Connection } from './connection.ts'
import { type PageTexts, type PushJob, pageTexts } from './messages.ts'
import { flag, objectOf, parseAs } from './shapes.ts'

const entry = objectOf({ pages: pageTexts, wasWritten: flag })

/** The name that stands for every page, when a job has no paths. */
export const WHOLE_SITE = '.'

function keyOf(connection: Connection, path: string, { params }: PushJob): string {
  const inOrder = (_: string, value: unknown): unknown =>
    isPlainObject(value) ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => compareText(a, b))) : value
  return connection.key('pages', digest(JSON.stringify([path, params], inOrder)))
}

/** The cached pages of each of a job's paths that has any. Text that was never written cannot stand in for a write. */
export async function readCached(connection: Connection, job: PushJob): Promise<Map<string, PageTexts>> {
  const paths = job.paths ?? [WHOLE_SITE]
  const stored = await connection.ask(connection.client.mget(paths.map((path) => keyOf(connection, path, job))))
  const cached = new Map<string, PageTexts>()
  for (const [index, path] of paths.entries()) {
    const found = parseAs(entry, stored[index])
    if (found && (found.wasWritten || !job.write)) cached.set(path, found.pages)
  }
  return cached
}

/** Stores what a job rendered. A job with no `ttl` removes what it has made out of date. */
export async function updateCached(
  connection: Connection,
  job: PushJob,
  rendered: Map<string, PageTexts>,
): Promise<void> {
  const { client } = connection
  const commands = Array.from(rendered, ([path, pages]) => {
    const key = keyOf(connection, path, job)
    return job.ttl ? client.set(key, JSON.stringify({ pages, wasWritten: job.write }), 'PX', job.ttl) : client.del(key)
  })
  await connection.ask(Promise.all(commands))
}
