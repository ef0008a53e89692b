// At each place in a paragraph marked tries every kind of token, and beforehand it makes a masked copy for emphasis.
// Most paragraphs are prose with some links, code and emphasis, so this goes from mark to mark and writes their HTML.
// It gives up at anything else. A test holds the result equal to marked's, on real posts and on random text.
import type { Links } from 'marked'
import { escapeHtml } from '../base/escape.ts'

/** Where something other than text may be. An `_` within a word is not, nor is the `@` of `@name`. */
const MARK =
  /[`[*'">&<\\~$\ufdd0-\ufdd3]|_(?:(?<![a-zA-Z\d]_)|(?![a-zA-Z\d]))|@(?<=[\w.+-]@)|\n(?<= {2}\n)|:(?=\/\/)|\.(?<=www\.)/g
const ENTITY = /&\w+;/y
const CODE = /`[^`$\\]+`(?!`)/y
/** Nothing in such an address needs encoding. */
const ADDRESS = String.raw`[\w.~:/?#@!&'+,;=%-]+`
const IS_ADDRESS = new RegExp(`^${ADDRESS}$`)
const LINK = new RegExp(
  String.raw`(?<!!)\[(?!\^)([^[\]\\<$]+)\](?:\((${ADDRESS})\)|\[(?!\^)([^[\]\\<$\`]*)\](?!\()|(?![[(]))`,
  'y',
)
/** Emphasis with none inside it, which nothing around it can make mean something else. */
const EMPHASIS = /(?<![^\s(])(\*\*?|__?)(?!\s)([^*_~]+)(?<!\s)\1(?![^\s.,:;?!)])/y
const BARE_AMPERSAND = /&(?!#\d{1,7};|#[Xx][a-fA-F\d]{1,6};|\w+;)/g

type Part = { html: string; end: number }

/** The HTML of a paragraph's text, or nothing if it takes marked to tell. */
export function quickInline(text: string, links: Links, isInLink = false): string | undefined {
  let html = ''
  let taken = 0
  for (MARK.lastIndex = 0; MARK.test(text); MARK.lastIndex = taken) {
    const at = MARK.lastIndex - 1
    const part = partAt(text, at, links, isInLink)
    if (!part) return undefined
    html += text.slice(taken, at) + part.html
    taken = part.end
  }
  return html + text.slice(taken)
}

function partAt(text: string, at: number, links: Links, isInLink: boolean): Part | undefined {
  const mark = text[at] as string
  const end = at + 1
  switch (mark) {
    case "'":
    case '"':
    case '>':
      return { html: escapeHtml(mark), end }
    case '`':
      return codeAt(text, at)
    case '[':
      return linkAt(text, at, links)
    case '*':
    case '_':
      return emphasisAt(text, at, links, isInLink)
    case '&':
      ENTITY.lastIndex = at
      return text[end] === '#' ? undefined : { html: ENTITY.test(text) ? '&' : '&amp;', end }
    case ':':
    case '.':
    case '@':
      return isInLink ? { html: mark, end } : undefined
    default:
      return undefined
  }
}

function codeAt(text: string, at: number): Part | undefined {
  CODE.lastIndex = at
  if (!CODE.test(text)) return undefined
  const code = text.slice(at + 1, CODE.lastIndex - 1).replaceAll('\n', ' ')
  const isPadded = code[0] === ' ' && code.endsWith(' ')
  // marked may take such a bracket for the start of a link, and then misses the emphasis that follows.
  const isOpen = code.includes('[') && /\[(?![^[]*\])/.test(code)
  return isPadded || isOpen ? undefined : { html: `<code>${escapeHtml(code)}</code>`, end: CODE.lastIndex }
}

function linkAt(text: string, at: number, links: Links): Part | undefined {
  LINK.lastIndex = at
  const match = LINK.exec(text)
  if (!match) return undefined
  const end = LINK.lastIndex
  const label = match[1] as string
  const address = match[2] ?? addressFor(match[3] || label, links)
  const inner = address && quickInline(label, links, true)
  if (!inner) return undefined
  const href = /[&']/.test(address) ? address.replace(BARE_AMPERSAND, '&amp;').replaceAll("'", '&#39;') : address
  return { html: `<a href="${href}">${inner}</a>`, end }
}

/** A name that marked would spell in another way is just not found. */
function addressFor(name: string, links: Links): string | undefined {
  const link = links[name.replaceAll('\n', ' ').toLowerCase()]
  return link && !link.title && IS_ADDRESS.test(link.href) ? link.href : undefined
}

function emphasisAt(text: string, at: number, links: Links, isInLink: boolean): Part | undefined {
  EMPHASIS.lastIndex = at
  const match = EMPHASIS.exec(text)
  const end = EMPHASIS.lastIndex
  const inner = match && quickInline(match[2] as string, links, isInLink)
  if (!inner) return undefined
  return { html: match[1]?.length === 1 ? `<em>${inner}</em>` : `<strong>${inner}</strong>`, end }
}
