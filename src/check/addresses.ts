import { lazyPackage, once, remember } from '../base/lazy.ts'
import { looseGet, normalName } from '../base/names.ts'
import { decodePath, folderOf, nameOf } from '../base/paths.ts'
import { closest } from '../base/suggest.ts'
import { isExternal } from '../markup/html-links.ts'
import type { Page } from '../routing/page.ts'
import type { RouteTable } from '../routing/table.ts'
import type { OpenSite } from '../site/open.ts'

const picomatch = lazyPackage<typeof import('picomatch')>('picomatch')

/** Where a link within the site leads. Both parts are decoded, and the path includes the base path. */
export interface Target {
  path: string
  fragment: string
  /** The fragment with its escapes. A browser looks for this id first. */
  escaped?: string
}

type AddressedSite = Pick<OpenSite, 'settings' | 'table' | 'links'>

/** Follows links as a browser and a static host would. */
export class Addresses {
  /** The files that would be published because a page asks for them. */
  readonly #requested: RouteTable
  /** The ids in each HTML page that could be rendered. */
  readonly anchors = new Map<Page, ReadonlySet<string>>()
  readonly #site: AddressedSite
  readonly #origin: URL
  readonly #isIgnored: (path: string) => boolean
  readonly #neighbours = once(() => this.#indexNeighbours())

  constructor(site: AddressedSite, requested: RouteTable) {
    this.#site = site
    this.#origin = new URL(site.settings.origin || 'http://site.invalid')
    this.#requested = requested
    const globs = [looseGet(site.settings.fields, 'check_ignore') ?? []]
      .flat()
      .map((glob) => String(glob).replace(/^\/|\/$/g, ''))
    this.#isIgnored = globs.some(Boolean) ? picomatch()(globs.filter(Boolean), { dot: true }) : () => false
  }

  /** Nothing for a link that is not this site's to answer. `from` is the URL that the link is relative to. */
  targetOf(link: string, from: string): Target | undefined {
    const url = URL.parse(link, URL.parse(from, this.#origin.href)?.href)
    if (!url || url.host !== this.#origin.host || !/^https?:$/.test(url.protocol)) return undefined
    const sitePath = this.#site.links.sitePathOf(url.pathname)
    // A full address outside the base path is how one links to a neighbour on the same host.
    if (sitePath === undefined ? isExternal(link) : this.#isIgnored(sitePath.replace(/\/$/, ''))) return undefined
    const escaped = url.hash.slice(1)
    return { path: normalName(decodePath(url.pathname)), fragment: decodePath(escaped), escaped }
  }

  outputAt({ path }: Target): Page | undefined {
    const { table } = this.#site
    if (!`${path}/`.startsWith(table.base)) return undefined
    const sitePath = path.slice(table.base.length)
    return table.serving(sitePath) ?? this.#requested.serving(sitePath)
  }

  /** The pages that a visitor passes through, up to the first that is no redirect or that comes round again. */
  chainFrom(page: Page): Page[] {
    const chain = new Set([page])
    // A set's iterator goes on to what is added.
    for (const { redirectTo, url } of chain) {
      const target = redirectTo ? this.targetOf(redirectTo, url) : undefined
      const next = target && this.outputAt(target)
      if (next) chain.add(next)
    }
    return [...chain]
  }

  /** The page that a link ends on, if that page is known to lack the link's anchor. */
  pageLacking(target: Target): Page | undefined {
    // Browsers know `#top` and text fragments, and scripts route by `#!` and `#/`.
    if (/^(top$|$|[!/])|:~:/i.test(target.fragment)) return undefined
    const output = this.outputAt(target)
    const page = output && this.chainFrom(output).at(-1)
    const anchors = page && this.anchors.get(page)
    return anchors && !anchors.has(target.fragment) && !anchors.has(target.escaped ?? target.fragment)
      ? page
      : undefined
  }

  /** The URL that a path with no output most likely meant: one mistyped, or one that has moved. */
  nearest({ path }: Target): string | undefined {
    const { byFolder, byName } = this.#neighbours()
    const key = keyOf(path)
    const siblings = byFolder.get(folderOf(key))
    const namesakes = byName.get(nameOf(key))
    const sibling = siblings?.get(nameOf(key)) ?? (namesakes?.length === 1 ? namesakes[0] : undefined)
    if (sibling || !siblings) return sibling
    const name = closest(nameOf(key), siblings.keys())
    return name && siblings.get(name)
  }

  #indexNeighbours(): { byFolder: Map<string, Map<string, string>>; byName: Map<string, string[]> } {
    const byFolder = new Map<string, Map<string, string>>()
    const byName = new Map<string, string[]>()
    for (const { url, redirectTo } of [...this.#site.table.pages, ...this.#requested.pages]) {
      if (redirectTo) continue
      const key = keyOf(decodePath(url))
      remember(byFolder, folderOf(key), () => new Map()).set(nameOf(key), url)
      remember(byName, nameOf(key), () => []).push(url)
    }
    return { byFolder, byName }
  }
}

/** The form in which `/A/`, `/a.html` and `/a.md` are one. */
function keyOf(path: string): string {
  return path.toLowerCase().replace(/\/$|\.(html|md|markdown)$/, '')
}
