import { type Place, SiteError } from '../base/errors.ts'
import { once, remember } from '../base/lazy.ts'
import { decodePath } from '../base/paths.ts'
import { BODY_SETTINGS, type PostEntity } from '../content/post.ts'
import { MARKED_EXCERPT } from '../content/teaser.ts'
import { isExternal } from '../markup/html-links.ts'
import type { Page } from '../routing/page.ts'
import type { OpenSite } from '../site/open.ts'
import type { Read } from '../tracking/tracker.ts'
import type { Addresses, Target } from './addresses.ts'
import { postsByFile, proseOf, sourceText } from './source-text.ts'
import { TEMPLATE_TAG, type WrittenLink, writtenLinks } from './written-links.ts'

/** Where a link is written, and how it is spelled there. */
export interface Origin extends Place {
  written: string
}

export type TracedSite = Pick<OpenSite, 'sources' | 'content' | 'code' | 'table' | 'links' | 'find'>

type Candidate = WrittenLink & { file: string }

/** The links in one source. */
interface Index {
  /** By where each leads, or by its spelling if that depends on the page. */
  exact: Map<string, Candidate[]>
  /** Those that a template completes, with the text before its first tag and after its last. */
  partial: (Candidate & { start: string; end: string })[]
}

const BODY_MEMBERS = new Set(['content', 'excerpt', MARKED_EXCERPT, 'raw', BODY_SETTINGS])

const keyOf = ({ path, fragment }: Target): string => `${path}#${fragment}`
const originOf = ({ file, line, written }: Candidate): Origin => ({ file, line, written })

/**
 * Traces a link in an output to its source. Rendering keeps no map of positions, so the files that the page read are
 * searched for links that, resolved as they were in the build, lead to the same place.
 */
export class Origins {
  readonly #site: TracedSite
  readonly #addresses: Addresses
  readonly #indexes = new Map<string, Index>()
  readonly #code = once(() => this.#site.code.compiled.inputs.map((file) => this.#indexOfFile(file)))
  readonly #posts = once(() => postsByFile(this.#site))
  readonly #indexesByReads = new Map<Read[], Index[]>()

  constructor(site: TracedSite, addresses: Addresses) {
    this.#site = site
    this.#addresses = addresses
  }

  ofLink(page: Page, reads: Read[], link: string, target: Target): Origin[] {
    const indexes = remember(this.#indexesByReads, reads, () => this.#indexesFor(page, reads))
    const keys = [keyOf(target), `as written ${decodePath(link)}`]
    const matchesIn = (some: Index[]): Candidate[] =>
      some.flatMap(({ exact }) => keys.flatMap((key) => exact.get(key) ?? []))
    const matches = matchesIn(indexes)
    const certain = matches.filter(({ isCertain }) => isCertain)
    if (certain.length) return certain.map(originOf)
    const likely = matches[0] ?? matchesIn(this.#code())[0] ?? this.#completed(indexes, link)
    return [likely ? originOf(likely) : { ...this.#ofPage(page), written: link }]
  }

  /** The line of the site's code that names a redirect's old address, else the one that routed it. */
  ofRedirect(page: Page): Place {
    const spellings = [page.url, page.url.replace(/\/$/, ''), this.#site.table.urlOf(page.path)]
    const keys = spellings.map((url) => keyOf({ path: decodePath(url), fragment: '' }))
    const matches = this.#code().flatMap(({ exact }) => keys.flatMap((key) => exact.get(key) ?? []))
    const textOf = ({ file, line }: Candidate): string => sourceText(this.#site, file).split('\n')[line - 1] ?? ''
    // The same address is also the target of any redirect that leads here.
    const isFirstString = (match: Candidate): boolean => textOf(match).split(/["'`]/)[1] === match.written
    const match = matches.find(isFirstString) ?? matches[0]
    return match ? { file: match.file, line: match.line } : this.#ofPage(page)
  }

  #ofPage({ source, origin }: Page): Place {
    if (source) return { file: source }
    const { file = this.#site.code.compiled.inputs.findLast((it) => /\/routes\.\w+$/.test(it)), line } =
      this.#site.code.placeOf(origin) ?? {}
    return { file, line }
  }

  /** The link with template tags in it that has most in common with this one. */
  #completed(indexes: Index[], link: string): Candidate | undefined {
    const spellings = [decodePath(link), `/${this.#site.links.sitePathOf(link) ?? ''}`]
    return indexes
      .flatMap(({ partial }) => partial)
      .filter(({ start, end }) => spellings.some((it) => it.startsWith(start) && it.endsWith(end)))
      .sort((a, b) => b.start.length + b.end.length - a.start.length - a.end.length)[0]
  }

  /** Values come before templates, since a link that is only a string is more likely to be written in one. */
  #indexesFor(page: Page, reads: Read[]): Index[] {
    const values = new Set<Index>()
    const files = new Set<Index>()
    if (page.maker.kind === 'copy') files.add(this.#indexOfFile(page.source as string))
    for (const { address, member, signature } of reads) {
      const file = signature && this.#site.find(address)?.sourceOf(member)
      if (!file) continue
      const post = this.#posts().get(file)
      if (address === 'files' && !post) files.add(this.#indexOfFile(file))
      else values.add(post && BODY_MEMBERS.has(member) ? this.#indexOfBody(post) : this.#indexOfFile(file, post))
    }
    return [...values, ...files]
  }

  /** Of a post, only the front matter is taken. */
  #indexOfFile(file: string, post?: PostEntity): Index {
    return remember(this.#indexes, file, () => {
      const text = sourceText(this.#site, file).slice(0, post?.entry.bodyStart)
      return this.#index(file, text, (written) => {
        if (written.startsWith('/') || isExternal(written)) return written
        // A data id, as `site.urlFor` takes it. Without an anchor, one that led nowhere would have stopped the page.
        return /^\w[^#]*#/.test(written) ? this.#site.links.resolve(written) : undefined
      })
    })
  }

  #indexOfBody(post: PostEntity): Index {
    return remember(this.#indexes, `body of ${post.file}`, () =>
      this.#index(post.file, proseOf(this.#site, post), (written) =>
        isExternal(written) ? written : this.#site.links.inBodies.urlOf(post, written),
      ),
    )
  }

  #index(file: string, text: string, resolve: (written: string) => string | undefined): Index {
    const index: Index = { exact: new Map(), partial: [] }
    for (const link of writtenLinks(text)) {
      const candidate = { ...link, file }
      const { written, isCertain } = link
      const target = this.#targetOf(() => resolve(written))
      for (const key of [`as written ${decodePath(written)}`, ...(target ? [keyOf(target)] : [])]) {
        remember(index.exact, key, () => []).push(candidate)
      }
      const [start = '', ...later] = isCertain ? written.split(TEMPLATE_TAG) : []
      const end = later.at(-1)
      if (end !== undefined && start + end) index.partial.push({ ...candidate, start, end })
    }
    return index
  }

  #targetOf(resolve: () => string | undefined): Target | undefined {
    try {
      const url = resolve()
      if (url === undefined) return undefined
      if (isExternal(url)) return this.#addresses.targetOf(url, '/')
      return url.startsWith('/') ? this.#addresses.targetOf(this.#site.links.resolve(url), '/') : undefined
    } catch (error) {
      // Much of what is tried is no link at all, and may name content that has no URL.
      if (error instanceof SiteError) return undefined
      throw error
    }
  }
}
