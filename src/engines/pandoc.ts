import type { Engine, EngineFile } from '../api/index.ts'
import { fault } from '../base/errors.ts'
import { commandFault, pureMarkup, runCommand } from './command.ts'
import { placeIn } from './failure.ts'
import { madeWith } from './made-with.ts'

const INSTALL: Record<string, string> = { darwin: 'brew install pandoc', win32: 'winget install JohnMacFarlane.Pandoc' }

/** An engine for a markup that pandoc reads, such as `rst`. It needs pandoc 2.15 or later. */
export function pandoc(format: string): Engine {
  return { ...madeWith(format), ...pureMarkup('pandoc', (source, file) => convert(format, source, file)) }
}

function convert(format: string, source: string, file: EngineFile): string {
  // In its sandbox, pandoc reads no file, no URL and no clock.
  const args = ['--sandbox', `--from=${format}`, '--to=html5', '--wrap=preserve']
  const install = INSTALL[process.platform] ?? 'sudo apt-get install pandoc'
  const { succeeded, stdout, stderr } = runCommand({ program: 'pandoc', args, install }, source, file)
  const [, included] = /Could not load include file '?(.+?)'? at /.exec(stderr) ?? []
  if (included) {
    const line = source.split('\n').findIndex((text) => /include/i.test(text) && text.includes(included)) + 1
    const remedy = "Put its text here, or use a template's include."
    throw fault(`pandoc may read no other file, so it cannot include "${included}".`, remedy, placeIn(file, line))
  }
  if (!succeeded) throw commandFault('pandoc', stderr, file)
  return stdout
}
