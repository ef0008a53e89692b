import { lazyPackage } from '../base/lazy.ts'

const smartypants = lazyPackage<{ smartypantsu(html: string, features: string): string }>('smartypants')

const LITERAL = /<(pre|code|kbd|script|style|math)\b[\s\S]*?(?:<\/\1>|$)|<!--[\s\S]*?(?:-->|$)/.source
const LITERAL_TAG_OR_QUOTE = new RegExp(`${LITERAL}|(<[a-z/][^>]*>)|<[?!][^>]*>?|<[a-z/][^>]*$|<|&quot;|&#39;`, 'gi')

/** Curls quotes and sets dashes and ellipses in the text of some HTML. Code stays as it is. */
export function smarten(html: string): string {
  // The library sees only text and whole tags: it takes the `<` of a script for a tag, and is slow on unclosed ones.
  const literals: string[] = []
  const prose = html.replace(LITERAL_TAG_OR_QUOTE, (match, _, tag: string | undefined) => {
    if (match[0] === '&') return match === '&#39;' ? "'" : '"'
    return tag ?? `<code>${literals.push(match) - 1}</code>`
  })
  // It also reads a backslash as an escape of its own.
  return smartypants()
    .smartypantsu(prose.replaceAll('\\', '&#92;'), 'qDe')
    .replaceAll('&#92;', '\\')
    .replace(/<code>(\d+)<\/code>/g, (all, index) => literals[Number(index)] ?? all)
}
