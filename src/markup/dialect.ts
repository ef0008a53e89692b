import type { MarkedExtension } from 'marked'
import type { Problem } from '../base/errors.ts'
import type { CodeBlock } from './highlight.ts'
import type { Wording } from './wording.ts'

/** Every choice that the HTML of a text depends on. It is JSON, so it can be in the cache's keys and go to threads. */
export interface Dialect {
  smart: boolean
  /** Without it, formulas are left as they are written. */
  math?: { dollars: boolean; macros: Record<string, string> }
  /** The languages whose fences the site renders itself. */
  fences?: string[]
  /** Where highlight.js is installed, if it is to colour code in place of shiki. */
  highlightJsFolder?: string
}

/** One text on its way to HTML, as a syntax sees it. */
export interface Conversion {
  readonly source: string
  readonly dialect: Dialect
  readonly wording: Wording
  highlight(block: CodeBlock): string
  /** Its line counts from the start of the source. It is cached with the HTML, and given its file when that is read. */
  warn(warning: Problem): void
}

/** An addition to GitHub's Markdown. */
export interface Syntax<Needs extends keyof Conversion = keyof Conversion> {
  /** A quick look for its mark. An extension slows every token down, so it is used only where it may be needed. */
  isIn(source: string, dialect: Dialect): boolean
  /** Made anew for each text, so it may keep state. */
  extension(conversion: Pick<Conversion, Needs>): MarkedExtension
}
