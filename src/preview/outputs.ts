import { isUtf8 } from 'node:buffer'
import { type Problem, SiteError } from '../base/errors.ts'
import { digest } from '../base/hash.ts'
import { remember } from '../base/lazy.ts'
import { encodePath, folderOf, isHtmlPath, isUnder } from '../base/paths.ts'
import { Pass, type PassSite, type ReadyFile } from '../builder/pass.ts'
import { PostEntity } from '../content/post.ts'
import { DATA_FOLDER } from '../content/tree.ts'
import { isRendered, type Page } from '../routing/page.ts'
import type { OpenSite } from '../site/open.ts'
import { isSourceChanged } from '../sources/sources.ts'
import { entityOf } from '../tracking/view.ts'
import { isContentType, isHtmlType, typeOfPath, withCharset } from './content-type.ts'

export interface Content {
  kind: 'content'
  type: string
  /** Bytes, or the path on disk of a file that is too large to hold. */
  body: Buffer | string
  /** Differs whenever what a browser would show does. */
  version: string
  heldBack?: PostEntity['heldBack']
}

/** What a host would do with a path. */
export type Answer = Content | { kind: 'redirect'; status: 301 | 302; location: string } | { kind: 'missing' }

const LARGEST_HELD = 1_000_000

type ServedSite = PassSite & Pick<OpenSite, 'links' | 'languages' | 'warn' | 'warnings' | 'close'>

/** The outputs of one opening of a site, each made when it is first asked for. */
export class Outputs {
  readonly #site: ServedSite
  readonly #pass: Pass
  /** A page is rendered once an opening, as in a build. One that prints the time would otherwise reload without end. */
  readonly #rendered = new Map<Page, Content>()
  /** A file is held only until its request is answered. */
  readonly #files = new Map<Page, Content | undefined>()
  readonly #underWay = new Map<Page, Promise<Content>>()
  /** Files that were copied and pages that failed. Neither has more to request. */
  readonly #seen = new Set<Page>()

  /** Throws if the site's code has requested a file that clashes with another output. */
  constructor(site: ServedSite) {
    this.#site = site
    this.#pass = new Pass(site, {
      wants: (page) => !this.#rendered.has(page),
      takePage: (bytes, { page }) => void this.#rendered.set(page, this.#describe(page, bytes)),
      takeFile: (page, file) => {
        this.#seen.add(page)
        if (this.#files.has(page)) this.#files.set(page, this.#describeFile(page, file))
      },
      failed: (page) => void this.#seen.add(page),
    })
    this.#pass.throwProblems()
  }

  /** The URL of the home page, with the base path. */
  get home(): string {
    return this.#site.table.urlOf('')
  }

  warnings(): Problem[] {
    return this.#site.warnings()
  }

  /** `url` is a path as a browser sends it. */
  async answer(url: string): Promise<Answer> {
    const { links, table, onDemand } = this.#site
    const path = links.sitePathOf(url)
    if (path === undefined) return { kind: 'missing' }

    const file = path.replace(/\/$/, '/index.html')
    const requested = !table.at(file) && onDemand.mayMake(file) && (await this.#requestedAt(file))
    if (requested) return this.#contentOf(requested)

    const served = table.serving(path)
    const page = served ?? (path.endsWith('/') ? table.at(`${path.slice(0, -1)}.html`) : undefined)
    if (!page) return { kind: 'missing' }
    if (page.redirectTo)
      return { kind: 'redirect', status: 301, location: page.redirectTo.replace(/[^!-~]+/g, encodePath) }
    // Relative links work only if the final slash is as the page expects.
    const lacksSlash = !url.endsWith('/') && page.path !== path && page.path !== `${path}.html`
    return !served || lacksSlash ? { kind: 'redirect', status: 301, location: page.url } : this.#contentOf(page)
  }

  /** The site's own page for a status, if it has one: that of the language whose prefix a URL has, else the default's. */
  async pageFor(status: 404 | 500, url = '/'): Promise<Content | undefined> {
    const { table, links, languages } = this.#site
    const path = `${links.sitePathOf(url) ?? ''}/`
    const prefixes = languages.all.map(({ prefix }) => prefix).filter((prefix) => path.startsWith(prefix))
    const places = [...prefixes.sort((a, b) => b.length - a.length), '', languages.default.prefix]
    const page = places.map((prefix) => table.serving(prefix + status)).find(Boolean)
    return page && isHtmlPath(page.path) && !page.redirectTo ? this.#contentOf(page) : undefined
  }

  #contentOf(page: Page): Promise<Content> {
    return remember(this.#underWay, page, async () => {
      this.#files.set(page, undefined)
      try {
        await this.#pass.visit(page)
        return (this.#rendered.get(page) ?? this.#files.get(page)) as Content
      } finally {
        this.#underWay.delete(page)
        this.#files.delete(page)
        // Nothing is left open between requests, so an opening that is replaced needs no closing.
        this.#site.close()
      }
    })
  }

  #describeFile(page: Page, { id, size, bytes, onDisk }: ReadyFile): Content {
    const type = typeOfPath(page.path, false)
    if (!onDisk || size <= LARGEST_HELD || isHtmlType(type)) return this.#describe(page, bytes())
    return { kind: 'content', type: withCharset(type), body: onDisk, version: id }
  }

  #describe(page: Page, body: Buffer): Content {
    const entity = entityOf(page.item)
    const post = entity instanceof PostEntity ? entity : undefined
    const isText = isUtf8(body)
    const bare = this.#ownType(page, post) ?? typeOfPath(page.path, isText && !body.includes(0))
    const type = isText ? withCharset(bare) : bare
    const heldBack = post?.heldBack
    return { kind: 'content', type, body, heldBack, version: digest(`${type} ${heldBack} ${digest(body)}`) }
  }

  #ownType({ contentType, origin }: Page, post: PostEntity | undefined): string | undefined {
    if (contentType === undefined || isContentType(contentType)) return contentType
    const { warn, code } = this.#site
    warn({
      ...(post?.field('contenttype') ? post.placeOf('contenttype') : code.placeOf(origin)),
      message: `${JSON.stringify(contentType)} is not a content type, so the page's extension decides.`,
      remedy: 'Write one such as text/plain or application/json.',
    })
    return undefined
  }

  /** Such a file is an output only if a page requests it, and only rendering can tell. The likeliest pages go first. */
  async #requestedAt(path: string): Promise<Page | undefined> {
    const { requested, problems } = this.#pass
    const isFound = (): boolean => requested.at(path) !== undefined
    const nearness = ({ source }: Page): number =>
      source && isUnder(`${DATA_FOLDER}/${path}`, folderOf(source)) ? folderOf(source).length : 0
    const isUnseen = (page: Page): boolean =>
      (isRendered(page) || this.#site.onDemand.isLinkingCopy(page)) &&
      !this.#rendered.has(page) &&
      !this.#seen.has(page)
    while (!isFound()) {
      const pages = [...requested.pages, ...this.#site.table.pages].filter(isUnseen)
      if (pages.length === 0) break
      await this.#pass.visitAll(
        pages.sort((a, b) => nearness(b) - nearness(a)),
        isFound,
      )
      this.#site.close()
      // A page with a fault publishes nothing. The fault is shown to whoever asks for that page.
      const faults = new SiteError(problems.splice(0))
      if (isSourceChanged(faults)) throw faults
    }
    return requested.at(path)
  }
}
