const TAG_OR_CODE = new RegExp(
  [
    // A template's own tags come first, so that a backtick inside one is left alone.
    '<%(?:(?!<%)[\\s\\S]){0,5000}?%>|\\{\\{(?:(?!\\{\\{).){0,500}?\\}\\}|\\{%(?:(?!\\{%).){0,500}?%\\}',
    '(?<code>^[ \\t>]*(?:[-*+] +|\\d+[.)] +)?(?<fence>`{3,}(?=[^`\\n]*$)|~{3,})[\\s\\S]*?(?:^[ \\t>]*\\k<fence>[`~]*[ \\t]*$|(?![\\s\\S]))',
    '<highlight\\b[\\s\\S]*?(?:</highlight>|(?![\\s\\S]))',
    '(?<![`\\\\])(?<ticks>`+)(?!`)(?:[^\\n]|\\n(?!\\n)){0,5000}?(?<!`)\\k<ticks>(?!`))',
  ].join('|'),
  'gm',
)
const HIGHLIGHT_TAG = /(?<code><highlight\b[\s\S]*?(?:<\/highlight>|$))/g

/** Hides a body's code from its template engine. The stand-ins keep its line breaks, so errors name the right line. */
export function hideCode(source: string, isMarkdown: boolean): { hidden: string; restore(text: string): string } {
  const pieces: string[] = []
  const hidden = source.replace(isMarkdown ? TAG_OR_CODE : HIGHLIGHT_TAG, (match, ...rest) => {
    if (rest.at(-1).code === undefined || !/<%|\{[{%#]/.test(match)) return match
    return `\ue000${pieces.push(match) - 1}${match.replace(/[^\n]/g, '')}\ue001`
  })
  return {
    hidden,
    restore: (text) => text.replace(/\ue000(\d+)\n*\ue001/g, (all, index) => pieces[Number(index)] ?? all),
  }
}

/** A body with its code blanked out. Everything else keeps its offset and its line. */
export function withoutCode(source: string, isMarkdown: boolean): string {
  return source.replace(isMarkdown ? TAG_OR_CODE : HIGHLIGHT_TAG, (match, ...rest) =>
    rest.at(-1).code === undefined ? match : match.replace(/[^\n]/g, ' '),
  )
}
