import type { Handler } from 'htmlparser2'
import type { TocEntry } from '../api/index.ts'
import { fault } from '../base/errors.ts'
import { lazyPackage } from '../base/lazy.ts'
import { decodeEntities } from './entities.ts'
import { withFormulasAsTex } from './katex-html.ts'

const htmlparser2 = lazyPackage<typeof import('htmlparser2')>('htmlparser2')

export const MORE = '<!--more-->'
/** The text of that comment, in any case. WordPress lets a link's label follow, as in `<!--more Read on-->`. */
const MORE_COMMENT = /^(?:\s*more\s*$|more )/i
const DEEPEST = 5000
export const SILENT = new Set(['script', 'style', 'template'])
const INLINE = new Set('a abbr b cite code del em i ins kbd mark q s small span strong sub sup time u'.split(' '))
/** These add no white space: they are inline, or beside a line's end. */
const SIMPLE_TAG = /<\/?(?:code|em|strong|a)>|<a href="[^"<>]*">|^<(?:p|li|[ou]l)>|<\/(?:p|li|[ou]l)>$/gm
/** Without these, whatever looks like a tag is one, and all other text is shown. Then a search can stand in for the parser. */
const NEEDS_PARSER =
  /<(?:script|style|template|textarea|title|xmp|iframe|noembed|noframes|plaintext|svg|math|!--[^<>]*<|!(?!--)|\?)/i
const TAG_END = String.raw`(?:\s(?:[^<>"']|"[^"<]*"|'[^'<]*')*|/)?>`
const INLINE_TAG = new RegExp(`</?(?:${[...INLINE].join('|')})${TAG_END}|<!--[^<>]*-->`, 'gi')
const OTHER_TAG = new RegExp(`</?[a-z][a-z\\d-]*${TAG_END}`, 'gi')
const HEADING_START = /<h[1-6]\s/gi
const WHOLE_HEADING = /<h([1-6])\s(?:[^<]|<\/?(?:a|code|em|strong)[ >]){0,2000}<\/h\1>/gi

function parse(html: string, handlers: (parser: import('htmlparser2').Parser) => Partial<Handler>): void {
  const callbacks: Partial<Handler> = {}
  const parser = new (htmlparser2().Parser)(callbacks)
  const own = handlers(parser)
  // The parser moves all open elements for each new one, so depth costs its square.
  let depth = 0
  Object.assign(callbacks, own, {
    onopentagname(name) {
      if (++depth > DEEPEST) throw fault('This HTML is nested beyond the limit of 5,000 levels.', 'Close its elements.')
      own.onopentagname?.(name)
    },
    onclosetag(name, isImplied) {
      depth--
      own.onclosetag?.(name, isImplied)
    },
  } satisfies Partial<Handler>)
  parser.end(html)
}

/** Meets the limit on depth while it is still known which post is at fault. Few texts have enough tags to need it. */
export function refuseDeepHtml(source: string, html: string): void {
  if (source.length > 3 * DEEPEST && source.split('<', DEEPEST + 1).length > DEEPEST) parse(html, () => ({}))
}

const collapsed = (text: string): string => text.replace(/\s{2,}|[^\S ]/g, ' ').trim()

/** The text of some HTML, with its white space collapsed. */
export function textOf(html: string, skipped = SILENT): string {
  // A heading or a few paragraphs seldom have more than these, and then no parser is needed.
  const bare = html.replace(SIMPLE_TAG, '')
  if (!bare.includes('<') && !/&(?!#?\w+;)/.test(html)) return collapsed(decodeEntities(bare))
  let text = ''
  let depth = 0
  const pass = (step: number) => (name: string) => {
    if (skipped.has(name)) depth += step
    if (!INLINE.has(name)) text += ' '
  }
  parse(withFormulasAsTex(html), () => ({
    onopentagname: pass(1),
    onclosetag: pass(-1),
    ontext(data) {
      if (depth === 0) text += data
    },
  }))
  return collapsed(text)
}

/** As good as `textOf` for counting words, and several times as fast. */
export function countableTextOf(html: string): string {
  const text = NEEDS_PARSER.test(html) ? '<' : html.replace(INLINE_TAG, '').replace(OTHER_TAG, ' ')
  return text.includes('<') ? textOf(html) : text.replace(/&#?\w+;/g, (entity) => decodeEntities(entity))
}

/** What precedes `<!--more-->`, with any tags open there closed; else the first paragraph, or with `onlyMarked` nothing. */
export function excerptOf(html: string, onlyMarked = false): string {
  const mayBeMarked = /<!--\s*more/i.test(html)
  if (onlyMarked && !mayBeMarked) return ''
  const open: string[] = []
  let marked: string | undefined
  let paragraph: string | undefined
  let start = 0
  parse(html, (parser) => ({
    onopentag(name) {
      if (name === 'p') start = parser.startIndex
      open.push(name)
    },
    onclosetag(name, implied) {
      open.pop()
      if (name !== 'p' || paragraph !== undefined) return
      paragraph = implied
        ? `${html.slice(start, parser.startIndex).trimEnd()}</p>`
        : html.slice(start, parser.endIndex + 1)
      if (!mayBeMarked) parser.pause()
    },
    oncomment(text) {
      if (!MORE_COMMENT.test(text)) return
      marked ??= html.slice(0, parser.startIndex).trim() + open.reduceRight((tags, name) => `${tags}</${name}>`, '')
      parser.pause()
    },
  }))
  return marked ?? (onlyMarked ? '' : (paragraph ?? html.trim()))
}

/** Only the headings, where a search is sure to find them all. */
function headingsIn(html: string): string {
  const count = html.match(HEADING_START)?.length ?? 0
  const whole = count === 0 || NEEDS_PARSER.test(html) ? [] : (html.match(WHOLE_HEADING) ?? [])
  return whole.length === count ? whole.join('') : withFormulasAsTex(html)
}

/** The headings that have an id, nested by level. */
export function tocOf(html: string): TocEntry[] {
  const top: TocEntry[] = []
  const trail: TocEntry[] = []
  let heading: { level: number; id: string; text: string } | undefined
  parse(headingsIn(html), () => ({
    onopentag(name, { id }) {
      if (/^h[1-6]$/.test(name) && id && id !== 'footnote-label') heading = { level: Number(name[1]), id, text: '' }
    },
    ontext(text) {
      if (heading) heading.text += text
    },
    onclosetag(name) {
      if (!heading || name !== `h${heading.level}`) return
      const entry = { ...heading, text: heading.text.trim(), children: [] }
      while ((trail.at(-1)?.level ?? 0) >= entry.level) trail.pop()
      const siblings = trail.at(-1)?.children ?? top
      siblings.push(entry)
      trail.push(entry)
      heading = undefined
    },
  }))
  return top
}
