import { lineEnd, type Tag, withoutQuotes } from './tags.ts'

/** Where a component's content ends, and where the component does. */
export type Closing = Pick<Tag, 'start' | 'end'>

const STARTS_BLOCK =
  /^[ \t>]*(?:$|[-*+][ \t]|\d+[.)][ \t]|#{1,6}[ \t]|```|~~~|:::|---|\*\*\*|___|[<|]|\{\{[<%]|\[.*\]:)/

/** Gives each opening tag that has one its closing tag. */
export function pairTags(tags: Tag[]): Map<Tag, Tag> {
  const closings = new Map<Tag, Tag>()
  const stacks = new Map<string, Tag[]>()
  for (const tag of tags) {
    if (tag.spelling === 'alert') continue
    const key = tag.spelling === 'colons' ? `:${tag.quotes}` : tag.name
    const open = stacks.get(key) ?? []
    stacks.set(key, open)
    if (tag.role === 'open') open.push(tag)
    if (tag.role !== 'close') continue
    // A longer row of colons closes its own match, even if something within was left open.
    const matching = open.findLastIndex(({ colons }) => colons === tag.colons)
    const [opening] = open.splice(matching)
    if (opening) closings.set(opening, tag)
  }
  return closings
}

/** An alert ends with its quote, whose last paragraph may go on in lines that have no mark. */
export function endOfAlert(text: string, { end, quotes }: Tag): Closing {
  const quoted = new RegExp(`^(?:[ \\t]*>){${quotes}}`)
  let isInParagraph = true
  while (end < text.length) {
    const next = lineEnd(text, end + 1)
    const line = text.slice(end + 1, next)
    if (quoted.test(line)) isInParagraph = !/^[ \t>]*(?:$|#|```|~~~)/.test(line)
    else if (!isInParagraph || STARTS_BLOCK.test(line)) break
    end = next
  }
  return { start: end, end }
}

const indentOf = (line: string): number => /^[ \t]*/.exec(line)?.[0].replaceAll('\t', '    ').length ?? 0

function outdent(line: string, columns: number): string {
  let at = 0
  let removed = 0
  while (removed < columns && (line[at] === ' ' || line[at] === '\t')) removed += line[at++] === '\t' ? 4 : 1
  return ' '.repeat(Math.max(0, removed - columns)) + line.slice(at)
}

/** What stands between two tags, without the marks of the quotes around them and without its indentation. */
export function contentBetween(text: string, opening: Tag, closing: Closing): string {
  const [first = '', ...rest] = withoutQuotes(text.slice(opening.end, closing.start), opening.quotes).split('\n')
  const indents = rest.filter((line) => line.trim()).map(indentOf)
  const least = indents.reduce((a, b) => Math.min(a, b), Number.POSITIVE_INFINITY)
  const [opener = 0] = indents
  // A quote is not indented for neatness, so there indentation keeps its meaning.
  const columns = opening.spelling === 'alert' ? 0 : opener - least < 4 || first.trim() ? least : opener
  return [first, ...rest.map((line) => outdent(line, columns))].join('\n')
}
