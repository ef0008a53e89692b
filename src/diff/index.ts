export { diff } from './diff.ts'
export type { DiffOptions, DiffResult, UrlChange } from './result.ts'
