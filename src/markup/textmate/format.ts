// What is in dist/grammars: `prepare/` writes it when the package is built, and the other files here read it.
import type { IRawGrammar, IRawTheme } from '@shikijs/vscode-textmate'

/** A grammar's regular expression, with all that can be known of it before there is a text. */
export interface Pattern {
  /** In Oniguruma's syntax, as its grammar has it. */
  source: string
  /** Sixteen to a number, a bit for each kind of place where a match can start: an ASCII character, `NOT_ASCII` or `END`. */
  starts: number[]
  /** Whether a match can only start where a line does. */
  isAnchored?: boolean
  /** A line that it matches has, in upper case, one text from each of these lists. */
  needs: string[][]
  /** The same in JavaScript's syntax, for lines of ASCII. `\A` and `\G` are still to be replaced. */
  script?: string
  /** The needs of each part that the script lacks. It will not do for a line that meets one of them. */
  limits?: Pattern['needs'][]
  /** The script's group for each of the source's. Nothing if JavaScript would capture other text than Oniguruma. */
  groups?: number[]
}

export const NOT_ASCII = 128
export const END = 129

/** A pattern of which nothing is known. */
export const barePattern = (source: string): Pattern => ({ source, starts: Array(9).fill(0xffff), needs: [] })

export interface GrammarFile {
  /** Each expression in it is a reference to one of `patterns`, unless it is only complete once a rule has begun. */
  grammar: IRawGrammar & { balancedBracketSelectors?: string[]; unbalancedBracketSelectors?: string[] }
  patterns: Pattern[]
  /** By scope, the grammars that this language can reach, with those of their rules that others include. */
  reaches: Record<string, { name: string; rules: string[] }>
  /** The scopes of those that add themselves to this one. */
  injections: string[]
}

export interface IndexFile {
  /** The grammar for each name of a language. */
  languages: Record<string, string>
  /** Its colours are numbers written as hex colours, the only kind that the tokeniser takes. */
  theme: IRawTheme
  colours: Record<string, string>
}

/** The tokeniser blanks each anchor that cannot match where it is about to search, so a reference carries them along. */
export const referenceTo = (grammar: string, index: number, anchors: string): string =>
  `\0${grammar} ${index} ${anchors}`

export function readReference(text: string): { grammar: string; index: number; anchors: string } | undefined {
  if (!text.startsWith('\0')) return undefined
  const [grammar = '', index, anchors = ''] = text.slice(1).split(' ')
  return { grammar, index: Number(index), anchors }
}
