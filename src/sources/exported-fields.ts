import { compileFunction } from 'node:vm'
import { fault, positionAt } from '../base/errors.ts'
import type { PlainObject } from '../base/values.ts'

const ATOM = String.raw`(?:'(?:[^'\\\n]|\\.)*'|"(?:[^"\\\n]|\\.)*"|\x60[^\x60\\$]*\x60|-?\d+(?:\.\d+)?|true|false)`
const LITERAL = String.raw`${ATOM}|\[\s*(?:${ATOM}\s*,\s*)*(?:${ATOM}\s*)?\]`
/** Comments and template strings are matched too, so that what they hold is passed over. */
const EXPORT = new RegExp(
  String.raw`^[ \t]*/\*[^]*?\*/|\x60[^\x60]*\x60|^[ \t]*//.*|^[ \t]*export const (\w+)(?::[^=\n]+)?\s*=\s*(?:(${LITERAL})(?: as const)?[ \t]*(?=;|//|$))?`,
  'gm',
)

/** A JSX module's front matter: the constants that it exports as plain values. They are needed before it can run. */
export function exportedFields(text: string, file: string): PlainObject {
  const fields: PlainObject = {}
  for (const { 1: name, 2: literal, index } of text.matchAll(EXPORT)) {
    if (name && literal) fields[name] = compileFunction(`return ${literal}`)()
    else if (name === 'layout' || name === 'draft') {
      const remedy = `Write it out, as in: export const ${name} = ${name === 'layout' ? "'base.html'" : true}`
      const { line } = positionAt(text, index)
      throw fault(`The ${name} is read before this module runs, so it cannot be computed.`, remedy, { file, line })
    }
  }
  return fields
}
