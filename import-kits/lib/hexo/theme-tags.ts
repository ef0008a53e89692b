// Tags that NexT, Butterfly, Fluid and other themes have in common, as plainsite's components.
import { escapeHtml } from 'plainsite'
import type { Tag } from './tag-engine.ts'
import { component, element, fence } from './tags.ts'

const CALLOUTS: Record<string, string> = { success: 'tip', primary: 'important', warning: 'warning', danger: 'caution' }
const STYLE =
  /^(default|primary|secondary|success|info|warning|danger|light|no-icon|simple|modern|flat|disabled|blue|cyan|pink|red|purple|orange|yellow|green|open|fa[bsr]?( .*)?|fa-.*)$/

const withoutStyles = (args: string[]): string => args.filter((arg) => !STYLE.test(arg)).join(' ')
const byCommas = (markup: string): string[] => markup.split(',').map((part) => part.trim())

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
  component('details', { summary: withoutStyles(markup.split(/[\s,@]+/)) }, body())

const button: Tag = ({ markup, html }) => {
  const [href = '', text] = byCommas(markup).map((part) => part.replace(/^(["'])(.*)\1$/, '$2'))
  return html(element('a', { href }, escapeHtml(text || href)))
}

const centred: Tag = ({ body, html }) =>
  `\n${html('<blockquote style="text-align:center">')}\n${body()}\n\n${html('</blockquote>')}\n`

export const THEME_TAGS: Record<string, Tag> = {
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
