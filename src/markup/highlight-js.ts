import { remember } from '../base/lazy.ts'
import { narrowed } from '../base/values.ts'
import { HighlightJs } from './highlight-js-library.ts'
import type { Tokens } from './highlight-js-tokens.ts'
import { type Colourer, type Style, spanOf, TEXT } from './theme.ts'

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

/** Its scopes nest and run over lines. Our spans do neither, so that a line can be numbered and marked. */
function linesOf({ parts }: Tokens): string[] {
  const styles: Style[] = [{}]
  const lines = ['']
  for (const part of parts) {
    const style = styles[styles.length - 1] as Style
    if (part === null) styles.pop()
    else if (typeof part !== 'string') styles.push(within(style, part.scope))
    else if (!part.includes('\n')) lines[lines.length - 1] += spanOf(part, style)
    else {
      const [first = '', ...rest] = part.split('\n')
      lines[lines.length - 1] += spanOf(first, style)
      for (const line of rest) lines.push(spanOf(line, style))
    }
  }
  return lines
}

function within(outer: Style, scope: string): Style {
  const own = STYLES.get(scope)
  if (!own) return outer
  const { colour = outer.colour, isItalic = outer.isItalic, isBold = outer.isBold } = own
  return { colour, isItalic, isBold }
}

const colourers = new Map<string, Colourer>()

function colourerIn(folder: string): Colourer {
  const library = new HighlightJs(folder)
  return {
    languageNames: () => library.languageNames(),
    colourLines(code, name) {
      const tokens = library.highlight(narrowed(code.replaceAll('\r\n', '\n')), LANGUAGES.get(name) ?? name)
      return tokens && linesOf(tokens)
    },
  }
}

/** The copy of highlight.js that is installed in a folder. */
export const highlightJs = (folder: string): Colourer => remember(colourers, folder, colourerIn)
