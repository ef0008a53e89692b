import type { Post, PostList } from './content.ts'

/** A page or a folder in an outline. */
export interface OutlineEntry {
  readonly title: string
  /** The URL of its post. A folder without one has its category's, if that is routed. */
  readonly url: string | undefined
  /** For a folder, its index post, else the post of the same name beside it. */
  readonly post: Post | undefined
  readonly children: OutlineEntry[]
}

/** A folder in reading order. Looping over it gives its children. */
export interface Outline extends OutlineEntry, Iterable<OutlineEntry> {
  /** Every post, each folder's own before those in it. */
  readonly posts: PostList
  before(post: Post): Post | undefined
  after(post: Post): Post | undefined
}
