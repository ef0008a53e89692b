/** A value is the text that was written. A name with no value is `true`. */
export type Attributes = Record<string, string | true>

export interface Arguments {
  args: string[]
  attributes: Attributes
}

const NAME = /^[\p{L}_][\p{L}\p{N}_-]*$/u
const ARGUMENT =
  /(?:([\p{L}_][\p{L}\p{N}_:-]*)\s*=\s*)?(?:"((?:\\.|[^"\\])*)"|`([^`]*)`|'([^']*)'(?![^\s,])|([^\s,]\S*))/gu

/** Reads `first "second one" name=value`. Between braces, `#intro` is an id and `.wide` a class. */
export function readArguments(text: string, { inBraces = false } = {}): Arguments {
  const args: string[] = []
  const named = new Map<string, string | true>()
  const flags: string[] = []
  for (const [, name, quoted, raw, single, bare] of text.matchAll(ARGUMENT)) {
    const value = quoted?.replaceAll('\\"', '"') ?? raw ?? single ?? bare ?? ''
    if (name !== undefined) named.set(name, value)
    else if (inBraces && bare?.startsWith('#')) named.set('id', value.slice(1))
    else if (inBraces && bare && /^\.\p{L}/u.test(bare))
      named.set('class', `${named.get('class') ?? ''} ${value.slice(1)}`.trim())
    else {
      args.push(value)
      if (bare !== undefined && NAME.test(bare)) flags.push(bare)
    }
  }
  // In `{{< youtube title >}}` the word is an argument. Only beside attributes is it one of them too.
  if (inBraces || named.size) for (const flag of flags) if (!named.has(flag)) named.set(flag, true)
  return { args, attributes: Object.fromEntries(named) }
}
