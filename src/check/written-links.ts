import { decodeEntities } from '../markup/entities.ts'

/** Something in a source that may be a link. */
export interface WrittenLink {
  written: string
  line: number
  /** Whether it stands where only a link can, as opposed to being any string. */
  isCertain: boolean
}

export const TEMPLATE_TAG = /<%.{0,500}?%>|\{\{.{0,500}?\}\}|\{%.{0,500}?%\}/

const attributeValue = (quote: string): string => `${quote}((?:<%[^%\\n]{0,500}%>|[^${quote}]){1,2000})${quote}`

const CERTAIN = [
  new RegExp(
    `\\b(?:href|src|poster|data)\\s*=\\s*(?:${attributeValue('"')}|${attributeValue("'")}|([^\\s"'>]+))`,
    'gi',
  ),
  /\]\(\s*(?:<([^<>\n]+)>|((?:[^\s()]|\([^\s()]*\)){1,2000}))/g,
  /^[ \t>]*\[[^\]\n]+\]:\s*(?:<([^<>\n]+)>|(\S+))/gm,
  /(?:\burl\(\s*|@import\s+)(?:"([^"\n]+)"|'([^'\n]+)'|([^\s"'()]+))/gi,
]
const POSSIBLE = [/"([^"\n]+)"/g, /'([^'\n]+)'/g, /`([^`\n]+)`/g, /([^\s"'`<>()[\],;]*[^\s"'`<>()[\],;.])|[.]+/g]

/**
 * All that may be a link in a source of any kind: Markdown, a template, a stylesheet, data or code. It finds too much
 * on purpose, since it only serves to locate a link that is already known to be in the output.
 */
export function writtenLinks(text: string): WrittenLink[] {
  const found = new Map<string, WrittenLink>()
  for (const pattern of [...CERTAIN, ...POSSIBLE]) {
    let line = 1
    let lineEnd = text.indexOf('\n')
    for (const match of text.matchAll(pattern)) {
      const value = match.slice(1).find(Boolean)
      if (!value) continue
      const offset = match.index + match[0].lastIndexOf(value)
      for (; lineEnd >= 0 && lineEnd < offset; lineEnd = text.indexOf('\n', lineEnd + 1)) line++
      const isCertain = CERTAIN.includes(pattern)
      if (!isCertain && !/[/.#]/.test(value)) continue
      const unescaped = value.trim().replace(/\\(?=[()_*])/g, '')
      const written = decodeEntities(unescaped, 'attribute')
      if (!found.has(`${line} ${written}`)) found.set(`${line} ${written}`, { written, line, isCertain })
    }
  }
  return [...found.values()]
}
