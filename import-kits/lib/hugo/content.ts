// The posts of one language, as Hugo sees them: which are pages, which head a section, and which stay private.
import type { Post, Site, SiteFile } from 'plainsite'
import { findDate } from './dates.ts'
import type { Named } from './paths.ts'
import { at, folderOf, type Settings, textsOf, upFrom } from './settings.ts'
import { isInMatrix, isTarget } from './targets.ts'

export interface Page extends Named {
  post: Post
  /** Its own, or one that cascades to it. */
  url?: string
  /** Whether it was an `_index.md`, which heads a list. */
  isBranch: boolean
  isBundle: boolean
  /** Whether lists, feeds, the search and the sitemap show it. */
  isListed: boolean
  /** A front-matter value, else one that cascades to it. */
  value(key: string): unknown
}

const MARKUP = /\.(md|markdown|mdown|html?)$/i
const INDEX = /\/index(\.[\w-]+)?\.(md|markdown|mdown|html?)$/
const BRANCH = /^branch\s*[:=]\s*true/m

/** A whole page of HTML with no front matter, such as a demo in a bundle. */
const isDocument = (file: SiteFile): boolean => /\.html?$/i.test(file.name) && /^\s*<(!doctype|html)/i.test(file.text())

const isYes = (value: unknown): boolean => /^(true|yes|on|1)$/i.test(String(value))
const isNever = (value: unknown): boolean => /^(never|false|link)$/.test(String(value))

export class Content {
  /** The published pages, in Hugo's order. */
  readonly pages: Page[]
  readonly #site: Site
  readonly #settings: Settings
  readonly #codes: string[]
  readonly #branches = new Map<string, Post>()
  /** Each folder with an index in any language, published or not, and whether it is a section. */
  readonly #indexed = new Map<string, boolean>()

  constructor(site: Site, settings: Settings, codes: string[]) {
    this.#site = site
    this.#settings = settings
    this.#codes = codes.map((code) => code.toLowerCase())
    for (const file of site.files('data/**/*index.*')) {
      if (INDEX.test(file.path) && !isDocument(file)) {
        const folder = folderOf(this.#split(file.path).path)
        this.#indexed.set(folder, !folder || this.#indexed.get(folder) || BRANCH.test(file.text()))
      } else if (file.name.startsWith('_index.') && MARKUP.test(file.name)) {
        const remedy = 'Take the _ off its name, and put this in its front matter: branch: true'
        site.warn({ file: `_src/${file.path}`, message: 'A name that starts with _ is not read.', remedy })
      }
    }
    for (const post of site.data.allPosts) {
      const { path, isIndex } = this.#placeOf(post)
      if (isIndex && this.#indexed.get(path)) this.#branches.set(path, post)
    }
    const weight = (page: Page): number => Number(page.value('weight')) || Number.MAX_VALUE
    this.pages = site.data.allPosts
      .map((post) => this.#pageOf(post))
      .filter((page) => this.#isPublished(page))
      .sort((a, b) => weight(a) - weight(b))
  }

  /** The folders above a path that are sections, from the top down. */
  sectionsAbove(path: string): string[] {
    const isSection = (folder: string): boolean =>
      folder !== '' && (!folder.includes('/') || this.#branches.has(folder))
    return upFrom(folderOf(path)).filter(isSection).reverse()
  }

  /** Each section's `slug`, else its title, else the name of its folder. */
  sectionSlugs(sections: string[]): string[] {
    return this.sectionsAbove(`${sections.join('/')}/index`).map((folder) => {
      const { slug, title } = this.#branches.get(folder)?.meta ?? {}
      return String(slug ?? title ?? folder)
    })
  }

  /** The files that are no pages, each with the folder of the closest index, if there is one below the top. */
  resources(): { file: SiteFile; path: string; code?: string; owner?: string }[] {
    return this.#site.files('data/**').flatMap((file) => {
      const isPage = MARKUP.test(file.name) && !(this.#settings.bundledHtml && isDocument(file))
      if (isPage || /\/(\.|_meta\.)/.test(file.path)) return []
      const { path, code } = this.#split(file.path)
      return { file, path, code, owner: upFrom(folderOf(path)).find((it) => it && this.#indexed.has(it)) }
    })
  }

  #split(source: string): { path: string; code?: string } {
    const [, top = '', ...rest] = source.split('/')
    const code = this.#codes.find((it) => it === top.toLowerCase())
    return { path: (code ? rest : [top, ...rest]).join('/'), code }
  }

  #placeOf(post: Post): { path: string; isIndex: boolean } {
    const path = this.#split(post.source)
      .path.replace(/\.\w+$/, '')
      .replace(/\.([\w-]+)$/, (suffix, code) => (this.#codes.includes(code.toLowerCase()) ? '' : suffix))
    const isIndex = /(^|\/)index$/.test(path)
    return { path: isIndex ? folderOf(path) : path, isIndex }
  }

  #pageOf(post: Post): Page {
    const { path, isIndex } = this.#placeOf(post)
    const isBranch = this.#branches.get(path) === post
    const kind = isBranch ? (path ? 'section' : 'home') : 'page'
    const rules = [...upFrom(path).map((it) => this.#branches.get(it)?.meta.cascade), this.#settings.cascade]
      .flatMap((it) => it ?? [])
      .filter((rule) => isTarget(rule, { path, kind, lang: this.#site.lang.code }))
    const value = (key: string): unknown =>
      [
        post.meta[key],
        at(post.meta.params, key),
        ...rules.flatMap((rule) => [at(rule, key), at(rule, `_${key}`), at(rule, 'params', key)]),
      ].find((it) => it !== undefined && it !== null)

    const found = findDate('date', { path, value }, this.#settings)
    const written = (found?.slug ? undefined : post.date?.format('%F')) ?? found?.written.slice(0, 10) ?? ''
    const sections =
      this.sectionsAbove(isBranch ? `${path}/index` : path)
        .at(-1)
        ?.split('/') ?? []
    return {
      post,
      path,
      title: post.title,
      url: textsOf([post.meta.url, ...rules.map((rule) => at(rule, 'url'))])[0],
      slug: isBranch ? undefined : (textsOf(post.meta.slug)[0] ?? found?.slug),
      sections,
      sectionSlugs: this.sectionSlugs(sections),
      day: Date.parse(written) ? new Date(written) : undefined,
      isBranch,
      isBundle: isIndex,
      isListed: !isNever(at(value('build'), 'list')),
      value,
    }
  }

  #isPublished({ post, path, value }: Page): boolean {
    // What lies in a page's own folder is material for that page.
    const above = upFrom(folderOf(path))
    if (above.some((folder) => this.#indexed.get(folder) === false)) return false
    if (isYes(value('headless')) || isNever(at(value('build'), 'render'))) return false
    if (!isInMatrix(value('sites'), this.#settings.edition)) return false
    // The preview, --drafts and --future show what plainsite itself would have held back.
    if (post.unpublished) return true
    const time = (name: 'publishdate' | 'expirydate'): number =>
      findDate(name, { path, value }, this.#settings)?.time ?? 0
    const [start, end] = [time('publishdate'), time('expirydate')]
    const { buildFuture, buildExpired } = this.#settings
    if (start && !buildFuture && start > this.#site.now.valueOf()) return false
    return !isYes(value('draft')) && !(end > 0 && !buildExpired && end <= this.#site.now.valueOf())
  }
}
