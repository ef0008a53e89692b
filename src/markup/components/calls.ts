import type { Arguments } from './arguments.ts'
import type { Tag } from './tags.ts'

/** One use of a component, as the conversion found it. Whether there is such a component is not yet known. */
export interface Call extends Arguments, Pick<Tag, 'name' | 'spelling' | 'role'> {
  /** Counted from the start of the text that was converted. */
  line: number
  /** Whether it stands between paragraphs. */
  isBlock: boolean
  /** Nothing if it has no closing tag. */
  rawBody?: string
}

/** Converted HTML with the calls in their places. */
export type Part = string | PlacedCall

export interface PlacedCall extends Call {
  label: Part[]
  body: Part[]
}

export interface Marked {
  parts: Part[]
  calls: Call[]
  /** Tags that lack their partner or their end, and so were left as text. */
  unclosed: Call[]
}

// Unicode sets these characters aside for a program's own use, so no text has a need of them.
export const START = '\ufdd0'
const STOP = '\ufdd1'
const TABLE = '\ufdd2'
const AS_TEXT = '\ufdd3'
export const RESERVED = /[\ufdd0-\ufdd3]/g

/** Stands for a call while the Markdown around it is read. It reads as a word, so it may be in a link or a table. */
export const placeholder = (index: number): string => `${START}${index}${STOP}`
export const PLACEHOLDER = `(?:<!--)?${START}(\\d+)${STOP}(?:-->)?`

/** A call around its converted content. Comments add nothing to a heading's id, and smart punctuation passes them by. */
export const enclose = (index: number, label: string, body: string): string =>
  `<!--${START}${index}-->${label}<!--${START}-->${body}<!--${STOP}-->`

/** A placeholder that the Markdown took for part of an address or a tag is still there, and perhaps encoded. */
const MARK = new RegExp(
  `<!--(?:${START}(\\d*)|${STOP})-->|(?:<!--)?(?:${START}|${encodeURI(START)})(\\d+)(?:${STOP}|${encodeURI(STOP)})(?:-->)?`,
  'g',
)

const TABLE_COMMENT = new RegExp(`<!--${TABLE}([\\w+/=]+)-->`)

/** The calls travel with the HTML, through the cache and from other threads. */
export function withCalls(html: string, calls: Call[], unclosed: Call[]): string {
  if (calls.length + unclosed.length === 0) return html
  const table = JSON.stringify([calls, unclosed])
  // As base64 it is safe from whatever else looks through the HTML.
  return `${html}<!--${TABLE}${Buffer.from(table).toString('base64')}-->`
}

export const hasCalls = (html: string): boolean => html.includes(TABLE)

export function readCalls(marked: string): Marked {
  const [before = '', table = '', after = ''] = marked.split(TABLE_COMMENT)
  if (!table) return { parts: [marked], calls: [], unclosed: [] }
  const [calls, unclosed] = JSON.parse(Buffer.from(table, 'base64').toString()) as [Call[], Call[]]
  const html = before + after
  const parts: Part[] = []
  const outer: [call: PlacedCall, among: Part[]][] = []
  let current = parts
  let copied = 0
  for (const { 0: mark, 1: opened, 2: bare, index } of html.matchAll(MARK)) {
    current.push(html.slice(copied, index))
    copied = index + mark.length
    const call = calls[Number(opened || bare)]
    if (call) {
      const placed: PlacedCall = { ...call, label: [], body: bare ? [call.rawBody ?? ''] : [] }
      current.push(placed)
      if (bare) continue
      outer.push([placed, current])
      current = placed.label
    } else current = (opened === '' ? outer.at(-1)?.[0].body : outer.pop()?.[1]) ?? current
  }
  current.push(html.slice(copied))
  return { parts, calls, unclosed }
}

/** The HTML with what each component encloses, and nothing of the components themselves. */
export const withoutCalls = (marked: string): string => marked.replace(MARK, '').replace(TABLE_COMMENT, '')

export const idOf = ({ name, line }: Pick<Call, 'name' | 'line'>): string => `${name}@${line}`

/** A source that converts as if these calls were no syntax at all. Being a source, it is cached like any other. */
export const withCallsAsText = (source: string, ids: string[]): string =>
  `${source}${AS_TEXT}${ids.join(' ')}${AS_TEXT}`

export function splitCallsAsText(source: string): [source: string, ids: Set<string>] {
  const lists = new RegExp(`${AS_TEXT}([^\\n${AS_TEXT}]+@\\d+)${AS_TEXT}`, 'g')
  const ids = Array.from(source.matchAll(lists), ([, list = '']) => list.split(' '))
  return [source.replace(lists, ''), new Set(ids.flat())]
}
