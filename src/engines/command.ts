import { spawnSync } from 'node:child_process'
import type { CommandEngineOptions, Engine, EngineFile } from '../api/index.ts'
import { codeOf, fault, type SiteError } from '../base/errors.ts'
import { remember } from '../base/lazy.ts'
import { useProgram } from '../base/tools.ts'
import { placeIn } from './failure.ts'
import { madeWith } from './made-with.ts'

export interface Command {
  program: string
  args: readonly string[]
  install?: string
}

export interface Outcome {
  succeeded: boolean
  stdout: string
  stderr: string
}

const LONGEST_COMPLAINT = 600
const KEPT_CONVERSIONS = 2000

/** An engine that pipes a file through a program, with no shell, in the site's root. */
export function commandEngine(
  program: string,
  args: readonly string[] = [],
  options: CommandEngineOptions = {},
): Engine {
  if (typeof program !== 'string' || !Array.isArray(args)) {
    throw fault('commandEngine needs a program and a list of arguments.', "Write commandEngine('sort', ['-r']).")
  }
  const { output, kind = output ? 'asset' : 'markup', tracked, install } = options
  if (kind === 'asset' && !output) throw fault("An asset's engine needs an output.", "Add one such as output: 'css'.")
  return {
    ...madeWith(program, args),
    kind,
    output,
    tracked,
    compile: (source, file) => () => {
      if (tracked) useProgram(file.root, program)
      const { succeeded, stdout, stderr } = runCommand({ program, args, install }, source, file)
      if (!succeeded) throw commandFault(program, stderr, file)
      return stdout
    },
  }
}

/** Markup that depends on its text and a program's version alone. Results are kept, since several pages ask. */
export function pureMarkup(program: string, convert: (source: string, file: EngineFile) => string): Engine {
  const converted = new Map<string, string>()
  return {
    kind: 'markup',
    tracked: true,
    compile(source, file) {
      if (converted.size > KEPT_CONVERSIONS) converted.clear()
      const version = useProgram(file.root, program)
      const html = remember(converted, `${version}\n${source}`, () => convert(source, file))
      return () => html
    },
  }
}

export function runCommand({ program, args, install }: Command, input: string, file: EngineFile): Outcome {
  const { error, status, signal, stdout, stderr } = spawnSync(program, args, {
    input,
    cwd: file.root,
    // The result must not depend on the machine's time zone or language.
    env: { ...process.env, TZ: 'UTC', LC_ALL: process.platform === 'darwin' ? 'en_US.UTF-8' : 'C.UTF-8' },
    encoding: 'utf8',
    maxBuffer: Number.POSITIVE_INFINITY,
    windowsHide: true,
  })
  if (codeOf(error) === 'ENOENT') {
    const remedy = install ? `Install it: ${install}` : 'Install it, or give its full path.'
    throw fault(`This file needs the program ${program}, which is not on the PATH.`, remedy, placeIn(file))
  }
  // A program may finish without reading all of its input.
  if (error && codeOf(error) !== 'EPIPE') {
    throw fault(`${program} could not be run: ${codeOf(error)}.`, 'Check that it is a program.', placeIn(file))
  }
  const ending = status === 0 ? '' : `it ended with ${signal ?? `code ${status}`}.`
  return { succeeded: status === 0, stdout: stdout.replaceAll('\r\n', '\n'), stderr: stderr.trim() || ending }
}

/** What a program said, at the line that it names, if it names one. */
export function commandFault(program: string, complaint: string, file: EngineFile): SiteError {
  const [, line] = /(?:\bline |(?:^-|stdin>?):)(\d+)/im.exec(complaint) ?? []
  const said = complaint.replace(/\s+/g, ' ').slice(0, LONGEST_COMPLAINT)
  return fault(`${program} failed: ${said}`, undefined, placeIn(file, Number(line)))
}
