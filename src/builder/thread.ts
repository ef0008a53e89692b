// The entry point of worker threads. Each export is a task that `Threads` can run.
export { convertFiles } from './convert-files.ts'
export { findTouched, moveFiles, writeFiles } from './disk-tasks.ts'
