import { readFileSync, realpathSync, statSync } from 'node:fs'
import { isDeepStrictEqual } from 'node:util'
import { fault, positionAt } from '../base/errors.ts'
import { writeAtomically } from '../base/files.ts'
import { looseKey } from '../base/names.ts'
import type { PlainObject } from '../base/values.ts'
import { decodeText, detectEncoding, type Encoding } from './decode.ts'
import { type FrontMatterStyle, findFrontMatter, parseFrontMatter } from './front-matter.ts'

/** One change to front matter. Keys are loose. */
export type FieldEdit =
  | { set: string; to: string /** A field whose place it takes, if it has none yet. */; inPlaceOf?: string }
  | { remove: string }
  | { removeWord: string; from: string }

const EOL = '(?:\\r\\n|\\r|\\n)'

/**
 * Edits a file's front matter in place, atomically. Every other byte stays: comments, line ends and the encoding.
 * `plan` is given the fields as they are on disk at this moment, by loose key.
 */
export function editFields(onDisk: string, file: string, plan: (fields: Map<string, unknown>) => FieldEdit[]): boolean {
  const path = realpathSync(onDisk)
  const bytes = readFileSync(path)
  const text = decodeText(bytes, file)
  const before = parseFrontMatter(text, file)
  const edits = plan(byLooseKey(before.fields))
  if (edits.length === 0) return false

  const encoding = detectEncoding(bytes, file)
  const whole = bytesAsText(bytes, encoding)
  const span = findFrontMatter(text, file)
  const lines = whole.replace(/^\ufeff/, '').split(/(?<=\n|\r(?!\n))/)
  const eol = new RegExp(EOL).exec(whole)?.[0] ?? '\n'
  const first = span ? positionAt(text, span.start).line - 1 : 0
  const last = span ? positionAt(text, span.end - 1).line : 0
  const edited = edits.reduce(
    (header, edit) => apply(header, edit, span?.style ?? 'yaml', eol),
    lines.slice(first, last).join(''),
  )
  const header = span ? edited : `---${eol}${edited}---${eol}`
  const mark = whole.startsWith('\ufeff') ? '\ufeff' : ''
  const result = textAsBytes(mark + lines.slice(0, first).join('') + header + lines.slice(last).join(''), encoding)

  if (!didAsAsked(text, decodeText(result, file), file, edits)) {
    throw fault('This front matter cannot be edited safely, so it was left alone.', 'Set its date by hand.', {
      file,
      line: first + 1,
    })
  }
  writeAtomically(path, result, statSync(path).mode)
  return true
}

function byLooseKey(fields: PlainObject): Map<string, unknown> {
  return new Map(Object.entries(fields).map(([key, value]) => [looseKey(key), value]))
}

/** Edits are ASCII, so any reversible reading of the other bytes will do. */
function bytesAsText(bytes: Buffer, encoding: Encoding): string {
  if (encoding === 'utf-16be') return Buffer.from(bytes).swap16().toString('utf16le')
  return bytes.toString(encoding === 'windows-1252' ? 'latin1' : encoding)
}

function textAsBytes(text: string, encoding: Encoding): Buffer {
  if (encoding === 'utf-16be') return Buffer.from(text, 'utf16le').swap16()
  return Buffer.from(text, encoding === 'windows-1252' ? 'latin1' : encoding)
}

/** Captures a field's key as written, what follows it, and its value up to any comment. */
function fieldPattern(key: string, style: FrontMatterStyle): RegExp {
  if (style === 'json') return new RegExp(`("${key}")(\\s*:\\s*)("[^"]*"|\\[[^\\]]*\\]|[\\w.]+)`, 'i')
  const comment = style === 'headers' ? '' : '|[ \\t]+#'
  return new RegExp(`^(["':]?${key}["']?)([ \\t]*[:=][ \\t]*)(.*?)(?=[ \\t]*$${comment})`, 'im')
}

function apply(header: string, edit: FieldEdit, style: FrontMatterStyle, eol: string): string {
  if ('remove' in edit) {
    const field = fieldPattern(edit.remove, style).source
    // A comment on the line stays, and so keeps its line.
    const whole = style === 'json' ? `${field}\\s*,\\s*|,\\s*${field}|${field}` : `${field}[ \\t]*(?:${EOL}|(?=#)|$)`
    return header.replace(new RegExp(whole, 'im'), '')
  }
  if ('removeWord' in edit) {
    const word = `["']?\\b${edit.removeWord}\\b["']?`
    const entry = new RegExp(`^([ \\t]*-[ \\t]+)${word}[ \\t]*${EOL}`, 'im')
    const inline = new RegExp(
      `(["']?)\\b${edit.removeWord}\\b\\1(?:, *| +(?=\\w))|(?:, *| +)(["']?)${edit.removeWord}\\b\\2|\\b${edit.removeWord}\\b`,
      'i',
    )
    const edited = header.replace(
      fieldPattern(edit.from, style),
      (_, key, gap, value) => key + gap + value.replace(inline, ''),
    )
    return edited === header ? header.replace(entry, '') : edited
  }

  const value = style === 'json' ? `"${edit.to}"` : edit.to
  const own = fieldPattern(edit.set, style)
  if (own.test(header)) {
    const edited = header.replace(
      own,
      (_, key, gap: string) => `${key}${style === 'yaml' ? gap.replace(/:$/, ': ') : gap}${value}`,
    )
    return edit.inPlaceOf ? apply(edited, { remove: edit.inPlaceOf }, style, eol) : edited
  }
  const other = edit.inPlaceOf === undefined ? undefined : fieldPattern(edit.inPlaceOf, style)
  if (other?.test(header)) {
    const named = (old: string): string =>
      /^[A-Z]/.test(old) ? edit.set.replace(/^./, (it) => it.toUpperCase()) : edit.set
    return header.replace(other, (_, key: string, gap) => key.replace(/[a-z]+/i, named) + gap + value)
  }
  // First, since a TOML table further down would take it in.
  if (style === 'json') return header.replace(/\{(\s*)/, `{$1"${edit.set}": ${value},$1`)
  return `${edit.set}${style === 'toml' ? ' =' : ':'} ${value}${eol}${header}`
}

/** Reads the result back: the body and the other fields must be as they were, and the edited ones as asked. */
function didAsAsked(before: string, after: string, file: string, edits: FieldEdit[]): boolean {
  try {
    const [old, now] = [before, after].map((text) => {
      const { fields, bodyStart } = parseFrontMatter(text, file)
      return { fields: byLooseKey(fields), body: text.slice(bodyStart) }
    })
    if (!old || !now) return false
    for (const edit of edits) {
      if ('remove' in edit) old.fields.delete(edit.remove)
      else if ('set' in edit) old.fields.set(edit.set, edit.to).delete(edit.inPlaceOf ?? '')
      else if (!new RegExp(`\\b${edit.removeWord}\\b`, 'i').test(String(now.fields.get(edit.from))))
        old.fields.set(edit.from, now.fields.get(edit.from))
      else return false
    }
    return isDeepStrictEqual(old, now)
  } catch {
    return false
  }
}
