// Everything exported here is public, and keeps working in every later release.
export { type BuildOnWorkersOptions, type BuildOnWorkersResult, buildOnWorkers } from './build-on-workers.ts'
export { type PushOptions, push } from './push.ts'
export { type JobReport, type RunningWorker, startWorker, type WorkerOptions } from './worker.ts'
