// Jekyll runs Liquid over a whole body. plainsite runs none unless asked, and then leaves code alone.
import { hideCode } from '../../render/literal-code.ts'

const RAW = /(\s*)\{%(-?)\s*raw\s*-?%\}([\s\S]*?)\{%-?\s*endraw\s*(-?)%\}(\s*)/g
const HIGHLIGHT = /\{%-?\s*highlight\s+([^%<>\n]*?)\s*-?%\}([\s\S]*?)\{%-?\s*endhighlight\s*-?%\}/g
const LIQUID = /\{[{%]/
const VALUE = /(?:"[^"]*"|'[^']*'|\([^()]*\)|[\w.?-]+(?:\[[^\]]*\][\w.?-]*)*)/.source
const OUTPUT = `\\{\\{-?\\s*${VALUE}(?:\\s+(?:or|and|contains|[!=]=|[<>]=?)\\s+${VALUE})*\\s*(?:\\|[^]*?)?-?\\}\\}`
/** A `{{` that no `}}` closes, as in C's `{{1, 2}, {3, 4}}`, is text. Left as it is, it would stop a build. */
const STRAY_BRACES = new RegExp(
  `\\{%-?\\s*raw\\b[^]*?endraw\\s*-?%\\}|\\{%[^]*?%\\}|\\{\\{[^}]*\\}\\}|${OUTPUT}|(\\{\\{)`,
  'g',
)

/** Braces that are text are marked while the rest is worked on. The mark starts with `{#`, so that `hideCode` finds it. */
const mark = (text: string): string =>
  text.replace(/\{([{%])/g, (_, second) => (second === '{' ? '{#\ue002' : '{#\ue003'))
const unmark = (text: string, spell = (braces: string): string => braces): string =>
  text.replace(/\{#[\ue002\ue003]/g, (it) => spell(it.endsWith('\ue002') ? '{{' : '{%'))
const printing = (text: string): string => `{{ "${text}" }}`

export const withoutStrayBraces = (template: string): string =>
  template.replace(STRAY_BRACES, (all, braces) => (braces ? printing(braces) : all))

/** A body that gives in plainsite what it gave in Jekyll. Most need no template once `raw` and `highlight` are gone. */
export function portLiquidBody(source: string, isMarkdown: boolean): { body: string; isTemplate: boolean } {
  const marked = source
    .replace(
      RAW,
      (_, before, trimsBefore, text, trimsAfter, after) =>
        (trimsBefore ? '' : before) + mark(text) + (trimsAfter ? '' : after),
    )
    .replace(STRAY_BRACES, (all, braces) => (braces ? mark(braces) : all))
    .replace(HIGHLIGHT, (all, options: string, code: string) =>
      LIQUID.test(code) || code.includes('</highlight>')
        ? all
        : `<highlight ${options}>\n${code.replace(/^[ \t]*\n+|\n\s*$/g, '')}\n</highlight>`,
    )
  if (!LIQUID.test(marked)) return { body: unmark(marked), isTemplate: false }

  const { hidden, restore } = hideCode(marked, isMarkdown)
  const body = unmark(hidden, printing).replace(/\ue000\d+\n*\ue001/g, (standIn) => {
    const code = restore(standIn)
    return LIQUID.test(code) ? unmark(exposed(code), printing) : unmark(code)
  })
  return { body, isTemplate: true }
}

/** Code in which Liquid does run: its fences are printed by Liquid, so they are not there yet when code is set aside. */
function exposed(code: string): string {
  return code.replace(/\{\{.*?\}\}|\{%.*?%\}|(`+|~{3,})/g, (all, fence) => (fence ? printing(fence) : all))
}

const STANDARD_TAGS = `assign break capture case comment continue cycle decrement echo else elsif for if ifchanged include
  increment liquid raw render tablerow unless when`

const liveIn = (source: string): string =>
  source.replace(RAW, '').replace(/\{%-?\s*comment\b[\s\S]*?endcomment\s*-?%\}/g, '')

const STANDARD_FILTERS = `abs append array_to_sentence_string at_least at_most base64_decode base64_encode capitalize ceil
  cgi_escape compact concat date date_to_long_string date_to_rfc822 date_to_string date_to_xmlschema default divided_by
  downcase escape escape_once find find_exp first floor group_by group_by_exp inspect join jsonify last lstrip map minus
  modulo newline_to_br normalize_whitespace number_of_words plus pop prepend push reject remove remove_first remove_last
  replace replace_first replace_last reverse round rstrip sample shift size slice slugify sort sort_natural split strip
  strip_html strip_newlines sum times to_integer truncate truncatewords uniq unshift upcase uri_escape url_decode
  url_encode where where_exp xml_escape`

/** The filters in a template that are neither liquidjs's own nor among those given. */
export function unknownFilters(source: string, known: string[]): string[] {
  const names = new Set([...STANDARD_FILTERS.split(/\s+/), ...known])
  const code = (liveIn(source).match(/\{\{[^}]*\}\}|\{%-?\s*assign\b[^%]*%\}/g) ?? []).join('\n')
  const used = Array.from(code.matchAll(/"[^"]*"|'[^']*'|\|\s*([a-z_]\w*)/gi), ([, name]) => name ?? [])
  return [...new Set(used.flat())].filter((name) => !names.has(name))
}

/** The tags in a template that are neither Liquid's own nor among those given. */
export function unknownTags(source: string, known: string[]): string[] {
  const names = new Set([...STANDARD_TAGS.split(/\s+/), ...known])
  const used = Array.from(liveIn(source).matchAll(/\{%-?\s*([a-z_][\w-]*)/gi), ([, name = '']) => name)
  return [...new Set(used)].filter((name) => !names.has(name) && !names.has(name.replace(/^end/, '')))
}
