import { once } from '../../base/lazy.ts'
import { type Arguments, readArguments } from './arguments.ts'

/** An opening or closing mark of a component, outside code. */
export interface Tag extends Arguments {
  spelling: 'braces' | 'colons' | 'alert'
  /** A `whole` one needs no partner, and a `broken` one starts like a tag and does not end like one. */
  role: 'open' | 'close' | 'whole' | 'broken'
  name: string
  start: number
  end: number
  /** How many quotes it is in. */
  quotes: number
  colons?: number
  /** Markdown that follows the name on its line. */
  label?: string
}

const NAME = String.raw`[\p{L}\p{N}_]+(?:[./-]+[\p{L}\p{N}_]+)*`
/** The marks of the quotes and list items that a line is in. */
const CONTAINERS = String.raw`[ \t>]*(?:(?:[-*+]|\d{1,9}[.)]|\[\^[^\]\n]+\]:)[ \t][ \t>]*){0,20}`
const IN_HTML = String.raw`<!--|<(?<element>pre|code|script|style|textarea|highlight)[\s>]|(?<braces>\{\{[<%])`
const IN_MARKDOWN = [
  `^(?<prefix>${CONTAINERS})(?:(?<fence>\`{3,}(?=[^\`\\n]*$)|~{3,})|(?<colons>:{3,})|(?<alert>\\[!))`,
  '\\\\.|(?<ticks>`+)',
  IN_HTML,
].join('|')

/** These are made on first use, since classes of Unicode take milliseconds, and many sites have no component. */
const braces = once(
  () =>
    new RegExp(
      String.raw`\{\{[<%][\s>]*(/\s*)?(${NAME})(?=[\s/>%])((?:"(?:\\.|[^"\\\n])*"|\x60[^\x60]*\x60|(?!\{\{[<%])[^"\x60]){0,5000}?)[>%]\}\}`,
      'uy',
    ),
)
const broken = once(() => new RegExp(String.raw`\{\{[<%] +(${NAME})`, 'uy'))
const SELF_CLOSING = /(?:^|(?<=[\s"`]))\/\s*$|\/$/
const afterColons = once(
  () =>
    new RegExp(String.raw`^[ \t]*(?=\p{L})(${NAME})(?:\[(.*?)\](?=[{ \t]|$))?(?:[ \t]*\{(.*)\}|[ \t]+(\S.*))?$`, 'u'),
)
const ALERT = /^\[!([a-z][\w-]*)\][+-]?(?:[ \t]+(.*))?$/i
/** The rest of a code span. It cannot go on into a line that starts another block. */
const CODE_SPAN = /(`+)(?:[^\n]|\n(?![ \t>]*(?:\n|:::|```|[-*+#] |\d+[.)] |\{\{[<%] *\/))){1,5000}?(?<!`)\1(?!`)/y
const ESCAPED = /(\{\{[<%])\/\*((?:(?!\{\{[<%]\/\*)[\s\S])*?)\*\/([>%]\}\})/g

export const mayHaveTags = (text: string): boolean =>
  text.includes('{{<') ||
  text.includes('{{%') ||
  text.includes(':::') ||
  (text.includes('[!') && />[ \t]*\[!/.test(text))

/** Hugo's way to show a tag and not run it is to put a C comment inside its braces. This takes the comment off. */
export const unescapeTags = (text: string): string => text.replace(ESCAPED, '$1$2$3')

export function lineEnd(text: string, at: number): number {
  const end = text.indexOf('\n', at)
  return end < 0 ? text.length : end
}

const CONTAINERS_AT = new RegExp(CONTAINERS, 'y')
export const lineStart = (text: string, at: number): number => (at === 0 ? 0 : text.lastIndexOf('\n', at - 1) + 1)

/** The marks of quotes and lists that start the line which holds an offset. */
export function containersAt(text: string, at: number): string {
  return matchAt(CONTAINERS_AT, text, lineStart(text, at))?.[0] ?? ''
}

export const quotesIn = (containers: string): number => containers.split('>').length - 1

export function withoutQuotes(text: string, quotes: number): string {
  return quotes ? text.replace(new RegExp(`\\n(?:[ \\t]*>){1,${quotes}} ?`, 'g'), '\n') : text
}

function matchAt(pattern: RegExp, text: string, at: number): RegExpExecArray | null {
  pattern.lastIndex = at
  return pattern.exec(text)
}

/** The tags in a text, in order. Indented code is not known here: that takes the structure of the lists around it. */
export function findTags(text: string, isMarkdown: boolean): Tag[] {
  const tags: Tag[] = []
  const next = new RegExp(isMarkdown ? IN_MARKDOWN : IN_HTML, 'gm')
  const neverClosed = new Set<string>()
  for (let match = next.exec(text); match; match = next.exec(text)) {
    const { prefix = '', fence, colons, alert, ticks, element, braces } = match.groups ?? {}
    const start = match.index + prefix.length
    let tag: Tag | undefined
    if (braces) tag = bracesAt(text, start, isMarkdown ? quotesIn(containersAt(text, start)) : 0)
    else if (colons) tag = colonsAt(text, start, colons.length, quotesIn(prefix))
    else if (alert) tag = alertAt(text, match.index, prefix)
    else if (fence) next.lastIndex = fenceEnd(text, start, fence, prefix)
    else if (ticks) next.lastIndex = start + (matchAt(CODE_SPAN, text, start)?.[0] ?? ticks).length
    else if (match[0].startsWith('<')) {
      const closing = element ? `</${element}>` : '-->'
      const end = neverClosed.has(closing) ? -1 : text.indexOf(closing, start)
      if (end < 0) neverClosed.add(closing)
      else next.lastIndex = end
    }
    if (!tag) continue
    tags.push(tag)
    next.lastIndex = tag.end
  }
  return tags
}

function fenceEnd(text: string, start: number, fence: string, prefix: string): number {
  const quotes = quotesIn(prefix)
  const indent = prefix.slice(prefix.lastIndexOf('>') + 1).replaceAll('\t', '    ').length
  const inQuotes = `(?:[ \\t]*>){${quotes}}`
  const closing = `${inQuotes}[ \\t]{0,${indent + 3}}${fence}${fence[0]}*[ \\t]*$`
  const end = matchAt(new RegExp(`\\n(?:${closing}|(?!${inQuotes}))`, 'gm'), text, start)
  if (end) return end.index + end[0].length
  // Far enough in, it is a line of indented code.
  return indent < 4 ? text.length : lineEnd(text, start)
}

function bracesAt(text: string, start: number, quotes: number): Tag | undefined {
  const match = matchAt(braces(), text, start)
  if (!match) {
    const [written, name] = matchAt(broken(), text, start) ?? []
    if (!written || !name) return undefined
    return {
      spelling: 'braces',
      role: 'broken',
      name,
      start,
      end: start + written.length,
      quotes,
      ...readArguments(''),
    }
  }
  const [written, slash, name = '', rest = ''] = match
  const inside = withoutQuotes(rest, quotes)
  const role = slash ? 'close' : SELF_CLOSING.test(inside) ? 'whole' : 'open'
  const end = start + written.length
  return { spelling: 'braces', role, name, start, end, quotes, ...readArguments(inside.replace(SELF_CLOSING, '')) }
}

function colonsAt(text: string, start: number, colons: number, quotes: number): Tag | undefined {
  const end = lineEnd(text, start)
  const rest = text.slice(start + colons, end).trimEnd()
  const [, name = '', bracketed, braced = '', trailing] = afterColons().exec(rest) ?? []
  // Pandoc's `::: {.name}` is no component, but the line that closes it must not be taken for another's.
  if (rest && !name && !/^\s*\{.*\}$/.test(rest)) return undefined
  const given = trailing === undefined ? readArguments(braced, { inBraces: true }) : readArguments(trailing)
  const isTitle = trailing !== undefined && !/^[\w-]+=\S/.test(trailing)
  const label = bracketed ?? (isTitle ? trailing.replace(/^"([^"]*)"$/, '$1') : undefined)
  const { args, attributes } = given
  const role = rest ? 'open' : 'close'
  return {
    spelling: 'colons',
    role,
    name,
    start,
    end,
    quotes,
    colons,
    label,
    args,
    attributes: isTitle ? {} : attributes,
  }
}

/** An alert is the first line of a quote. Its tag starts at that quote's mark. */
function alertAt(text: string, line: number, prefix: string): Tag | undefined {
  const end = lineEnd(text, line)
  const [, name, label] = ALERT.exec(text.slice(line + prefix.length, end).trimEnd()) ?? []
  const quotes = quotesIn(prefix)
  const startsItem = /[^\s>]/.test(prefix)
  if (!name || !/> {0,4}$/.test(prefix)) return undefined
  if (line > 0 && !startsItem && quotesIn(containersAt(text, line - 1)) >= quotes) return undefined
  const start = line + prefix.lastIndexOf('>')
  return { spelling: 'alert', role: 'open', name: name.toLowerCase(), start, end, quotes, label, ...readArguments('') }
}
