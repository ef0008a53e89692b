import { escapeXml } from '../../public/index.ts'
import { entities } from './libraries.ts'
import { hasImages } from './tags.ts'

type Rewrite = (html: string) => string

const CDATA_OR_TEXT = /(?<=<!\[CDATA\[)(.*?)(?=\]\]>)|(?<=>)[^<]+/gs
const JSON_STRING = /"[^"\\]*(?:\\.[^"\\]*)*"/g

/** Rewrites the HTML that an XML document holds, escaped or as CDATA. */
export function inXml(xml: string, rewrite: Rewrite): string {
  if (!/(<|&lt;)img\s/i.test(xml)) return xml
  return xml.replace(CDATA_OR_TEXT, (text, cdata: string | undefined) => {
    if (cdata !== undefined) return rewrite(cdata)
    const html = /&lt;img\s/i.test(text) ? entities().decodeXML(text) : ''
    const changed = rewrite(html)
    return changed === html ? text : escapeXml(changed)
  })
}

/** Rewrites the HTML in a JSON Feed. Other JSON stays as it is. */
export function inJsonFeed(json: string, rewrite: Rewrite): string {
  if (!/"version"\s*:\s*"https?:\\?\/\\?\/jsonfeed\.org/.test(json)) return json
  return json.replace(JSON_STRING, (literal) => {
    const html = textOf(literal)
    const changed = hasImages(html) ? rewrite(html) : html
    return changed === html ? literal : JSON.stringify(changed)
  })
}

/** A template may have written what is no valid string. */
function textOf(literal: string): string {
  try {
    return JSON.parse(literal)
  } catch {
    return ''
  }
}
