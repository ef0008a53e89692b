// Curly quotes, dashes and ellipses, as each of Hexo's renderers makes them.
import type { Token } from '../spans.ts'

const QUOTES = '“”‘’'

export const isProse = ({ type, tokens, escaped, text }: Token): boolean =>
  type === 'text' && !tokens && !escaped && !/^\w+:\/\/\S+$/.test(text)

/** marked's way: every quote curls, by what stands before it. */
export function curled(text: string, quotes = QUOTES): string {
  const [open = '“', close = '”', openSingle = '‘', closeSingle = '’'] = quotes
  return text
    .replace(/-{2,3}/g, (dash) => (dash.length === 2 ? '–' : '—'))
    .replace(/(?<=^|[-—/([{"\s])'/g, openSingle)
    .replaceAll("'", closeSingle)
    .replace(/(?<=^|[-—/([{‘\s])"/g, open)
    .replaceAll('"', close)
    .replaceAll('...', '…')
}

const leavesOf = (tokens: Token[]): Token[] => tokens.flatMap((it) => (it.tokens ? leavesOf(it.tokens) : it))
const isMark = (char: string): boolean => /[\p{P}\p{S}]/u.test(char)
/** Whether a quote belongs to the character on its `inside`. */
const leansOn = (inside: string, outside: string): boolean =>
  /\S/.test(inside) && (!isMark(inside) || /\s/.test(outside) || isMark(outside))

/** The text by its UTF-16 units, with the quotes that have a partner curled. */
function paired(text: string, quotes: string | string[]): string[] {
  const units = text.split('')
  const open: number[] = []
  for (const { 0: quote, index: at } of text.matchAll(/["']/g)) {
    const [before, after] = [text[at - 1] ?? ' ', text[at + 1] ?? ' ']
    const [leansRight, leansLeft] = [leansOn(after, before), leansOn(before, after)]
    const opens = leansRight && (!leansLeft || isMark(before))
    const closes = leansLeft && (!leansRight || isMark(after))
    const partner = closes ? open.findLastIndex((it) => text[it] === quote) : -1
    const [start] = partner < 0 ? [] : open.splice(partner)
    const first = quote === '"' ? 0 : 2
    if (start !== undefined) [units[start], units[at]] = [quotes[first] ?? quote, quotes[first + 1] ?? quote]
    else if (opens) open.push(at)
    else if (quote === "'") units[at] = '’'
  }
  return units
}

/** markdown-it's way, for the tokens of one paragraph: quotes curl only in pairs, and a `--flag` keeps its hyphens. */
export function curlInPairs(tokens: Token[], quotes: string | string[] = QUOTES): void {
  const leaves = leavesOf(tokens)
  const texts = leaves.map((it) => (isProse(it) ? it.text : it.type === 'br' ? ' ' : it.type === 'html' ? '' : 'x'))
  const units = paired(texts.join(''), quotes)
  for (const [at, leaf] of leaves.entries()) {
    const text = units.splice(0, texts[at]?.length).join('')
    if (isProse(leaf))
      leaf.text = text
        .replace(/(?<!-)---(?!-)/g, '—')
        .replace(/(?<!\S)--(?!\S)|(?<=[^-\s])--(?=[^-\s])/g, '–')
        .replace(/\.{3,}/g, '…')
  }
}
