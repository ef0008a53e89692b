import { problemsOf } from '../base/errors.ts'
import { reportProblems, say } from './report.ts'

const NOT_AWAITED = "Nothing was waiting for this. In the site's code, await each promise and catch errors in timers."

let isFatal = true

/** The site's code may throw from a timer, leave a promise to fail, or wait for one that never settles. */
export function reportStrayErrors(): void {
  // Reporting to a reader that has left would be another such error, and so on without end.
  process.stderr.on('error', () => process.exit())
  process.on('uncaughtException', async (error) => {
    const { SiteCode } = await import('../sources/code.ts')
    reportProblems(problemsOf(error, SiteCode.latest?.placeOf(error)).map((it) => ({ ...it, remedy: NOT_AWAITED })))
    if (isFatal) process.exit(1)
  })
  process.on('beforeExit', () => {
    say(
      "The site's code waits for a promise that nothing is left to settle.\n  Look in routes.ts, its hooks and its function templates.",
    )
    process.exit(1)
  })
}

/** Has the process go on after such an error. */
export function outliveStrayErrors(): void {
  isFatal = false
}
