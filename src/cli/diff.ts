import type { Command } from 'commander'
import { listSome } from '../base/errors.ts'
import { plural } from '../base/names.ts'
import type { DiffOptions, UrlChange } from '../diff/result.ts'
import { withHeldBackFlags } from './build.ts'
import { command, optionsOf } from './program.ts'
import { print, reportWarnings, reserveStandardOutput, say } from './report.ts'

const WIDEST_COLUMN = 50

export function addDiffCommand(program: Command): void {
  withHeldBackFlags(
    command(program, 'diff [revision]', 'list the URLs that differ from a git revision (default: HEAD)'),
  )
    .option('--fail-on-lost', 'exit with 1 if a page is gone with no redirect')
    .option('--text', "show the change in each page's visible text")
    .option('--json', 'print the result as JSON')
    .action(runDiff)
}

async function runDiff(revision: string | undefined, _: unknown, invoked: Command): Promise<void> {
  const flags = optionsOf<DiffOptions & { failOnLost?: boolean; json?: boolean }>(invoked)
  reserveStandardOutput()
  const { diff } = await import('../diff/diff.ts')
  const result = await diff({ ...flags, revision })
  const { added, changed, removed, lost, warnings } = result
  if (flags.failOnLost && lost.length) process.exitCode = 1
  if (flags.json) return print(JSON.stringify(result))

  reportWarnings(warnings)
  const since = revision ?? 'HEAD'
  const all = [...added, ...changed, ...removed]
  if (all.length === 0) return say(`The site is as it was at ${since}.`)
  const width = all.reduce((most, { url }) => Math.min(WIDEST_COLUMN, Math.max(most, url.length)), 0)
  const show = (kind: string, changes: UrlChange[]): void => {
    for (const change of changes) {
      print(`${kind.padEnd(8)} ${change.url.padEnd(width)}  ${listSome(change.sources)}`.trimEnd())
      for (const line of detailsOf(change)) print(`         ${line}`)
    }
  }
  show('added', added)
  show('changed', changed)
  // The lost come last, where they are seen.
  for (const isLost of [false, true])
    show(
      isLost ? 'lost' : 'removed',
      removed.filter((it) => it.lost === isLost),
    )
  const losses = lost.length ? `, of which ${plural(lost.length, 'page')} with no redirect` : ''
  say(`\nSince ${since}: ${added.length} added, ${changed.length} changed, ${removed.length} removed${losses}.`)
  if (removed.some(({ suggestion }) => suggestion))
    say('Aliases need site.redirects() in routes.ts. Add it if it is not there.')
}

function detailsOf({ redirectTo, suggestion, text }: UrlChange): string[] {
  if (redirectTo) return [`Redirects to ${redirectTo}`]
  if (suggestion)
    return [`It is now ${suggestion.url}. In the front matter of ${suggestion.file}, write:`, `  ${suggestion.line}`]
  return text === undefined ? [] : (text || 'Only its markup changed.').split('\n')
}
