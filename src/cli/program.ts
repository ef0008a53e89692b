import { existsSync } from 'node:fs'
import { resolve } from 'node:path'
import { Command } from 'commander'
import { version } from '../base/package.ts'

export function createProgram(): Command {
  return new Command('plainsite')
    .description('A static site generator that rebuilds only what a change reaches.')
    .version(version, '-v, --version')
    .option('-r, --root <dir>', 'the site, or any folder in it (default: here)')
    .configureHelp({ showGlobalOptions: true })
    .exitOverride()
}

/**
 * Adds a command. The process ends when its action resolves, so the action of one that keeps running never does.
 * Actions import what they need when they run, so that no command pays for another.
 */
export function command(program: Command, usage: string, description: string): Command {
  return program.command(usage).description(description)
}

/** A command's options, with `root`. */
export function optionsOf<Options>(invoked: Command): Options & { root?: string } {
  return invoked.optsWithGlobals()
}

/** An argument that names a file from the working directory is made absolute; any other is left for the site to read. */
export function fromHere(path: string): string {
  return existsSync(path) && /(^|[\\/])_src([\\/]|$)/.test(resolve(path)) ? resolve(path) : path
}
