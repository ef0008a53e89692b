import type { Lexer, MarkedExtension, Token, Tokens } from 'marked'
import { escapeHtml } from '../base/escape.ts'
import type { Conversion, Syntax } from './dialect.ts'
import { marked, refuseTooManyNotes } from './markdown-limits.ts'
import { placeOf } from './source-lines.ts'
import type { Wording } from './wording.ts'

interface Note {
  label: string
  tokens: Token[]
  /** Counted as the references are printed, which is the order in which a reader meets them. */
  number?: number
  references: number
}

const REFERENCE = /^\[\^([^\]\n]{1,999})\]/
const DEFINITION = /^ {0,3}\[\^([^\]\n]{1,999})\]:[ \t]*/
const BLANK_LINE_OR_DEFINITION = /\n(?:[ \t]*\n|( {0,3}\[\^[^\]\n]{1,999}\]:))/
const INDENT = /^(?: {4}| {0,3}\t)/
/** How far into a paragraph a definition is looked for. */
const SEARCHED = 20_000

export const footnotes: Syntax = { isIn: (source) => source.includes('[^'), extension }

const keyOf = (label: string): string => label.trim().toLowerCase().toUpperCase()

/** Where a definition interrupts the block at the start of a text. */
function startOfDefinition(text: string): number | undefined {
  const match = BLANK_LINE_OR_DEFINITION.exec(text.slice(0, SEARCHED))
  return match?.[1] ? match.index + 1 : undefined
}

/** A definition has the indented lines that follow it, and those that carry on its paragraph with no indent. */
function readDefinition(text: string, start: number): { raw: string; body: string } {
  const { paragraph, def } = marked().Lexer.rules.block.gfm
  const endOfLine = (from: number): number => (text.includes('\n', from) ? text.indexOf('\n', from) : text.length)
  const carriesOn = (line: string): boolean =>
    !DEFINITION.test(line) && !def.test(line) && paragraph.exec(`a\n${line}\n`)?.[0].includes('\n') === true
  let end = endOfLine(start)
  let body = text.slice(start, end)
  let last = body
  for (let at = end + 1, blanks = ''; at < text.length; at = endOfLine(at) + 1) {
    const line = text.slice(at, endOfLine(at))
    if (!line.trim()) blanks += '\n'
    else if (INDENT.test(line) || (!blanks && !/^\s*(?:```|~~~)/.test(last) && carriesOn(line))) {
      body += `\n${blanks}${line.replace(INDENT, '')}`
      ;[end, last, blanks] = [at + line.length, line, '']
    } else break
  }
  return { raw: text.slice(0, end), body }
}

function nestedBlocks(lexer: Lexer, text: string): Token[] {
  const { top } = lexer.state
  lexer.state.top = true
  const tokens = lexer.blockTokens(text, [])
  lexer.state.top = top
  return tokens
}

function extension({ source, warn, wording }: Conversion): MarkedExtension {
  refuseTooManyNotes(source)
  const notes = new Map<string, Note>()
  const missing = new Set<string>()
  const printed: Note[] = []
  return {
    tokenizer: {
      table(text) {
        const end = startOfDefinition(text)
        return end === undefined ? false : marked().Tokenizer.prototype.table.call(this, text.slice(0, end))
      },
    },
    hooks: {
      processAllTokens(tokens) {
        tokens.push({ type: 'noteList', raw: '' })
        return tokens
      },
    },
    extensions: [
      {
        name: 'note',
        level: 'block',
        start: startOfDefinition,
        tokenizer(text) {
          const [opening, label] = DEFINITION.exec(text) ?? []
          if (!opening || !label) return undefined
          const { raw, body } = readDefinition(text, opening.length)
          const tokens = nestedBlocks(this.lexer, body)
          if (!notes.has(keyOf(label))) notes.set(keyOf(label), { label, tokens, references: 0 })
          return { type: 'note', raw, tokens }
        },
        renderer: () => '',
      },
      {
        name: 'noteReference',
        level: 'inline',
        tokenizer(text) {
          const [raw, label] = REFERENCE.exec(text) ?? []
          if (!raw || !label || this.lexer.state.inRawBlock) return undefined
          const note = notes.get(keyOf(label))
          // Other labels may well be the classes of a regular expression.
          if (!note && /^\d+$/.test(label)) missing.add(raw)
          return note && { type: 'noteReference', raw, note }
        },
        renderer(token: Tokens.Generic) {
          const note = token.note as Note
          note.number ??= printed.push(note)
          const id = referenceId(note, ++note.references)
          return `<sup><a id="${id}" href="#${noteId(note)}" data-footnote-ref aria-describedby="footnote-label">${note.number}</a></sup>`
        },
      },
      {
        name: 'noteList',
        renderer() {
          // A note may refer to another, so the list grows while it is read, and links back are added afterwards.
          const bodies: string[] = []
          for (const note of printed) bodies.push(this.parser.parse(note.tokens).trimEnd())
          for (const raw of missing) {
            const remedy = `Add a line: ${raw}: The note.`
            warn({ ...placeOf(source, raw), code: 'markdown', message: 'This footnote has no text.', remedy })
          }
          return printed.length
            ? sectionOf(
                printed.map((note, index) => itemOf(note, bodies[index] ?? '', wording)),
                wording,
              )
            : ''
        },
      },
    ],
  }
}

const noteId = ({ label }: Note): string => `footnote-${encodeURIComponent(label)}`
const referenceId = ({ label }: Note, count: number): string =>
  `footnote-ref-${encodeURIComponent(label)}${count > 1 ? `-${count}` : ''}`

function itemOf(note: Note, html: string, { back }: Wording): string {
  const name = escapeHtml(back.replace('{label}', () => note.label))
  const links = Array.from({ length: note.references }, (_, index) => {
    const mark = index ? `↩<sup>${index + 1}</sup>` : '↩'
    return ` <a href="#${referenceId(note, index + 1)}" data-footnote-backref aria-label="${name}">${mark}</a>`
  }).join('')
  const linked = html.endsWith('</p>') ? `${html.slice(0, -'</p>'.length)}${links}</p>` : html + links
  return `<li id="${noteId(note)}">\n${linked}\n</li>\n`
}

function sectionOf(items: string[], { footnotes }: Wording): string {
  const heading = `<h2 id="footnote-label" class="sr-only">${escapeHtml(footnotes)}</h2>`
  return `<section class="footnotes" data-footnotes>\n${heading}\n<ol>\n${items.join('')}</ol>\n</section>\n`
}
