import { escapeHtml, htmlAttributes } from '../../base/escape.ts'
import type { Arguments } from '../../markup/components/arguments.ts'
import { type BuiltIn, type Given, outerAttributes, textAt } from './use.ts'

interface Host {
  name: 'youtube' | 'vimeo'
  example: string
  /** Finds the id in what an author may paste: the id itself, or an address. */
  id: RegExp
  addresses(id: string, given: Given): { player: string; page: string }
}

const POSTER_STYLE = [
  'html,body,a{height:100%;margin:0}',
  'a{display:grid;place-content:center;justify-items:center;gap:.75em;box-sizing:border-box;padding:1em;',
  'background:#1c2128;color:#fff;font:1rem system-ui,sans-serif;text-align:center;text-decoration:none;outline-offset:-4px}',
  'svg{width:4em;opacity:.85}a:hover svg,a:focus svg{opacity:1}',
].join('')
const PLAY_ICON =
  '<svg viewBox="0 0 16 16" aria-hidden="true"><circle cx="8" cy="8" r="8" fill="#fff"/><path d="M6 4.5v7L12 8z" fill="#1c2128"/></svg>'

/**
 * The frame starts as a page of ours that holds one link, to the player. So it takes no script, and the host hears
 * nothing until that link is followed. The link below it serves where frames are removed, as in feed readers.
 */
function video(host: Host): BuiltIn {
  const idIn = (given: Arguments): string => host.id.exec(textAt(given, 'id') ?? given.args[0] ?? '')?.[1] ?? ''
  return {
    mistakeIn: (call) =>
      idIn(call) ? undefined : ['This has no id or address of a video', `Write {{< ${host.name} ${host.example} >}}.`],
    render(given, word) {
      const { player, page } = host.addresses(idIn(given), given)
      const title = textAt(given, 'title')
      const label = title ? `${word('video.play')}: ${title}` : word('video.play')
      const poster = `<!doctype html><style>${POSTER_STYLE}</style><a href="${escapeHtml(player)}">${PLAY_ICON}${escapeHtml(label)}</a>`
      const allow = ['autoplay', 'encrypted-media', 'fullscreen', 'picture-in-picture']
        .map((feature) => `${feature} ${new URL(player).origin}`)
        .join('; ')
      const outer = { ...outerAttributes(given, `video video-${host.name}`), id: undefined, 'data-plainsite': 'video' }
      const frame = { class: 'video-frame', title: title ?? label, width: 560, height: 315, allow, srcdoc: poster }
      const link = `<a href="${escapeHtml(page)}">${escapeHtml(word(`video.${host.name}`))}</a>`
      const caption = `<figcaption class="video-caption">${given.body}${link}</figcaption>`
      return `<figure${htmlAttributes(outer)}><iframe${htmlAttributes(frame)}></iframe>${caption}</figure>`
    },
  }
}

const seconds = (given: Given, name: string): string | undefined => textAt(given, name)?.match(/^\d+/)?.[0]

export const youtube = video({
  name: 'youtube',
  example: 'dQw4w9WgXcQ',
  id: /(?:^|[?&]v=|youtu\.be\/|\/(?:embed|shorts|live)\/)([\w-]+)(?:$|[?&#])/,
  addresses(id, given) {
    const [start, end] = [seconds(given, 'start'), seconds(given, 'end')]
    return {
      player: `https://www.youtube-nocookie.com/embed/${id}?autoplay=1${start ? `&start=${start}` : ''}${end ? `&end=${end}` : ''}`,
      page: `https://www.youtube.com/watch?v=${id}${start ? `&t=${start}` : ''}`,
    }
  },
})

export const vimeo = video({
  name: 'vimeo',
  example: '76979871',
  id: /(?:^|vimeo\.com\/(?:\w+\/)*?)(\d+)(?:$|[/?#])/,
  addresses(id, given) {
    const start = seconds(given, 'start')
    const time = start ? `#t=${start}s` : ''
    return {
      player: `https://player.vimeo.com/video/${id}?autoplay=1&dnt=1${time}`,
      page: `https://vimeo.com/${id}${time}`,
    }
  },
})
