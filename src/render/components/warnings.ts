import type { Problem } from '../../base/errors.ts'
import { suggest } from '../../base/suggest.ts'
import type { Call } from '../../markup/components/calls.ts'

export function unknownComponent({ name, spelling }: Call, known: string[], folder: string): Problem {
  const left = spelling === 'alert' ? 'an ordinary quote' : 'text'
  return {
    code: 'unknown-component',
    message: `There is no component "${name}", so this was left as ${left}.`,
    remedy: suggest(name, known, `Create ${folder}/${name}.html, or put this in backticks to show it as code.`),
  }
}

export function unclosedComponent({ name, spelling, role }: Call): Problem {
  const closing = spelling === 'colons' ? 'a line of :::' : `{{< /${name} >}}`
  const [problem, remedy] =
    role === 'close'
      ? [`This closes a component "${name}" that is not open`, `Open it with {{< ${name} >}}, or check the spelling.`]
      : role === 'broken'
        ? [`This tag of "${name}" does not end`, 'End it with >}}, and check that its quotes are in pairs.']
        : [`The component "${name}" is never closed`, `Put ${closing} after what it encloses.`]
  return { code: 'unclosed-component', message: `${problem}, so it was left as text.`, remedy }
}
