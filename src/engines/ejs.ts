import type { Engine, EngineFile } from '../api/index.ts'
import { messageOf } from '../base/errors.ts'
import { printed } from '../base/escape.ts'
import { placeIn, syntaxFault } from './failure.ts'
import { loadLibrary } from './library.ts'
import type { Callable } from './names.ts'
import { compileScript, escaped, scriptScope, withBlocks } from './script.ts'

interface EjsLibrary {
  Template: new (
    source: string,
    options: object,
  ) => { source: string; generateSource(): void; scanLine(piece: string): void }
}

/** EJS's own runtime copies the data, which would read every member. Its `include` is plainsite's. */
export const ejsEngine: Engine = {
  kind: 'template',
  tracked: true,
  compile(source, file) {
    const { code, lines } = generate(source, file)
    const run = compileScript(code, file, (before) => placeIn(file, lines[before.split('\n').length - 1]))
    return (context) => {
      let text = ''
      const __append = (value: unknown): void => {
        text += printed(value)
      }
      const capture = (block: Callable): string => {
        const start = text.length
        const returned = block()
        const written = text.slice(start)
        text = text.slice(0, start)
        return written || printed(returned)
      }
      run(
        context,
        scriptScope(context, { __append, escapeFn: escaped }, (take) => withBlocks(take, capture)),
      )
      return text
    }
  },
}

/** The code for a template, and for each of its lines the template line that it came from. */
function generate(source: string, file: EngineFile): { code: string; lines: number[] } {
  const { Template } = loadLibrary<EjsLibrary>('ejs', file)
  const template = new Template(source, { compileDebug: false })
  const scan = template.scanLine.bind(template)
  const lines: number[] = []
  let line = 1
  template.scanLine = (piece) => {
    const start = template.source.length
    scan(piece)
    const last = piece.split('\n').length - 1
    for (const index of template.source.slice(start).split('\n').slice(1).keys())
      lines.push(line + Math.min(index, last))
    line += last
  }
  try {
    template.generateSource()
  } catch (error) {
    throw syntaxFault('EJS', messageOf(error), placeIn(file, line))
  }
  return { code: template.source, lines: [...lines, line] }
}
