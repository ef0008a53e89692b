import { escapeHtml } from '../base/escape.ts'
import { lazyPackage } from '../base/lazy.ts'

const htmlparser2 = lazyPackage<typeof import('htmlparser2')>('htmlparser2')
const entities = lazyPackage<typeof import('entities/decode')>('entities/decode')

/** Gives a link's replacement, or nothing to leave it. `offset` is near where the link is written. */
export type LinkRewriter = (link: string, offset: number) => string | undefined

type Edit = [start: number, end: number, text: string]

const LINK_ATTRIBUTES = new Set(['href', 'src', 'poster', 'action', 'xlink:href'])
const MAY_LINK_WITHIN = /(?:href|src|poster|action|data)\s*=\s*(?!\s|["']?(?:https?:|mailto:))|srcset|url\(|@import/i
const CSS_LINK =
  /\/\*[\s\S]*?(?:\*\/|$)|(\burl\(\s*|@import\s*(?=["']))(?:"([^"\n]*)"|'([^'\n]*)'|([^\s"'()]+))|"[^"\n]*"|'[^'\n]*'/gi

/** Whether a link names a scheme or another host. */
export function isExternal(link: string): boolean {
  return /^(?:[a-z][a-z\d+.-]*:|\/\/)/i.test(link)
}

/** Splits a link into its path, and its query and fragment. */
export function splitLink(link: string): [path: string, suffix: string] {
  const at = link.search(/[?#]/)
  return at < 0 ? [link, ''] : [link.slice(0, at), link.slice(at)]
}

function within(rewrite: LinkRewriter, link: string, offset: number): string {
  const trimmed = link.trim()
  return (trimmed && !isExternal(trimmed) ? rewrite(trimmed, offset) : undefined) ?? link
}

export function rewriteCssLinks(css: string, rewrite: LinkRewriter, base = 0): string {
  return css.replace(CSS_LINK, (all, opening: string | undefined, double, single, bare, offset: number) => {
    if (!opening) return all
    const quote = double !== undefined ? '"' : single !== undefined ? "'" : ''
    return opening + quote + within(rewrite, double ?? single ?? bare, base + offset) + quote
  })
}

function rewriteSrcset(srcset: string, rewrite: LinkRewriter, offset: number): string {
  return srcset.replace(/([^\s,]\S*)(\s[^,]*)?/g, (all, candidate: string, descriptor = '') => {
    if (!candidate.endsWith(',')) return within(rewrite, candidate, offset) + descriptor
    return `${within(rewrite, candidate.slice(0, -1), offset)},${rewriteSrcset(all.slice(candidate.length), rewrite, offset)}`
  })
}

function rewriteAttribute(tag: string, name: string, value: string, rewrite: LinkRewriter, offset: number): string {
  if (name === 'style') return rewriteCssLinks(value, (link) => rewrite(link, offset))
  if (name.endsWith('srcset')) return rewriteSrcset(value, rewrite, offset)
  return LINK_ATTRIBUTES.has(name) || (tag === 'object' && name === 'data') ? within(rewrite, value, offset) : value
}

/** Passes each link that is not external to `rewrite`. All other bytes stay as they are. */
export function rewriteHtmlLinks(html: string, rewrite: LinkRewriter): string {
  if (!MAY_LINK_WITHIN.test(html)) return html
  const edits: Edit[] = []
  let tag = ''
  let attribute = ''
  let valueStart = -1
  let valueEnd = -1
  const ignore = (): void => {}
  const { Tokenizer, QuoteType } = htmlparser2()
  const tokenizer = new Tokenizer(
    { decodeEntities: false },
    {
      onopentagname(start, end) {
        tag = html.slice(start, end).toLowerCase()
      },
      onclosetag() {
        tag = ''
      },
      onattribname(start, end) {
        attribute = html.slice(start, end).toLowerCase()
        valueStart = -1
      },
      onattribdata(start, end) {
        if (valueStart < 0) valueStart = start
        valueEnd = end
      },
      onattribend(quote) {
        if (valueStart < 0) return
        const written = html.slice(valueStart, valueEnd)
        const value = written.includes('&') ? entities().decodeHTMLAttribute(written) : written
        const rewritten = rewriteAttribute(tag, attribute, value, rewrite, valueStart)
        if (rewritten === value) return
        const escaped = escapeHtml(rewritten)
        edits.push([valueStart, valueEnd, quote === QuoteType.Unquoted ? `"${escaped}"` : escaped])
      },
      ontext(start, end) {
        if (tag === 'style') edits.push([start, end, rewriteCssLinks(html.slice(start, end), rewrite, start)])
      },
      onattribentity: ignore,
      oncdata: ignore,
      oncomment: ignore,
      ondeclaration: ignore,
      onend: ignore,
      onopentagend: ignore,
      onprocessinginstruction: ignore,
      onselfclosingtag: ignore,
      ontextentity: ignore,
    },
  )
  tokenizer.write(html)
  tokenizer.end()

  let result = ''
  let copied = 0
  for (const [start, end, text] of edits) {
    result += html.slice(copied, start) + text
    copied = end
  }
  return result + html.slice(copied)
}
