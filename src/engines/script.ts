import { compileFunction } from 'node:vm'
import type { EngineContext, EngineFile } from '../api/index.ts'
import { fault, messageOf, type Place } from '../base/errors.ts'
import { escapeHtml, printed } from '../base/escape.ts'
import type { PlainObject } from '../base/values.ts'
import { placeIn, renderFault } from './failure.ts'
import type { Callable } from './names.ts'
import { observed } from './observed.ts'
import { scopeObject } from './scope-object.ts'

/** Put in generated code, on a line of its own, to say which line of the source the code after it comes from. */
export const lineMark = (line: number): string => `\n/*@${line}*/`

export const escaped = (value: unknown): string => escapeHtml(printed(value))

/**
 * Compiles the JavaScript that a library made of a template, as the body of a function whose bare names are those of
 * a scope. `placeOf` is given the code up to the line at fault.
 */
export function compileScript(
  code: string,
  file: EngineFile,
  placeOf = (before: string): Place => placeIn(file, Number(/.*\/\*@(\d+)\*\//s.exec(before)?.[1] ?? 1)),
): (context: EngineContext, scope: object, self?: unknown) => unknown {
  const scriptName = `template:${file.path}`
  const placeOfError = (error: unknown): Place => {
    const stack = error instanceof Error ? (error.stack ?? '') : ''
    const line = Number.parseInt(stack.split(`${scriptName}:`)[1] ?? '', 10)
    return line ? placeOf(code.split('\n', line).join('\n')) : placeIn(file)
  }

  let run: Callable
  try {
    run = compileFunction(`with (__scope) { ${code}\n}`, ['__scope'], { filename: scriptName }) as Callable
  } catch (error) {
    const remedy = 'Check the code here, and that each bracket before it is closed.'
    throw fault(`This template is not valid JavaScript: ${messageOf(error)}.`, remedy, placeOfError(error))
  }

  return (context, scope, self = scope) => {
    try {
      return observed(context, file.path, () => run.call(self, scope))
    } catch (error) {
      throw renderFault(error, placeOfError(error))
    }
  }
}

/** The page's names, under those that generated code needs. `wrap` adapts `include`, `block` and `render`. */
export function scriptScope(
  context: EngineContext,
  own: PlainObject,
  wrap: (take: Callable) => Callable = (take) => take,
): object {
  const scope: object = scopeObject(context, (name, value) => {
    if (typeof value === 'function' && /^(include|block|render)$/.test(name)) return wrap(value as Callable)
    if (value !== undefined) return value
    // Layouts that come from Ruby call the body `yield`.
    return name === 'locals' ? scope : name === 'yield' ? context.lookup('body') : undefined
  })
  return Object.assign(scope, own)
}

/** Passes each function among the later arguments through `capture`, which gives the text that it writes. */
export function withBlocks(take: Callable, capture: (block: Callable) => string): Callable {
  return (first, ...rest) =>
    take(first, ...rest.map((it) => (typeof it === 'function' ? () => capture(it as Callable) : it)))
}
