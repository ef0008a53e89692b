import type { Command } from 'commander'
import { SiteError } from '../base/errors.ts'
import { plural } from '../base/names.ts'
import type { CheckOptions, CheckResult } from '../check/result.ts'
import { withHeldBackFlags } from './build.ts'
import { command, optionsOf } from './program.ts'
import { print, reportProblems, reportWarnings, reserveStandardOutput, say } from './report.ts'

export function addCheckCommand(program: Command): void {
  withHeldBackFlags(command(program, 'check', 'find broken links, anchors, images and redirects, and mistyped names'))
    .option('--json', 'print the result as JSON')
    .action(runCheck)
}

async function runCheck(_: unknown, invoked: Command): Promise<void> {
  const flags = optionsOf<CheckOptions & { json?: boolean }>(invoked)
  reserveStandardOutput()
  const { check } = await import('../check/check.ts')
  const result = await check(flags).catch(asResult)
  const { problems, warnings, pages, links } = result
  if (problems.length) process.exitCode = 1
  if (flags.json) return print(JSON.stringify(result))

  reportWarnings(warnings)
  if (problems.length) reportProblems(problems)
  const found = problems.length ? plural(problems.length, 'fault') : 'no faults'
  say(`${problems.length ? '\n' : ''}Checked ${plural(links, 'link')} in ${plural(pages, 'file')}: ${found}.`)
}

/** A site that cannot be opened gives a result of the same shape, so that tools have one to read. */
function asResult(error: unknown): CheckResult {
  if (!(error instanceof SiteError)) throw error
  return {
    problems: error.problems.map((problem) => ({ kind: 'build', ...problem })),
    warnings: [],
    pages: 0,
    links: 0,
  }
}
