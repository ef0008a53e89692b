import type { Cursor } from './tree.ts'

const SYMBOL = /---|--|\.\.\.|\\<<|\\>>|<< | >>|<<|>>/y
const SYMBOLS: Record<string, string> = {
  '---': '—',
  '--': '–',
  '...': '…',
  '\\<<': '<<',
  '\\>>': '>>',
  '<< ': '«\u00a0',
  ' >>': '\u00a0»',
  '<<': '«',
  '>>': '»',
}

/** Each pattern gives the character before the quotes, and the quotes. The first that matches says if they open. */
const QUOTES: [RegExp, opens: boolean][] = [
  [/()(["'])(?=[_*]{1,2}[^ \t\n])/y, true],
  [/()(["'])(?=[!-/:-@[-^`{-~](?!\.\.|[\p{L}\p{M}\p{N}_])|_[\p{L}\p{N}_])/uy, false],
  [/([ \t\n]?)("'|'")(?=\w)/y, true],
  [/([ \t\n]?)(')(?=\d\ds)/y, false],
  [/([ \t\n])(["'])(?=\w)/y, true],
  [/([^ \\\t\n[{(-])(["'])/y, false],
  [/()(["'])(?=[ \t\n]|s(?![\p{L}\p{N}_])|$)/uy, false],
  [/([\s\S]?)(')/y, true],
  [/([\s\S]?)(")/y, true],
]

export const readSymbol = (cursor: Cursor): string | undefined => SYMBOLS[cursor.take(SYMBOL)?.[0] ?? '']

/** Gives the character before the quotes, and the quotes curled. */
export function readQuote(cursor: Cursor, curled: string[]): [string, string] | undefined {
  if (!cursor.peek(/[^\\]?["']/y)) return undefined
  for (const [pattern, opens] of QUOTES) {
    const [, before = '', quotes] = cursor.take(pattern) ?? []
    if (quotes) return [before, quotes.replace(/./g, (it) => curled[(it === '"' ? 2 : 0) + (opens ? 0 : 1)] ?? it)]
  }
  return undefined
}
