// The part of the package's exports that a site's own code needs, and all that a recipe may import.
export type * from '../api/index.ts'
export { SiteError } from '../base/errors.ts'
export { escapeHtml, escapeXml } from '../base/escape.ts'
export { checkOptions } from '../base/suggest.ts'
export { raw } from '../engines/jsx/html.ts'
export { createElement, Fragment } from '../engines/jsx/runtime.ts'
