import { type Document, readDocument, readHeader } from '../document.ts'
import type { OldSite } from '../old-site.ts'

const FENCED = /^\s*(-{3,}|;{3,})[ \t]*\n((?:.*\n)*?)\1[-;]*[ \t]*\n?/
/** The opening line may be left out. */
const BARE = /^()(\s*(?:#.*\n\s*)*["']?[\w-]+["']?[ \t]*:[\s\S]*?\n)(?:-{3,}|;{3,})[ \t]*\n?/

/** Splits a file as Hexo does. Between semicolons is JSON without its braces, and YAML may be indented with tabs. */
export function readHexoDocument(old: OldSite, path: string): Document {
  const usual = readDocument(old, path)
  const text = usual.unreadable ? '' : old.text(path)
  const [whole, , inside = ''] = FENCED.exec(text) ?? BARE.exec(text) ?? []
  if (!whole) return usual
  const body = text.slice(whole.length)
  if (/;\s*$/.test(whole)) return { path, fields: readHeader(`{${inside}}`, path).fields, body }
  const yaml = inside.replace(/^\t+/gm, (tabs) => '  '.repeat(tabs.length))
  return { ...readHeader(yaml, path, 2), path, body }
}
