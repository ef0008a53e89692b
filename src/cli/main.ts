import { CommanderError } from 'commander'
import { SiteError, UsageError } from '../base/errors.ts'
import { refuseOldNode } from '../base/node-version.ts'
import { addAuthoringCommands } from './authoring.ts'
import { addBuildCommands } from './build.ts'
import { addCheckCommand } from './check.ts'
import { addDiffCommand } from './diff.ts'
import { addImportCommand } from './import.ts'
import { createProgram } from './program.ts'
import { reportProblems, say } from './report.ts'
import { addServeCommand } from './serve.ts'
import { reportStrayErrors } from './stray-errors.ts'
import { addWorkerCommand } from './worker.ts'

const program = createProgram()
addAuthoringCommands(program)
addBuildCommands(program)
addServeCommand(program)
addCheckCommand(program)
addDiffCommand(program)
addImportCommand(program)
addWorkerCommand(program)

// A reader such as `head` may leave before all is written.
process.stdout.on('error', () => process.exit())
reportStrayErrors()

void run().catch(fail).then(exit)

async function run(): Promise<void> {
  refuseOldNode()
  await program.parseAsync()
}

function fail(error: unknown): void {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : 2
  else if (error instanceof UsageError) {
    say(error.message)
    process.exitCode = 2
  } else if (error instanceof SiteError) {
    reportProblems(error.problems)
    process.exitCode = 1
  } else {
    console.error(error)
    process.exitCode = 1
  }
}

/** The site's code may have left a timer or a connection open. */
function exit(): void {
  process.stdout.write('', () => process.stderr.write('', () => process.exit()))
}
