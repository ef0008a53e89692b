import { escapeXml } from '../public/index.ts'

const XML_DECLARATION = '<?xml version="1.0" encoding="utf-8"?>'

type Attributes = Record<string, string | undefined>

/** An element around text, which is escaped, or around elements. One with no content is left out. */
export function element(name: string, content: string | string[] | undefined, attributes: Attributes = {}): string {
  if (content === undefined) return ''
  let opening = name
  for (const key in attributes) if (attributes[key] !== undefined) opening += ` ${key}="${escapeXml(attributes[key])}"`
  if (typeof content === 'string') return `<${opening}>${escapeXml(content)}</${name}>`
  return content.length ? `<${opening}>\n${content.filter(Boolean).join('\n')}\n</${name}>` : `<${opening}/>`
}

export function xmlDocument(root: string): string {
  return `${XML_DECLARATION}\n${root}\n`
}
