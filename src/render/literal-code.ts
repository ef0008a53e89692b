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

/** What Liquid and Jinja would take for their own: the start of a component's tag, and of an id in its braces. */
const COMPONENT_MARK = /\{\{(?:<(?!%)|%)(?=\s*[/\p{L}\p{N}_])|\{#(?<=:::.{1,200})/gu

/** Hides a body's code and its components' marks from its engine. Line breaks are kept, so errors name the right line. */
export function hideCode(source: string, isMarkdown: boolean): { hidden: string; restore(text: string): string } {
  const pieces: string[] = []
  const hide = (match: string): string => `\ue000${pieces.push(match) - 1}${match.replace(/[^\n]/g, '')}\ue001`
  const hidden = source
    .replace(isMarkdown ? TAG_OR_CODE : HIGHLIGHT_TAG, (match, ...rest) =>
      rest.at(-1).code === undefined || !/<%|\{[{%#]/.test(match) ? match : hide(match),
    )
    .replace(COMPONENT_MARK, hide)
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
