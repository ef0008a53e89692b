import type { Outline, OutlineEntry, Post, PostList } from '../api/index.ts'
import { once } from '../base/lazy.ts'
import { IDENTITY, type Identity, identityOf } from '../tracking/signature.ts'
import { splitMember } from '../tracking/subject.ts'
import { entityOf } from '../tracking/view.ts'
import type { CategoryEntity } from './category.ts'
import { partOf, partsIn, titleOf } from './outline-order.ts'
import type { PostEntity } from './post.ts'
import { Posts } from './post-list.ts'

/** A category's members that start so belong to its outline. No key can clash, since loose keys have no spaces. */
export const OUTLINE = 'outline '

/**
 * A folder's outline. Its entries hold nothing: each member is a read of the category, so a page that prints a sidebar
 * depends on the titles, URLs and order in it, and on no body.
 */
export class FolderOutline {
  readonly view: Outline
  readonly #folder: CategoryEntity
  readonly #parts = once(() => partsIn(this.#folder))
  readonly #pages = once(() => new Map(this.#parts().map(({ post }) => [post?.address, post])))
  readonly #children = once(() =>
    this.#parts().map(({ folder, post }) => folder?.outline().view ?? this.#entryOf(post as PostEntity)),
  )
  readonly #posts = once((): PostEntity[] => {
    const { post } = partOf(this.#folder)
    const within = this.#parts().flatMap((part) => (part.folder ? part.folder.outline().#posts() : [part.post]))
    return post ? [post, ...within] : within
  })
  readonly #list = once(() => new Posts(this.#posts(), this.#folder, `${OUTLINE}posts`))
  readonly #places = once(() => new Map(this.#posts().map((post, at) => [post.address, at])))

  constructor(folder: CategoryEntity) {
    this.#folder = folder
    const children = (): OutlineEntry[] => (this.#read('children') as OutlineEntry[]).slice()
    const neighbour = (side: string) => (post: Post) => this.#read(`${side} ${entityOf(post)?.address}`)
    this.view = this.#entry(
      'entry',
      { title: () => this.#read('title'), url: () => this.#read('url'), post: () => this.#read('post'), children },
      {
        posts: { get: () => this.#read('posts') as PostList },
        before: { value: neighbour('before') },
        after: { value: neighbour('after') },
        [Symbol.iterator]: { value: () => children().values() },
      },
    ) as Outline
  }

  value(member: string): unknown {
    const [name, address] = splitMember(member)
    const folder = this.#folder
    switch (name) {
      case 'entry':
        return address ? this.#children().find((it) => identityOf(it)?.reference[2] === OUTLINE + member) : this.view
      case 'title': {
        const post = this.#pages().get(address)
        return address ? post && titleOf({ post }) : titleOf(partOf(folder))
      }
      case 'url':
        return partOf(folder).post?.url ?? folder.value('url')
      case 'post':
        return partOf(folder).post?.view
      case 'children':
        return this.#children()
      case 'posts':
        return this.#list()
      default:
        return this.#posts()[(this.#places().get(address) ?? Number.NaN) + (name === 'before' ? -1 : 1)]?.view
    }
  }

  #read(member: string): unknown {
    return this.#folder.read(OUTLINE + member)
  }

  #entryOf(post: PostEntity): OutlineEntry {
    return this.#entry(`entry ${post.address}`, {
      title: () => this.#read(`title ${post.address}`),
      url: () => post.read('url'),
      post: () => post.view,
      children: () => [],
    })
  }

  #entry(
    member: string,
    getters: Record<keyof OutlineEntry, () => unknown>,
    more: PropertyDescriptorMap = {},
  ): OutlineEntry {
    const { address } = this.#folder
    const identity: Identity = {
      signature: `@${member} in ${address}`,
      reference: ['member', address, OUTLINE + member],
    }
    const members = Object.entries(getters).map(([name, get]) => [name, { get, enumerable: true }])
    return Object.freeze(
      Object.create(ENTRY, { ...Object.fromEntries(members), ...more, [IDENTITY]: { value: identity } }),
    )
  }
}

/** An entry prints as its title. */
const ENTRY = Object.freeze({
  toString(this: OutlineEntry): string {
    return this.title
  },
})
