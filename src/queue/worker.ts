import { setTimeout } from 'node:timers/promises'
import type { Job, Worker } from 'bullmq'
import { fault, type Problem, problemsOf } from '../base/errors.ts'
import { once } from '../base/lazy.ts'
import type { SiteOptions } from '../builder/options.ts'
import { inSite } from '../site/presentable.ts'
import { Absence } from './absence.ts'
import { parseAddress, type QueueOptions, queueName } from './address.ts'
import { Connection, type Lane } from './connection.ts'
import { type JobReport, Jobs } from './jobs.ts'

export type { JobReport }

/** `dest` and the mode are for pushed jobs. A build's batches are rendered in that build's mode. */
export interface WorkerOptions extends SiteOptions, QueueOptions {
  /** The output folder, relative to the site's root. */
  dest?: string
  onJob?(report: JobReport): void
  /** Told of trouble with Redis or with its folder, which the worker outlasts. */
  onWarning?(warning: Problem): void
}

export interface RunningWorker {
  /** The site's name in Redis. */
  readonly queue: string
  /** Finishes the work in hand, takes no more, and disconnects. */
  close(): Promise<void>
}

/** A job whose worker is silent for `lockDuration` milliseconds goes to another, up to `maxStalledCount` times. */
const RECOVERY = {
  lockDuration: 15_000,
  lockRenewTime: 2000,
  stalledInterval: 2000,
  maxStalledCount: 3,
  runRetryDelay: 1000,
}
/** How long, in milliseconds, an idle worker that is closing waits for Redis. */
const FAREWELL = 2000

/** Takes a site's jobs until it is closed. Resolves when it is ready for them. */
export async function startWorker(options: WorkerOptions): Promise<RunningWorker> {
  const address = parseAddress(options?.redis)
  return inSite(options.root, async (root) => {
    const queue = queueName(options.queue, () => root)
    const connection = await Connection.open({ address, queue, root, isWorker: true })
    const worker = new SiteWorker(root, connection, options)
    const close = once(() => worker.close())
    await worker.ready().catch(async (error) => {
      await close()
      throw error
    })
    return { queue, close }
  })
}

class SiteWorker {
  readonly #connection: Connection
  readonly #options: WorkerOptions
  readonly #jobs: Jobs
  readonly #absence: Absence
  readonly #lanes: Worker[]
  readonly #inHand = new Set<Promise<unknown>>()
  /** What has been said since Redis was last well. */
  readonly #said = new Set<string>()

  constructor(root: string, connection: Connection, options: WorkerOptions) {
    const { dest, local, drafts, future } = options
    this.#connection = connection
    this.#options = options
    this.#jobs = new Jobs({ root, dest, local, drafts, future }, connection)
    this.#absence = new Absence(root, connection)
    this.#lanes = [this.#listen('pushes'), this.#listen('batches')]
    connection.client.on('ready', () => this.#said.clear())
  }

  async ready(): Promise<void> {
    await this.#connection.ask(Promise.all(this.#lanes.map((lane) => lane.waitUntilReady())))
  }

  /** BullMQ's own graceful close waits for ever for a Redis that is gone. */
  async close(): Promise<void> {
    this.#absence.close()
    const paused = Promise.all(this.#lanes.map((lane) => lane.pause())).catch(() => {})
    do {
      await Promise.all(this.#inHand)
      await Promise.race([paused, setTimeout(FAREWELL, undefined, { ref: false })])
    } while (this.#inHand.size > 0)
    await Promise.all(this.#lanes.map((lane) => lane.close(true)))
    this.#absence.close()
    this.#jobs.close()
    this.#connection.close()
  }

  #listen(lane: Lane): Worker {
    const { bullmq, bullmqOptions, shown } = this.#connection
    const worker = new bullmq.Worker(lane, (job) => this.#take(lane, job), {
      ...bullmqOptions,
      ...RECOVERY,
      removeOnComplete: { count: 0 },
      removeOnFail: { count: 0 },
    })
    worker.on('failed', (job) => {
      if (!job?.deferredFailure) return
      const error = fault(
        'Every worker that took this job died or stopped answering.',
        'Look in their logs for a page that runs out of memory or never ends.',
      )
      this.#track(this.#jobs.fail(lane, job.data, error))
    })
    worker.on('error', (error) =>
      this.#warn({
        message: `Trouble with Redis at ${shown}: ${this.#connection.describe(error)}`,
        remedy: 'The worker keeps trying.',
      }),
    )
    return worker
  }

  async #take(lane: Lane, job: Job): Promise<void> {
    const running = this.#jobs.run(lane, job.data)
    await this.#track(running)
    if (await running.catch(() => true)) return
    this.#warn({ message: "This worker's folder is gone.", remedy: 'It takes no job until the folder is back.' })
    await this.#absence.handBack(job, this.#lanes)
  }

  #track(job: Promise<JobReport | undefined>): Promise<unknown> {
    const tracked = job
      .then((report) => report && this.#options.onJob?.(report))
      .catch((error) => {
        for (const problem of problemsOf(error)) this.#warn(problem)
      })
      .finally(() => this.#inHand.delete(tracked))
    this.#inHand.add(tracked)
    return tracked
  }

  #warn(warning: Problem): void {
    if (!this.#said.has(warning.message)) this.#options.onWarning?.(warning)
    this.#said.add(warning.message)
  }
}
