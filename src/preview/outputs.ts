import { isUtf8 } from 'node:buffer'
import { setImmediate } from 'node:timers/promises'
import { digest } from '../base/hash.ts'
import { remember } from '../base/lazy.ts'
import { encodePath, folderOf, isHtmlPath, isUnder } from '../base/paths.ts'
import { PostEntity } from '../content/post.ts'
import { attachmentAt, attachmentPage } from '../routing/assets.ts'
import type { Page } from '../routing/page.ts'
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
const PAGES_A_TURN = 16

/** The outputs of one opening of a site, each made when it is first asked for. */
export class Outputs {
  readonly site: OpenSite
  readonly #rendered = new Map<Page, Promise<Content>>()
  /** The pages whose links are known, and the files beside posts that they link to. */
  readonly #searched = new Set<Page>()
  readonly #linked = new Set<string>()

  constructor(site: OpenSite) {
    this.site = site
  }

  /** `url` is a path as a browser sends it. */
  async answer(url: string): Promise<Answer> {
    const { links, table, tree } = this.site.parts
    const path = links.sitePathOf(url)
    if (path === undefined) return { kind: 'missing' }

    const attachment = table.at(path) ? undefined : attachmentAt(tree(), path)
    if (attachment && (await this.#isLinked(attachment))) return this.#contentOf(attachmentPage(table, attachment))

    const served = table.serving(path)
    const page = served ?? (path.endsWith('/') ? table.at(`${path.slice(0, -1)}.html`) : undefined)
    if (!page) return { kind: 'missing' }
    if (page.redirectTo)
      return { kind: 'redirect', status: 301, location: page.redirectTo.replace(/[^!-~]+/g, encodePath) }
    // Relative links work only if the final slash is as the page expects.
    const lacksSlash = !url.endsWith('/') && page.path !== path && page.path !== `${path}.html`
    return !served || lacksSlash ? { kind: 'redirect', status: 301, location: page.url } : this.#contentOf(page)
  }

  /** The site's own page for a status, if it has one. */
  async pageFor(status: 404 | 500): Promise<Content | undefined> {
    const page = this.site.parts.table.serving(String(status))
    return page && isHtmlPath(page.path) && !page.redirectTo ? this.#contentOf(page) : undefined
  }

  /** A page is rendered once an opening, as in a build. One that prints the time would otherwise reload without end. */
  async #contentOf(page: Page): Promise<Content> {
    if (page.maker.kind === 'copy') return this.#copy(page)
    return remember(this.#rendered, page, async () => {
      try {
        return this.#describe(page, await this.#render(page))
      } catch (error) {
        this.#rendered.delete(page)
        throw error
      }
    })
  }

  #copy(page: Page): Content {
    const { sources } = this.site.parts
    const { source = '', path } = page
    const type = typeOfPath(path, false)
    if (sources.sizeOf(source) <= LARGEST_HELD || isHtmlType(type)) return this.#describe(page, sources.bytes(source))
    const version = sources.idOf(source) as string
    return { kind: 'content', type: withCharset(type), body: sources.pathOnDisk(source), version }
  }

  async #render(page: Page): Promise<Buffer> {
    try {
      const { bytes, rendering } = await this.site.parts.renderer.render(page)
      this.#searched.add(page)
      for (const source of rendering.recording.attachments) this.#linked.add(source)
      return bytes
    } finally {
      // Nothing is left open between requests, so an opening that is replaced needs no closing.
      this.site.close()
    }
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
    const { warn, placeOfKey, code } = this.site.parts
    warn({
      ...(post?.field('contenttype') ? placeOfKey(post, 'contenttype') : code.placeOf(origin)),
      message: `${JSON.stringify(contentType)} is not a content type, so the page's extension decides.`,
      remedy: 'Write one such as text/plain or application/json.',
    })
    return undefined
  }

  /** A file beside a post is an output only if a page links to it, and only rendering can tell. */
  async #isLinked(source: string): Promise<boolean> {
    const { table, tracker } = this.site.parts
    const isKnown = (): boolean => this.#linked.has(source) || tracker.attachments.has(source)
    if (isKnown()) return true
    const nearness = ({ source: own }: Page): number =>
      own && isUnder(source, folderOf(own)) ? folderOf(own).length : 0
    const pages = table.pages.filter((page) => page.maker.kind !== 'copy' && !this.#searched.has(page))
    for (const [index, page] of pages.sort((a, b) => nearness(b) - nearness(a)).entries()) {
      if (index % PAGES_A_TURN === 0) await setImmediate()
      if (isKnown()) break
      if (this.#searched.has(page)) continue
      await this.#render(page).catch((error) => {
        // A page with a fault publishes nothing. The fault is shown to whoever asks for that page.
        if (isSourceChanged(error)) throw error
        this.#searched.add(page)
      })
    }
    return isKnown()
  }
}
