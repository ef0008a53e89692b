import type { BoxWords } from '../format.ts'
import styles from './box.css'
import { SearchDialog } from './dialog.ts'
import { element, lens } from './elements.ts'

const NAME = 'plainsite-search'
const script = new URL((document.currentScript as HTMLScriptElement).src)
let dialog: SearchDialog | undefined

function open(box: HTMLElement): void {
  dialog ??= new SearchDialog(script, box.dataset as BoxWords)
  dialog.open()
}

/** Empty until this script runs, so a page without scripts shows no box that cannot work. */
class SearchBox extends HTMLElement {
  connectedCallback(): void {
    const { label } = this.dataset as BoxWords
    const button = element(
      'button',
      {
        type: 'button',
        class: 'ps-search-open',
        'aria-label': label,
        'aria-haspopup': 'dialog',
        'aria-keyshortcuts': '/ Control+K Meta+K',
      },
      lens(),
      element('span', { class: 'ps-search-label' }, label),
      element('kbd', { 'aria-hidden': 'true' }),
    )
    button.onclick = () => open(this)
    this.replaceChildren(button)
  }
}

function isShortcut(event: KeyboardEvent): boolean {
  const { key, code, ctrlKey, metaKey, altKey, shiftKey } = event
  // On a Russian or Greek keyboard, the key in the place of K stands for it.
  const isK = /^[a-z]$/i.test(key) ? key.toLowerCase() === 'k' : code === 'KeyK'
  if (ctrlKey || metaKey) return isK && !altKey && !shiftKey
  const target = event.composedPath()[0] as HTMLElement
  return key === '/' && !target.isContentEditable && !target.matches?.('input, textarea, select')
}

// A page may print two boxes, and so run this twice.
if (!customElements.get(NAME)) {
  // Unlike a style element, this is allowed by any content security policy.
  const sheet = new CSSStyleSheet()
  sheet.replaceSync(styles)
  document.adoptedStyleSheets = [...document.adoptedStyleSheets, sheet]
  customElements.define(NAME, SearchBox)
  addEventListener('keydown', (event) => {
    const box = !event.defaultPrevented && isShortcut(event) && document.querySelector<HTMLElement>(NAME)
    if (!box) return
    event.preventDefault()
    open(box)
  })
}
