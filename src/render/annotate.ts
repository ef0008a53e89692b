/** A language's code, and its direction. */
export type Spelling = [code: string, dir: string]

/** What a page should say of itself. Each part is asked for only if the page lacks it. */
export interface Annotations {
  url: string
  /** The page's language, which differs from that of its text if it is a fallback. */
  page: Spelling
  text: Spelling
  defaultCode: string
  attributes(language: Spelling): string
  canonicalTag(): string
  alternateTags(): string
}

const attribute = (name: string): RegExp => new RegExp(`\\s${name}\\s*=\\s*(?:"([^"]*)"|'([^']*)'|([^\\s>]+))`, 'i')
const [LANG, DIR] = [attribute('lang'), attribute('dir')]
const HTML_TAG = /<html(?=[\s>])(?:[^>"']|"[^"]*"|'[^']*')*>/i
/** HTML lets a page leave out both `</head>` and `<body>`. */
const HEAD_ENDS = [/<\/head\s*>|<body[\s>]/i, /(?<=<\/title\s*>)/i]
const CANONICAL = /<link\b[^>]*\srel\s*=\s*["']?canonical\b[^>]*>\n?/i
const SCRIPT_OR_CODE = /<(script|style|textarea)\b.*?<\/\1|<(pre|code)(?=[\s>])(?![^>]*\sdir\s*=)/gis
/** One with a type names a feed. */
const HREFLANG = /<link\b(?![^>]*\stype\s*=)[^>]*\shreflang\s*=/i

/** Adds to a finished page whatever its templates left out about its language and translations. */
export function annotate(html: string, about: Annotations): string {
  const end = HEAD_ENDS.reduce((found, pattern) => (found < 0 ? html.search(pattern) : found), -1)
  const head = end < 0 ? html : withLinks(html.slice(0, end), about)
  const whole = withLanguage(head, about, html) + (end < 0 ? '' : html.slice(end))
  return about.page[1] === 'rtl' || about.text[1] === 'rtl' ? withCodeLeftToRight(whole) : whole
}

/** On a right-to-left page, `f(x);` would show as `;f(x)`. */
function withCodeLeftToRight(html: string): string {
  return html.replace(SCRIPT_OR_CODE, (found, _, code) => (code ? `${found} dir="ltr"` : found))
}

function withLinks(head: string, { url, canonicalTag, alternateTags }: Annotations): string {
  const canonical = canonicalTag()
  if (!canonical) return HREFLANG.test(head) ? head : head + alternateTags()
  // A template that names the page at hand as canonical does so for every page. Any other link was meant.
  const written = CANONICAL.exec(head)?.[0]
  return written && !written.includes(url) ? head : head.replace(CANONICAL, '') + canonical
}

function withLanguage(head: string, about: Annotations, whole: string): string {
  const [tag] = HTML_TAG.exec(head) ?? []
  const written = tag && LANG.exec(tag)?.slice(1).join('')
  const language = tag && languageFor(written, about, whole)
  if (!language || (language[0] === written && (language[1] === 'ltr' || DIR.test(tag)))) return head
  const others = tag.slice('<html'.length).replace(LANG, '').replace(DIR, '')
  return head.replace(tag, () => `<html ${about.attributes(language)}${others}`)
}

const primary = (code: string): string | undefined => code.toLowerCase().split(/[-_]/)[0]

/** Nothing if the template's own choice stands. English, or the default language, was written for every page alike. */
function languageFor(written: string | undefined, about: Annotations, html: string): Spelling | undefined {
  const { page, text, defaultCode } = about
  if (!written || written === text[0]) return text
  if (written === page[0]) return marksText(html, text[0]) ? page : text
  const isBlanket = primary(written) !== primary(text[0]) && [primary(defaultCode), 'en'].includes(primary(written))
  return isBlanket ? text : undefined
}

/** Whether an element says that it is in a language. A link does so only of a few words, as in a switcher. */
function marksText(html: string, code: string): boolean {
  const tags = html.match(/<(?!a\s|link\s)[a-z][^<>]*\slang\s*=[^<>]*>/gi) ?? []
  return tags.some((tag) => LANG.exec(tag)?.slice(1).join('') === code)
}
