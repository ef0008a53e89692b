import { posix } from 'node:path'
import type { Linkable } from '../api/index.ts'
import { fault } from '../base/errors.ts'
import { once, remember } from '../base/lazy.ts'
import { normalName } from '../base/names.ts'
import { encodePath, folderOf, isUnder, SOURCE_FOLDER } from '../base/paths.ts'
import { suggest } from '../base/suggest.ts'
import type { LanguageEntity, Languages } from '../content/languages.ts'
import { findIn, queriesIn } from '../content/query.ts'
import type { Translations } from '../content/translations.ts'
import { type ContentTree, DATA_FOLDER } from '../content/tree.ts'
import { isExternal, splitLink } from '../markup/html-links.ts'
import { Subject, splitMember } from '../tracking/subject.ts'
import type { Tracker } from '../tracking/tracker.ts'
import { entityOf } from '../tracking/view.ts'
import { ASSETS_FOLDER, type AssetContext, Assets, attachmentPage } from './assets.ts'
import { BodyLinks } from './body-links.ts'
import { urlOfContent } from './content-url.ts'
import { type LinkedFiles, requestsIn, resolveLink } from './linked-files.ts'
import type { Page } from './page.ts'
import { pathIn, rootedTarget, sitePathOf, type Target } from './rooted.ts'

export interface LinksContext extends Omit<AssetContext, 'respellsLinks'> {
  tracker: Tracker
  languages: Languages
  translations: Translations
  tree(language?: LanguageEntity): ContentTree
  origin: string
  local: boolean
}

/**
 * Resolves a link to a URL under the base path first, and spells it for the output at hand afterwards. Each look-up is
 * a read, so a page is stale when one of its links would lead elsewhere.
 */
export class Links extends Subject {
  /** The page being rendered. */
  page: Page | undefined
  /** The URLs of the outputs that are made from one file and are not posts, by that file. */
  readonly urlsBySource = new Map<string, string>()
  readonly assets: Assets
  readonly inBodies: BodyLinks
  readonly #context: LinksContext
  /** Every page has the links of its layout. */
  readonly #answers = new Map<string, unknown>()
  readonly #host = once(() => URL.parse(this.#context.origin)?.host)
  readonly #hasIndexFiles = once(() => [...this.#context.tree().attachments].some((it) => it.endsWith('/index.html')))
  readonly #linkedFiles: LinkedFiles = {
    requestAt: (url) => this.read(`linked ${url}`) as string | undefined,
    host: () => this.read('host') as string | undefined,
    hasIndexFiles: () => this.read('indexFiles') as boolean,
  }

  constructor(context: LinksContext) {
    super(context.tracker, 'links')
    this.#context = context
    this.assets = new Assets({ ...context, respellsLinks: this.respells })
    this.inBodies = new BodyLinks(this, context)
  }

  /** Whether links from the site's root need another spelling in the output. */
  get respells(): boolean {
    return this.#context.local || this.#context.table.base !== '/'
  }

  value(asked: string): unknown {
    return this.tracker.isSettingUp ? this.#lookUp(asked) : remember(this.#answers, asked, this.#lookUp)
  }

  readonly #lookUp = (asked: string): unknown => {
    const [language, member] = this.#context.languages.splitRead(asked)
    const [kind, name] = splitMember(member)
    if (kind === 'source') return this.#source(name, language)
    if (kind === 'published') return this.#published(name)
    if (kind === 'name') return this.#named(name, language)
    if (kind === 'path') return this.#rooted(name)
    if (kind === 'linked') return this.#requestAt(name)
    if (kind === 'host') return this.#host()
    if (kind === 'indexFiles') return this.#hasIndexFiles()
    if (kind === 'asset') return this.#assetAt(name)
    return kind === 'file' ? this.outputAt(name)?.path : this.#context.origin
  }

  describe(member: string): string {
    const [kind, name] = splitMember(this.#context.languages.splitRead(member)[1])
    if (kind === 'indexFiles') return 'whether there is an index.html among the files beside posts'
    return kind === 'origin' || kind === 'host' ? 'url in config.yml' : `the URL of ${name.replace(/^_src\//, '')}`
  }

  /** The output that a URL under the base path names. */
  outputAt(url: string): Page | undefined {
    const path = this.sitePathOf(url)
    return path === undefined ? undefined : this.#context.table.serving(path)
  }

  /** A URL without its base path and encoding. Nothing if it is not under the base path. */
  sitePathOf(url: string): string | undefined {
    return sitePathOf(this.#context.table, url)
  }

  urlFor(target: Linkable): string {
    return this.spell(this.resolve(target))
  }

  absoluteUrl(target: Linkable): string {
    const url = this.resolve(target)
    return isExternal(url) ? url : (this.read('origin') as string) + this.#from(this.page?.url, url)
  }

  /** What `site.urlFor` takes, as a URL under the base path. */
  resolve(target: Linkable): string {
    if (typeof target !== 'string') return urlOfContent(target)
    if (/^(#|\/\/|[a-z]+:\/\/|data:)/i.test(target)) return target
    const language = this.#context.languages.current
    // A data id may hold a `:`, `?` or `#` of its own.
    const whole = /^(\/|\.\.?\/)/.test(target) ? undefined : this.#take(language.asking(`name ${target}`))
    if (whole || isExternal(target)) return whole ?? target
    const [path, suffix] = splitLink(/^\.\.?\//.test(target) ? this.#from(this.page?.url, target) : target)
    const url = this.#take(path.startsWith('/') ? `path ${path}` : language.asking(`name ${path}`))
    if (url) return url + suffix
    // While routes.ts runs, the page may just not have been routed yet.
    if (!this.page) return this.#context.table.urlOf(language.prefix + path) + suffix
    const names = [
      ...queriesIn(this.#context.tree(language).root),
      ...this.#context.table.pages.map((page) => page.path),
    ]
    const remedy = 'Give it a route, or start it with / for a path that plainsite does not write.'
    throw fault(
      `"${target}" is not a routed data id, an asset or a page.`,
      names.includes(path) ? remedy : suggest(path, names, remedy),
    )
  }

  /** Has any source published, and gives its URL. */
  publish(file: string): string {
    if (isUnder(file, SOURCE_FOLDER)) return this.#take(`published ${file}`) as string
    throw fault(
      `${file} is outside ${SOURCE_FOLDER}, so it has no URL.`,
      'Give it a route whose template returns its bytes.',
    )
  }

  /** Has the files published that a finished output links to. */
  publishLinked(page: Page, text: string): void {
    for (const request of requestsIn(page, text, this.#linkedFiles)) this.tracker.request(request)
  }

  /** Whether the site has any file that only a link would publish. */
  get hasAttachments(): boolean {
    return this.#context.tree().attachments.size > 0
  }

  /** A link anywhere in a finished page or stylesheet. */
  fromOutput(link: string): string | undefined {
    const [path, suffix] = splitLink(link)
    if (path.startsWith('/')) return this.spell(this.#urlOf(`path ${path}`) + suffix)
    if (!path || !this.#context.local) return undefined
    const url = this.#from(this.page?.url, path)
    return this.read(`file ${url}`) === undefined ? undefined : this.spell(url + suffix)
  }

  /** A URL under the base path, as the page being rendered must write it. */
  spell(url: string): string {
    const { page } = this
    if (!page || !url.startsWith('/') || isExternal(url)) return url
    if (page.absoluteLinks) return (this.read('origin') as string) + url
    if (!this.#context.local) return url
    const [path, suffix] = splitLink(url)
    const sitePath = this.sitePathOf(path) ?? pathIn(path).slice(1)
    const file = (this.read(`file ${path}`) as string | undefined) ?? sitePath.replace(/(^|\/)$/, '$1index.html')
    return encodePath(posix.relative(`/${folderOf(page.path)}`, `/${file}`) || 'index.html') + suffix
  }

  #from(url: string | undefined, link: string): string {
    return resolveLink(url ?? this.#context.table.urlOf(''), link)
  }

  #urlOf(member: string): string | undefined {
    return (this.read(member) as Target | undefined)?.[0]
  }

  #requestAt(url: string): string | undefined {
    return this.hasAttachments ? this.#rooted(resolveLink('/', url))[1] : undefined
  }

  #take(member: string): string | undefined {
    const [url, attachment] = (this.read(member) as Target | undefined) ?? []
    if (attachment) this.tracker.request(attachment)
    return url
  }

  #source(file: string, language: LanguageEntity): Target | undefined {
    const { tree, table, translations } = this.#context
    const post = language.locale ? translations.postFor(file, language) : tree().posts.get(file)
    if (post?.url !== undefined) return [post.url]
    for (const place of translations.placesOf(file, language)) {
      const url = this.urlsBySource.get(place)
      if (url !== undefined) return [url]
      if (tree().attachments.has(place)) return [attachmentPage(table, place).url, place]
    }
    return undefined
  }

  #published(file: string): Target {
    // Assets are routed after routes.ts, which may ask already.
    const url = this.urlsBySource.get(file) ?? (isUnder(file, ASSETS_FOLDER) ? this.assets.page(file)?.url : undefined)
    return url === undefined ? [attachmentPage(this.#context.table, file).url, file] : [url]
  }

  /** The file that is copied or compiled to a URL. */
  #assetAt(url: string): string | undefined {
    const page = this.outputAt(url)
    if (!page) return this.#rooted(url)[1]?.split('\0')[0]
    return page.maker.kind === 'copy' || page.maker.kind === 'asset' ? page.source : undefined
  }

  /** What a language lacks is looked for in the site as a whole, and then in the default language. */
  #named(written: string, language: LanguageEntity): Target | undefined {
    const { tree, table, languages } = this.#context
    const name = normalName(written)
    const urlIn = (it: LanguageEntity): string | undefined => {
      const content = name ? entityOf(findIn(tree(it).root, name)) : undefined
      return (content?.value('url') as string | undefined) ?? table.serving(it.prefix + name)?.url
    }
    if (name === '') return [urlIn(language) ?? language.url]
    const url = urlIn(language) ?? (language.locale && (table.serving(name)?.url ?? urlIn(languages.default)))
    if (url !== undefined) return [url]
    return this.#source(`${ASSETS_FOLDER}/${name}`, language) ?? this.#source(`${DATA_FOLDER}/${name}`, language)
  }

  #rooted(url: string): Target {
    return rootedTarget(this.#context.table, this.#context.tree, url)
  }
}
