import type { LanguagesOptions, RoutedPage, Site } from '../api/index.ts'
import { fault } from '../base/errors.ts'
import { remember } from '../base/lazy.ts'
import { checkOptions } from '../base/suggest.ts'
import type { PlainObject } from '../base/values.ts'
import { FieldsEntity } from '../content/fields.ts'
import { addressIn, LanguageEntity, type Languages, splitAddress } from '../content/languages.ts'
import { overlay } from '../content/translations.ts'
import { Words } from '../content/words.ts'
import type { Wording } from '../markup/wording.ts'
import { LanguageMarkup } from '../render/language-helpers.ts'
import type { Transforms } from '../render/transforms.ts'
import { Alternates } from '../routing/alternates.ts'
import type { Links } from '../routing/links.ts'
import type { Page } from '../routing/page.ts'
import type { RouteTable } from '../routing/table.ts'
import type { Settings } from '../sources/config.ts'
import type { Sources } from '../sources/sources.ts'
import type { Subject } from '../tracking/subject.ts'
import type { Tracker } from '../tracking/tracker.ts'
import type { SiteContent } from './content.ts'
import { checkedLanguages } from './language-settings.ts'
import { type LocalContext, LocalSites } from './local.ts'
import type { Setup } from './setup.ts'
import { wordingIn } from './wording.ts'

export interface SiteLanguagesContext extends LocalContext {
  tracker: Tracker
  settings: Settings
  sources: Sources
  content: SiteContent
  table: RouteTable
  links: Links
  transforms: Transforms
  setup: Setup
}

/** What is behind `site.languages`, `site.alternates`, `t` and the helpers that print a page's language. */
export class SiteLanguages {
  readonly languages: Languages
  readonly sites: LocalSites
  readonly words: Words
  readonly alternates: Alternates
  readonly #context: SiteLanguagesContext
  readonly #markup: LanguageMarkup
  readonly #wordings = new Map<LanguageEntity, Wording | undefined>()
  /** An extension may hold the config and the language from before any was named. */
  readonly #unnamed: LanguageEntity
  /** One getter for all of `site.routes`: objects that each had their own would be slow to read. */
  readonly #alternatesMember: PropertyDescriptor

  constructor(context: SiteLanguagesContext) {
    const { tracker, sources, table, links, languages, site } = context
    this.#context = context
    this.#unnamed = languages.default
    this.languages = languages
    this.sites = new LocalSites(context)
    this.words = new Words(tracker, sources, languages)
    this.alternates = new Alternates(tracker, table, languages)
    const { alternates } = this
    this.#alternatesMember = {
      enumerable: true,
      get(this: RoutedPage) {
        return alternates.of(this)
      },
    }
    this.#markup = new LanguageMarkup({ site, languages, links, alternates: this.alternates })
  }

  /** In a site that names no language, `t` may be a key of its posts, and must stay absent from those without it. */
  addHelpers(builtIns: PlainObject): void {
    const { t, ...others } = this.#markup.helpers()
    const get = (): unknown => (!this.languages.areNamed && this.#context.content.context.usesKey('t') ? undefined : t)
    Object.defineProperty(Object.assign(builtIns, others), 't', { get, enumerable: true, configurable: true })
  }

  declare(given: unknown, options: LanguagesOptions = {}): Site[] {
    const { tracker, settings, content, table, transforms, setup } = this.#context
    checkOptions('site.languages', options, ['fallback', 'annotate'])
    if (this.languages.areNamed) throw fault('site.languages was called twice.', 'Name every language in one call.')
    if (content.isRead) {
      const remedy =
        'Call it before anything reads site.data or mounts a folder. An extension can wait with site.afterRoutes.'
      throw fault('site.languages comes too late: the posts have been read as if they were in one language.', remedy)
    }
    const checked = checkedLanguages(given)
    const all = checked.map(({ fields, ...origin }) => {
      const config = new FieldsEntity(
        tracker,
        addressIn(origin.code, 'config'),
        overlay(settings.fields, fields),
        settings.file,
      )
      return new LanguageEntity(tracker, { ...origin, config, url: table.urlOf(origin.prefix), isNamed: true })
    })
    this.languages.name(all, options.fallback === true)
    const { icu, cldr } = process.versions
    setup.functions.push(JSON.stringify([checked.map(({ code, prefix }) => [code, prefix]), options, icu, cldr]))
    if (options.annotate !== false) transforms.add('**/*.html', (html) => this.#markup.annotate(html), true, isWritten)
    return all.map((language) => this.sites.of(language))
  }

  readonly wordingOf = (code = this.languages.current.code): Wording | undefined =>
    remember(this.#wordings, this.languages.find(code) ?? this.languages.default, () => wordingIn(this.words, code))

  /** A page as `site.routes` lists it. */
  routed(page: Page, item: unknown): RoutedPage {
    const { path, url, redirectTo, language } = page
    if (!language) return { path, url, item, redirectTo }
    return Object.defineProperty(
      { path, url, item, redirectTo, lang: language.view },
      'alternates',
      this.#alternatesMember,
    )
  }

  find(address: string): Subject | undefined {
    if (address === this.words.address) return this.words
    if (address === this.alternates.address) return this.alternates
    const [kind, code] = splitAddress(address)
    if (kind !== 'config' && kind !== 'language ') return undefined
    const language = code === undefined ? this.#unnamed : this.languages.find(code)
    return kind === 'config' ? language?.config : language
  }
}

/** Whether a page is made by a template, rather than copied. */
const isWritten = ({ maker }: Page): boolean => ['template', 'function', 'body'].includes(maker.kind)
