import { createRequire } from 'node:module'
import { join } from 'node:path'
import { remember } from '../base/lazy.ts'
import { unobserved } from '../base/observer.ts'
import { type Colourer, type Style, spanOf, TEXT } from './theme.ts'

/** Its own types would bring the browser's into the whole project. */
interface Library {
  listLanguages(): string[]
  getLanguage(name: string): object | undefined
  highlight(code: string, options: { language: string; ignoreIllegals: boolean }): { value: string }
}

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

const PARTS = /<span class="(?:hljs-)?([\w-]*)[^>]*>|<\/span>|\n|[^<\n]+/g
const ENTITIES: Record<string, string> = { '&amp;': '&', '&lt;': '<', '&gt;': '>', '&quot;': '"', '&#x27;': "'" }

/** Its spans nest and run over lines. Ours do neither, so that a line can be numbered and marked. */
function linesOf(html: string): string[] {
  const lines = ['']
  const styles: Style[] = []
  for (const [part, scope] of html.matchAll(PARTS)) {
    if (scope !== undefined) styles.push({ ...styles.at(-1), ...STYLES.get(scope) })
    else if (part === '</span>') styles.pop()
    else if (part === '\n') lines.push('')
    else {
      const text = part.includes('&') ? part.replace(/&[^;]+;/g, (entity) => ENTITIES[entity] ?? entity) : part
      lines[lines.length - 1] += spanOf(text, styles.at(-1) ?? {})
    }
  }
  return lines
}

const libraries = new Map<string, Library>()

/** With all its languages at once: one colours what it embeds only if that is loaded, and no result may depend on order. */
const libraryIn = (folder: string): Library =>
  remember(libraries, folder, () => unobserved(() => createRequire(join(folder, 'package.json'))('highlight.js')))

/** The copy of highlight.js that is installed in a folder. */
export const highlightJs = (folder: string): Colourer => ({
  languageNames: () => libraryIn(folder).listLanguages(),
  colourLines(code, name) {
    const [library, language] = [libraryIn(folder), LANGUAGES.get(name) ?? name]
    if (!library.getLanguage(language)) return undefined
    return linesOf(library.highlight(code.replaceAll('\r\n', '\n'), { language, ignoreIllegals: true }).value)
  },
})
