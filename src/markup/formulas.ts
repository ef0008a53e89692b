import type { Dialect } from './dialect.ts'

export interface Formula {
  /** With its delimiters. */
  raw: string
  tex: string
  isDisplay: boolean
}

const LONGEST = 20_000
/** An empty line ends a formula, unless its `$$` have lines to themselves. A backtick means code, and not TeX. */
const TEX = /[^\\$`\n]|\\[^\n]|\\?\n(?![ \t]*(?:\n|~~~))|\$(?!\$)/.source
/** It holds no second opening, so that many unclosed ones do not each search the rest of the text. */
const between = (opening: string, closing: string): RegExp =>
  new RegExp(`^${opening}((?:(?!${opening})(?:${TEX}))+?)${closing}`)
const ENVIRONMENT = '\\{(?:equation|align|alignat|gather|CD)\\*?\\}'
const FORMS: [pattern: RegExp, isDisplay: boolean][] = [
  [between('\\$\\$(?!\\$)', '\\$\\$'), true],
  [/^\$\$[ \t]*\n((?:[^$`#]|\\[$#]|#\d)+?)\n[ \t]*\$\$[ \t]*(?=\n|$)/, true],
  [between(`\\\\begin${ENVIRONMENT}`, `\\\\end${ENVIRONMENT}`), true],
  [between('\\\\\\[', '\\\\\\]'), true],
  [between('\\\\\\(', '\\\\\\)'), false],
]
/** Pandoc's rule: no space inside either dollar, and no digit after the second. */
const BETWEEN_DOLLARS = /^\$(?![\s$])((?:[^\\$`\n]|\\.|\n(?![ \t]*\n))+)(?<!(?<!\\)\s)\$(?!\d)/
/** `\[` and `\(` are also how Markdown writes a plain bracket. */
const EVIDENTLY_TEX = /[_^]\{|(?<!:)\\[a-z]{2}/
const EVIDENTLY_PROSE = /^(?:\d+(?:[,–] ?\d+)*|\p{L}{3}[\p{L} ]*|\.\.\.|…)$/u
/** Escapes and code are matched so as to be passed over. */
const OPENING = /\$\$?|\\begin\{|\\[\s\S]|(`+)(?:[^`]{1,2000}\1(?!`))?/g

/** The formula with which a text starts. */
export function formulaAt(text: string, math: Dialect['math']): Formula | undefined {
  if (!/^(?:\$|\\[[(b])/.test(text)) return undefined
  const start = text.slice(0, LONGEST)
  for (const [pattern, isDisplay] of math?.dollars ? [...FORMS, [BETWEEN_DOLLARS, false] as const] : FORMS) {
    const [raw, tex = ''] = pattern.exec(start) ?? []
    if (!raw || !tex.trim()) continue
    const isBracket = math
      ? raw[1] === '[' && EVIDENTLY_PROSE.test(tex)
      : /^\\[[(]/.test(raw) && !EVIDENTLY_TEX.test(tex)
    return isBracket && raw[0] === '\\' ? undefined : { raw, tex: raw.startsWith('\\begin') ? raw : tex, isDisplay }
  }
  return undefined
}

/** The first formula that starts between two places in a text. It may end beyond the second. */
export function nextFormula(
  text: string,
  math: Dialect['math'],
  from: number,
  before = text.length,
): (Formula & { start: number; end: number }) | undefined {
  for (const { index } of text.slice(from, before).matchAll(OPENING)) {
    const start = from + index
    const formula = formulaAt(text.slice(start), math)
    if (formula) return { ...formula, start, end: start + formula.raw.length }
  }
  return undefined
}

/** A text with each of its formulas replaced. */
export function replaceFormulas(text: string, math: Dialect['math'], replace: (formula: Formula) => string): string {
  let result = ''
  let copied = 0
  for (let formula = nextFormula(text, math, 0); formula; formula = nextFormula(text, math, copied)) {
    result += text.slice(copied, formula.start) + replace(formula)
    copied = formula.end
  }
  return result + text.slice(copied)
}
