import { randomUUID } from 'node:crypto'
import type { Queue } from 'bullmq'
import { fault, SiteError, UsageError } from '../base/errors.ts'
import { plural } from '../base/names.ts'
import type { Connection, Lane } from './connection.ts'
import { ABANDONED_AFTER, type Reply, reply } from './messages.ts'
import { parseAs, type Shape } from './shapes.ts'

/** How long, in milliseconds, a site may have no worker before those who wait are told. One may be restarting. */
const LONGEST_ABSENCE = 5000
const EVENTS_KEPT = 100

export function checkSeconds(name: string, value: unknown): void {
  if (value !== undefined && !(typeof value === 'number' && value > 0 && value < 2 ** 31))
    throw new UsageError(`"${name}" should be a number of seconds above zero.`)
}

export function noWorker({ queue, shown }: Connection): SiteError {
  return fault(
    `No worker for "${queue}" is connected to ${shown}.`,
    'Start one in a checkout of the site: plainsite worker --redis URL',
  )
}

const unreadable = (): SiteError =>
  fault("A worker's reply could not be read.", 'Run the same version of plainsite everywhere.')

/**
 * One caller's jobs, and the replies to them. BullMQ would keep a job's result in its stream of events, where whole
 * pages would stay long after the job, so a worker leaves it in a list of the caller's own.
 */
export class Call {
  readonly #id = randomUUID()
  readonly #connection: Connection
  readonly #queue: Queue
  readonly #unanswered = new Set<number>()
  readonly #replies = new Map<number, Reply>()
  #count = 0

  constructor(connection: Connection, lane: Lane) {
    this.#connection = connection
    this.#queue = new connection.bullmq.Queue(lane, {
      ...connection.bullmqOptions,
      defaultJobOptions: { removeOnComplete: true, removeOnFail: true },
      streams: { events: { maxLen: EVENTS_KEPT } },
    })
    // The command that was under way fails too, and that is reported.
    this.#queue.on('error', () => {})
  }

  /** Adds a job that nobody waits for. */
  async post(job: object): Promise<void> {
    await this.#connection.ask(this.#queue.add('render', job))
  }

  /** Adds a job, and gives the number to `receive` its result by. */
  async send(job: object): Promise<number> {
    const connection = this.#connection
    const number = this.#count++
    this.#unanswered.add(number)
    await connection.ask(connection.client.set(this.#key('call'), '', 'EX', ABANDONED_AFTER))
    await connection.ask(this.#queue.add('render', { ...job, call: this.#id, number }, { jobId: this.#jobId(number) }))
    return number
  }

  /** Rejects as soon as any of this call's jobs has failed, and when no reply has come for `timeout` seconds. */
  async receive<Result>(number: number, shape: Shape<Result>, timeout: number): Promise<Result> {
    while (!this.#replies.has(number)) {
      const answer = parseAs(reply, await this.#nextReply(timeout))
      if (!answer) throw unreadable()
      // A job whose worker seemed dead may be done twice.
      if (!this.#unanswered.delete(answer.number)) continue
      if (answer.misuse !== undefined) throw new UsageError(answer.misuse)
      if (answer.problems) throw new SiteError(answer.problems)
      this.#replies.set(answer.number, answer)
    }
    const result = this.#replies.get(number)?.result
    this.#replies.delete(number)
    if (!shape(result)) throw unreadable()
    return result
  }

  /** Withdraws the jobs that no worker has begun, and removes the call's keys and any `others`. */
  async end(...others: string[]): Promise<void> {
    const connection = this.#connection
    if (this.#count > 0 && connection.client.status === 'ready') {
      const removals = Array.from(this.#unanswered, (number) => this.#queue.remove(this.#jobId(number)))
      removals.push(connection.client.del(this.#key('call'), this.#key('replies'), ...others))
      // If Redis cannot do this now, the keys expire.
      await connection.ask(Promise.all(removals)).catch(() => {})
    }
    await this.#queue.close()
  }

  async #nextReply(timeout: number): Promise<string> {
    const connection = this.#connection
    const { client } = connection
    const deadline = performance.now() + timeout * 1000
    let lastSeen = performance.now()
    for (;;) {
      const popped = await connection.ask(client.blpop(this.#key('replies'), Math.min(1, Math.max(timeout, 0.01))))
      if (popped) return popped[1]
      if (!(await connection.ask(client.expire(this.#key('call'), ABANDONED_AFTER))))
        throw fault(`Redis at ${connection.shown} has lost the job.`, 'Check that it evicts no keys, and try again.')
      if ((await connection.countWorkers()) !== 0) lastSeen = performance.now()
      else if (performance.now() - lastSeen > LONGEST_ABSENCE) throw noWorker(connection)
      if (performance.now() > deadline) {
        throw fault(
          `Timed out: no worker for "${connection.queue}" answered in ${plural(timeout, 'second')}.`,
          'Check on the workers, or give a longer timeout.',
        )
      }
    }
  }

  #key(kind: 'call' | 'replies'): string {
    return this.#connection.key(kind, this.#id)
  }

  #jobId(number: number): string {
    return `${this.#id}.${number}`
  }
}

/** Leaves a worker's reply, unless its caller has stopped waiting. */
export async function answer(connection: Connection, call: string, message: Partial<Reply>): Promise<void> {
  const script = `if redis.call('EXISTS', KEYS[1]) == 1 then
    redis.call('RPUSH', KEYS[2], ARGV[1])
    redis.call('EXPIRE', KEYS[2], ARGV[2])
  end`
  const keys = [connection.key('call', call), connection.key('replies', call)]
  await connection.ask(connection.client.eval(script, 2, ...keys, JSON.stringify(message), ABANDONED_AFTER))
}
