import type { HighlighterCore, LanguageRegistration, ThemedToken } from 'shiki/core'
import { escapeHtml } from '../base/escape.ts'
import { loadPackage, once, remember } from '../base/lazy.ts'
import { lightAndDarkTheme } from './theme.ts'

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
const LONGEST_LINE = 2000
const ITALIC = 1
const BOLD = 2
const NUMBER_STYLE = 'user-select:none;-webkit-user-select:none;color:light-dark(#59636e,#9198a1)'
const MARKED_STYLE = 'display:inline-block;min-width:100%;font-weight:600;box-shadow:-.5em 0 0 -.25em #d4a72c'

const theme = once(lightAndDarkTheme)
const regexEngine = once(() =>
  loadPackage<typeof import('shiki/engine/javascript')>('shiki/engine/javascript').createJavaScriptRegexEngine({
    forgiving: true,
  }),
)
const grammarIds = once(() => {
  const { bundledLanguagesInfo } = loadPackage<typeof import('shiki/langs')>('shiki/langs')
  const ids = new Map(
    bundledLanguagesInfo.flatMap(({ id, aliases = [] }) => [id, ...aliases].map((name) => [name, id])),
  )
  return ids.set('golang', 'go').set('cl', 'common-lisp').set('gas', 'asm').set('nasm', 'asm').set('octave', 'matlab')
})
export const languageNames = (): Iterable<string> => grammarIds().keys()

const highlighters = new Map<string, HighlighterCore>()

/** One for each language: grammars change one another, and a result must not depend on what was highlighted before. */
function highlighterFor(id: string): HighlighterCore {
  return remember(highlighters, id, () =>
    loadPackage<typeof import('shiki/core')>('shiki/core').createHighlighterCoreSync({
      engine: regexEngine(),
      themes: [theme()],
      langs: [loadPackage<{ default: LanguageRegistration[] }>(`shiki/langs/${id}.mjs`).default],
      warnings: false,
    }),
  )
}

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

function spanOf({ content, color, fontStyle = 0 }: ThemedToken): string {
  const text = escapeHtml(content)
  const style =
    (color && color !== theme().fg ? `color:${color};` : '') +
    (fontStyle > 0 && fontStyle & ITALIC ? 'font-style:italic;' : '') +
    (fontStyle > 0 && fontStyle & BOLD ? 'font-weight:bold;' : '')
  return style && content.trim() ? `<span style="${style.slice(0, -1)}">${text}</span>` : text
}

function colourLines(code: string, id: string): string[] {
  // Shiki's own limit is on time, which would make the output depend on the machine's load.
  const limits = { tokenizeTimeLimit: 0, tokenizeMaxLineLength: LONGEST_LINE }
  return highlighterFor(id)
    .codeToTokensBase(code, { lang: id, theme: theme().name, ...limits })
    .map((tokens) => tokens.map(spanOf).join(''))
}

export function highlight({ code, info, inline }: CodeBlock): Highlighted {
  const { language, firstNumber, isMarked } = parseInfo(info)
  const id = PLAIN.has(language) ? undefined : grammarIds().get(language)
  const unknownLanguage = id || PLAIN.has(language) ? undefined : language
  const lines = id ? colourLines(code, id) : escapeHtml(code).split('\n')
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
  const colours = id ? ` class="shiki" style="background-color:${theme().bg};color:${theme().fg}"` : ''
  // A block that scrolls sideways must be reachable from the keyboard.
  return { html: `<pre${colours} tabindex="0"><code${name}>${decorated.join('\n')}</code></pre>\n`, unknownLanguage }
}
