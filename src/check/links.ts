import { posix } from 'node:path'
import { formatPlace } from '../base/errors.ts'
import { remember } from '../base/lazy.ts'
import { decodePath, folderOf } from '../base/paths.ts'
import { suggest } from '../base/suggest.ts'
import { findLinks, splitLink } from '../markup/html-links.ts'
import { formatOf } from '../routing/linked-files.ts'
import type { Page } from '../routing/page.ts'
import type { Read } from '../tracking/tracker.ts'
import type { Addresses, Target } from './addresses.ts'
import { type Origin, Origins, type TracedSite } from './origins.ts'
import { RepeatedIds } from './repeated-ids.ts'
import type { CheckProblem } from './result.ts'

const IMAGE = /\.(a?png|avif|gif|ico|jpe?g|svg|webp)$/i

/** A link that cannot be judged until every page's anchors and attachments are known. */
interface Doubt {
  link: string
  target: Target
  isImage: boolean
}

/** Finds the links, anchors and images that lead nowhere. Of each page, only its anchors and its doubts are kept. */
export class LinkCheck {
  readonly counts = { pages: 0, links: 0 }
  readonly #site: TracedSite
  readonly #addresses: Addresses
  readonly #ids: RepeatedIds
  readonly #pending: { page: Page; reads: Read[]; doubts: Doubt[] }[] = []

  constructor(site: TracedSite, addresses: Addresses) {
    this.#site = site
    this.#addresses = addresses
    this.#ids = new RepeatedIds(site)
  }

  visit(page: Page, bytes: Buffer, reads: Read[]): void {
    const format = formatOf(page)
    if (!format || page.redirectTo) return
    const { links, anchors, repeatedIds } = findLinks(bytes.toString(), format)
    // Copied, since a slice of a text keeps all of that text in memory.
    if (format === 'html') this.#addresses.anchors.set(page, structuredClone(anchors))
    this.#ids.note(page, repeatedIds, reads)
    this.counts.pages++

    const base = links.find(({ tag }) => tag === 'base')
    const from =
      (base && URL.parse(base.link, `http://site${page.url}`)?.href.replace(/^http:\/\/site\//, '/')) ?? page.url
    const doubts = new Map<string, Doubt>()
    for (const { link, tag, attribute } of links) {
      // A form is sent to a server, and `url(#id)` in a stylesheet is read in whichever page uses it.
      if (tag === 'base' || attribute === 'action' || (format === 'css' && link.startsWith('#'))) continue
      const target = this.#addresses.targetOf(link, from)
      if (!target) continue
      this.counts.links++
      if (!target.fragment && this.#addresses.outputAt(target)) continue
      const isImage = tag === 'img' || (tag !== 'a' && IMAGE.test(target.path))
      doubts.set(link, { link, target, isImage })
    }
    if (doubts.size) this.#pending.push({ page, reads, doubts: structuredClone([...doubts.values()]) })
  }

  /** One problem for each place that wrote a broken link, however many pages show it. */
  problems(): CheckProblem[] {
    const origins = new Origins(this.#site, this.#addresses)
    const groups = new Map<string, { problem: CheckProblem; pages: Set<string> }>()
    for (const { page, reads, doubts } of this.#pending) {
      for (const doubt of doubts) {
        const lacking = this.#addresses.pageLacking(doubt.target)
        if (!lacking && this.#addresses.outputAt(doubt.target)) continue
        for (const origin of origins.ofLink(page, reads, doubt.link, doubt.target)) {
          remember(groups, `${formatPlace(origin)} ${origin.written} ${!lacking}`, () => ({
            problem: lacking ? this.#lostAnchor(doubt, origin, lacking) : this.#lostOutput(doubt, origin),
            pages: new Set<string>(),
          })).pages.add(page.path)
        }
      }
    }
    const lost = Array.from(groups.values(), ({ problem, pages }) => ({ ...problem, pages: [...pages] }))
    return [...lost, ...this.#ids.problems.values()]
  }

  #lostAnchor({ target }: Doubt, { written, ...place }: Origin, page: Page): CheckProblem {
    const ids = Array.from(this.#addresses.anchors.get(page) ?? [], (id) => `#${id}`)
    return {
      kind: 'anchor',
      ...place,
      message: `The link "${written}" names an anchor that ${page.url} does not have.`,
      remedy: suggest(
        `#${target.fragment}`,
        ids,
        `Give an element there id="${target.fragment}", or correct the link.`,
      ),
    }
  }

  #lostOutput({ target, isImage }: Doubt, { written, ...place }: Origin): CheckProblem {
    const kind = isImage ? 'image' : 'link'
    const where = decodePath(written) === target.path ? '' : `: there is nothing at ${target.path}`
    return {
      kind,
      ...place,
      message: `The ${kind} "${written}" leads nowhere${where}.`,
      remedy: this.#remedyFor(target, posix.join(folderOf(place.file ?? ''), decodePath(splitLink(written)[0]))),
    }
  }

  /** `source` is the file that the link names, if it is read as a path among the sources. */
  #remedyFor(target: Target, source: string): string {
    const held = this.#site.content.tree().heldBack.find((post) => post.file === source)
    if (held) return `That post is held back as ${held.heldBack}. Publish it, or remove the link.`
    const meant = this.#addresses.nearest(target)
    if (meant) return `Did you mean "${meant}"?`
    return 'Correct the link or add the file. If something else serves it, list it under check_ignore in config.yml.'
  }
}
