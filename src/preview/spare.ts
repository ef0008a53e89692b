import { type OpenSite, openSite } from '../site/open.ts'
import { Witness } from '../site/witness.ts'

/** How many milliseconds the server must have been idle. By then a page has asked for its styles and images. */
const IDLE = 250

/**
 * The site, opened once more while the author is typing. Most saves change only a post's body, and then running the
 * routes, which takes the longer the larger the site is, has been done already.
 */
export class Spare {
  #timer: NodeJS.Timeout | undefined
  /** Filled in when the opening is done. One that was discarded meanwhile is not seen again. */
  #next: { site?: OpenSite } = {}

  /** Has one made from the same sources as a site, if that is safe. */
  follow({ options, sources: { listing }, sourceCache }: OpenSite): void {
    this.discard()
    if (!options.witness?.isRepeatable) return
    const next = this.#next
    const prepare = async (): Promise<void> => {
      this.#timer = undefined
      next.site = await openSite({ ...options, cache: sourceCache(), witness: new Witness() }, { listing, touched: [] })
      next.site.close()
    }
    // Whatever goes wrong, the next opening meets it too.
    this.#timer = setTimeout(() => prepare().catch(() => {}), IDLE).unref()
  }

  /** Puts the work off, since the server is in use. */
  postpone(): void {
    this.#timer?.refresh()
  }

  /** The site as it is now, if the spare can be made so. `touched` is all that was since the site that it follows. */
  take(touched: readonly string[] | undefined): OpenSite | undefined {
    const { site } = this.#next
    this.discard()
    try {
      return touched && site?.options.witness?.bringUpToDate(site, touched) ? site : undefined
    } catch {
      return undefined
    }
  }

  discard(): void {
    clearTimeout(this.#timer)
    this.#timer = undefined
    this.#next = {}
  }
}
