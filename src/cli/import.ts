import { relative } from 'node:path'
import type { Command } from 'commander'
import type { ImportOptions } from '../importers/index.ts'
import { command, optionsOf } from './program.ts'
import { say } from './report.ts'

export function addImportCommand(program: Command): void {
  command(program, 'import <old-site>', 'write a new site, at --root, from one made for another generator')
    .option(
      '--from <kind>',
      'hugo, hexo, jekyll, plainsite, serif, jenner, kelvin, hardwired or stasis (default: recognise it)',
    )
    .action(async (source: string, _: unknown, invoked: Command) => {
      const { importSite } = await import('../importers/index.ts')
      const { describeImport, REPORT_FILE } = await import('../importers/report.ts')
      const result = await importSite({ ...optionsOf<Pick<ImportOptions, 'from'>>(invoked), source })
      const folder = relative('.', result.root)
      say(`Imported ${source} into ${folder || 'this folder'}, as a ${result.kind} site.`)
      say(`${describeImport(result, { brief: true })}\n\n${REPORT_FILE} names every file.`)
      const steps = [result.install ?? [], 'plainsite serve'].flat()
      say(`Next, ${folder ? `in ${folder}, ` : ''}run:\n  ${steps.join('\n  ')}`)
    })
}
