import { element } from './elements.ts'
import type { Marked, Place } from './results.ts'

const PAGES_AT_ONCE = 10

const marked = (pieces: Marked): (Node | string)[] =>
  pieces.map((text, at) => (at % 2 ? element('mark', {}, text) : text))

/** The results. Focus stays in the input, which names the chosen one for screen readers. */
export class ResultList {
  readonly element: HTMLElement
  readonly #input: HTMLInputElement
  #unshown: (() => Place[])[] = []
  #rows: HTMLAnchorElement[] = []
  #chosen = 0

  constructor(input: HTMLInputElement, label: string) {
    this.#input = input
    const list = element('div', {
      id: 'ps-search-list',
      role: 'listbox',
      'aria-label': label,
      tabindex: '-1',
      hidden: '',
    })
    this.element = list
    input.setAttribute('aria-controls', list.id)
    list.onscroll = () => {
      if (list.scrollTop + 2 * list.clientHeight > list.scrollHeight) this.#showMore()
    }
  }

  get chosen(): HTMLAnchorElement | undefined {
    return this.#rows[this.#chosen]
  }

  /** `keepsChoice` stays with a result that the reader has moved to, while more of the index arrives. */
  show(pages: (() => Place[])[], keepsChoice: boolean): void {
    const kept = keepsChoice && this.#chosen > 0 ? this.chosen?.href : undefined
    this.#unshown = [...pages]
    this.#rows = []
    this.element.replaceChildren()
    this.element.hidden = pages.length === 0
    this.#input.setAttribute('aria-expanded', String(pages.length > 0))
    this.#input.removeAttribute('aria-activedescendant')
    this.#showMore()
    this.#choose(
      Math.max(
        0,
        this.#rows.findIndex((row) => row.href === kept),
      ),
    )
    this.chosen?.scrollIntoView({ block: 'nearest' })
  }

  move(step: number): void {
    if (this.#chosen + step >= this.#rows.length - 1) this.#showMore()
    this.#choose((this.#chosen + step + this.#rows.length) % this.#rows.length || 0)
    this.chosen?.scrollIntoView({ block: 'nearest' })
  }

  #choose(at: number): void {
    this.chosen?.setAttribute('aria-selected', 'false')
    this.#chosen = at
    if (!this.chosen) return
    this.chosen.setAttribute('aria-selected', 'true')
    this.#input.setAttribute('aria-activedescendant', this.chosen.id)
  }

  #showMore(): void {
    for (const places of this.#unshown.splice(0, PAGES_AT_ONCE)) {
      this.element.append(...places().map((place, at) => this.#rowFor(place, at > 0)))
    }
  }

  /** A page's further places are set in under its first, without the title. */
  #rowFor({ url, title, heading, snippet }: Place, isFurther: boolean): HTMLElement {
    const at = this.#rows.length
    const name = (text: Marked): Node => element('bdi', {}, ...marked(text))
    const trail = heading && !isFurther ? [name(title), element('span', { class: 'ps-search-separator' }, ' › ')] : []
    const row = element(
      'a',
      { href: url, id: `ps-search-${at}`, role: 'option', 'aria-selected': 'false', tabindex: '-1' },
      element('span', { class: 'ps-search-title' }, ...trail, name(heading ?? title), ' '),
      element('span', { class: 'ps-search-snippet', dir: 'auto' }, ...marked(snippet)),
    )
    row.classList.toggle('ps-search-further', isFurther)
    row.onpointermove = () => this.#choose(at)
    this.#rows.push(row)
    return row
  }
}
