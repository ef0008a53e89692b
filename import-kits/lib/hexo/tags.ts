// The tags that come with Hexo.
import { escapeHtml } from 'plainsite'
import { withoutIndent } from './markdown.ts'
import { assetFolderOf, slugOf } from './posts.ts'
import type { Call, Tag } from './tag-engine.ts'

const ADDRESS = /^([a-z]+:|\/|www\.)|\.(png|jpe?g|gif|svg|webp|avif)$/i

/** An element. Attributes with no value are left out, and so is the end tag if there is no `inner`. */
export function element(name: string, attributes: Record<string, string | undefined>, inner?: string): string {
  const written = Object.entries(attributes).map(([key, value]) => (value ? ` ${key}="${escapeHtml(value)}"` : ''))
  return `<${name}${written.join('')}>${inner === undefined ? '' : `${inner}</${name}>`}`
}

/** A call of one of plainsite's components. */
export function component(name: string, attributes: Record<string, string | undefined>, body?: string): string {
  const quoted = (value: string): string => `"${value.replaceAll('"', '\\"').replace(/\s+/g, ' ').replace(/\\$/, '')}"`
  const written = Object.entries(attributes).map(([key, value]) => (value ? ` ${key}=${quoted(value)}` : ''))
  const opening = `{{< ${name}${written.join('')}`
  return body === undefined ? `${opening} />}}` : `\n${opening} >}}\n${body}\n{{< /${name} >}}\n`
}

export function fence(language: string, rest: string, code: string): string {
  const marks = '`'.repeat(Math.max(3, ...(code.match(/`+/g) ?? []).map((run) => run.length + 1)))
  return `\n${marks}${language || 'text'} ${rest}\n${withoutIndent(code).replace(/^\s*\n|\s+$/g, '')}\n${marks}\n`
}

/** Takes `key:value` out of the arguments. */
function take(args: string[], key: string): string {
  const at = args.findIndex((arg) => arg.startsWith(`${key}:`))
  return at < 0 ? '' : (args.splice(at, 1)[0] ?? '').slice(key.length + 1)
}

const blockquote: Tag = ({ args, body, html }) => {
  const credit = args.join(' ')
  const linked = /^(.*?)\s+(https?:\/\/\S+)\s*(.*)/.exec(credit)
  const [, author = credit, work] = linked ? [] : (/^([^,]+),\s*(.+)/.exec(credit) ?? [])
  const [, name = author, href, label] = linked ?? []
  const source = href ? element('a', { href }, label || href.replace(/^https?:\/\/|\/$/g, '')) : work
  const footer = credit && `<footer><strong>${name}</strong>${source ? ` <cite>${source}</cite>` : ''}</footer>`
  return `\n${html('<blockquote>')}\n${body()}\n\n${html(`${footer}</blockquote>`)}\n`
}

const codeblock: Tag = ({ args, raw }) => fence(take(args, 'lang'), args.join(' '), raw)

const includeCode: Tag = ({ args, site }) => {
  const [language, from, to] = ['lang', 'from', 'to'].map((key) => take(args, key))
  const path = (args.pop() ?? '').replace(/^\/+/, '')
  const file = site.file(`assets/${site.config.codeDir ?? 'downloads/code'}/${path}`)
  if (!file) return ''
  const lines = file.text().split('\n')
  const code = lines.slice(Number(from || 1) - 1, Number(to || lines.length)).join('\n')
  return fence(language || path.replace(/.*\./, ''), `${args.join(' ') || file.name} ${file.url} view raw`, code)
}

/** `[classes] address [width] [height] [title [alt]]`, where the address is the argument at `at`. */
function image({ args, html }: Call, at: number, src = args[at]): string {
  const rest = args.slice(at + 1)
  const [width, height] = [0, 1].map(() => (/^\d+$/.test(rest[0] ?? '') ? rest.shift() : undefined))
  const words = rest.join(' ')
  const inQuotes = Array.from(words.matchAll(/(?<=^|\s)(["'])(.*?)\1/g), (it) => it[2])
  const [title, alt] = inQuotes.length ? inQuotes : rest.length === 2 && /\s/.test(rest[0] ?? '') ? rest : [words]
  return html(element('img', { src, class: args.slice(0, at).join(' '), width, height, title, alt: alt ?? title }))
}

const img: Tag = (call) =>
  image(
    call,
    Math.max(
      0,
      call.args.findIndex((arg) => ADDRESS.test(arg)),
    ),
  )

const link: Tag = ({ args, html }) => {
  const at = args.findIndex((arg) => ADDRESS.test(arg))
  if (at < 0) return html(escapeHtml(args.join(' ')))
  const rest = args.slice(at + 1)
  const target = /^(true|false)$/.test(rest[0] ?? '') && rest.shift() === 'true' ? '_blank' : undefined
  const label = args.slice(0, at).join(' ') || (args[at] as string)
  return html(element('a', { href: args[at], title: rest.join(' '), target }, escapeHtml(label)))
}

/** `[text] [escape]` make a link. Where its target is missing, the text stays. */
function labelled({ args, html }: Call, href: string | undefined, usual: string): string {
  const words = args.slice(1)
  const isHtml = /^(true|false)$/.test(words.at(-1) ?? '') && words.pop() === 'false'
  const label = (isHtml ? String : escapeHtml)(words.join(' ') || usual)
  return html(href ? element('a', { href }, label) : label)
}

function postNamed({ args, site }: Call): { url?: string; title: string } {
  const [name = '', fragment] = (args[0] ?? '').split('#')
  const posts = site.data.allPosts
  const post = posts.find((it) => slugOf(site, it) === name) ?? posts.find((it) => it.title === name)
  return { url: post?.url && post.url + (fragment ? `#${fragment}` : ''), title: post?.title ?? name }
}

function assetUrl({ post, site }: Call, name = ''): string | undefined {
  const path = `${assetFolderOf(post)}/${name.replace(/^\.\//, '')}`
  if (/(^|\/)\.\.(\/|$)/.test(name) || !(site.file(path) ?? site.file(`${path}.file`))) return undefined
  return `${post.url?.replace(/\.html?$|\/$/, '')}/${name.split('/').map(encodeURIComponent).join('/')}`
}

const assetImg: Tag = (call) => {
  const at = call.args.findIndex((arg) => assetUrl(call, arg))
  return at < 0 ? '' : image(call, at, assetUrl(call, call.args[at]))
}

const frame = (src: string | undefined, width = 'default', height = 'default'): string =>
  element('iframe', { src, width: width.replace('default', '100%'), height: height.replace('default', '300') }, '')

const raw: Tag = (call) => call.html(call.raw)
const fromRoot = (path = ''): string => path.replace(/^(?![a-z]+:|\/)/i, '/')

export const TAGS: Record<string, Tag> = {
  raw,
  verbatim: raw,
  comment: () => '',
  blockquote,
  quote: blockquote,
  pullquote: ({ args, body, html }) =>
    `\n${html(element('blockquote', { class: ['pullquote', ...args].join(' ') }))}\n${body()}\n\n${html('</blockquote>')}\n`,
  codeblock,
  code: codeblock,
  include_code: includeCode,
  'include-code': includeCode,
  img,
  image: img,
  link,
  a: link,
  anchor: link,
  post_path: (call) => postNamed(call).url ?? '',
  post_link: (call) => labelled(call, postNamed(call).url, postNamed(call).title),
  asset_path: (call) => assetUrl(call, call.args[0]) ?? '',
  asset_link: (call) => labelled(call, assetUrl(call, call.args[0]), call.args[0] ?? ''),
  asset_img: assetImg,
  asset_image: assetImg,
  url_for: ({ args: [text = '', path], html }) => html(element('a', { href: fromRoot(path) }, escapeHtml(text))),
  full_url_for: ({ args: [text = '', path], html, site }) =>
    html(element('a', { href: site.absoluteUrl(fromRoot(path)) }, escapeHtml(text))),
  iframe: ({ args: [src, width, height], html }) => html(frame(src, width, height)),
  jsfiddle: ({ args: [id, tabs = 'default', skin = 'default', width, height], html }) => {
    const view = `${tabs.replace('default', 'js,resources,html,css,result')}/${skin.replace('default', 'light')}`
    return html(frame(`https://jsfiddle.net/${id}/embedded/${view}`, width, height))
  },
  gist: ({ args: [id, file], html }) =>
    html(element('script', { src: `https://gist.github.com/${id}.js${file ? `?file=${file}` : ''}` }, '')),
  youtube: ({ args: [id, kind], html }) =>
    kind === 'playlist'
      ? html(frame(`https://www.youtube-nocookie.com/embed/videoseries?list=${id}`))
      : component('youtube', { id }),
  vimeo: ({ args: [id] }) => component('vimeo', { id }),
}
