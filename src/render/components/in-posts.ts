import { remember } from '../../base/lazy.ts'
import type { PostEntity } from '../../content/post.ts'
import { hasCalls, withoutCalls } from '../../markup/components/calls.ts'
import { mayHaveTags } from '../../markup/components/tags.ts'
import type { Body, Markup } from '../../markup/markup.ts'
import type { Tracker } from '../../tracking/tracker.ts'
import type { Components, Filled } from './components.ts'

/** The components in posts whose bodies run through no engine. */
export class PostComponents {
  readonly #components: Components
  readonly #markup: Markup
  readonly #tracker: Tracker
  readonly #has = new Map<string, boolean>()
  readonly #onThisPage = new Map<PostEntity, Filled>()
  /** The posts whose components are running, with their marked HTML. */
  readonly #running = new Map<PostEntity, string>()

  constructor(components: Components, markup: Markup, tracker: Tracker) {
    this.#components = components
    this.#markup = markup
    this.#tracker = tracker
  }

  /** `html` gives the body's cached conversion. One that cannot be cached is not made only to find this out. */
  areIn(body: Body, html: () => string): boolean {
    const key = this.#markup.keyOf(body)
    const isMarked = key !== undefined && body.format === 'markdown'
    return remember(this.#has, key ?? body.digest, () => (isMarked ? hasCalls(html()) : mayHaveTags(body.source())))
  }

  html(post: PostEntity, body: Body, opening?: (html: string) => unknown): string {
    const { recording, userCodeDepth } = this.#tracker
    const make = (): Filled => this.#fill(post, body)
    // What they do within a call of the site's code is not in the page's trace, so that result is not shared.
    return (recording && userCodeDepth === 0 ? remember(this.#onThisPage, post, make) : make())(opening)
  }

  /** A component may print its own post's contents or reading time. Those then come from the text alone. */
  textWhileRunning(post: PostEntity): string | undefined {
    const marked = this.#running.get(post)
    return marked && withoutCalls(marked)
  }

  nextPage(): void {
    if (this.#onThisPage.size) this.#onThisPage.clear()
  }

  #fill(post: PostEntity, body: Body): Filled {
    const marked = this.#components.marked(body)
    const filled = this.#components.fill(marked, body, () => post.view)
    return (opening) => {
      this.#running.set(post, marked)
      try {
        return filled(opening)
      } finally {
        this.#running.delete(post)
      }
    }
  }
}
