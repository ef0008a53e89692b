import { fault, messageOf } from '../base/errors.ts'
import { DEEPEST, isTextKey, keyGivenTwice, nestedTooDeeply, type Placer, placer, type Start } from './text-keys.ts'

const TOKEN = /("[^"\\]*(?:\\.[^"\\]*)*")(\s*:)?|[[\]{}]|-?\d[\d.eE+-]*/g

export function parseJson(text: string, start: Start): unknown {
  if (!/\S/.test(text)) return undefined
  const placeAt = placer(text, start)
  let value: unknown
  try {
    value = JSON.parse(text)
  } catch (error) {
    const message = messageOf(error)
    const cause = message.replace(/( in JSON)? at position[\s\S]*|, (\.\.\.)?"[\s\S]*/, '')
    const remedy = 'Check the commas and double quotes here.'
    throw fault(`This is not valid JSON: ${cause}.`, remedy, placeAt(offsetOfFault(text, message)))
  }
  const quoted = withTextQuoted(text, placeAt)
  return quoted === text ? value : JSON.parse(quoted)
}

/** Node gives either a position, or the ten characters on each side of it. */
function offsetOfFault(text: string, message: string): number {
  const position = /at position (\d+)/.exec(message)?.[1]
  if (position) return Number(position)
  const [, isCut, around] = /, (\.\.\.)?"([\s\S]*)"(?:\.\.\.)? is not/.exec(message) ?? []
  return around === undefined ? text.trimEnd().length : text.indexOf(around) + (isCut ? 10 : 0)
}

/** Goes through valid JSON to keep `"title": 1.10` as written, and to refuse what `JSON.parse` passes in silence. */
function withTextQuoted(text: string, placeAt: Placer): string {
  const open: { keys?: Set<string>; isText: boolean }[] = []
  return text.replace(TOKEN, (token, string: string | undefined, colon: string | undefined, offset: number) => {
    const inner = open.at(-1)
    if (token === '{') open.push({ keys: new Set(), isText: false })
    else if (token === '[') open.push({ isText: inner?.keys !== undefined && inner.isText })
    else if (token === '}' || token === ']') open.pop()
    else if (string === undefined) return inner?.isText ? `"${token}"` : token
    else if (colon && inner?.keys) {
      const key = string.slice(1, -1)
      // Repeating "//" is how comments are written in JSON.
      if (inner.keys.has(key) && key !== '//') throw keyGivenTwice(key, placeAt(offset))
      inner.keys.add(key)
      inner.isText = isTextKey(key)
    }
    if (open.length > DEEPEST) throw nestedTooDeeply(placeAt(offset))
    return token
  })
}
