import type { Engine, EngineFile } from '../api/index.ts'
import { fault } from '../base/errors.ts'
import { commandFault, pureMarkup, runCommand } from './command.ts'
import { placeIn } from './failure.ts'
import { recordsFor } from './tilt-names.ts'
import { TILT_SCRIPT } from './tilt-script.ts'

const MARKUP = /^(ad|adoc|asciidoc|creole|wiki|mediawiki|mw|org|rst|textile|md|mkd|markdown)$/
const OUTPUTS = new Map(
  Object.entries({ sass: 'css', scss: 'css', less: 'css', coffee: 'js', litcoffee: 'js', ls: 'js' }),
)
const INSTALL: Record<string, string> = {
  darwin: 'brew install ruby && gem install tilt builder',
  win32: 'winget install RubyInstallerTeam.Ruby.3.3, then gem install tilt builder',
}

/** An engine for whatever Ruby's Tilt does with an extension, such as `erb`. */
export function tilt(extension: string): Engine {
  // Tilt gives RDoc no way to include a file. The others may read anything, so they are not tracked.
  if (extension === 'rdoc') return pureMarkup('ruby', (source, file) => runTilt(extension, source, file))
  const output = OUTPUTS.get(extension)
  const kind = output ? 'asset' : MARKUP.test(extension) ? 'markup' : 'template'
  return {
    kind,
    output,
    compile(source, file) {
      const code = /^(erb|rhtml)$/.test(extension) ? (source.match(/<%.*?%>/gs) ?? []).join('\n') : source
      return (context) => runTilt(extension, source, file, kind === 'template' ? recordsFor(code, context) : undefined)
    },
  }
}

function runTilt(extension: string, source: string, file: EngineFile, records: object[] = [{ members: {} }]): string {
  const install = INSTALL[process.platform] ?? 'sudo apt-get install ruby-tilt ruby-builder'
  const job = JSON.stringify({ extension, source, path: file.path, records })
  const { succeeded, stdout, stderr } = runCommand({ program: 'ruby', args: ['-e', TILT_SCRIPT], install }, job, file)
  if (!succeeded) throw commandFault('Ruby', stderr, file)
  const answer: { text?: string; missing?: string; fault?: string; line?: number } = JSON.parse(stdout)
  if (answer.missing) {
    const remedy = `Install it: gem install ${answer.missing}`
    throw fault(`This file needs the Ruby gem ${answer.missing}, which is not installed.`, remedy, placeIn(file))
  }
  if (answer.fault !== undefined) throw fault(`Ruby failed: ${answer.fault}`, undefined, placeIn(file, answer.line))
  return answer.text ?? ''
}
