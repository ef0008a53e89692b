/** A stretch of HTML: text to be read, one tag, or something literal such as a comment or a whole element of code. */
export interface Piece {
  kind: 'text' | 'tag' | 'literal'
  html: string
  /** Of the tag or element, in lower case. */
  name: string
}

/** Around HTML that must stay exactly as it is. Smart punctuation takes them out again. */
export const VERBATIM = ['<!--plainsite:verbatim-->', '<!--/plainsite:verbatim-->'] as const

// As in a browser, a quote hides a `>` only where it opens an attribute's value.
const MARKUP =
  /<!--plainsite:verbatim-->[\s\S]*?(?:<!--\/plainsite:verbatim-->|$)|<!--(?:-?>|[\s\S]*?(?:-->|$))|<!\[CDATA\[[\s\S]*?(?:\]\]>|$)|<\?[\s\S]*?(?:\?>|$)|<![^>]*>?|<(\/?)([a-z][^\s/>]*)(?:[^>=]+|=\s*(?:"[^"]*"?|'[^']*'?|[^\s>]*))*>?/gi
const RAW_TEXT = new Set(['script', 'style', 'textarea', 'highlight'])
const LITERAL = new Set([...RAW_TEXT, 'pre', 'code', 'kbd', 'samp', 'tt', 'math', 'svg'])
const LITERAL_CLASS = /\sclass=["']?(?:[^"'>]{0,200} )?(?:katex|math|mermaid)["'\s>]/
const LINK_TEXT = /[^\s<]+(?=<\/a>)/y
const LIKE_AN_ADDRESS = /^[a-z][\w+.-]*:\S|@|^www\.|\w\.\w+\//i

/** Where the element ends whose opening tag ends at `from`. An unclosed one has all the rest. */
export function endOfElement(html: string, name: string, from: number): number {
  const tags = new RegExp(`<(/${RAW_TEXT.has(name) ? '' : '?'})${name}(?=[\\s>])`, 'gi')
  tags.lastIndex = from
  let depth = 1
  for (let tag = tags.exec(html); tag; tag = tags.exec(html)) {
    depth += tag[1] ? -1 : 1
    if (depth === 0) return html.indexOf('>', tag.index) + 1 || html.length
  }
  return html.length
}

function endOfLiteral(html: string, tag: string, name: string, from: number): number | undefined {
  if (tag.endsWith('/>') && !RAW_TEXT.has(name)) return undefined
  if (LITERAL.has(name) || (/^(?:span|div)$/.test(name) && LITERAL_CLASS.test(tag)))
    return endOfElement(html, name, from)
  if (name !== 'a') return undefined
  LINK_TEXT.lastIndex = from
  return LIKE_AN_ADDRESS.test(LINK_TEXT.exec(html)?.[0] ?? '') ? LINK_TEXT.lastIndex + '</a>'.length : undefined
}

/** Cuts HTML into pieces that add up to it again. */
export function piecesOf(html: string): Piece[] {
  const pieces: Piece[] = []
  let start = 0
  MARKUP.lastIndex = 0
  for (let match = MARKUP.exec(html); match; match = MARKUP.exec(html)) {
    if (match.index > start) pieces.push({ kind: 'text', html: html.slice(start, match.index), name: '' })
    const name = match[2]?.toLowerCase() ?? ''
    const end = name && !match[1] ? endOfLiteral(html, match[0], name, MARKUP.lastIndex) : undefined
    start = MARKUP.lastIndex = end ?? MARKUP.lastIndex
    pieces.push({ kind: name && end === undefined ? 'tag' : 'literal', html: html.slice(match.index, start), name })
  }
  if (start < html.length) pieces.push({ kind: 'text', html: html.slice(start), name: '' })
  return pieces
}
