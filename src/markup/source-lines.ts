import type { Place } from '../base/errors.ts'

const FENCE = /^[\s>]*(?:(?:[-*+]|\d+[.)]) +)?(`{3,}(?!.*`)|~{3,})(.*)/
const LONGEST_EXCERPT = 200

export interface SourceLine {
  text: string
  line: number
  /** Whether it lies between two fences. */
  isCode: boolean
}

/** Several warnings in a row are of one text. */
let last: { source: string; lines: SourceLine[] } | undefined

export function linesOf(source: string): SourceLine[] {
  if (last?.source === source) return last.lines
  let fence = ''
  const lines = source.split(/\r\n?|\n/).map((text, index) => {
    const [, mark = '', info = ''] = FENCE.exec(text) ?? []
    const isCode = fence !== ''
    if (!isCode) fence = mark
    else if (mark.startsWith(fence) && !info.trim()) fence = ''
    return { text, line: index + 1, isCode }
  })
  last = { source, lines }
  return lines
}

export const isInCodeSpan = (line: string, at: number): boolean =>
  (line.slice(0, at).match(/(?<!\\)`+/g)?.length ?? 0) % 2 === 1

/**
 * Where a token's text is written, other than in code; or the line that is `below` its first. Tokens know no place, and
 * those in quotations and lists have lost their margins, so the text is looked for line by line.
 */
export function placeOf(source: string, raw: string, below = 0): Place & { excerpt?: string } {
  const lines = linesOf(source)
  const [first = '', ...rest] = raw.split('\n', 20).map((text) => text.trim())
  const index = lines.findIndex(({ text, isCode }, index) => {
    const at = isCode ? -1 : text.lastIndexOf(first)
    return at >= 0 && !isInCodeSpan(text, at) && rest.every((it, next) => lines[index + next + 1]?.text.includes(it))
  })
  const found = index < 0 ? undefined : lines[index + below]
  if (!found) return {}
  return { line: found.line, excerpt: found.text.length > LONGEST_EXCERPT ? undefined : found.text }
}
