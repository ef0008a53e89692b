import type { BuildOptions } from '../builder/options.ts'
import { watchBuilds } from '../preview/watch-builds.ts'
import { reportBuild } from './build-report.ts'
import { keepRunning } from './keep-running.ts'
import { print, reportProblems, reportWarnings, say } from './report.ts'
import { outliveStrayErrors } from './stray-errors.ts'

export function runWatch(options: BuildOptions, flags: { json?: boolean; dryRun?: boolean }): Promise<never> {
  watchBuilds(options, {
    onBuild: (result, milliseconds) => reportBuild(result, flags, milliseconds),
    onError({ problems }) {
      if (flags.json) print(JSON.stringify({ rendered: [], written: [], removed: [], errors: problems }))
      reportProblems(problems)
    },
    onWarning: (warning) => reportWarnings([warning]),
  })
  outliveStrayErrors()
  say('Watching for changes. Ctrl-C stops.')
  return keepRunning()
}
