import { compileFunction } from 'node:vm'
import type { Engine, EngineContext, EngineFile } from '../api/index.ts'
import { fault, messageOf, type Place, problemsOf, SiteError } from '../base/errors.ts'
import { escapeHtml, printed } from '../base/escape.ts'
import { loadPackage, once } from '../base/lazy.ts'
import { observed } from './observed.ts'
import { scopeObject } from './scope-object.ts'

const parser = once(() => new (loadPackage<typeof import('eta')>('eta').Eta)({ autoTrim: false, debug: true }))

type Piece = ReturnType<ReturnType<typeof parser>['parse']>[number]

/** What compiled code writes to. Blocks swap the text out, so one printer serves a whole render. */
class Printer {
  text = ''

  escaped(value: unknown): string {
    return escapeHtml(printed(value))
  }

  raw(value: unknown): string {
    return printed(value)
  }

  readonly output = (value: unknown): void => {
    this.text += printed(value)
  }

  /** What a block writes, or else what it returns. */
  readonly capture = (block: () => unknown): string => {
    const before = this.text
    this.text = ''
    try {
      const returned = block()
      return this.text || printed(returned)
    } finally {
      this.text = before
    }
  }

  /** Makes the blocks that are passed to a function give their text. */
  capturing(take: unknown): unknown {
    return (...args: unknown[]): unknown => {
      const blocks = args.map((it, at) =>
        typeof it === 'function' && at > 0 ? () => this.capture(it as () => unknown) : it,
      )
      return (take as (...args: unknown[]) => unknown)(...blocks)
    }
  }
}

/**
 * Eta's syntax and parser, with a code generator of our own. Eta's copies the data into includes and layouts, which
 * would read every member, and it prints `undefined`.
 */
export const etaEngine: Engine = {
  kind: 'template',
  tracked: true,
  compile(source, file) {
    const pieces = parse(source, file)
    refuseEjsOutput(pieces, source, file)
    const { code, lines } = generate(pieces)
    const scriptName = `eta:${file.path}`
    const placeOf = (error: unknown): Place => {
      const stack = error instanceof Error ? (error.stack ?? '') : ''
      const line = Number.parseInt(stack.split(`${scriptName}:`)[1] ?? '', 10)
      return {
        file: file.path,
        line: line ? file.firstLine + (lines[Math.min(line, lines.length) - 1] ?? 1) - 1 : undefined,
      }
    }

    let run: (this: Printer, scope: object) => void
    try {
      // The printer is declared inside `with`, so that using it costs no look-up in the scope.
      const body = `return function () { with (arguments[0]) { const __w = this; ${code}\n} }`
      run = compileFunction(body, [], { filename: scriptName })()
    } catch (error) {
      const remedy = 'Check the code in this tag, and that each { before it has its }.'
      throw fault(`This template is not valid JavaScript: ${messageOf(error)}.`, remedy, placeOf(error))
    }

    return (context) => {
      const printer = new Printer()
      try {
        observed(context, file.path, () => run.call(printer, scopeFor(context, printer)))
      } catch (error) {
        throw error instanceof SiteError
          ? new SiteError(problemsOf(error, placeOf(error)))
          : new TemplateError(error, placeOf(error))
      }
      return printer.text
    }
  },
}

/** An exception in a template, or in a helper that it called. The renderer tells which. */
export class TemplateError extends SiteError {
  constructor(cause: unknown, place: Place) {
    super(problemsOf(cause, place))
    this.cause = cause
  }
}

function scopeFor(context: EngineContext, printer: Printer): object {
  const scope: object = scopeObject(context, (name, value) => {
    if (typeof value === 'function' && /^(include|block|render)$/.test(name)) return printer.capturing(value)
    if (value !== undefined) return value
    return name === 'it' ? scope : name === 'capture' ? printer.capture : name === 'output' ? printer.output : undefined
  })
  return scope
}

function parse(source: string, file: EngineFile): Piece[] {
  try {
    return parser().parse(source)
  } catch (error) {
    const [, cause = messageOf(error), line = 1, column] = /^(.*) at line (\d+) col (\d+)/.exec(messageOf(error)) ?? []
    throw fault(
      `This template has an ${cause}.`,
      cause.endsWith('tag') ? 'Close it with %>.' : 'Close it before the %>.',
      {
        file: file.path,
        line: file.firstLine + Number(line) - 1,
        column: column ? Number(column) : undefined,
      },
    )
  }
}

/** In EJS, `<%-` prints. Here it would drop a page's body without a word. */
function refuseEjsOutput(pieces: Piece[], source: string, file: EngineFile): void {
  const lines = source.includes('<%-') ? source.split('\n') : []
  for (const piece of pieces) {
    if (typeof piece === 'string' || piece.t !== 'e') continue
    const { val, lineNo = 1 } = piece
    const value = /^(?:(?:include|render)\(|(?!(?:break|continue|return|else)$)[\w.]+$)/.exec(val.trim())?.[0]
    if (!value || !lines[lineNo - 1]?.replace(/\s/g, '').includes(`<%-${value}`)) continue
    const place = { file: file.path, line: file.firstLine + lineNo - 1 }
    throw fault('This tag prints nothing: in Eta, <%- only trims a line break.', 'Open it with <%~ instead.', place)
  }
}

/** How many brackets a piece of code leaves open. */
function openBrackets(code: string): number {
  const bare = code.replace(/"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|`(?:[^`\\]|\\.)*`|\/\*[\s\S]*?\*\/|\\./g, '')
  return bare.replace(/[^({[]/g, '').length - bare.replace(/[^)}\]]/g, '').length
}

/** The code for a template, and for each of its lines the template line that it came from. */
function generate(pieces: Piece[]): { code: string; lines: number[] } {
  const code: string[] = []
  const lines: number[] = []
  /** Output tags whose expression holds a block, as in `<%~ include('box', {}, () => { %>`, by their depth. */
  const unfinished: number[] = []
  let depth = 0
  let afterStatement = false
  for (const piece of pieces) {
    if (typeof piece === 'string') {
      // A line that ends in a statement leaves no blank line behind.
      code.push(`__w.text += '${afterStatement ? piece.replace(/^\\n/, '') : piece}';`)
      lines.push(lines.at(-1) ?? 1)
      afterStatement = false
      continue
    }
    afterStatement = piece.t === 'e'
    const opened = openBrackets(piece.val)
    let text = piece.val
    if (piece.t !== 'e') {
      const holdsBlock = opened > 0 && /\{\s*$/.test(text)
      text = `__w.output(__w.${piece.t === 'r' ? 'raw' : 'escaped'}(${text.replace(/;\s*$/, '')}${holdsBlock ? '' : '\n));'}`
      if (holdsBlock) unfinished.push(depth)
      depth += holdsBlock ? opened : 0
    } else {
      depth += opened
      if (unfinished.at(-1) === depth) {
        unfinished.pop()
        text = `${text.replace(/;\s*$/, '')}));`
      }
    }
    const last = piece.val.split('\n').length - 1
    for (const [index, line] of text.split('\n').entries()) {
      code.push(line)
      lines.push((piece.lineNo ?? 1) + Math.min(index, last))
    }
  }
  return { code: code.join('\n'), lines }
}
