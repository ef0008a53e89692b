import type { Post } from '../api/index.ts'
import { bodyOf, type Markup } from '../markup/markup.ts'
import { entityOf } from '../tracking/view.ts'

/**
 * Markdown that runs through an extension which is not pure. That is the site's own code, and may share state with its
 * helpers, so a page calls these as it calls a helper: through its trace, to be replayed in the same order.
 */
export interface Conversions {
  /** `member` is `content`, or one that is derived from it. */
  ofPost(post: Post, member: string): unknown
  ofText(source: string): string
}

export function conversionsBy(markup: Markup): Conversions {
  return {
    ofPost: (post, member) => entityOf(post)?.value(member),
    ofText: (source) => markup.html(bodyOf(source, 'markdown')),
  }
}
