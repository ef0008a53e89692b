import { escapeHtml } from '../base/escape.ts'

/** Colours are GitHub's, each a pair for light and dark, so a page needs no stylesheet, only `color-scheme`. */
export const TEXT = 'light-dark(#1f2328,#e6edf3)'
export const BACKGROUND = 'light-dark(#ffffff,#0d1117)'

export interface Style {
  colour?: string
  isItalic?: boolean
  isBold?: boolean
}

/** A library that colours code. */
export interface Colourer {
  languageNames(): string[]
  /** The HTML of each line, or nothing for a language that it does not know. */
  colourLines(code: string, language: string): string[] | undefined
}

export function spanOf(text: string, { colour = TEXT, isItalic, isBold }: Style): string {
  const html = escapeHtml(text)
  const style =
    (colour === TEXT ? '' : `color:${colour};`) +
    (isItalic ? 'font-style:italic;' : '') +
    (isBold ? 'font-weight:bold;' : '')
  return style && html.trim() ? `<span style="${style.slice(0, -1)}">${html}</span>` : html
}
