import { resolve } from 'node:path'
import { messageOf, UsageError } from '../base/errors.ts'
import { mistypedOption } from '../base/suggest.ts'
import { isObject, isPlainObject, type PlainObject } from '../base/values.ts'
import { findRoot } from '../sources/config.ts'
import { parseAddress, type QueueOptions, queueName } from './address.ts'
import { Call, checkSeconds } from './call.ts'
import { Connection } from './connection.ts'
import { type PageTexts, type PushJob, pageTexts, refuseOutsidePaths } from './messages.ts'
import { readCached } from './page-cache.ts'
import { flag, listOf, optional, text } from './shapes.ts'

export interface PushOptions extends QueueOptions {
  /** A checkout of the site, to learn its `queue` from. Default: the working directory. */
  root?: string
  /** Sources or outputs. Default: the whole site. */
  paths?: readonly string[]
  /** Data for this job's routes, hooks and templates. It travels as JSON. */
  params?: object
  /** Wait, and resolve to the text of the pages. */
  return?: boolean
  /** Resolve when the job is done, and not as soon as it is queued. */
  wait?: boolean
  /** Whether to write the pages into the worker's output folder. Default: true. */
  write?: boolean
  /** Cache the pages for this many seconds, by path and params. */
  ttl?: number
  /** Render even what is cached. */
  force?: boolean
  /** How many seconds to wait. Default: 60. */
  timeout?: number
}

const OPTIONS = 'redis queue root paths params return wait write ttl force timeout'.split(' ')
const DEFAULT_TIMEOUT = 60

/** Asks a worker to render pages. With `return`, resolves to their text by their path in the output. */
export async function push(options: PushOptions): Promise<Record<string, string>> {
  const address = parseAddress(options?.redis)
  const job = jobOf(options)
  const queue = queueName(options.queue, () => checkoutAt(options.root))
  if (job.paths?.length === 0) return {}

  const connection = await Connection.open({ address, queue, root: resolve(options.root ?? '.') })
  const call = new Call(connection, 'pushes')
  try {
    const cached = job.ttl && !options.force ? await readCached(connection, job) : new Map<string, PageTexts>()
    const found = [...cached.values()]
    const rest = { ...job, paths: job.paths?.filter((path) => !cached.has(path)) }
    if (rest.paths ? rest.paths.length > 0 : cached.size === 0) {
      if (!job.returns && !options.wait) await call.post(rest)
      else found.push(await call.receive(await call.send(rest), pageTexts, options.timeout ?? DEFAULT_TIMEOUT))
    }
    return job.returns ? Object.fromEntries(found.flatMap((pages) => Object.entries(pages))) : {}
  } finally {
    await call.end()
    connection.close()
  }
}

function jobOf(options: PushOptions): PushJob {
  const mistake = mistypedOption('push', options, OPTIONS)
  if (mistake) throw new UsageError(mistake.join(' '))
  const { paths, params = {}, ttl } = options
  if (!optional(listOf(text))(paths)) throw new UsageError('"paths" should be an array of paths.')
  refuseOutsidePaths(paths)
  for (const name of ['return', 'wait', 'write', 'force'] as const) {
    if (!optional(flag)(options[name])) throw new UsageError(`"${name}" should be true or false.`)
  }
  checkSeconds('ttl', ttl)
  checkSeconds('timeout', options.timeout)
  return {
    paths,
    params: asJson(params),
    write: options.write ?? true,
    returns: options.return ?? false,
    ttl: ttl && Math.ceil(ttl * 1000),
  }
}

/** Refuses what JSON would drop or empty without a word. */
function asJson(params: unknown): PlainObject {
  const refuseLoss = (key: string, value: unknown): unknown => {
    const isCollection = isObject(value) && !Array.isArray(value) && (Symbol.iterator in value || 'then' in value)
    if (isCollection || ['function', 'symbol', 'bigint'].includes(typeof value))
      throw new Error(`"${key}" is not text, a number, a boolean, an array or a plain object.`)
    return value
  }
  try {
    const copy: unknown = JSON.parse(JSON.stringify(params, refuseLoss))
    if (isPlainObject(copy)) return copy
  } catch (error) {
    throw new UsageError(`"params" cannot be sent as JSON: ${messageOf(error)}`)
  }
  throw new UsageError('"params" should be an object.')
}

function checkoutAt(root: string | undefined): string {
  try {
    return findRoot(root)
  } catch (error) {
    if (root !== undefined) throw error
    throw new UsageError('Say which site this is for: pass "queue", the name that its worker prints, or its "root".')
  }
}
