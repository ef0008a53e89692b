import { relative, resolve } from 'node:path'
import type { Command } from 'commander'
import type { InitOptions } from '../authoring/init.ts'
import { listSome } from '../base/errors.ts'
import { plural } from '../base/names.ts'
import { command, fromHere, optionsOf } from './program.ts'
import { print, say } from './report.ts'

export function addAuthoringCommands(program: Command): void {
  command(program, 'init [dir]', 'start a site')
    .option('--starter <name>', 'the kind of site: blog (the default) or docs')
    .option('--override', 'replace files that are there already, keeping a copy of each')
    .action(async (dir: string | undefined, _: unknown, invoked: Command) => {
      const { root = '.', ...options } = optionsOf<InitOptions>(invoked)
      const { init } = await import('../authoring/init.ts')
      const result = await init({ root: resolve(root, dir ?? '.'), ...options })
      const folder = relative('.', result.root)
      say(`Wrote ${plural(result.written.length, 'file')} in ${folder || 'this folder'}.`)
      for (const { file, copy } of result.replaced) say(`Replaced ${file}. Yours is kept as ${copy}.`)
      if (result.kept.length)
        say(`Kept ${listSome(result.kept)} as they were.${options.override ? '' : ' --override replaces them.'}`)
      if (result.git === 'unavailable')
        say('git did not run, so the site is not in a repository. It builds all the same.')
      say(`Next: ${folder ? 'go there and run ' : ''}plainsite serve`)
    })

  command(program, 'newpost <category/slug> [title]', 'start a post or a page')
    .option('--draft', 'keep it out of builds until it is published')
    .action(async (id: string, title: string | undefined, _: unknown, invoked: Command) => {
      const { newpost } = await import('../authoring/newpost.ts')
      print(await newpost({ ...optionsOf<{ draft?: boolean }>(invoked), id, title }))
    })

  command(program, 'publish <post>', 'date a draft now, so that the next build has it').action(
    async (post: string, _: unknown, invoked: Command) => {
      const { publish } = await import('../authoring/publish.ts')
      say(`Wrote the time into ${await publish({ ...optionsOf<object>(invoked), post: fromHere(post) })}.`)
    },
  )

  command(program, 'trash <post>', 'move a post to _src/_trash')
    .option('--restore', 'bring it back')
    .action(async (post: string, _: unknown, invoked: Command) => {
      const { trash } = await import('../authoring/trash.ts')
      const { from, to } = await trash({ ...optionsOf<{ restore?: boolean }>(invoked), post: fromHere(post) })
      say(`Moved ${from} to ${to}.`)
    })
}
