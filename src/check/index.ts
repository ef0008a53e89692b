export { check } from './check.ts'
export type { CheckOptions, CheckProblem, CheckResult } from './result.ts'
