// Puts pages, lists and files at the URLs that Hugo gave them. Paths here are from the site's root.
import type { Post, Site, SiteFile } from 'plainsite'
import type { Page } from './content.ts'
import { decoded, isUgly, type Named, pathOf, writtenPath } from './paths.ts'
import { folderOf, type Settings, textsOf } from './settings.ts'

export interface ListOptions {
  template: string
  /** Names of feeds in the list's folder. They are RSS, unless the name says `atom` or ends in `.json`. */
  feeds?: string[]
}

export interface List {
  path: string
  title: string
  /** Its `index.md`, which gives it an introduction. */
  head?: Page
  posts: Post[]
  /** Its subsections, or its terms. */
  links?: { name: string; url: string; count: number }[]
  /** The most that a theme may have spread over numbered pages. Numbers past the last page redirect to it. */
  most?: number
  /** The posts of its feeds, if not its own. */
  news?: Post[]
  /** The tags and categories whose `url` it is. */
  owners?: unknown[]
}

const FEED_LENGTH = 50
/** The files of a site, which its languages share. */
const spareTaken = new WeakMap<Site, Set<string>>()

export const linkTo = (path: string): string => `/${path.split('/').map(encodeURIComponent).join('/')}`

/** Named in full, since a page may itself be called `index`. */
export const fileAt = (path: string): string => `/${path}`.replace(/\/$/, '/index.html')

export class Places {
  /** The language's folder, with its slash. */
  readonly prefix: string
  readonly #base: string
  /** The URLs of files, by what plainsite would have made them. */
  readonly #respelled = new Map<string, string>()
  readonly #root: Site
  readonly #site: Site
  readonly #settings: Settings
  /** Redirects that give way to any page, without a warning. */
  readonly #spare: [from: string, to: string][] = []

  constructor(root: Site, site: Site, settings: Settings) {
    this.#root = root
    this.#site = site
    this.#settings = settings
    this.#base = URL.parse(site.config.url ?? '/', 'https://host')?.pathname.replace(/\/?$/, '/') ?? '/'
    this.prefix = decodeURI(site.lang.url.slice(this.#base.length))
    // The second turn comes after the files and the other redirects have been routed.
    root.afterRoutes(() =>
      root.afterRoutes(() => {
        this.#routeSpare()
        this.#respellLinks()
      }),
    )
  }

  pathOf(page: Named, pattern: string | undefined, head?: Page): string {
    const url = head?.url
    if (!url || /^\w+:\/\//.test(url)) return this.prefix + pathOf(page, pattern, this.#settings)
    const path = writtenPath(url, page, this.#settings)
    return url.startsWith('/') ? path : this.prefix + path
  }

  /** A language's own routes all go under its prefix. */
  siteFor(path: string): Site {
    return path.startsWith(this.prefix) ? this.#site : this.#root
  }

  /** Hugo wrote over a static file without a word. Here the file wins, with a warning. */
  isStatic(path: string): boolean {
    const file = this.#root.file(`assets${fileAt(path)}`)
    const message = `This file is published at /${path}, in place of what the routes would put there.`
    if (file) this.#root.warn({ file: `_src/${file.path}`, message, remedy: 'To have that instead, delete the file.' })
    return file !== undefined
  }

  aliases(page: Page, path: string): void {
    for (const alias of textsOf(page.post.meta.aliases)) {
      if (/^\w+:\/\//.test(alias)) continue
      // One without a leading slash starts beside the page.
      const from = new URL(alias.replace(/[?#]/g, encodeURIComponent), `https://host${linkTo(path).replace(/\/$/, '')}`)
      const ending = isUgly(page, this.#settings) ? '.html' : '/'
      const old = from.pathname.endsWith('.html') ? from.pathname : from.pathname.replace(/\/?$/, ending)
      // Since version 0.155, Hugo puts an alias in its language's folder. Either may have been published.
      const inFolder =
        old.startsWith(`/${this.prefix}`) || !alias.startsWith('/') ? [] : [`/${this.prefix}${old.slice(1)}`]
      for (const it of [old, ...inFolder])
        if (it !== linkTo(path) && !this.#root.file(`assets${fileAt(it.slice(1))}`))
          if (inFolder.length) this.#spare.push([it, linkTo(path)])
          else this.#root.redirect(it, linkTo(path))
    }
  }

  #routeSpare(): void {
    if (!this.#spare.length) return
    const taken = spareTaken.get(this.#root) ?? new Set(this.#root.routes.map(({ path }) => linkTo(path)))
    spareTaken.set(this.#root, taken)
    for (const [from, to] of this.#spare) {
      if (!taken.has(fileAt(from.slice(1)))) this.#root.redirect(from, to)
      taken.add(fileAt(from.slice(1)))
    }
  }

  /**
   * plainsite publishes a file that a page links to at its path in `data/`. `My-Trip/map.png` cannot be there beside
   * `my-trip/map.png`, so links to the first are led to the second.
   */
  #respellLinks(): void {
    const respelled = this.#respelled
    const respell = (text: string): string =>
      text.replace(/(\/\/[^\s"<>/]+)?(\/[^\s"'<>()?#&,]+)/g, (all, host = '', path) => {
        const to = respelled.get(decoded(path, decodeURIComponent))
        return to ? host + to : all
      })
    if (respelled.size) this.#root.transform('**/*.{html,xml,json}', respell, { pure: true, inputs: [...respelled] })
  }

  file(path: string, file: SiteFile): void {
    const own = file.path.slice('data/'.length)
    if (own !== path && own.toLowerCase() === path.toLowerCase())
      this.#respelled.set(decoded(this.#base) + own, this.#base + linkTo(path).slice(1))
    if (`data/${path}` === file.path) this.#root.urlFor(file)
    else this.#root.route({ urlPattern: () => `/${path}`, data: file, template: bytesOf, pure: true, ifTaken: 'warn' })
  }

  list(list: List, { template, feeds = [] }: ListOptions): void {
    const { path, title, head, posts, links = [], owners = [] } = list
    const { pageSize = 10, pagePath = 'page', uglyUrls, prettyLists } = this.#settings
    const site = this.siteFor(path)
    const folder = path.replace(/\.html$/, '/')
    const ending = path.endsWith('.html') || (uglyUrls === true && !prettyLists) ? '.html' : '/'
    const numbered = (number: number): string => `${folder}${pagePath}/${number}${ending}`
    const pathAt = (number: number): string => (number === 1 ? path : numbered(number))
    const last = Math.max(1, Math.ceil(posts.length / pageSize))
    const turn = (number: number) => (number >= 1 && number <= last ? { url: linkTo(pathAt(number)) } : undefined)

    if (this.isStatic(path) || site.routes.some((it) => `/${it.path}` === fileAt(path))) return
    // Being routed is what gives each of these its `url`. The list then takes their place.
    for (const data of [...owners, head?.post])
      if (data) site.route({ urlPattern: () => fileAt(path), data, template, ifTaken: 'replace' })
    for (let number = 1; number <= last; number++) {
      const own = posts.slice((number - 1) * pageSize, number * pageSize)
      const opening = number === 1 ? { intro: head?.post, links } : { links: [] }
      const data = { title, ...opening, posts: own, number, prevPage: turn(number - 1), nextPage: turn(number + 1) }
      site.route({ urlPattern: () => fileAt(pathAt(number)), data, template, ifTaken: 'replace' })
    }
    this.#root.redirect(linkTo(numbered(1)), linkTo(path))
    for (let number = last + 1; number <= Math.ceil((list.most ?? 0) / pageSize); number++)
      this.#root.redirect(linkTo(numbered(number)), linkTo(pathAt(last)))
    if (head) this.aliases(head, path)

    const news = (list.news ?? posts).toSorted((a, b) => Number(b.date ?? 0) - Number(a.date ?? 0))
    const feedTitle = [...new Set([title, site.config.name])].filter(Boolean).join(' · ')
    for (const name of feeds.filter((it) => !this.isStatic(folder + it))) {
      const format = name.endsWith('.json') ? 'json' : name.includes('atom') ? 'atom' : 'rss'
      site.feed({ url: `/${folder}${name}`, format, title: feedTitle, posts: news.slice(0, FEED_LENGTH) })
    }
  }
}

const bytesOf = (file: SiteFile): Uint8Array => file.bytes()

/** The folder in which the files of a page's bundle are published. */
export const folderAt = (path: string): string => path.replace(/\.html?$/, '/')

export const nameOf = (path: string): string => path.slice(folderOf(path).length).replace(/^\//, '')
