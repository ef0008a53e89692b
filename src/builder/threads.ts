import { availableParallelism } from 'node:os'
import { join } from 'node:path'
import type { Transferable } from 'node:worker_threads'
import type { Tinypool } from 'tinypool'
import { loadPackage } from '../base/lazy.ts'
import { packageRoot } from '../base/package.ts'
import type * as tasks from './thread.ts'

type Tasks = typeof tasks

export const SPARE_CORES = availableParallelism() - 1

/** Worker threads that start with their first task. Nothing depends on them: a caller does what they fail to. */
export class Threads {
  readonly #count: number
  #pool: Tinypool | undefined

  constructor(count: number) {
    this.#count = count
  }

  get hasStarted(): boolean {
    return this.#pool !== undefined
  }

  async run<Name extends keyof Tasks>(
    name: Name,
    task: Parameters<Tasks[Name]>[0],
    transferList?: Transferable[],
  ): Promise<ReturnType<Tasks[Name]>> {
    this.#pool ??= new (loadPackage<typeof import('tinypool')>('tinypool').Tinypool)({
      filename: join(packageRoot, 'dist', 'thread.js'),
      minThreads: this.#count,
      maxThreads: this.#count,
      // One thread is handed all its tasks at once, since this one may be too busy to hand over the next.
      concurrentTasksPerWorker: this.#count === 1 ? Number.MAX_SAFE_INTEGER : 1,
      // The flags of the process, such as --input-type, may not suit a thread.
      execArgv: [],
    }).on('error', () => {})
    return this.#pool.run(task, { name, transferList })
  }

  async stop(): Promise<void> {
    await this.#pool?.destroy()
  }
}
