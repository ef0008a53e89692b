import { resolve } from 'node:path'
import { type Command, Option } from 'commander'
import { SiteError, UsageError } from '../base/errors.ts'
import { plural } from '../base/names.ts'
import type { BuildOptions, SiteOptions } from '../builder/options.ts'
import { reportBuild, reportVerification } from './build-report.ts'
import { command, fromHere, optionsOf } from './program.ts'
import { print, progressBar, reserveStandardOutput, say } from './report.ts'
import { tuneForShortRuns } from './tuning.ts'

type BuildFlags = BuildOptions & { json?: boolean; verify?: boolean; watch?: boolean; redis?: string; queue?: string }

export const QUEUE_HELP = "the site's name in Redis (default: queue in config.yml, else its url)"

export function withHeldBackFlags(subcommand: Command): Command {
  return subcommand.option('--drafts', 'include drafts').option('--future', 'include posts dated in the future')
}

export function addBuildCommands(program: Command): void {
  withHeldBackFlags(
    command(program, 'build [paths...]', 'render the stale pages, and those that read the given sources'),
  )
    .option('--all', 'ignore the saved state and render everything')
    .option('--local', 'make links work from file://')
    .option('--dest <dir>', 'the output folder (default: dest in config.yml, else public)')
    .option('--only <paths...>', 'build only these, and leave the rest for next time')
    .option('--explain', 'say why each page is rendered')
    .option('--dry-run', 'say what would change, and write nothing')
    .addOption(new Option('--verify', 'compare the output with a build from nothing').conflicts(['only', 'explain']))
    .addOption(new Option('-w, --watch', 'build again whenever an input changes').conflicts('verify'))
    .addOption(new Option('--redis <url>', 'have workers render the stale pages').conflicts(['verify', 'watch']))
    .option('--queue <name>', QUEUE_HELP)
    .option('--json', 'print the result as JSON')
    .action(runBuild)

  withHeldBackFlags(command(program, 'routes', 'list each URL with its template and source'))
    .option('--json', 'print the list as JSON')
    .action(runRoutes)

  command(program, 'clean', 'remove files in the output folder that the site does not make')
    .option('--dest <dir>', 'the output folder')
    .option('-y, --yes', 'do not ask')
    .action(runClean)
}

async function runBuild(paths: string[], _: unknown, invoked: Command): Promise<void> {
  const flags = optionsOf<BuildFlags>(invoked)
  if (flags.queue !== undefined && flags.redis === undefined) throw new UsageError('--queue needs --redis.')
  if (flags.json) reserveStandardOutput()
  const options: BuildOptions = {
    ...flags,
    dest: flags.dest && resolve(flags.dest),
    paths: paths.map(fromHere),
    only: flags.only?.map(fromHere),
    onProgress: progressBar(),
    onWait: () => say('Waiting for another build of this site to finish.'),
  }
  if (flags.watch) return (await import('./watch.ts')).runWatch(options, flags)
  try {
    if (flags.verify) {
      const { verify } = await import('../builder/verify.ts')
      if (reportVerification(await verify(options), flags.json)) process.exitCode = 1
    } else if (flags.redis !== undefined) {
      const { buildOnWorkers } = await import('../queue/build-on-workers.ts')
      const result = await buildOnWorkers({ ...options, redis: flags.redis, queue: flags.queue })
      reportBuild(result, flags, process.uptime() * 1000)
      if (result.rendered.length)
        say(`Workers rendered ${result.fromWorkers} of ${plural(result.rendered.length, 'page')}.`)
    } else {
      const { build } = await import('../builder/build.ts')
      tuneForShortRuns()
      reportBuild(await build(options), flags, process.uptime() * 1000)
    }
  } catch (error) {
    if (flags.json && error instanceof SiteError)
      print(JSON.stringify({ rendered: [], written: [], removed: [], errors: error.problems }))
    throw error
  }
}

async function runRoutes(_: unknown, invoked: Command): Promise<void> {
  const flags = optionsOf<SiteOptions & { json?: boolean }>(invoked)
  reserveStandardOutput()
  const { routes } = await import('../builder/routes.ts')
  const listed = await routes(flags)
  if (flags.json) return print(JSON.stringify(listed))
  const rows = [{ url: 'URL', template: 'TEMPLATE', source: 'SOURCE' }, ...listed]
  const widthOf = (column: 'url' | 'template'): number =>
    rows.reduce((most, row) => Math.min(60, Math.max(most, row[column].length)), 0)
  const [urls, templates] = [widthOf('url'), widthOf('template')]
  print(
    rows.map(({ url, template, source }) => `${url.padEnd(urls)}  ${template.padEnd(templates)}  ${source}`).join('\n'),
  )
}

async function runClean(_: unknown, invoked: Command): Promise<void> {
  const { root, dest, yes } = optionsOf<{ dest?: string; yes?: boolean }>(invoked)
  const { clean } = await import('../builder/clean.ts')
  const confirm = (files: string[]): boolean | Promise<boolean> => {
    print(files.join('\n'))
    return yes ?? ask(`Remove ${plural(files.length, 'file')}? [y/N] `)
  }
  const { found, removed } = await clean({ root, dest: dest && resolve(dest), confirm })
  if (found.length === 0) say('The output folder holds nothing but the site.')
  else
    say(
      removed.length
        ? `Removed ${plural(removed.length, 'file')}. Copies are kept in .plainsite/replaced.`
        : 'Nothing was removed. Pass --yes to remove without asking.',
    )
}

async function ask(question: string): Promise<boolean> {
  const { createInterface } = await import('node:readline')
  const lines = createInterface({ input: process.stdin, terminal: false })
  process.stderr.write(question)
  for await (const line of lines) return /^y(es)?$/i.test(line.trim())
  say('')
  return false
}
