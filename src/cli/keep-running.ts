import { problemsOf } from '../base/errors.ts'
import { reportProblems } from './report.ts'

/**
 * Never resolves. Ctrl-C is left to the system, which ends the process at once even in the middle of a page; the next
 * build repairs one that was killed.
 */
export function keepRunning(): Promise<never> {
  return new Promise(() => setInterval(() => {}, 2 ** 30))
}

/** The site's code may throw from a timer, or leave a promise to fail. Reports that and goes on. Returns how to stop. */
export function outliveStrayErrors(): () => void {
  const remedy = "Nothing was waiting for this. In the site's code, await each promise and catch errors in timers."
  const report = (error: unknown): void => reportProblems(problemsOf(error).map((problem) => ({ remedy, ...problem })))
  // Reporting to a reader that has left would be another such error, and so on without end.
  process.stderr.on('error', () => process.exit())
  process.on('uncaughtException', report)
  return () => process.off('uncaughtException', report)
}
