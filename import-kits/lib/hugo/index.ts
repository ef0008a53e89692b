// Routes `data/` by Hugo's rules, so that old pages keep their URLs and new ones can be written as before.
import type { Post, Site } from 'plainsite'
import { Content, type Page } from './content.ts'
import { type Named, urlize } from './paths.ts'
import { fileAt, folderAt, type ListOptions, linkTo, nameOf, Places } from './places.ts'
import { at, type Settings, textsOf, upFrom } from './settings.ts'
import { linkToPages, shortcodeHelpers } from './shortcodes.ts'
import { isTarget } from './targets.ts'

type Kind = 'page' | 'term' | 'section' | 'taxonomy'

const postsOf = (pages: Page[]): Post[] => pages.map((page) => page.post)
const capitalised = (name: string): string => name.replace(/^./u, (letter) => letter.toUpperCase())

/** An empty page in which a theme listed every post. */
const isArchive = ({ path, post, value }: Page): boolean =>
  [path, value('type'), value('old_layout')].some((it) => /^archives?$/.test(String(it))) && !post.raw.trim()

export class Hugo {
  /** The pages that lists may show, in Hugo's order: by weight, and then newest first. */
  readonly posts: Post[]
  readonly #root: Site
  readonly #site: Site
  readonly #settings: Settings
  readonly #content: Content
  readonly #places: Places
  readonly #listed: Page[]
  readonly #heads: Map<string, Page>
  /** Where each page and list went, by its path in `data/`. */
  readonly #paths = new Map<string, string>()

  /** In a site of several languages, `site` is one of them. */
  constructor(site: Site, settings: Settings = {}, { root = site, languages = [] as Site[] } = {}) {
    this.#root = root
    this.#site = site
    this.#settings = settings
    this.#content = new Content(
      site,
      settings,
      languages.map((it) => it.lang.code),
    )
    this.#places = new Places(root, site, settings)
    const { pages } = this.#content
    this.#heads = new Map(pages.filter((page) => page.isBranch).map((page) => [page.path, page]))
    this.#listed = pages.filter((page) => page.isListed && !page.isBranch)
    this.posts = postsOf(this.#listed)
    site.helpers(shortcodeHelpers(site, pages, this.#paths))
    root.afterRoutes(() => this.#routeFiles(languages.length < 2 || languages[0] === site))
  }

  /** Each page, with its aliases. `archive` is the template of a list, for an empty page that stands for one. */
  pages({ template, archive }: { template: string; archive?: string }): void {
    const paths = new Map<Post, string>()
    // Routed together, the listed pages of a section are each other's `prevPost` and `nextPost`.
    const groups = new Map<string, [Site, Post[]]>()
    for (const page of this.#content.pages.filter((it) => !it.isBranch)) {
      const path = this.#places.pathOf(page, this.#pattern('page', page.path), page)
      this.#paths.set(page.path, path)
      if (this.#places.isStatic(path)) continue
      if (archive && isArchive(page)) {
        const posts = this.posts.filter((it) => it.date && it !== page.post)
        this.#places.list({ path, title: page.title, head: page, posts }, { template: archive })
        continue
      }
      const site = this.#places.siteFor(path)
      const key = page.isListed && page.sections.length ? `${page.sections} ${site === this.#site}` : page.post.source
      if (!groups.has(key)) groups.set(key, [site, []])
      groups.get(key)?.[1].push(page.post)
      paths.set(page.post, path)
      this.#places.aliases(page, path)
    }
    for (const [site, data] of groups.values())
      site.route({ urlPattern: (post) => fileAt(paths.get(post) ?? ''), data, template, ifTaken: 'warn' })
    this.#keepFromSitemap()
  }

  home(options: ListOptions): void {
    const sections = this.#listed.flatMap((page) => page.sections[0] ?? [])
    const size = (name: string): number => sections.filter((it) => it === name).length
    const main = this.#settings.mainSections ?? [...new Set(sections)].sort((a, b) => size(b) - size(a)).slice(0, 1)
    const shown = this.#listed.filter((page) => main.includes(String(page.value('type') ?? page.sections[0])))
    const posts = shown.length ? postsOf(shown) : this.posts
    const path = this.#places.prefix
    this.#paths.set('', path)
    const list = { path, title: '', head: this.#heads.get(''), posts, news: this.posts, most: this.posts.length }
    this.#places.list(list, options)
  }

  /** Each folder at the top, and each deeper one whose `index.md` says `branch: true`. */
  sections(options: ListOptions): void {
    const { pages } = this.#content
    const folders = [...new Set(pages.map((page) => page.sections.join('/')).flatMap(upFrom))].filter(
      (it) => it && !this.#isTaxonomy(it) && (this.#heads.has(it) || !it.includes('/')),
    )
    const below = (folder: string): Page[] => this.#listed.filter((page) => page.path.startsWith(`${folder}/`))
    const lists = folders.map((folder) => ({ folder, ...this.#listAt(folder, 'section') }))
    for (const { folder, ...list } of lists) {
      const links = lists
        .filter((it) => this.#content.sectionsAbove(it.folder).at(-1) === folder && it.head?.isListed)
        .map((it) => ({ name: it.title, url: linkTo(it.path), count: below(it.folder).length }))
      const own = postsOf(below(folder).filter((page) => page.sections.join('/') === folder))
      const posts = list.head && isArchive(list.head) && !own.length ? this.posts.filter((it) => it.date) : own
      // A section with no pages is there for a template that lists those of the whole site.
      const most = below(folder).length ? below(folder).length + links.length : this.posts.length
      const owners = [this.#site.data.find(`${folder}/`)]
      this.#places.list({ ...list, posts, links, owners, most }, options)
    }
  }

  /** A page for each term of each taxonomy, such as `/tags/rust/`. */
  terms(options: ListOptions): void {
    for (const taxonomy of this.#settings.taxonomies ?? [])
      for (const term of this.#termsOf(taxonomy)) this.#places.list(term, options)
  }

  /** A page for each taxonomy that lists its terms, such as `/tags/`. */
  taxonomies(options: ListOptions): void {
    for (const taxonomy of this.#settings.taxonomies ?? []) {
      const links = this.#termsOf(taxonomy).map((it) => ({
        name: it.title,
        url: linkTo(it.path),
        count: it.posts.length,
      }))
      const news = postsOf(this.#listed.filter((page) => textsOf(page.value(taxonomy)).length))
      const list = { ...this.#listAt(taxonomy, 'taxonomy'), posts: [], links, news, most: links.length }
      this.#places.list(list, options)
    }
  }

  /** Lets a plain link name a page as `ref` does. It comes after the routes. */
  linksToPages(): void {
    linkToPages(this.#site, this.#content.pages, this.#paths)
  }

  #termsOf(taxonomy: string) {
    const terms = new Map<string, { name: string; folder: string; posts: Set<Post>; owners: Set<unknown> }>()
    const termFor = (name: string) => {
      const key = urlize(name, { ...this.#settings, keepCase: false })
      if (/[^./]/.test(key) && !terms.has(key))
        terms.set(key, { name, folder: `${taxonomy}/${name}`, posts: new Set(), owners: new Set() })
      return terms.get(key)
    }
    for (const folder of this.#heads.keys())
      if (folder.startsWith(`${taxonomy}/`)) termFor(folder.slice(taxonomy.length + 1))
    for (const page of this.#content.pages.filter((it) => it.isListed)) {
      for (const name of textsOf(page.value(taxonomy))) {
        termFor(name)?.posts.add(page.post)
        if (taxonomy === 'tags') termFor(name)?.owners.add(this.#site.tag(name))
      }
    }
    return [...terms]
      .sort(([a], [b]) => (a < b ? -1 : 1))
      .map(([, { name, folder, posts, owners }]) => ({
        ...this.#listAt(folder, 'term', name),
        posts: [...posts],
        owners: [...owners],
      }))
  }

  #listAt(folder: string, kind: Kind, name?: string) {
    const { plainTitles, prettyLists } = this.#settings
    const head = this.#heads.get(folder)
    const title = textsOf(head?.post.meta.title)[0] ?? name ?? (plainTitles ? String : capitalised)(nameOf(folder))
    const sections = kind === 'term' ? folder.split('/', 1) : folder.split('/')
    const pattern = this.#pattern(kind, folder)
    const named: Named = {
      path: folder,
      title,
      sections,
      sectionSlugs: this.#content.sectionSlugs(sections),
      slug: pattern && textsOf(head?.post.meta.slug)[0],
      isFolder: prettyLists && kind !== 'term',
    }
    const path = this.#places.pathOf(named, pattern, head)
    this.#paths.set(folder, path)
    return { path, title, head }
  }

  #pattern(kind: Kind, path: string): string | undefined {
    const { permalinks, listPermalinks, permalinkRules = [] } = this.#settings
    const section = kind === 'page' && !path.includes('/') ? '/' : path.replace(/\/.*/, '')
    const rule = permalinkRules.find((it) => isTarget(it, { path, kind, lang: this.#site.lang.code }))
    return rule?.pattern ?? textsOf(at(kind === 'page' || kind === 'term' ? permalinks : listPermalinks, section))[0]
  }

  #isTaxonomy(folder: string): boolean {
    return upFrom(folder).some((it) => this.#settings.taxonomies?.includes(it))
  }

  /** Hugo publishes the files of a bundle whether or not anything links to them. */
  #routeFiles(isDefaultLanguage: boolean): void {
    const bundles = new Map(this.#content.pages.filter((it) => it.isBundle).map((it) => [it.path, it]))
    for (const { file, path, code, owner } of this.#content.resources()) {
      if (code ? code !== this.#site.lang.code.toLowerCase() : owner === undefined && !isDefaultLanguage) continue
      const head = bundles.get(owner ?? '')
      if (String(at(head?.value('build'), 'publishResources')) === 'false') continue
      const place = this.#paths.get(owner ?? '')
      if (owner === undefined) this.#places.file(this.#places.prefix + path, file)
      else if (head && place !== undefined) this.#places.file(folderAt(place) + path.slice(owner.length + 1), file)
    }
  }

  #keepFromSitemap(): void {
    const isLeftOut = (page: Page): boolean => !page.isListed || at(page.value('sitemap'), 'disable') === true
    const urls = this.#content.pages.filter(isLeftOut).flatMap(({ post }) => post.url ?? [])
    const isKept = (url: string): boolean => !urls.includes(url.replace(/^\w+:\/\/[^/]*/, '').replaceAll('&amp;', '&'))
    const strip = (xml: string): string =>
      xml.replace(/<url><loc>(.*?)<\/loc>.*?<\/url>\s*/g, (entry, url) => (isKept(url) ? entry : ''))
    if (urls.length) this.#root.transform('**/sitemap*.xml', strip)
  }
}
