import type { Place, Problem } from '../../base/errors.ts'
import { closest, isOneSlipFrom } from '../../base/suggest.ts'
import type { Call } from '../../markup/components/calls.ts'
import type { Body } from '../../markup/markup.ts'
import type { Sources } from '../../sources/sources.ts'
import { type Catalogue, COMPONENTS_FOLDER } from './catalogue.ts'

/** Why a call cannot run, if it cannot. */
export function refusalOf(call: Call, catalogue: Catalogue): Problem | undefined {
  if (call.role === 'close' || call.role === 'broken') return unclosed(call)
  const component = catalogue.find(call.name)
  if (!component) return unknown(call, catalogue.names())
  const builtIn = 'render' in component ? component : undefined
  const isLeftOpen = call.role === 'open' && call.rawBody === undefined
  if (isLeftOpen && (builtIn?.needsBody || call.spelling === 'colons')) return unclosed(call)
  const [problem, remedy] = builtIn?.mistakeIn?.(call) ?? []
  return problem ? { code: 'misused-component', message: `${problem}, so it was left as text.`, remedy } : undefined
}

/** An engine may have added or dropped lines before the conversion counted them, so the nearest that fits is taken. */
export function placeOf({ name, line }: Call, { file, firstLine }: Body, sources: Sources): Place {
  if (!file) return {}
  const counted = (firstLine?.() ?? 1) + line - 1
  const tag = new RegExp(`(\\{\\{[<%]|:::|\\[!)[\\s/]*(${name}|$)`, 'i')
  // The index has already warned of the file's encoding.
  const lines = sources.text(file, () => {}).split('\n')
  const fitting = lines.flatMap((text, index) => (tag.test(text) && !/^[\s>]*:+\s*$/.test(text) ? index + 1 : []))
  return { file, line: fitting.sort((a, b) => Math.abs(a - counted) - Math.abs(b - counted))[0] ?? counted }
}

function unknown({ name, spelling }: Call, known: string[]): Problem {
  const left = spelling === 'alert' ? 'an ordinary quote' : 'text'
  // Any short name is within two letters of another.
  const meant = closest(
    name,
    name.length > 4 ? known : known.filter((it) => isOneSlipFrom(it, name.toLowerCase()) || it === name.toLowerCase()),
  )
  const file = `${COMPONENTS_FOLDER}/${name}.html`
  return {
    code: 'unknown-component',
    message: `There is no component "${name}", so this was left as ${left}.`,
    remedy: meant
      ? `Did you mean "${meant}"? If not, create ${file}.`
      : `Create ${file}, or put this in backticks to show it as code.`,
  }
}

function unclosed({ name, spelling, role }: Call): Problem {
  const closing = spelling === 'colons' ? 'a line of :::' : `{{< /${name} >}}`
  const [problem, remedy] =
    role === 'close'
      ? [`This closes a component "${name}" that is not open`, `Open it with {{< ${name} >}}, or check the spelling.`]
      : role === 'broken'
        ? [`This tag of "${name}" does not end`, 'End it with >}}, and check that its quotes are in pairs.']
        : [`The component "${name}" is never closed`, `Put ${closing} after what it encloses.`]
  return { code: 'unclosed-component', message: `${problem}, so it was left as text.`, remedy }
}
