import type { TocEntry } from '../api/index.ts'
import { escapeHtml } from '../base/escape.ts'
import { privateCopy } from '../tracking/private-copy.ts'

/** A page's own copy of a table of contents. It prints as nested lists of links, and each entry as its text. */
export const printableToc = (entries: TocEntry[]): TocEntry[] => printable(privateCopy(entries))

function printable(entries: TocEntry[]): TocEntry[] {
  for (const entry of entries) {
    printAs(entry, () => entry.text)
    printable(entry.children)
  }
  return printAs(entries, () => listOf(entries))
}

const printAs = <Value>(value: Value, text: () => string): Value =>
  Object.defineProperty(value, 'toString', { value: text, configurable: true })

function listOf(entries: TocEntry[]): string {
  const item = ({ id, text, children }: TocEntry): string =>
    `<li><a href="#${escapeHtml(id)}">${escapeHtml(text)}</a>${listOf(children)}</li>`
  return entries.length ? `<ol>${entries.map(item).join('')}</ol>` : ''
}
