// The entry point of a `Thread`.
import { parentPort } from 'node:worker_threads'
import { convertFiles } from './convert-files.ts'
import { findTouched, moveFiles, writeFiles } from './disk-tasks.ts'

const TASKS = { convertFiles, findTouched, moveFiles, writeFiles }

export type Tasks = typeof TASKS

// Answers are known by their order, so none may follow one that is missing. A task that throws ends the thread.
parentPort?.on('message', ([name, task]: [keyof Tasks, never]) => parentPort?.postMessage(TASKS[name](task)))
