import { escapeHtml, htmlAttributes } from '../../base/escape.ts'
import { isYes } from '../../base/names.ts'
import type { Arguments } from '../../markup/components/arguments.ts'
import { type BuiltIn, type Given, outerAttributes, textAt } from './use.ts'
import { vimeo, youtube } from './video.ts'

const CALLOUTS = ['note', 'tip', 'important', 'warning', 'caution'] as const

/** Other names, which follow a site's replacement of what they stand for. */
export const ALIASES = new Map([
  ['info', 'note'],
  ['danger', 'caution'],
])

const titleOf = (given: Given, otherwise: string): string => given.titleHtml ?? escapeHtml(given.args[0] ?? otherwise)

// A title is not a paragraph, so that it is never taken for the post's excerpt.
const callout = (kind: (typeof CALLOUTS)[number]): BuiltIn => ({
  needsBody: true,
  render(given, word) {
    const name = word(`callout.${kind}`)
    const outer = { ...outerAttributes(given, `callout callout-${kind}`), role: 'note', 'aria-label': name }
    const title = `<div class="callout-title"><strong>${titleOf(given, name)}</strong></div>`
    return `<div${htmlAttributes(outer)} data-plainsite="callout">\n${title}\n${given.body}</div>`
  },
})

const details: BuiltIn = {
  needsBody: true,
  render(given, word) {
    const { attributes, args } = given
    const isOpen = isYes(attributes.open) || (args.length > 1 && args.includes('open'))
    const outer = { ...outerAttributes(given, 'details'), name: textAt(given, 'name'), open: isOpen }
    const words = args.filter((arg) => attributes[arg] !== true)
    const written = textAt(given, 'summary')
    const summary = written ? escapeHtml(written) : titleOf({ ...given, args: words }, word('details.summary'))
    return `<details${htmlAttributes(outer)} data-plainsite="details">\n<summary class="details-summary">${summary}</summary>\n${given.body}</details>`
  },
}

/** As it stands, this shows every tab under its title. The script in head.ts makes the buttons. */
const tabs: BuiltIn = {
  needsBody: true,
  render: (given) =>
    `<div${htmlAttributes(outerAttributes(given, 'tabs'))} data-plainsite="tabs">\n${given.body}</div>`,
}

const tab: BuiltIn = {
  needsBody: true,
  render(given, word) {
    const { parent, index } = given
    // Hugo's themes have each their own way to name a tab.
    const named = ['label', 'name', 'header'].map((key) => textAt(given, key)).find(Boolean)
    const title = titleOf(given, named ?? parent?.args[index] ?? `${word('tabs.tab')} ${index + 1}`)
    return `<div${htmlAttributes(outerAttributes(given, 'tab'))}>\n<div class="tab-title"><strong>${title}</strong></div>\n${given.body}</div>`
  },
}

const pictureOf = (given: Arguments): string | undefined => textAt(given, 'src') ?? given.args[0]

/** It takes the attributes of Hugo's. */
const figure: BuiltIn = {
  mistakeIn: (call) =>
    pictureOf(call) || textAt(call, 'link') || call.rawBody
      ? undefined
      : ['This figure has nothing to show', 'Give it a picture: {{< figure src="map.png" >}}.'],
  render(given) {
    const at = (name: string): string | undefined => textAt(given, name)
    const linked = (html: string, href?: string, more = {}): string =>
      href ? `<a${htmlAttributes({ href, ...more })}>${html}</a>` : html
    const src = pictureOf(given) ?? (given.body ? undefined : at('link'))
    const alt = given.attributes.alt === '' ? '' : (at('alt') ?? at('caption') ?? at('title') ?? '')
    const image = `<img${htmlAttributes({ src, alt, width: at('width'), height: at('height'), loading: at('loading') })}>`
    const shown = src ? linked(image, at('link'), { target: at('target'), rel: at('rel') }) : given.body
    const credit = at('attr')
    const caption = [
      given.titleHtml && `<strong class="figure-title">${given.titleHtml}</strong>`,
      escapeHtml(at('caption') ?? ''),
      src && given.body,
      credit && `<small class="figure-credit">${linked(escapeHtml(credit), at('attrlink'))}</small>`,
    ].filter(Boolean)
    const below = caption.length ? `<figcaption class="figure-caption">${caption.join(' ')}</figcaption>` : ''
    return `<figure${htmlAttributes(outerAttributes(given, 'figure'))} data-plainsite="figure">${shown}${below}</figure>`
  },
}

export const BUILT_INS = new Map<string, BuiltIn>([
  ...CALLOUTS.map((kind) => [kind, callout(kind)] as const),
  ...Object.entries({ details, tabs, tab, figure, youtube, vimeo }),
])
