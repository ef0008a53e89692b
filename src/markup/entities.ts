import { lazyPackage } from '../base/lazy.ts'

const entities = lazyPackage<typeof import('entities/decode')>('entities/decode')

/** Those that escaping makes. Few headings or links have any other, and the full table takes long to load. */
const COMMON: Record<string, string> = { '&amp;': '&', '&lt;': '<', '&gt;': '>', '&quot;': '"', '&#39;': "'" }
const UNCOMMON = /&(?!(?:amp|lt|gt|quot|#39);)/

export function decodeEntities(html: string, place: 'text' | 'attribute' = 'text'): string {
  if (!html.includes('&')) return html
  if (!UNCOMMON.test(html)) return html.replace(/&#?\w+;/g, (entity) => COMMON[entity] as string)
  return place === 'text' ? entities().decodeHTML(html) : entities().decodeHTMLAttribute(html)
}
