import type { PureOptions } from './site.ts'

export interface MathOptions {
  /** Also read `$…$` as a formula, where no space is just inside the dollars and no digit just after. */
  dollars?: boolean
  /** Commands for every formula, such as `{ '\\R': '\\mathbb{R}' }`. */
  macros?: Record<string, string>
}

/** Gives the HTML for a fence. `info` is all that follows the backticks, the language included. */
export type Fence = (block: { code: string; info: string }) => string

/** What a site can add to its Markdown. */
export interface MarkdownFeatures {
  /** Sets formulas with KaTeX, and links the pages that show one to its stylesheet. */
  math(options?: MathOptions): void
  /** Renders the fences of one language in place of the highlighter. */
  fence(language: string, render: Fence, options?: PureOptions): void
  /** Chooses what colours code. The default is shiki. highlight.js is faster and less exact, and must be installed. */
  highlighter(name: 'shiki' | 'highlight.js'): void
}
