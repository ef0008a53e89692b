/** Gives the text to put in a link's place. */
export type Visitor = (link: string, offset: number) => string

const STRING = String.raw`"(?:[^"\\\n]|\\[^])*"|'(?:[^'\\\n]|\\[^])*'`
const BARE = String.raw`(?:[^\s"'()\\]|\\[\da-f]{1,6} |\\.)+`
/** Comments, strings and brackets are matched too, to know what a string stands in. */
const TOKEN = new RegExp(
  String.raw`/\*[^]*?(?:\*/|$)|(\burl\(\s*|@import\s*(?=["']))(${STRING}|${BARE})|${STRING}|\bimage-set\(|[();]`,
  'gi',
)
const ESCAPE = /\\(?:([\da-f]{1,6})\s?|\n|(.))/gi

/** Passes each link in a stylesheet to `visit`, without its escapes. `base` is added to its offset. */
export function visitCss(css: string, visit: Visitor, base: number): string {
  // 1 directly in an `image-set()`, where a string is a link, and more in the brackets within it.
  let depth = 0
  return css.replace(TOKEN, (token, opening: string | undefined, written: string, offset: number) => {
    if (opening) {
      if (depth > 0) depth++
      return opening + visitWritten(written, visit, base + offset)
    }
    if (token === ';') depth = 0
    else if (token === ')') depth = Math.max(0, depth - 1)
    else if (token.endsWith('(') && (depth > 0 || token !== '(')) depth++
    return depth === 1 && /^["']/.test(token) ? visitWritten(token, visit, base + offset) : token
  })
}

function visitWritten(written: string, visit: Visitor, offset: number): string {
  const quote = /^["']/.exec(written)?.[0] ?? ''
  const link = (quote ? written.slice(1, -1) : written).replace(ESCAPE, (_, hex: string | undefined, char = '') =>
    hex ? String.fromCodePoint(Math.min(Number.parseInt(hex, 16), 0x10ffff)) : char,
  )
  const visited = visit(link, offset)
  return visited === link ? written : quote + visited.replace(quote ? /["'\\]/g : /["'()\\ ]/g, '\\$&') + quote
}
