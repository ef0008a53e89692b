// The entry point of a `Thread`.
import { parentPort } from 'node:worker_threads'
import { convertFiles } from './convert-files.ts'
import { findTouched, writeFiles } from './disk-tasks.ts'
import { moveFiles } from './move-files.ts'

const TASKS = { convertFiles, findTouched, moveFiles, writeFiles }

export type Tasks = typeof TASKS

let answered: Promise<void> = Promise.resolve()

// Answers are known by their order, so none may follow one that is missing. A task that fails ends the thread.
parentPort?.on('message', ([name, task]: [keyof Tasks, never]) => {
  answered = answered.then(async () => parentPort?.postMessage(await TASKS[name](task)))
  answered.catch(() => parentPort?.close())
})
