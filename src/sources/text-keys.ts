import { fault, type Place, positionAt, type SiteError } from '../base/errors.ts'
import { looseKey } from '../base/names.ts'

const TEXT_KEYS = new Set(
  'title heading name displayname slug description author version tags categories category date created updated permalink aliases redirectfrom disqusid'.split(
    ' ',
  ),
)

/** Keys whose values are text even when they look like numbers. */
export function isTextKey(key: string): boolean {
  return TEXT_KEYS.has(looseKey(key))
}

/** A file, and the line of it on which a text begins. */
export type Start = Required<Omit<Place, 'column'>>

/** Gives the place in the file of an offset in the text. */
export type Placer = (offset: number) => Place

export function placer(text: string, start: Start): Placer {
  return (offset) => {
    const { line, column } = positionAt(text, offset)
    return { file: start.file, line: start.line + line - 1, column }
  }
}

/** Whatever reads data recurses, so very deep data is refused before it can overflow the stack. */
export const DEEPEST = 100

export function nestedTooDeeply(place: Place): SiteError {
  return fault(`This is nested beyond the limit of ${DEEPEST} levels.`, 'Flatten it.', place)
}

export function keyGivenTwice(key: string, place: Place): SiteError {
  return fault(`The key "${key}" appears twice.`, `Keep one "${key}:" line.`, place)
}

/** The line on which a key is written, for messages. */
export function lineOfKey(text: string, key: string, exact = false): number | undefined {
  const lines = text.split('\n', 5000)
  const hasKey = (line: string): boolean => {
    const name = /^[\s{]*(?:export const )?["']?(:?[\w -]{1,60})["']?\s*[:=]/.exec(line.slice(0, 100))?.[1]
    return name !== undefined && (exact ? name === key : looseKey(name) === looseKey(key))
  }
  const index = lines.findIndex(hasKey)
  return index < 0 ? undefined : index + 1
}
