import type { Redis } from 'ioredis'
import { codeOf, fault, messageOf, SiteError } from '../base/errors.ts'
import { loadLibrary } from '../engines/library.ts'
import type { RedisAddress } from './address.ts'

/** Each kind of job has a queue of its own: a push may wait for the lock of a build that is waiting for its batches. */
export type Lane = 'pushes' | 'batches'

/** In milliseconds. */
const PATIENCE = { toConnect: 5000, forAnswer: 20_000 }
const RECONNECT_DELAY = 500

export interface ConnectionOptions {
  address: RedisAddress
  queue: string
  /** Where packages are looked for first. */
  root: string
  /** A worker outlasts a Redis that restarts. A caller is told at once, since its jobs may be gone. */
  isWorker?: boolean
}

/** One site's part of a Redis. Whatever goes wrong with it is a fault that shows no password. */
export class Connection {
  readonly bullmq: typeof import('bullmq')
  readonly client: Redis
  readonly queue: string
  readonly #address: RedisAddress
  readonly #prefix: string
  #reconnects = false

  private constructor({ address, queue, root, isWorker }: ConnectionOptions) {
    this.queue = queue
    this.#address = address
    this.#prefix = `plainsite:${encodeURIComponent(queue)}`
    this.bullmq = load('bullmq', root)
    this.client = new (load<typeof import('ioredis')>('ioredis', root).Redis)({
      ...address.options,
      lazyConnect: true,
      maxRetriesPerRequest: null,
      disconnectTimeout: 0,
      connectionName: isWorker ? this.key('worker') : undefined,
      retryStrategy: () => (this.#reconnects ? RECONNECT_DELAY : null),
    })
  }

  static async open(options: ConnectionOptions): Promise<Connection> {
    const connection = new Connection(options)
    // A refused database is only an event, after which the client would carry on in database 0.
    const refusal = new Promise<never>((_, reject) => connection.client.on('error', reject))
    try {
      await within(PATIENCE.toConnect, Promise.race([refusal, connection.client.connect()]))
    } catch (error) {
      connection.close()
      throw fault(
        `Could not connect to Redis at ${options.address.shown}: ${connection.describe(error)}`,
        'Check that it is running, and that the URL, with its password and database, is right.',
      )
    }
    connection.#reconnects = options.isWorker ?? false
    return connection
  }

  get shown(): string {
    return this.#address.shown
  }

  /** What every BullMQ queue and worker takes. Its check of the server would print advice. */
  get bullmqOptions(): { connection: Redis; prefix: string; skipVersionCheck: boolean } {
    return { connection: this.client, prefix: this.#prefix, skipVersionCheck: true }
  }

  key(...parts: string[]): string {
    return [this.#prefix, ...parts].join(':')
  }

  /** The result of a command. Every command comes through here, so that none can wait for ever. */
  async ask<Value>(command: Promise<Value>): Promise<Value> {
    try {
      return await within(PATIENCE.forAnswer, command)
    } catch (error) {
      throw fault(`Redis at ${this.shown} failed: ${this.describe(error)}`, 'Check on it, and try again.')
    }
  }

  /** Nothing if this Redis does not let its clients be listed. */
  async countWorkers(): Promise<number | undefined> {
    const listing = this.client.client('LIST').catch((error: Error) => {
      if (error.name !== 'ReplyError') throw error
    })
    const list = await this.ask(listing)
    if (typeof list !== 'string') return undefined
    const marks = [` name=${this.key('worker')} `, ` db=${this.#address.options.db} `]
    return list.split('\n').filter((line) => marks.every((mark) => line.includes(mark))).length
  }

  async isLastWorker(): Promise<boolean> {
    return this.client.options.connectionName === this.key('worker') && (await this.countWorkers()) === 1
  }

  /** A worker is counted by the name of its connection, which is given again on reconnecting. */
  async beCounted(isCounted: boolean): Promise<void> {
    const name = this.key(isCounted ? 'worker' : 'absent')
    this.client.options.connectionName = name
    await this.ask(this.client.client('SETNAME', name)).catch(() => {})
  }

  /** Only the message is kept: the error itself holds the command that failed, which may be the one that signs in. */
  describe(error: unknown): string {
    const { password } = this.#address.options
    const message = `${(messageOf(error) || (codeOf(error) ?? '')).replace(/\.$/, '')}.`
    return password ? message.replaceAll(password, '***') : message
  }

  close(): void {
    this.#reconnects = false
    this.client.disconnect()
  }
}

function load<Module>(name: string, root: string): Module {
  try {
    return loadLibrary<Module>(name, { root })
  } catch (error) {
    if (!(error instanceof SiteError)) throw error
    throw fault(
      `Working with Redis needs the package ${name}, which is not installed.`,
      'Run: npm install bullmq@6 ioredis@6',
    )
  }
}

function within<Value>(milliseconds: number, promise: Promise<Value>): Promise<Value> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => reject(new Error(`no answer in ${milliseconds / 1000} seconds`)), milliseconds)
    promise.then(resolve, reject).finally(() => clearTimeout(timer))
  })
}
