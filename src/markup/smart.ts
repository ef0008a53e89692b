import { lazyPackage } from '../base/lazy.ts'

const smartypants = lazyPackage<{ smartypantsu(html: string, features: string): string }>('smartypants')

const LITERAL_OR_QUOTE = /<(pre|code|kbd|script|style|math)\b[\s\S]*?(?:<\/\1>|$)|<[^<>]*>|&quot;|&#39;/gi

/** Curls quotes and sets dashes and ellipses in the text of some HTML. Code stays as it is. */
export function smarten(html: string): string {
  const unescaped = html.replace(LITERAL_OR_QUOTE, (match) =>
    match === '&quot;' ? '"' : match === '&#39;' ? "'" : match,
  )
  // The library reads a backslash as an escape of its own.
  const kept = unescaped.replaceAll('\\', '&#92;')
  return smartypants().smartypantsu(kept, 'qDe').replaceAll('&#92;', '\\')
}
