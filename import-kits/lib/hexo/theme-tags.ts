// Tags that NexT, Butterfly, Fluid and other themes have in common, as plainsite's components.
import { escapeHtml } from 'plainsite'
import type { Tag } from './tag-engine.ts'
import { component, element, fence, TAGS } from './tags.ts'

const CALLOUTS: Record<string, string> = { success: 'tip', primary: 'important', warning: 'warning', danger: 'caution' }
const STYLE =
  /^(default|primary|secondary|success|info|warning|danger|light|no-icon|simple|modern|flat|disabled|blue|cyan|pink|red|purple|orange|yellow|green|open|fa[bsr]?( .*)?|fa-.*)$/

const withoutStyles = (args: string[]): string => args.filter((arg) => !STYLE.test(arg)).join(' ')
const byCommas = (markup: string): string[] =>
  markup.split(',').map((part) => part.trim().replace(/^(["'])(.*)\1$/, '$2'))

const note: Tag = ({ args, raw, body }) => {
  const kind = args.flatMap((arg) => (Object.hasOwn(CALLOUTS, arg) && CALLOUTS[arg]) || [])[0] ?? 'note'
  const words = withoutStyles(args)
  return raw ? component(kind, { title: words }, body()) : component(kind, {}, words)
}

const tabs: Tag = ({ markup, body }) => {
  const [before = '', ...parts] = body().split(/<!--\s*tab\b(.*?)-->/)
  const each = parts.flatMap((label, at) => {
    if (at % 2) return []
    const title = label.replace(/@.*/, '').trim() || `${byCommas(markup)[0]} ${at / 2 + 1}`
    return component('tab', { title }, (parts[at + 1] ?? '').replace(/<!--\s*endtab\s*-->/, '').trim())
  })
  return before + (each.length ? component('tabs', {}, each.join('')) : '')
}

const details: Tag = ({ markup, body }) =>
  component('details', { summary: withoutStyles(byCommas(markup).flatMap((it) => it.split(/[\s@]+/))) }, body())

const button: Tag = ({ markup, html }) => {
  const [href = '', text] = byCommas(markup)
  return html(element('a', { href }, escapeHtml(text || href)))
}

const centred: Tag = ({ body, html }) =>
  `\n${html('<blockquote style="text-align:center">')}\n${body()}\n\n${html('</blockquote>')}\n`

/** Themes turn Hexo's link into a card, which takes a title, an address and an icon. */
const link: Tag = (call) => {
  const [title = '', href = ''] = byCommas(call.markup)
  return /^(https?:)?\//.test(href) ? call.html(element('a', { href }, escapeHtml(title))) : (TAGS.link as Tag)(call)
}

const titled = (title: string): string => (title.trim() ? `\n\n**${title.trim()}**\n\n` : '\n')

const timeline: Tag = ({ markup, body }) =>
  `${titled(byCommas(markup)[0] ?? '')}${body().replace(/<!--\s*(?:timeline|node)\b(.*?)-->/g, (_, title) => titled(title))}\n`

/** Its styles come before a comma. */
const styled: Tag = ({ markup }) => markup.replace(/^[a-z\d\s]*,\s*/, '')

export const THEME_TAGS: Record<string, Tag> = {
  link,
  timeline,
  timenode: timeline,
  span: styled,
  p: styled,
  checkbox: styled,
  radio: styled,
  note,
  subnote: note,
  tabs,
  subtabs: tabs,
  subsubtabs: tabs,
  fold: details,
  folding: details,
  hideToggle: details,
  button,
  btn: button,
  centerquote: centred,
  cq: centred,
  label: ({ args, markup, html }) =>
    html(element('mark', {}, escapeHtml(markup.includes('@') ? markup.replace(/^.*?@\s*/, '') : withoutStyles(args)))),
  mermaid: ({ markup, raw }) => fence('mermaid', '', `${markup}${raw}`),
}
