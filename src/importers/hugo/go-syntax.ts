// Reads a Go template into text and actions.

/** Thrown for whatever cannot be carried over. Its message names that, as in `partial`. */
export class Unsupported extends Error {}

/** A value and the fields that are read from it: `.Page.Title`, `$x.name`, `(f 1).Size`, `strings.Trim`. */
export interface Term {
  head: { literal: string } | { name: string } | { pipeline: Pipeline }
  fields: string[]
}

/** Commands joined by `|`. Each is a function or a value, and then its arguments. */
export type Pipeline = Term[][]

export interface Action {
  /** `if`, `else with`, `end` and so on. Empty for one that prints or assigns. */
  keyword: string
  variables: string[]
  declares: boolean
  pipeline: Pipeline
  source: string
}

const ACTION = /\{\{(-\s)?\s*(?:\/\*.*?\*\/|((?:"(?:\\.|[^"\\\n])*"|`[^`]*`|[^"`])*?))\s*?(\s-)?\}\}/gs
const KEYWORD = /^(else\s+if|else\s+with|if|else|end|with|range|define|block|template|break|continue|return)\b\s*/
const ASSIGNMENT = /^(\$\w+(?:\s*,\s*\$\w+)?)\s*(:?=)\s*/
const TOKEN = /"(?:\\.|[^"\\])*"|`[^`]*`|-?\d[\d.]*|[$\w]+(?:\.\w+)*|\)?(?:\.\w+)+|\S/g

function readPipeline(tokens: string[]): { pipeline: Pipeline; fields: string[] } {
  const pipeline: Pipeline = [[]]
  for (let token = tokens.shift(); token !== undefined; token = tokens.shift()) {
    const [start = '', ...fields] = token.split('.')
    if (start === ')') return { pipeline, fields }
    const command = pipeline.at(-1) as Term[]
    if (token === '|') pipeline.push([])
    else if (token === '(') {
      const inner = readPipeline(tokens)
      command.push({ head: { pipeline: inner.pipeline }, fields: inner.fields })
    } else if (/^["`]|^-?\d|^(true|false|nil)$/.test(token)) command.push({ head: { literal: token }, fields: [] })
    else if (/^[$\w.]/.test(token)) command.push({ head: { name: start || '.' }, fields: fields.filter(Boolean) })
    else throw new Unsupported(token)
  }
  return { pipeline, fields: [] }
}

function readAction(source: string): Action {
  const [opening = '', keyword = ''] = KEYWORD.exec(source) ?? []
  const rest = source.slice(opening.length)
  const [assignment = '', names, sign] = ASSIGNMENT.exec(rest) ?? []
  return {
    keyword: keyword.replace(/\s+/, ' '),
    variables: names?.split(/\s*,\s*/) ?? [],
    declares: sign === ':=',
    pipeline: readPipeline(rest.slice(assignment.length).match(TOKEN) ?? []).pipeline,
    source,
  }
}

export function readTemplate(template: string): (string | Action)[] {
  const parts: (string | Action)[] = []
  let copied = 0
  let trimsNext = false
  const addText = (text: string): void => void parts.push(trimsNext ? text.trimStart() : text)
  for (const { 0: written, 1: trimsBefore, 2: source, 3: trimsAfter, index } of template.matchAll(ACTION)) {
    const before = template.slice(copied, index)
    addText(trimsBefore ? before.trimEnd() : before)
    if (source?.trim()) parts.push(readAction(source.trim()))
    copied = index + written.length
    trimsNext = Boolean(trimsAfter)
  }
  addText(template.slice(copied))
  return parts
}
