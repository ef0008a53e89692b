const TAG = /\{%-?\s*raw\s*-?%\}[\s\S]*?endraw\s*-?%\}|\{#[\s\S]*?#\}|(\{\{[\s\S]*?\}\}|\{%[\s\S]*?%\})/g
const QUOTED = /"[^"]*"|'[^']*'/g

/** Those of nunjucks, and Kelvin's own. */
const FILTERS =
  `abs batch capitalize center d default dictsort e escape first float forceescape groupby indent int join last
  length list lower random reject rejectattr replace reverse round safe select selectattr slice sort string striptags sum
  title trim truncate upper urlencode urlize wordcount count date datetimeformat markdown`.split(/\s+/)

const SLICE = new RegExp(`${QUOTED.source}|\\[\\s*([\\w.-]*)\\s*:\\s*([\\w.-]*)\\s*\\]`, 'g')
const DATE_FILTER = new RegExp(
  `${QUOTED.source}|(\\|\\s*)datetimeformat\\b(?:\\(\\s*\\)|(\\(\\s*)(?:format\\s*=)?)?`,
  'g',
)

/**
 * Rewrites Python's slices, which nunjucks does not have: `posts[:5]` becomes `posts.slice(0, 5)`. Kelvin's
 * `datetimeformat` is `date`, with another default.
 */
export function portJinja(source: string): string {
  const port = (tag: string): string =>
    tag
      .replace(SLICE, (text, from?: string, to?: string) =>
        from === undefined ? text : `.slice(${from || 0}${to ? `, ${to}` : ''})`,
      )
      .replace(DATE_FILTER, (text, pipe?: string, opening = "('%H:%M / %d-%m-%Y')") =>
        pipe ? `${pipe}date${opening}` : text,
      )
  return source.replace(TAG, (all, tag?: string) => (tag ? port(tag) : all))
}

export function unknownFilters(source: string): string[] {
  const code = Array.from(source.matchAll(TAG), ([, tag = '']) => tag.replace(QUOTED, '')).join('\n')
  const used = Array.from(code.matchAll(/(?:\||\{%-?\s*filter\s)\s*(\w+)/g), ([, name = '']) => name)
  return [...new Set(used)].filter((name) => !FILTERS.includes(name))
}
