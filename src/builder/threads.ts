import { availableParallelism } from 'node:os'
import { join } from 'node:path'
import type { Transferable, Worker } from 'node:worker_threads'
import { lazyPackage } from '../base/lazy.ts'
import { packageRoot } from '../base/package.ts'
import type { Tasks } from './thread.ts'

export const workerThreads = lazyPackage<typeof import('node:worker_threads')>('node:worker_threads')

export const SPARE_CORES = availableParallelism() - 1

/**
 * A worker thread that starts with its first task, and does its tasks in order. The first that fails ends it, and all
 * that follow fail too. Nothing depends on it: a caller does what it fails to.
 */
export class Thread {
  #worker: Worker | undefined
  readonly #waiting: { resolve(result: never): void; reject(error: Error): void }[] = []
  #hasEnded = false

  get hasStarted(): boolean {
    return this.#worker !== undefined
  }

  run<Name extends keyof Tasks>(
    name: Name,
    task: Parameters<Tasks[Name]>[0],
    transferList?: Transferable[],
  ): Promise<Awaited<ReturnType<Tasks[Name]>>> {
    return new Promise((resolve, reject) => {
      if (this.#hasEnded) throw ended()
      this.#worker ??= this.#start()
      this.#worker.postMessage([name, task], transferList)
      this.#waiting.push({ resolve, reject })
    })
  }

  async stop(): Promise<void> {
    await this.#worker?.terminate()
  }

  #start(): Worker {
    // The flags of the process, such as --input-type, may not suit a thread.
    return new (workerThreads().Worker)(join(packageRoot, 'dist', 'thread.cjs'), { execArgv: [] })
      .on('message', (result) => this.#waiting.shift()?.resolve(result as never))
      .on('error', () => {})
      .on('exit', () => {
        this.#hasEnded = true
        for (const { reject } of this.#waiting.splice(0)) reject(ended())
      })
  }
}

const ended = (): Error => new Error('The thread has ended.')
