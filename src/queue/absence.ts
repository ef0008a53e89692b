import { existsSync } from 'node:fs'
import { join } from 'node:path'
import type { Job, Worker } from 'bullmq'
import { SOURCE_FOLDER } from '../base/paths.ts'
import type { Connection } from './connection.ts'

/** In milliseconds. */
const LOOK_AGAIN = 1000

/** As when a deployment is replacing it, or a disk is not mounted. */
export const isGone = (root: string): boolean => !existsSync(join(root, SOURCE_FOLDER))

/** Takes a worker whose folder is gone out of the fleet, until the folder is back. */
export class Absence {
  readonly #root: string
  readonly #connection: Connection
  #timer: NodeJS.Timeout | undefined

  constructor(root: string, connection: Connection) {
    this.#root = root
    this.#connection = connection
  }

  /** Leaves a job to the others, and takes no more. BullMQ must be told so by the error that this throws. */
  async handBack(job: Job, lanes: Worker[]): Promise<never> {
    const connection = this.#connection
    this.#timer ??= setInterval(() => isGone(this.#root) || this.#return(lanes), LOOK_AGAIN).unref()
    await Promise.all([connection.beCounted(false), ...lanes.map((lane) => lane.pause(true))])
    await connection.ask(job.moveToWait(job.token))
    throw new connection.bullmq.WaitingError()
  }

  close(): void {
    clearInterval(this.#timer)
    this.#timer = undefined
  }

  #return(lanes: Worker[]): void {
    this.close()
    void this.#connection.beCounted(true)
    for (const lane of lanes) void lane.resume()
  }
}
