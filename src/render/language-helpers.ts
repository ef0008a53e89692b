import type { Alternate, Language, Site } from '../api/index.ts'
import { escapeHtml } from '../base/escape.ts'
import { directionOf, isLanguageCode } from '../base/locale.ts'
import type { PlainObject } from '../base/values.ts'
import { LanguageEntity, type Languages } from '../content/languages.ts'
import { PostEntity } from '../content/post.ts'
import type { Alternates } from '../routing/alternates.ts'
import type { Links } from '../routing/links.ts'
import { entityOf } from '../tracking/view.ts'

export interface LanguageHelpersContext {
  site(): Site
  languages: Languages
  alternates: Alternates
  links: Links
}

const HTML_TAG = /<html(?=[\s>])(?:[^>"']|"[^"]*"|'[^']*')*>/i
const HEAD_END = /<\/head\s*>|<body[\s>]/i
const attribute = (name: string): RegExp => new RegExp(`\\s${name}\\s*=\\s*(?:"([^"]*)"|'([^']*)'|([^\\s>]+))`, 'i')
const [LANG, DIR] = [attribute('lang'), attribute('dir')]
const CANONICAL = /<link\b[^>]*\srel\s*=\s*["']?canonical\b[^>]*>\n?/i

/** What a page says about its language and its translations. */
export class LanguageMarkup {
  readonly #context: LanguageHelpersContext

  constructor(context: LanguageHelpersContext) {
    this.#context = context
  }

  helpers(): PlainObject {
    return {
      t: (key: string, values?: PlainObject) => this.#context.site().t(key, values),
      langAttributes: (of?: unknown) => this.#attributes(this.#languageOf(of ?? this.#context.links.page?.item)),
      hreflangTags: () => this.#canonicalTag() + this.#alternateTags(),
      languageLinks: () => this.#links(),
      languageSwitcher: () => this.#switcher(),
    }
  }

  /** Adds to a finished page whatever of that its templates left out. */
  annotate(html: string): string {
    const end = html.search(HEAD_END)
    const at = end < 0 ? (/<\/title\s*>/i.exec(html)?.index ?? -1) : end
    if (at < 0) return this.#withLanguage(html)
    const cut = end < 0 ? html.indexOf('>', at) + 1 : at
    const canonical = this.#canonicalTag()
    const head = html.slice(0, cut)
    const tags = /<link\b[^>]*\shreflang\s*=/i.test(head.replace(/<link\b[^>]*\stype\s*=[^>]*>/gi, ''))
      ? ''
      : this.#alternateTags()
    // A template's canonical link names the page at hand, unless it leads to another site.
    const written = canonical && CANONICAL.exec(head)?.[0]
    const isKept = written && !written.includes(this.#context.links.page?.url ?? '')
    const start = isKept ? head : (written ? head.replace(CANONICAL, '') : head) + canonical
    return this.#withLanguage(start + tags + html.slice(cut))
  }

  /** A `lang` that is the default's or the page's was written for every page alike. Any other was meant. */
  #withLanguage(html: string): string {
    const { languages, links } = this.#context
    const [tag] = HTML_TAG.exec(html) ?? []
    if (!tag) return html
    const [code, dir] = this.#languageOf(links.page?.item)
    const written = LANG.exec(tag)?.slice(1).join('')
    if (written === code)
      return dir === 'ltr' || DIR.test(tag) ? html : html.replace(tag, () => `${tag.slice(0, -1)} dir="rtl">`)
    const isOwn = written === languages.current.code
    if (isOwn && new RegExp(`(?<!<(?:a|link)\\s[^<>]*)\\slang=["']?${code}["'\\s>]`).test(html)) return html
    const primary = (it: string): string | undefined => it.toLowerCase().split(/[-_]/)[0]
    const isBlanket =
      written &&
      primary(written) !== primary(code) &&
      [primary(languages.default.code), 'en'].includes(primary(written))
    if (written && !isOwn && !isBlanket) return html
    return html.replace(
      tag,
      () => `<html ${this.#attributes([code, dir])}${tag.slice('<html'.length).replace(LANG, '').replace(DIR, '')}`,
    )
  }

  #attributes([code, dir]: [string, string]): string {
    return `lang="${escapeHtml(code)}"${dir === 'rtl' || this.#context.languages.all.length > 1 ? ` dir="${dir}"` : ''}`
  }

  /** The code and direction of a language, of a post's text, or else of the page. A `lang` key is obeyed. */
  #languageOf(value: unknown): [code: string, dir: string] {
    const { languages, site } = this.#context
    const entity = entityOf(value)
    const own = entity instanceof PostEntity ? entity.view.lang : entity instanceof LanguageEntity ? value : undefined
    const isUnnamed = !languages.areNamed && (own === undefined || entity instanceof LanguageEntity)
    const given = (isUnnamed ? site().config.lang : own) ?? site().lang
    const language = entityOf(given) ? (given as Language) : languages.find(String(given))?.view
    if (language) return [language.code, language.dir]
    const code = String(given).replaceAll('_', '-')
    return [code, isLanguageCode(code) ? directionOf(code) : 'ltr']
  }

  #alternates(fallbacks = false): Alternate[] {
    const { links, alternates, languages } = this.#context
    return links.page && languages.all.length > 1 ? alternates.of(links.page, fallbacks) : []
  }

  #isFallback(): boolean {
    const post = entityOf(this.#context.links.page?.item)
    return post instanceof PostEntity && post.read('language fallback') === true
  }

  #href(url: string): string {
    return escapeHtml(`${this.#context.links.read('origin')}${url}`)
  }

  #canonicalTag(): string {
    const original = this.#isFallback() && this.#alternates()[0]
    return original ? `<link rel="canonical" href="${this.#href(original.url)}">\n` : ''
  }

  /** Search engines want these from pages that name each other, which a fallback page is not. */
  #alternateTags(): string {
    const alternates = this.#isFallback() ? [] : this.#alternates()
    const [first, second] = alternates
    if (!first || !second) return ''
    const tag = (code: unknown, url: string): string =>
      `<link rel="alternate" hreflang="${code}" href="${this.#href(url)}">\n`
    return alternates.map(({ lang, url }) => tag(lang, url)).join('') + tag('x-default', first.url)
  }

  /** For each language, this page in it, else its home page, if it has one. */
  #links(): (Alternate & { isCurrent: boolean })[] {
    const { languages, links } = this.#context
    const alternates = this.#alternates(true)
    return (languages.all.length > 1 ? languages.all : []).flatMap((language) => {
      const own = alternates.find(({ lang }) => lang === language.view)?.url
      const url = own ?? (links.read(`file ${language.url}`) === undefined ? undefined : language.url)
      return url === undefined ? [] : [{ lang: language.view, url, isCurrent: language === languages.current }]
    })
  }

  #switcher(): string {
    const site = this.#context.site()
    const links = this.#links().map(({ lang, url, isCurrent }) => {
      const about = `lang="${lang}" dir="${lang.dir}" hreflang="${lang}"${isCurrent ? ' aria-current="true"' : ''}`
      return `<a href="${escapeHtml(url)}" ${about}>${escapeHtml(lang.name)}</a>`
    })
    const label = links.length > 1 && escapeHtml(site.t('languages.label'))
    return label === false ? '' : `<nav class="languages" aria-label="${label}">\n${links.join('\n')}\n</nav>`
  }
}
