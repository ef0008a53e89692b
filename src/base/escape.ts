import { fault } from './errors.ts'

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', "'": '&#39;' }

// XML 1.0 has no way to write these, not even as character references.
const FORBIDDEN_IN_XML = /[^\t\n\r\u0020-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu

export function escapeHtml(text: string): string {
  return /[&<>"']/.test(text) ? text.replace(/[&<>"']/g, (mark) => ENTITIES[mark] ?? mark) : text
}

/** Each with a space before it. One that is absent or false is left out. */
export function htmlAttributes(values: object = {}): string {
  return Object.entries(values)
    .filter(([, value]) => value !== undefined && value !== null && value !== false)
    .map(([name, value]) => ` ${escapeHtml(name)}${value === true ? '' : `="${escapeHtml(String(value))}"`}`)
    .join('')
}

export function withoutXmlControls(text: string): string {
  return text.replace(FORBIDDEN_IN_XML, '')
}

export function escapeXml(text: string): string {
  return escapeHtml(withoutXmlControls(text))
}

/** A value as a template prints it: nothing for an absent one. */
export function printed(value: unknown): string {
  if (typeof value === 'function') throw fault('This prints a function.', 'Call it, with () after its name.')
  return typeof value === 'string' ? value : String(value ?? '')
}
