import { addAttributeList, BLOCK_ATTRIBUTES, LIST_BODY, setAttribute } from './attributes.ts'
import { BLOCK_TAG } from './html.ts'
import { BLANK, DEFINITION, END_MARKER, ITEM, RULE } from './lines.ts'
import { anyOf, Cursor, element, here, isElement, type Node, type Options, withSource } from './tree.ts'

type ReadWithin = (into: Node, text: string) => Node

const OWN_ATTRIBUTES = new RegExp(`^\\s*\\{:(?![\\w-]*:|/)${LIST_BODY.source}\\}\\s*`)
const NOT_LAZY = anyOf(BLOCK_ATTRIBUTES, here(/ {0,3}/, BLOCK_TAG))
const MARKS = { ul: /( {0,3})[+*-](?=[\t| ])/y, ol: /( {0,3})\d+\.(?=[\t| ])/y, dl: /( {0,3}):(?=[\t| ])/y }

interface Item {
  node: Node
  /** Its text without its indentation. A list that follows its first lines directly is a part of its own. */
  parts: string[]
  indent: number
  hasSublist: boolean
  followsBlank: boolean
}

function takeAttributes(to: Node, text: string): string {
  return text.replace(OWN_ATTRIBUTES, (_, list) => {
    addAttributeList(to, list)
    return ''
  })
}

/** How far a text's leading spaces and tabs reach, from a column. */
function columnAfter(text: string, start = 0): number {
  return [...(/^[ \t]*/.exec(text)?.[0] ?? '')].reduce((at, mark) => (mark === ' ' ? at + 1 : at + 4 - (at % 4)), start)
}

function startItem(name: string, markWidth: number, line: string, followsBlank: boolean): Item {
  const node = element(name)
  const text = takeAttributes(node, line.replace(/^[ \t\n]+/, ''))
  const indent = text ? columnAfter(line, markWidth) : 4
  return { node, parts: [text], indent, hasSublist: new Cursor(text).peek(ITEM) !== null, followsBlank }
}

function continueItem(item: Item, written: string): void {
  let line = written.replace(/^\t+/, (tabs) => '    '.repeat(tabs.length))
  const isIndented = line.startsWith(' '.repeat(item.indent))
  if (isIndented) line = line.slice(item.indent)
  if (new Cursor(line).peek(ITEM)) {
    if (isIndented && !item.hasSublist) item.parts.push('')
    if (!isIndented && item.hasSublist) line = ' '.repeat(item.indent + 4) + line
    item.hasSublist ||= isIndented
  }
  item.parts[item.parts.length - 1] += line
}

function readItems(cursor: Cursor, type: keyof typeof MARKS): Item[] {
  const items: Item[] = []
  let isAfterBlank = false
  while (!cursor.isDone && !cursor.peek(END_MARKER) && !(isAfterBlank && cursor.peek(RULE))) {
    const item = items.at(-1)
    const mark = cursor.peek(MARKS[type])
    const blank = cursor.take(BLANK)?.[0]
    if (mark && (!item || (mark[1] ?? '').length < item.indent)) {
      items.push(
        startItem(type === 'dl' ? 'dd' : 'li', mark[0].length, cursor.line().slice(mark[0].length), isAfterBlank),
      )
    } else if (!item) break
    else if (blank) {
      item.hasSublist = true
      item.parts[item.parts.length - 1] += blank
    } else {
      const belongs = columnAfter(cursor.peek(/[ \t]*/y)?.[0] ?? '') >= item.indent
      if (!belongs && (isAfterBlank || cursor.peek(NOT_LAZY))) break
      continueItem(item, cursor.line())
    }
    isAfterBlank = blank !== undefined
  }
  return items
}

const takeFinalBlank = ({ children }: Node): Node[] => (children.at(-1)?.kind === 'blank' ? children.splice(-1) : [])

export function readList(cursor: Cursor, within: ReadWithin, { isGithub }: Options): Node[] | undefined {
  if (!cursor.peek(ITEM)) return undefined
  const list = element(cursor.peek(MARKS.ul) ? 'ul' : 'ol')
  const items = readItems(cursor, list.name as 'ul' | 'ol')
  const isEnded = cursor.take(END_MARKER) !== null
  let after: Node[] = []
  for (const [at, { node, parts }] of items.entries()) {
    for (const part of parts) within(node, part)
    const [first, second, third] = node.children
    if (isElement(first, 'p')) {
      const isLast = at === items.length - 1
      const isTight = second?.kind !== 'blank' || (isLast && !third && !isEnded)
      // The last item has no blank line of its own, so it follows the others.
      const othersAreLoose = at > 0 && list.children.every(({ children: [it] }) => isElement(it, 'p') && !it.isBare)
      first.isBare = isTight && !(isLast && othersAreLoose)
      if (isGithub) addCheckbox(list, node, first.children[0] as Node)
    }
    after = takeFinalBlank(node)
    list.children.push(node)
  }
  return isEnded ? [list] : [list, ...after]
}

function addCheckbox(list: Node, item: Node, source: Node): void {
  source.text = source.text.replace(/^\[([ xX])\]\s+/, (_, mark) => {
    list.attributes.set('class', 'task-list')
    setAttribute(item, 'class', 'task-list-item')
    return `<input type="checkbox" class="task-list-item-checkbox" disabled="disabled"${mark === ' ' ? '' : ' checked="checked"'} />`
  })
}

/** The terms are the lines of the paragraph before, which is taken out of `siblings`. */
export function readDefinitionList(cursor: Cursor, within: ReadWithin, siblings: Node[]): Node[] | undefined {
  const isSpaced = siblings.at(-1)?.kind === 'blank' && siblings.at(-1)?.text === '\n'
  const terms = siblings.at(isSpaced ? -2 : -1)
  if (!cursor.peek(DEFINITION) || !isElement(terms, 'p')) return undefined
  siblings.splice(isSpaced ? -2 : -1)
  const earlier = siblings.findLastIndex((it) => it.kind !== 'blank')
  const list = isElement(siblings[earlier], 'dl')
    ? (siblings.splice(earlier)[0] as Node)
    : { ...terms, name: 'dl', children: [] }
  for (const line of (terms.children[0]?.text ?? '').split('\n')) {
    const term = element('dt')
    list.children.push({ ...withSource('dt', takeAttributes(term, line)), attributes: term.attributes })
  }
  let after: Node[] = []
  for (const [at, { node, parts, followsBlank }] of readItems(cursor, 'dl').entries()) {
    const [first] = within(node, parts.join('')).children
    if (isElement(first, 'p')) first.isBare = !(at ? followsBlank : isSpaced)
    after = takeFinalBlank(node)
    list.children.push(node)
  }
  return [list, ...after]
}
