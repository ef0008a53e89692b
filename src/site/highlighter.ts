import { fault } from '../base/errors.ts'
import { needLibrary } from '../engines/library.ts'
import type { Markup } from '../markup/markup.ts'

/** The library is only found here. It is loaded by whichever thread first has code to colour. */
export function chooseHighlighter(name: unknown, markup: Markup): void {
  if (name !== 'shiki' && name !== 'highlight.js')
    throw fault(
      `There is no highlighter called "${String(name)}".`,
      "Write 'highlight.js', or 'shiki' for the default.",
    )
  markup.choose({ highlightJsFolder: name === 'shiki' ? undefined : needLibrary(name, { root: markup.cache.root }) })
}
