// For each block marked tries a dozen rules, and for each line of a list as many again. Most of a post is paragraphs,
// flat lists and definitions of links, set apart by empty lines, so this takes a whole run of those in one step. A test
// holds the result equal to marked's.
import type { Lexer, MarkedExtension, Token, Tokens } from 'marked'

/** How another block, a formula, a component or a row of a table may start. */
const OTHER_START = [
  String.raw`[\s#>+=|:<~\ufdd0-\ufdd3-]`,
  String.raw`\*\s|[*_][*_ \t]*(?:\n|$)`,
  '```',
  String.raw`\d+[.)](?:\s|$)`,
  String.raw`\[(?![^[\]\\\n^]{2,}\](?!:))`,
].join('|')
const LINE = String.raw`(?!${OTHER_START})[^\n$\\\u2028\u2029]+`
const END = String.raw`(?=\n\n|\n?$)`
/** The counts are limited since a regular expression has a stack. */
const PARAGRAPH = new RegExp(String.raw`${LINE}(?:\n${LINE}){0,500}${END}`, 'y')
const DEFINITIONS = new RegExp(
  String.raw`(?:\[(?!\^)[^\s[\]\\$][^[\]\\\n$\t]*\]: [^\s<()\\$]+(?:\n(?=\[)|${END})){1,500}(?<!\n)`,
  'y',
)
const ITEM = new RegExp(
  String.raw`( {0,3})(\d{0,9}[.)*+-])( {1,4})(${LINE}(?<!\s)(?:\n +${LINE}(?<!\s)){0,500})(\n+|$)`,
  'y',
)
const BULLET = /^(?:[*+-]|\d+[.)])$/
const AFTER_LIST = /(?<=\n\n)(?![\s*+-]|\d+[.)])|$/y
const EMPTY_LINES = /\n{2,}|\n$/y

/** marked has a limit on a paragraph's size, which should not depend on what the paragraph holds. */
const LONGEST_TEXT = 4 * 1024 * 1024

/** Each of these reads the block at an index, and gives where it ends. */
type Reader = (text: string, at: number, lexer: Lexer) => number | undefined

function endOf(pattern: RegExp, text: string, at: number): number | undefined {
  pattern.lastIndex = at
  return pattern.test(text) ? pattern.lastIndex : undefined
}

const readParagraph: Reader = (text, at, lexer) => {
  const end = endOf(PARAGRAPH, text, at)
  if (end) lexer.tokens.push(textToken('paragraph', text.slice(at, end), lexer))
  return end
}

const readDefinitions: Reader = (text, at, { options, tokens: { links } }) => {
  const end = endOf(DEFINITIONS, text, at)
  for (const line of end ? text.slice(at, end).split('\n') : []) {
    const definition = options.tokenizer?.def(line)
    if (!definition) return undefined
    links[definition.tag] ??= { href: definition.href, title: definition.title }
  }
  return end
}

const readList: Reader = (text, at, lexer) => {
  const texts: string[] = []
  let first: RegExpExecArray | undefined
  let isLoose = false
  for (ITEM.lastIndex = at; ; ) {
    const item = ITEM.exec(text)
    if (!item) return undefined
    first ??= item
    const { 1: indent = '', 2: bullet = '', 3: gap = '', 4: lines = '', 5: after = '' } = item
    const unindented = lines.replaceAll(`\n${' '.repeat(indent.length + bullet.length + gap.length)}`, '\n')
    const isSibling = indent === first[1] && bullet.at(-1) === first[2]?.at(-1) && BULLET.test(bullet)
    if (!isSibling || unindented.includes('\n ')) return undefined
    texts.push(unindented)
    if (endOf(AFTER_LIST, text, ITEM.lastIndex)) {
      lexer.tokens.push(listToken(first[2] as string, texts, isLoose, lexer))
      return ITEM.lastIndex - after.length
    }
    isLoose ||= after.length > 1
  }
}

const textToken = (type: 'paragraph' | 'text', text: string, lexer: Lexer): Token => ({
  type,
  raw: '',
  text,
  tokens: lexer.inline(text),
})

function listToken(bullet: string, texts: string[], loose: boolean, lexer: Lexer): Tokens.List {
  const ordered = bullet.length > 1
  const items = texts.map((text): Tokens.ListItem => {
    const tokens = [textToken(loose ? 'paragraph' : 'text', text, lexer)]
    return { type: 'list_item', raw: '', task: false, loose, text, tokens }
  })
  return { type: 'list', raw: '', ordered, start: ordered ? Number.parseInt(bullet, 10) : '', loose, items }
}

/** The run's tokens go straight to the lexer. What marked gets back stands for the empty lines that end it. */
function readRun(text: string, lexer: Lexer): Token | undefined {
  if (text.length > LONGEST_TEXT) return undefined
  let end = endOf(EMPTY_LINES, text, 0) ?? 0
  if (end === 0 && lexer.tokens.length > 0) return undefined
  while (end < text.length) {
    const read = readParagraph(text, end, lexer) ?? readDefinitions(text, end, lexer) ?? readList(text, end, lexer)
    if (!read) break
    end = endOf(EMPTY_LINES, text, read) ?? read
  }
  return end ? { type: 'space', raw: text.slice(0, end) } : undefined
}

export const quickBlocks: MarkedExtension = {
  extensions: [
    {
      name: 'quickBlocks',
      level: 'block',
      tokenizer(text, tokens) {
        return tokens === this.lexer.tokens ? readRun(text, this.lexer) : undefined
      },
    },
  ],
}
