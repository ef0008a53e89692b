import { remember } from '../base/lazy.ts'
import { HighlightJs } from './highlight-js-library.ts'
import { type Colourer, inStyle, type Style, TEXT } from './theme.ts'

const byName = <Value>(...rows: [names: string, value: Value][]): Map<string, Value> =>
  new Map(rows.flatMap(([names, value]) => names.split(' ').map((name) => [name, value])))

/** Names that the default highlighter knows, and that highlight.js lacks or takes for something else. */
const LANGUAGES = byName(
  ['cl common-lisp elisp emacs-lisp', 'lisp'],
  ['racket', 'scheme'],
  ['asm gas nasm', 'x86asm'],
  ['octave', 'matlab'],
  ['shell shellscript', 'bash'],
  ['objective-c', 'objectivec'],
  ['viml vimscript', 'vim'],
  ['astro svelte vue', 'xml'],
)

const BLUE = 'light-dark(#0550ae,#79c0ff)'
const STYLES = byName<Style>(
  ['keyword doctag template-tag type', { colour: 'light-dark(#cf222e,#ff7b72)' }],
  ['title selector-class selector-id', { colour: 'light-dark(#8250df,#d2a8ff)' }],
  ['attr attribute built_in char code literal meta number operator symbol', { colour: BLUE }],
  ['selector-attr selector-pseudo template-variable', { colour: BLUE }],
  ['string regexp link', { colour: 'light-dark(#0a3069,#a5d6ff)' }],
  ['variable bullet', { colour: 'light-dark(#953800,#ffa657)' }],
  ['comment formula', { colour: 'light-dark(#6e7781,#8b949e)' }],
  ['name quote selector-tag addition', { colour: 'light-dark(#116329,#7ee787)' }],
  ['deletion', { colour: 'light-dark(#82071e,#ffa198)' }],
  ['subst', { colour: TEXT }],
  ['section', { colour: BLUE, isBold: true }],
  ['emphasis', { isItalic: true }],
  ['strong', { isBold: true }],
)

const PARTS = /<span class="(?:hljs-)?([\w-]*)[^>]*>|<\/span>|\n/g

/** Its spans nest and run over lines. Ours do neither, so that a line can be numbered and marked. */
function linesOf(written: string): string[] {
  // In all else it escapes text as we do.
  const html = `${written.replaceAll('&#x27;', '&#39;')}\n`
  const lines: string[] = []
  const styles: Style[] = []
  let line = ''
  let taken = 0
  for (let part = PARTS.exec(html); part; part = PARTS.exec(html)) {
    if (part.index > taken) line += inStyle(html.slice(taken, part.index), styles[styles.length - 1] ?? {})
    taken = PARTS.lastIndex
    if (part[1] !== undefined) styles.push(Object.assign({}, styles[styles.length - 1], STYLES.get(part[1])))
    else if (part[0] !== '\n') styles.pop()
    else {
      lines.push(line)
      line = ''
    }
  }
  return lines
}

const colourers = new Map<string, Colourer>()

function colourerIn(folder: string): Colourer {
  const library = new HighlightJs(folder)
  return {
    languageNames: () => library.languageNames(),
    colourLines(code, name) {
      const html = library.highlight(code.replaceAll('\r\n', '\n'), LANGUAGES.get(name) ?? name)
      return html === undefined ? undefined : linesOf(html)
    },
  }
}

/** The copy of highlight.js that is installed in a folder. */
export const highlightJs = (folder: string): Colourer => remember(colourers, folder, colourerIn)
