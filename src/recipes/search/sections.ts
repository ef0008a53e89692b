import { createRequire } from 'node:module'
import type { Handler } from 'htmlparser2'
import type { Section } from './format.ts'

const require = createRequire(import.meta.url)

/** `annotation` repeats a formula as TeX, and `rt` and `rp` would split a Japanese word with its reading. */
const NOT_TEXT = new Set('script style template noscript svg iframe button select annotation rt rp'.split(' '))
const INLINE = new Set(
  'a abbr b bdi bdo cite code del dfn em i ins kbd mark q rp rt ruby s samp small span strong sub sup time u var wbr'.split(
    ' ',
  ),
)
const IGNORED = ['data-search-ignore', 'data-footnote-ref', 'data-footnote-backref']

const isIgnored = (name: string, attributes: Record<string, string>): boolean =>
  NOT_TEXT.has(name) ||
  attributes['aria-hidden'] === 'true' ||
  attributes.id === 'footnote-label' ||
  IGNORED.some((attribute) => attribute in attributes)

/** Most of a post's tags, above all in coloured code. They change nothing here, and the parser is slow at tags. */
const PLAIN_INLINE = /<(span|a|code|em|strong)(?: (?:style|href)="[^"<>]*")?>([^<]*)<\/\1>/g

const UNSPACED = '[\\p{sc=Han}\\p{sc=Hiragana}\\p{sc=Katakana}ー]'
/** Chinese and Japanese may be wrapped in the middle of a word. */
const WRAPPED = new RegExp(`\\n(?<=${UNSPACED}\\n)(?=${UNSPACED})`, 'gu')

const tidy = (text: string): string =>
  text
    .replace(WRAPPED, '')
    .replace(/[\u00ad\u200b]/g, '')
    .replace(/\s{2,}|[^\S ]/g, ' ')
    .trim()

/** The text that a reader sees in some HTML, split at each heading. One without an id leads to the last that had one. */
export function sectionsOf(html: string): Section[] {
  let section: Section = ['', '', '']
  const sections = [section]
  let depth = 0
  let ignoredAt = 0
  let headingAt = 0
  const add = (text: string): void => {
    if (!ignoredAt) section[headingAt ? 1 : 2] += text
  }
  const { Parser } = require('htmlparser2') as typeof import('htmlparser2')
  const { decodeHTML, decodeHTMLAttribute } = require('entities/decode') as typeof import('entities/decode')
  const handlers: Partial<Handler> = {
    onopentag(name, attributes) {
      depth++
      if (!INLINE.has(name)) add(' ')
      if (ignoredAt) return
      if (isIgnored(name, attributes)) ignoredAt = depth
      else if (!headingAt && /^h[1-6]$/.test(name)) {
        headingAt = depth
        section = [attributes.id === undefined ? section[0] : decodeHTMLAttribute(attributes.id), '', '']
        sections.push(section)
      }
    },
    ontext: (text) => add(text.includes('&') ? decodeHTML(text) : text),
    onclosetag(name) {
      if (depth === ignoredAt) ignoredAt = 0
      if (depth === headingAt) headingAt = 0
      depth--
      if (!INLINE.has(name)) add(' ')
    },
  }
  // Looking for entities would slow the parser at every letter.
  new Parser(handlers, { decodeEntities: false }).end(html.replace(PLAIN_INLINE, '$2'))
  return sections.map(([id, heading, text]) => [id, tidy(heading), tidy(text)])
}
