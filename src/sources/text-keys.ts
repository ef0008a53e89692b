import { fault, type Place } from '../base/errors.ts'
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

const DEEPEST = 100

/** Parsers recurse, so very deep data is refused before it can overflow the stack. */
export function refuseDeepNesting(text: string, placeAt: (offset: number) => Place): void {
  const refuse = (offset: number): never => {
    throw fault(`This is nested beyond the limit of ${DEEPEST} levels.`, 'Flatten it.', placeAt(offset))
  }
  let depth = 0
  for (const { 0: token, index } of text.matchAll(/"(?:[^"\\\n]|\\.){0,2000}"|[[\]{}]|^[ ?-]{400}/gm)) {
    if (token === '[' || token === '{') depth++
    else if (token === ']' || token === '}') depth = Math.max(0, depth - 1)
    else if (token[0] !== '"' && token.includes(' ')) refuse(index)
    if (depth > DEEPEST) refuse(index)
  }
}
