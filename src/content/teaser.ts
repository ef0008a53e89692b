import { escapeHtml } from '../base/escape.ts'
import type { PostEntity } from './post.ts'

/** The member for what stands before `<!--more-->`. No key can clash, since loose keys have no spaces. */
export const MARKED_EXCERPT = 'excerpt marked'
/** The ids that Markdown makes up. A list shows many teasers, whose own would clash. */
const MADE_UP_ID = /\sid="(?<=<(?:h[1-6]|sup|a)(?:\s[^<>]*)?\sid=")[^"]*"/g

/** The HTML that stands for a post in a list: what its author wrote for that, else its summary. */
export function teaserOf(post: PostEntity): string {
  const { bodies } = post.context
  const [key, written] =
    ['excerpt', 'summary']
      .map((key) => [key, post.meta.read(key)] as const)
      .find(([, it]) => typeof it === 'string' && it.trim()) ?? []
  const html = (key ? bodies.markdown(post, key, written as string) : (post.fromHtml(MARKED_EXCERPT) as string)).trim()
  if (html) return bodies.link(post, html.replace(MADE_UP_ID, ''))
  const summary = post.view.summary()
  return summary && `<p>${escapeHtml(summary)}</p>`
}
