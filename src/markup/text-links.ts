/** A path from the root or a whole URL, after a quote, which may be escaped, or between tags, or in a `srcset`. */
const WHOLE_LINK = /(?<=["'`>]|&(?:quot|apos|#39|#34);|(?:\d[wx],|CDATA\[) ?|\]\()(?:https?:\/)?\/[^\s"'`<>()\\&?#\]]+/g
/** How a script names a file beside itself. */
const IMPORT =
  /(?:\b(?:from|import)\s*\(?\s*(?=.\.\.?\/|.\/)|\b(?:URL|Worker|importScripts|fetch)\(\s*)(["'`])([^"'`\n$]+)\1/g

/** The links in a feed, in JSON or in any other text, where HTML may have been escaped once or more. */
export function linksInText(text: string): string[] {
  return text.match(WHOLE_LINK) ?? []
}

/** What a script imports or fetches, and the paths that it holds. One that is only in a comment counts too. */
export function linksInScript(script: string): string[] {
  return [...Array.from(script.matchAll(IMPORT), (match) => match[2] as string), ...linksInText(script)]
}
