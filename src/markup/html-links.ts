import { escapeHtml } from '../base/escape.ts'
import { lazyPackage } from '../base/lazy.ts'

const htmlparser2 = lazyPackage<typeof import('htmlparser2')>('htmlparser2')
const entities = lazyPackage<typeof import('entities/decode')>('entities/decode')

/** Gives a link's replacement, or nothing to leave it. `offset` is near where the link is written. */
export type LinkRewriter = (link: string, offset: number) => string | undefined

type Edit = [start: number, end: number, text: string]

const LINK_ATTRIBUTES = new Set(['href', 'src', 'poster', 'action', 'xlink:href'])
const LINK_AT =
  /(?<=(?:href|src|poster|action|data)\s{0,99})=\s*(?!\s|["']?(?:https?:|mailto:))|(?<=srcset\s{0,99})=|(?<=url)\(|@import/iy
const CSS_LINK =
  /\/\*[\s\S]*?(?:\*\/|$)|(\burl\(\s*|@import\s*(?=["']))(?:"([^"\n]*)"|'([^'\n]*)'|([^\s"'()]+))|"[^"\n]*"|'[^'\n]*'/gi
const SRCSET_CANDIDATE = /([^\s,](?:\S*[^\s,])?)(\s[^,]*)?/g

/** Whether a link names a scheme or another host. */
export function isExternal(link: string): boolean {
  return /^(?:[a-z][a-z\d+.-]*:|\/\/)/i.test(link)
}

/** Splits a link into its path, and its query and fragment. */
export function splitLink(link: string): [path: string, suffix: string] {
  const at = link.search(/[?#]/)
  return at < 0 ? [link, ''] : [link.slice(0, at), link.slice(at)]
}

/** A link as it is written. `tag` and `attribute` are empty in a stylesheet. */
export interface FoundLink {
  link: string
  tag: string
  attribute: string
}

/** Gives the text to put in a link's place. */
type Visitor = (link: string, offset: number) => string

function withinSite(rewrite: LinkRewriter): Visitor {
  return (link, offset) => {
    const trimmed = link.trim()
    return (trimmed && !isExternal(trimmed) ? rewrite(trimmed, offset) : undefined) ?? link
  }
}

export function rewriteCssLinks(css: string, rewrite: LinkRewriter, base = 0): string {
  return visitCss(css, withinSite(rewrite), base)
}

/** Passes each link that is not external to `rewrite`. All other bytes stay as they are. */
export function rewriteHtmlLinks(html: string, rewrite: LinkRewriter): string {
  return mayLinkWithin(html) ? visitHtml(html, withinSite(rewrite)) : html
}

/** Every link in a page or a stylesheet, external ones too, and the anchors that a link to it may name. */
export function findLinks(text: string, format: 'html' | 'css'): { links: FoundLink[]; anchors: Set<string> } {
  const links: FoundLink[] = []
  const anchors = new Set<string>()
  let tag = ''
  let attribute = ''
  const collect = (link: string): string => {
    if (link.trim()) links.push({ link: link.trim(), tag, attribute })
    return link
  }
  if (format === 'css') visitCss(text, collect, 0)
  else {
    visitHtml(text, collect, (element, name, value) => {
      tag = element
      attribute = name
      if (name === 'id' || (name === 'name' && element === 'a')) anchors.add(value)
    })
  }
  return { links, anchors }
}

function visitCss(css: string, visit: Visitor, base: number): string {
  return css.replace(CSS_LINK, (all, opening: string | undefined, double, single, bare, offset: number) => {
    if (!opening) return all
    const quote = double !== undefined ? '"' : single !== undefined ? "'" : ''
    return opening + quote + visit(double ?? single ?? bare, base + offset) + quote
  })
}

function visitAttribute(tag: string, name: string, value: string, visit: Visitor, offset: number): string {
  if (name === 'style') return visitCss(value, (link) => visit(link, offset), 0)
  if (name.endsWith('srcset'))
    return value.replace(SRCSET_CANDIDATE, (_, link, rest = '') => visit(link, offset) + rest)
  return LINK_ATTRIBUTES.has(name) || (tag === 'object' && name === 'data') ? visit(value, offset) : value
}

/** `before` is told of each attribute, and of each `<style>` element, before its links are visited. */
function visitHtml(html: string, visit: Visitor, before?: (tag: string, name: string, value: string) => void): string {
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
        before?.(tag, attribute, value)
        const rewritten = visitAttribute(tag, attribute, value, visit, valueStart)
        if (rewritten === value) return
        const escaped = escapeHtml(rewritten)
        edits.push([valueStart, valueEnd, quote === QuoteType.Unquoted ? `"${escaped}"` : escaped])
      },
      ontext(start, end) {
        if (tag !== 'style') return
        before?.(tag, '', '')
        edits.push([start, end, visitCss(html.slice(start, end), visit, start)])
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

/** Most bodies link only to other sites. Going from mark to mark finds that out far sooner than a search does. */
function mayLinkWithin(html: string): boolean {
  for (const mark of '=(@') {
    for (let at = html.indexOf(mark); at >= 0; at = html.indexOf(mark, at + 1)) {
      LINK_AT.lastIndex = at
      if (LINK_AT.test(html)) return true
    }
  }
  return false
}
