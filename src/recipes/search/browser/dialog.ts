import type { BoxWords } from '../format.ts'
import { element, lens } from './elements.ts'
import type { Finder } from './finder.ts'
import { ResultList } from './list.ts'
import { loadIndex } from './load.ts'

/** While the index grows, results are brought up to date this often, in milliseconds. */
const REFRESH = 400

/** Light text means a dark page, whichever way the site chose its theme. A canvas reads any notation of colour. */
function isPageDark(): boolean {
  const canvas = element('canvas').getContext('2d')
  if (!canvas) return false
  canvas.fillStyle = getComputedStyle(document.body).color
  canvas.fillRect(0, 0, 1, 1)
  const [red = 0, green = 0, blue = 0] = canvas.getImageData(0, 0, 1, 1).data
  return red + green + blue > 3 * 140
}

export class SearchDialog {
  readonly #script: URL
  readonly #words: BoxWords
  readonly #dialog: HTMLDialogElement
  readonly #input: HTMLInputElement
  readonly #status = element('div', { class: 'ps-search-status', role: 'status' })
  readonly #list: ResultList
  #finder: Finder | undefined
  #state: 'unused' | 'loading' | 'ready' | 'failed' = 'unused'
  #refreshed = 0

  constructor(script: URL, words: BoxWords) {
    this.#script = script
    this.#words = words
    const input = element('input', {
      ...{ type: 'search', placeholder: words.label, enterkeyhint: 'go' },
      ...{ autocomplete: 'off', autocapitalize: 'off', spellcheck: 'false' },
      ...{ role: 'combobox', 'aria-label': words.label, 'aria-autocomplete': 'list', 'aria-expanded': 'false' },
    })
    const close = element('button', { type: 'button', class: 'ps-search-close' }, words.close)
    this.#input = input
    this.#list = new ResultList(input, words.label)
    const bar = element('div', { class: 'ps-search-bar' }, lens(), input, close)
    const dialog = element(
      'dialog',
      { class: 'ps-search', 'aria-label': words.label },
      bar,
      this.#list.element,
      this.#status,
    )
    this.#dialog = dialog

    input.oninput = () => this.#refresh(false)
    input.onkeydown = (event) => this.#onKey(event)
    dialog.onclick = ({ target, ctrlKey, metaKey }) => {
      // A click beside the dialog counts as one on it. A result in this very page loads nothing that would close it.
      const isFollowed = !ctrlKey && !metaKey && (target as Element).closest('a')
      if (target === dialog || target === close || isFollowed) this.#close()
    }
  }

  open(): void {
    const dialog = this.#dialog
    // Out of the site's header, whose styles would reach it, and which may be hidden.
    if (!dialog.isConnected) document.body.append(dialog)
    dialog.classList.toggle('ps-search-dark', isPageDark())
    if (!dialog.open) dialog.showModal()
    this.#input.focus()
    this.#input.select()
    if (this.#state === 'unused' || this.#state === 'failed') void this.#load()
  }

  #close(): void {
    // If nothing had the focus before, the input would keep it for a moment, and take the next key.
    this.#input.blur()
    this.#dialog.close()
  }

  async #load(): Promise<void> {
    this.#state = 'loading'
    this.#refresh()
    try {
      await loadIndex(this.#script, (finder) => {
        this.#finder = finder
        if (performance.now() - this.#refreshed > REFRESH) this.#refresh()
      })
      this.#state = 'ready'
    } catch {
      this.#state = 'failed'
    }
    this.#refresh()
  }

  #refresh(keepsChoice = true): void {
    const query = this.#input.value.trim()
    const pages = this.#finder?.find(query) ?? []
    this.#list.show(pages, keepsChoice)
    this.#status.textContent = this.#statusFor(query, pages.length)
    this.#refreshed = performance.now()
  }

  #statusFor(query: string, count: number): string {
    const { failed, loading, none, results } = this.#words
    if (this.#state === 'failed') return failed
    if (!query) return ''
    if (this.#state === 'loading') return loading
    return count ? results.replace('{count}', String(count)) : none
  }

  #onKey(event: KeyboardEvent): void {
    // While Chinese or Japanese is being composed, these keys choose among its characters.
    if (event.isComposing || event.keyCode === 229) return
    if (event.key === 'ArrowDown') this.#list.move(1)
    else if (event.key === 'ArrowUp') this.#list.move(-1)
    else if (event.key === 'Enter') this.#list.chosen?.click()
    else if (event.key === 'Escape') this.#close()
    else return
    event.preventDefault()
  }
}
