import type { Alternate, Language, Site } from '../api/index.ts'
import { escapeHtml } from '../base/escape.ts'
import { remember } from '../base/lazy.ts'
import { directionOf, isLanguageCode } from '../base/locale.ts'
import type { PlainObject } from '../base/values.ts'
import { LanguageEntity, type Languages } from '../content/languages.ts'
import { PostEntity } from '../content/post.ts'
import { isFallback } from '../content/post-language.ts'
import type { Alternates } from '../routing/alternates.ts'
import type { Links } from '../routing/links.ts'
import { entityOf } from '../tracking/view.ts'
import { annotate, type Spelling } from './annotate.ts'

export interface LanguageHelpersContext {
  site(): Site
  languages: Languages
  alternates: Alternates
  links: Links
}

/** What a page says about its language and its translations. */
export class LanguageMarkup {
  readonly #context: LanguageHelpersContext
  /** The translations of a page share their list and so their tags, which are kept by its first entry. */
  readonly #tags = new Map<Alternate, string>()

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

  annotate(html: string): string {
    const { languages, links } = this.#context
    return annotate(html, {
      url: links.page?.url ?? '',
      page: this.#languageOf(undefined),
      text: this.#languageOf(links.page?.item),
      defaultCode: languages.default.code,
      attributes: (language) => this.#attributes(language),
      canonicalTag: () => this.#canonicalTag(),
      alternateTags: () => this.#alternateTags(),
    })
  }

  #attributes([code, dir]: Spelling): string {
    return `lang="${escapeHtml(code)}"${dir === 'rtl' || this.#context.languages.all.length > 1 ? ` dir="${dir}"` : ''}`
  }

  /** The code and direction of a language, of a post's text, or else of the page. A `lang` key is obeyed. */
  #languageOf(value: unknown): Spelling {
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
    return post instanceof PostEntity && isFallback(post)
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
    const origin = this.#context.links.read('origin')
    const tag = (code: unknown, url: string): string =>
      `<link rel="alternate" hreflang="${code}" href="${escapeHtml(origin + url)}">\n`
    const tags = (): string => alternates.map(({ lang, url }) => tag(lang, url)).join('') + tag('x-default', first.url)
    return remember(this.#tags, first, tags)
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
