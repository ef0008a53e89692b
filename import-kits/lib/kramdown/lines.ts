// The lines at which one block ends and another starts.
import { BLOCK_ATTRIBUTES } from './attributes.ts'
import { BLOCK_TAG } from './html.ts'
import { anyOf, here } from './tree.ts'

export const BLANK = /(?:[ \t]*\n)+/y
export const END_MARKER = /\^[ \t]*\n/y
export const RULE = / {0,3}(?:(?:\*[ \t]*){3,}|(?:-[ \t]*){3,}|(?:_[ \t]*){3,})\n/y
export const ITEM = / {0,3}(?:[+*-]|\d+\.)[\t| ]/y
export const DEFINITION = / {0,3}:[\t| ]/y
export const BOUNDARY = anyOf(BLANK, END_MARKER, BLOCK_ATTRIBUTES, /$/)
/** Any other line continues a quotation or indented code, even without its mark. */
export const INTERRUPTION = anyOf(BOUNDARY, here(/ {0,3}/, BLOCK_TAG))
export const PARAGRAPH_END = anyOf(INTERRUPTION, DEFINITION)
export const GITHUB_PARAGRAPH_END = anyOf(PARAGRAPH_END, ITEM, /#{1,6}[\t ]| {0,3}(?:>|[~`]{3})/)
