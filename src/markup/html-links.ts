import { escapeHtml } from '../base/escape.ts'
import { lazyPackage } from '../base/lazy.ts'
import { type Visitor, visitCss } from './css-links.ts'
import { decodeEntities } from './entities.ts'

const htmlparser2 = lazyPackage<typeof import('htmlparser2')>('htmlparser2')

/** Gives a link's replacement, or nothing to leave it. `offset` is near where the link is written. */
export type LinkRewriter = (link: string, offset: number) => string | undefined

type Edit = [start: number, end: number, text: string]

const LINK_ATTRIBUTE = /^(?:(?:xlink:)?href|(?:form)?action|(?:data-(?:.+-)?)?(?:src|poster)|data-background-image)$/
const LINKING_META =
  /=\s*["']?(?:og:(?:url|image|audio|video)|twitter:(?:url|image|player))(?::(?:url|secure_url|src))?["'\s/>]/i
/** What most links of a post are. Passing over them here costs far less than handing each to JavaScript. */
const TO_WHOLE_PAGE = String.raw`(?<=href=)"https?://[^"&?#\s]*/(?:[^"&?#\s/.]*|[^"&?#\s/]*\.html?)[?#"]`
/** One search finds all three, since going through a page costs more than what is done at each. */
const MAY_LINK = new RegExp(
  [
    // The `=` of an attribute that may hold links, with its name and its value.
    String.raw`=(?<!style=)(?!${TO_WHOLE_PAGE})(?<=(href|src|srcset|poster|action|data|-image|content)\s{0,99}=)(?=\s*(?:"([^"]*)"|'([^']*)'|([^\s>]+)))`,
    String.raw`\((?<=(?:(?<![a-z])url|image-set)\()`,
    String.raw`<(?=(style|script)\b[^>]*>([\s\S]*?)(?:<\/\5|$)|base\s)`,
  ].join('|'),
  'gi',
)
/** A `<style>` in a comment or an attribute starts no stylesheet, and markup follows it. */
const IS_NO_STYLESHEET = /<|style\s*=/i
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

function withinSite(rewrite: LinkRewriter): Visitor {
  return (link, offset) => {
    const trimmed = link.trim()
    return (trimmed && !isExternal(trimmed) ? rewrite(trimmed, offset) : undefined) ?? link
  }
}

export function rewriteCssLinks(css: string, rewrite: LinkRewriter, base = 0): string {
  return visitCss(css, withinSite(rewrite), base)
}

/**
 * Passes each link that is not external to `rewrite`. All other bytes stay as they are. If `isRight` holds for every
 * such link, the HTML is not parsed at all.
 */
export function rewriteHtmlLinks(html: string, rewrite: LinkRewriter, isRight = (_link: string) => false): string {
  return allLinksPass(html, isRight) ? html : visitHtml(html, withinSite(rewrite))
}

/** Whether each link that is not external is sure to pass a test. The test may also be given what only looks like one. */
export function allLinksPass(html: string, test: (link: string) => boolean): boolean {
  return guessLinks(html)?.links.every((link) => !link || isExternal(link) || test(link)) ?? false
}

export interface Found {
  links: FoundLink[]
  /** What a link to the page may name after its `#`. */
  anchors: Set<string>
  repeatedIds: Set<string>
  /** The text of each `<script>` element. */
  scripts: string[]
}

/** Every link in a page or a stylesheet, external ones too. */
export function findLinks(text: string, format: 'html' | 'css'): Found {
  const found: Found = { links: [], anchors: new Set(), repeatedIds: new Set(), scripts: [] }
  const ids = new Set<string>()
  let tag = ''
  let attribute = ''
  const collect = (link: string): string => {
    if (link.trim()) found.links.push({ link: link.trim(), tag, attribute })
    return link
  }
  if (format === 'css') visitCss(text, collect, 0)
  else {
    visitHtml(text, collect, (element, name, value) => {
      tag = element
      attribute = name
      if (name === 'id') (ids.has(value) ? found.repeatedIds : ids).add(value)
      if (name === 'id' || (name === 'name' && element === 'a')) found.anchors.add(value)
      if (element === 'script' && name === '') found.scripts.push(value)
    })
  }
  return found
}

/**
 * All that `findLinks` would give for a page, less whole URLs that name no file, and perhaps more, such as links in a
 * comment. It takes a fraction of the time. Nothing if only reading the page can tell.
 */
export function guessLinks(html: string): { links: string[]; scripts: string[] } | undefined {
  const links: string[] = []
  const scripts: string[] = []
  const collect = (link: string): string => {
    links.push(link.trim())
    return link
  }
  let styleEnd = 0
  MAY_LINK.lastIndex = 0
  for (let match = MAY_LINK.exec(html); match; match = MAY_LINK.exec(html)) {
    const { 0: mark, 1: attribute, 5: element, 6: text = '', index } = match
    if (attribute) {
      const name = attribute.toLowerCase()
      const value = match[2] ?? match[3] ?? match[4] ?? ''
      if (name === 'srcset') visitAttribute('', name, decoded(value), collect, 0)
      else if (name !== 'content' || isLinkingMeta(html, index)) collect(decoded(value))
    } else if (mark === '(') {
      if (index >= styleEnd) return undefined
    } else if (element?.toLowerCase() === 'script') scripts.push(text)
    else if (!element || IS_NO_STYLESHEET.test(text)) return undefined
    else {
      visitCss(text, collect, 0)
      styleEnd = html.indexOf('>', index) + 1 + text.length
    }
  }
  return { links, scripts }
}

const decoded = (written: string): string => decodeEntities(written, 'attribute')

/** Whether the tag around an offset names a picture or page for previews on other sites. */
function isLinkingMeta(html: string, at: number): boolean {
  return LINKING_META.test(html.slice(html.lastIndexOf('<', at), html.indexOf('>', at) + 1))
}

function visitAttribute(tag: string, name: string, value: string, visit: Visitor, offset: number): string {
  if (name === 'style') return visitCss(value, (link) => visit(link, offset), 0)
  if (name.endsWith('srcset'))
    return value.replace(SRCSET_CANDIDATE, (_, link, rest = '') => visit(link, offset) + rest)
  return LINK_ATTRIBUTE.test(name) || (tag === 'object' && name === 'data') ? visit(value, offset) : value
}

/** `before` is told of each attribute, and of the text of each style and script, before its links are visited. */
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
        const value = decoded(html.slice(valueStart, valueEnd))
        before?.(tag, attribute, value)
        const isMetaLink = tag === 'meta' && attribute === 'content' && isLinkingMeta(html, valueStart)
        const rewritten = visitAttribute(tag, isMetaLink ? 'href' : attribute, value, visit, valueStart)
        if (rewritten === value) return
        const escaped = escapeHtml(rewritten)
        edits.push([valueStart, valueEnd, quote === QuoteType.Unquoted ? `"${escaped}"` : escaped])
      },
      ontext(start, end) {
        if (tag !== 'style' && tag !== 'script') return
        const text = html.slice(start, end)
        before?.(tag, '', text)
        if (tag === 'style') edits.push([start, end, visitCss(text, visit, start)])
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
