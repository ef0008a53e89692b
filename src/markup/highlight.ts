import { escapeHtml } from '../base/escape.ts'
import type { Dialect } from './dialect.ts'
import { highlightJs } from './highlight-js.ts'
import { shiki } from './textmate/colour.ts'
import { BACKGROUND, type Colourer, TEXT } from './theme.ts'

export interface CodeBlock {
  code: string
  /** A fence's info string or a tag's attributes: `python linenos=20 hl_lines=1,3`, `rust,ignore`, `js {1,3}`. */
  info: string
  inline: boolean
}

export interface Highlighted {
  html: string
  unknownLanguage?: string
}

const PLAIN = new Set(['', 'text', 'txt', 'plain', 'plaintext', 'none', 'nohighlight', 'output', 'ignore'])
const NUMBER_STYLE = 'user-select:none;-webkit-user-select:none;color:light-dark(#59636e,#9198a1)'
const MARKED_STYLE = 'display:inline-block;min-width:100%;font-weight:600;box-shadow:-.5em 0 0 -.25em #d4a72c'

export const colourerOf = ({ highlightJsFolder: folder }: Dialect): Colourer => (folder ? highlightJs(folder) : shiki)

function parseInfo(info: string): {
  language: string
  firstNumber: number | undefined
  isMarked(line: number): boolean
} {
  const word = /^[\s{.]*([^\s,{}:=]*)/.exec(info)?.[1]?.toLowerCase() ?? ''
  const numbering = /\blinenos\b(?:=["']?(\d+|false))?/.exec(info)
  const marked = /\bhl_lines=["'[]?([\d, -]+)|\{([\d, -]+)\}/.exec(info)
  const ranges = (marked?.[1] ?? marked?.[2] ?? '')
    .split(/[, ]+/)
    .filter(Boolean)
    .map((range) => range.split('-').map(Number))
  return {
    language: /^(linenos|hl_lines|[\d-]+)$/.test(word) ? '' : word,
    firstNumber: numbering && numbering[1] !== 'false' ? Number(numbering[1] ?? 1) : undefined,
    isMarked: (line) => ranges.some(([from = 0, to = from]) => from <= line && line <= to),
  }
}

export function highlight({ code, info, inline }: CodeBlock, dialect: Dialect): Highlighted {
  const { language, firstNumber, isMarked } = parseInfo(info)
  const coloured = PLAIN.has(language) ? undefined : colourerOf(dialect).colourLines(code, language)
  const unknownLanguage = coloured || PLAIN.has(language) ? undefined : language
  const lines = coloured ?? escapeHtml(code).split('\n')
  const name = language ? ` class="language-${escapeHtml(language)}"` : ''
  if (inline) return { html: `<code${name}>${lines.join('\n')}</code>`, unknownLanguage }

  const width = String((firstNumber ?? 0) + lines.length - 1).length
  const decorated = lines.map((line, index) => {
    const number =
      firstNumber === undefined
        ? ''
        : `<span class="line-number" aria-hidden="true" style="${NUMBER_STYLE}">${String(firstNumber + index).padStart(width)}  </span>`
    return isMarked(index + 1)
      ? `<span class="line highlighted" style="${MARKED_STYLE}">${number}${line}</span>`
      : number + line
  })
  const colours = coloured ? ` class="shiki" style="background-color:${BACKGROUND};color:${TEXT}"` : ''
  // A block that scrolls sideways must be reachable from the keyboard.
  return { html: `<pre${colours} tabindex="0"><code${name}>${decorated.join('\n')}</code></pre>\n`, unknownLanguage }
}
