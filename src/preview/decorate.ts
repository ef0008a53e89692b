import { resolve } from 'node:path'
import { formatPlace, groupProblems, type Problem } from '../base/errors.ts'
import { escapeHtml } from '../base/escape.ts'
import { readIfPresent } from '../base/files.ts'
import { plural } from '../base/names.ts'
import { decodeText } from '../sources/decode.ts'
import { CLIENT_PATH, PANEL_ID } from './client.ts'
import { isHtmlType } from './content-type.ts'
import type { Content } from './outputs.ts'

const MOST_FAULTS = 20
const LINES_AROUND = 3
const LONGEST_LINE = 240

const ON_TOP = 'all:initial;position:fixed;z-index:2147483647;font:15px/1.5 system-ui,sans-serif'
const BLOCK = 'all:unset;display:block;white-space:pre-wrap;overflow-wrap:anywhere;margin:.5em 0'
const MARKS = { draft: 'Draft', future: 'Future post', hidden: 'Hidden post' }

/** A page for when the site has none of its own to show. */
export function barePage(title: string, text = ''): Content {
  const html = `<!doctype html><html lang="en"><meta charset="utf-8"><title>${title}</title><h1>${title}</h1>${text}`
  return { kind: 'content', type: 'text/html; charset=utf-8', body: Buffer.from(html), version: 'bare' }
}

/** Adds to an HTML page the script that keeps it fresh, the mark of a post that is held back, and a panel of faults. */
export function decorate(content: Content, version: string, panel = ''): Content {
  const { body, type, heldBack } = content
  if (typeof body === 'string' || !isHtmlType(type)) return content
  const mark = heldBack
    ? `<aside id="plainsite-mark" style="${ON_TOP};right:1em;bottom:1em;padding:.3em .8em;border-radius:.3em;background:#fd5;color:#000">${MARKS[heldBack]}: left out of builds</aside>`
    : ''
  const script = `<script type="module" src="${CLIENT_PATH}" data-plainsite="${version}"></script>`
  // As bytes, since an asset may be in any encoding.
  const end = /<\/body>\s*(<\/html>\s*)?$/i.exec(body.toString('latin1'))?.index ?? body.length
  const added = Buffer.from(mark + panel + script)
  return { ...content, body: Buffer.concat([body.subarray(0, end), added, body.subarray(end)]) }
}

/** Faults as HTML that covers the page. */
export function faultPanel(problems: Problem[], root: string): string {
  const faults = groupProblems(problems)
  const sections = faults.slice(0, MOST_FAULTS).map((problem) => {
    const parts = [
      block(formatPlace(problem), 'margin-top:2em;font-weight:bold;color:#9cf'),
      block(problem.message, 'font-size:1.2em'),
      ...sourceAround(problem, root),
      block(problem.remedy ?? '', 'color:#beb'),
    ]
    return parts.join('')
  })
  if (faults.length > MOST_FAULTS) sections.push(block(`And ${plural(faults.length - MOST_FAULTS, 'more fault')}.`, ''))
  const style = `${ON_TOP};inset:0;overflow:auto;padding:0 2em 2em;background:#1c1c22f5;color:#fff`
  return `<div id="${PANEL_ID}" role="alert" style="${style}">${sections.join('')}</div>`
}

function block(text: string, style: string): string {
  return text && `<div style="${BLOCK};${style}">${escapeHtml(text)}</div>\n`
}

function sourceAround({ file, line }: Problem, root: string): string[] {
  if (!file || !line) return []
  const first = Math.max(1, line - LINES_AROUND)
  return linesOf(resolve(root, file))
    .slice(first - 1, line + LINES_AROUND)
    .map((text, index) =>
      block(
        `${String(first + index).padStart(4)} | ${text.slice(0, LONGEST_LINE)}`,
        `margin:0;font-family:ui-monospace,monospace;background:${first + index === line ? '#722' : '#000'}`,
      ),
    )
}

function linesOf(file: string): string[] {
  try {
    return decodeText(readIfPresent(file) ?? Buffer.alloc(0), file)
      .trimEnd()
      .split(/\r?\n/)
  } catch {
    return []
  }
}
