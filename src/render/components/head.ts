/** A site may have a `.details` or a `.tabs` of its own, which these rules must not reach. */
const OURS = ':where([data-plainsite],[data-plainsite] *)'
const LINE = '1px solid #8885'
/** These read on white and on black alike. Text keeps the page's own colour. */
const COLOURS = { note: '#3b82f6', tip: '#22a352', important: '#9a63f0', warning: '#c98a0b', caution: '#ec4747' }

/** No selector weighs more than one class, and they come before the site's own styles, so any rule of the site's wins. */
const STYLES: Record<string, string[]> = {
  callout: [
    '.callout{margin-block:1em;padding:.75em 1em;border-inline-start:.25em solid var(--callout-color);border-radius:.25em;background:color-mix(in srgb,var(--callout-color) 10%,transparent)}',
    ...Object.entries(COLOURS).map(([kind, colour]) => `.callout-${kind}{--callout-color:${colour}}`),
    '.callout-title{margin-block-end:.25em}',
    '.callout-title+*{margin-block-start:0}',
    '.callout>:where(:last-child){margin-block-end:0}',
  ],
  details: [
    `.details{margin-block:1em;padding:.5em 1em;border:${LINE};border-radius:.25em}`,
    '.details-summary{cursor:pointer;font-weight:600}',
  ],
  tabs: [
    `.tabs{margin-block:1em;padding:.25em 1em;border:${LINE};border-radius:.25em}`,
    '.tab{margin-block:.75em}',
    `.tab-list{display:flex;flex-wrap:wrap;gap:0 .25em;border-block-end:${LINE}}`,
    '.tab-button{margin:0 0 -1px;padding:.5em .75em;border:0;border-block-end:2px solid transparent;border-radius:0;background:none;color:inherit;font:inherit;cursor:pointer}',
    '.tab-button:where([aria-selected=true]){border-color:currentColor}',
    '@media screen{.tab[hidden],.tab-title[hidden]{display:none}}',
    '@media print{.tab[hidden],.tab-title[hidden]{display:block}.tab-list{display:none}}',
  ],
  figure: [
    '.figure{margin:1em 0}',
    '.figure :where(img){max-width:100%}',
    '.figure :where(img[width]){height:auto}',
    '.figure-caption{margin-block-start:.25em;font-size:.9em}',
  ],
  video: [
    '.video{margin:1em 0}',
    '.video-frame{display:block;width:100%;height:auto;aspect-ratio:16/9;border:0;border-radius:.25em}',
    '.video-caption{margin-block-start:.25em;font-size:.9em}',
  ],
}

/** Follows the WAI-ARIA pattern for tabs. A link to something in a hidden tab brings that tab forward. */
const TABS_SCRIPT = `
let count = 0
for (const group of document.querySelectorAll('[data-plainsite=tabs]')) {
  const panels = [...group.querySelectorAll(':scope > .tab')]
  if (!panels.length) continue
  const list = Object.assign(document.createElement('div'), { className: 'tab-list' })
  list.setAttribute('role', 'tablist')
  const select = (chosen) => panels.forEach((panel, at) => {
    panel.hidden = at !== chosen
    list.children[at].tabIndex = at === chosen ? 0 : -1
    list.children[at].setAttribute('aria-selected', at === chosen)
  })
  panels.forEach((panel, at) => {
    const title = panel.querySelector(':scope > .tab-title')
    const button = Object.assign(document.createElement('button'), { type: 'button', className: 'tab-button' })
    button.id = 'plainsite-tab-' + ++count
    button.textContent = title?.textContent ?? at + 1
    if (title) title.hidden = true
    panel.id ||= button.id + '-panel'
    panel.tabIndex = 0
    panel.setAttribute('role', 'tabpanel')
    panel.setAttribute('aria-labelledby', button.id)
    button.setAttribute('role', 'tab')
    button.setAttribute('aria-controls', panel.id)
    button.addEventListener('click', () => select(at))
    button.addEventListener('keydown', (event) => {
      const step = getComputedStyle(list).direction === 'rtl' ? -1 : 1
      const next = { ArrowRight: at + step, ArrowLeft: at - step, Home: 0, End: -1 }[event.key]
      if (next === undefined || event.altKey || event.metaKey) return
      event.preventDefault()
      const target = list.children[(next + panels.length) % panels.length]
      target.click()
      target.focus()
    })
    list.append(button)
  })
  panels[0].before(list)
  select(0)
}
const reveal = () => {
  const target = document.querySelector(':target')
  let panel = target?.closest('.tab[hidden]')
  if (!panel) return
  for (; panel; panel = panel.parentElement.closest('.tab[hidden]'))
    document.getElementById(panel.getAttribute('aria-labelledby')).click()
  target.scrollIntoView()
}
addEventListener('hashchange', reveal)
reveal()
`

const MARK = ' data-plainsite="'
const USED = new RegExp(`<\\w+\\s[^<>]*?${MARK.trim()}(\\w+)"`, 'g')
const SITE_STYLE = /<!--[\s\S]*?-->|<(script|noscript|template)\b[\s\S]*?<\/\1>|(<(?:link|style|body|\/head)[\s>])/gi

/**
 * Adds to a page the styles and the script of the built-in components that it shows. They are added to the page, once,
 * and not to each body, so that excerpts and feeds hold neither.
 */
export function withComponentStyles(page: string): string {
  if (!page.includes(MARK)) return page
  const uses = [...page.matchAll(USED)]
  const kinds = Object.keys(STYLES).filter((kind) => uses.some(([, used]) => used === kind))
  if (kinds.length === 0) return page
  const before = page.slice(0, uses[0]?.index)
  // A browser looks for the encoding only in a page's first kilobyte.
  const earliest = before.search(/<meta[^<>]*charset/i)
  const at = [...before.matchAll(SITE_STYLE)].find((it) => it[2] && it.index > earliest)?.index ?? before.length
  const rules = kinds.flatMap((kind) => STYLES[kind]).join('')
  const style = `<style>${rules.replace(/(?<=^|[{},])\.[a-z-]+/g, `$&${OURS}`)}</style>\n`
  const script = kinds.includes('tabs') ? `<script type="module">${TABS_SCRIPT.replace(/\n +/g, '\n')}</script>\n` : ''
  return page.slice(0, at) + style + script + page.slice(at)
}
