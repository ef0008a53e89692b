import { resolve } from 'node:path'
import type { Command } from 'commander'
import { plural } from '../base/names.ts'
import type { JobReport, WorkerOptions } from '../queue/worker.ts'
import { QUEUE_HELP, withHeldBackFlags } from './build.ts'
import { command, optionsOf } from './program.ts'
import { reportProblems, reportWarnings, say } from './report.ts'
import { outliveStrayErrors } from './stray-errors.ts'

const SIGNALS = ['SIGTERM', 'SIGINT'] as const

export function addWorkerCommand(program: Command): void {
  withHeldBackFlags(command(program, 'worker', 'render pages for push() and for "build --redis"'))
    .requiredOption('--redis <url>', 'redis://[user:password@]host[:port][/database]')
    .option('--queue <name>', QUEUE_HELP)
    .option('--local', 'make links work from file://')
    .option('--dest <dir>', 'where pushed pages are written (default: dest in config.yml, else public)')
    .action(runWorker)
}

async function runWorker(_: unknown, invoked: Command): Promise<void> {
  const flags = optionsOf<WorkerOptions>(invoked)
  const stopped = firstSignal()
  const { startWorker } = await import('../queue/worker.ts')
  const worker = await startWorker({
    ...flags,
    dest: flags.dest && resolve(flags.dest),
    onJob: reportJob,
    onWarning: (warning) => reportWarnings([warning]),
  })
  outliveStrayErrors()
  say(`Waiting for jobs for "${worker.queue}". Ctrl-C stops.`)
  await stopped
  say('Stopping when the work in hand is done.')
  await worker.close()
}

/** A second signal is left to the system, which ends the process at once. */
function firstSignal(): Promise<void> {
  return new Promise((done) => {
    const stop = (): void => {
      for (const signal of SIGNALS) process.off(signal, stop)
      done()
    }
    for (const signal of SIGNALS) process.on(signal, stop)
  })
}

function reportJob({ kind, rendered, problems, warnings }: JobReport): void {
  reportWarnings(warnings)
  if (problems.length) reportProblems(problems)
  else say(`Rendered ${plural(rendered, 'page')} for a ${kind === 'push' ? 'push' : 'build'}.`)
}
