import type { Pager, Post, PostGroup, PostList, Tag } from '../api/index.ts'
import type { PostOf, StandardSchema } from '../api/schema.ts'
import { fault } from '../base/errors.ts'
import { digest } from '../base/hash.ts'
import { lazyPackage, remember } from '../base/lazy.ts'
import { compareText, looseGet, looseKey, tagSlug } from '../base/names.ts'
import { checkOptions } from '../base/suggest.ts'
import type { PlainObject } from '../base/values.ts'
import { IDENTITY, type Identity, identityOf, type Reference } from '../tracking/signature.ts'
import { entityOf } from '../tracking/view.ts'
import type { Routable } from './members.ts'
import { paginate } from './pager.ts'
import type { PostEntity } from './post.ts'
import { applySchema } from './schema/apply.ts'

const picomatch = lazyPackage<typeof import('picomatch')>('picomatch')

export function newestFirst(a: PostEntity, b: PostEntity): number {
  const first = a.entry.date?.[0] ?? Number.NEGATIVE_INFINITY
  const second = b.entry.date?.[0] ?? Number.NEGATIVE_INFINITY
  if (first !== second) return first > second ? -1 : 1
  return compareText(a.dataId, b.dataId) || compareText(a.file, b.file)
}

/** The hidden side of a list. Its members and their order are its signature, so reading it needs no further record. */
export class ListIdentity implements Identity {
  readonly posts: readonly PostEntity[]
  /** The category, tag or period that the list belongs to. */
  readonly owner: Routable<unknown> | undefined
  /** The owner's member that gives exactly this list. */
  readonly #member: string | undefined
  #signature: string | undefined

  constructor(posts: readonly PostEntity[], owner?: Routable<unknown>, member?: string) {
    this.posts = posts
    this.owner = owner
    this.#member = member
  }

  get signature(): string {
    this.#signature ??= `L${digest([this.owner, ...this.posts].map((it) => it?.address).join('\n'))}`
    return this.#signature
  }

  get reference(): Reference {
    if (this.#member) return ['member', this.owner?.address, this.#member]
    return ['list', this.owner?.address ?? null, this.posts.map((post) => post.address)]
  }
}

export function listIdentityOf(value: unknown): ListIdentity | undefined {
  const identity = identityOf(value)
  return identity instanceof ListIdentity ? identity : undefined
}

export class Posts implements PostList {
  readonly [IDENTITY]: ListIdentity
  readonly #posts: readonly PostEntity[]
  readonly #views: readonly Post[]

  constructor(posts: readonly PostEntity[], owner?: Routable<unknown>, member?: string) {
    this[IDENTITY] = new ListIdentity(posts, owner, member)
    this.#posts = posts
    this.#views = posts.map((post) => post.view)
    Object.freeze(this)
  }

  get length(): number {
    return this.#posts.length
  }

  [Symbol.iterator](): Iterator<Post> {
    return this.#views.values()
  }

  at(index: number): Post | undefined {
    return this.#views.at(index)
  }

  map<T>(transform: (post: Post, index: number) => T): T[] {
    return this.#views.map((post, index) => transform(post, index))
  }

  forEach(visit: (post: Post, index: number) => void): void {
    this.map(visit)
  }

  find(test: (post: Post, index: number) => unknown): Post | undefined {
    return this.#views.find((post, index) => test(post, index))
  }

  filter(test: (post: Post, index: number) => unknown): PostList {
    return this.#with(this.#posts.filter((post, index) => test(post.view, index)))
  }

  slice(start?: number, end?: number): PostList {
    return this.#with(this.#posts.slice(start, end))
  }

  take(count: number): PostList {
    return this.slice(0, Math.max(0, count))
  }

  reverse(): PostList {
    return this.#with(this.#posts.toReversed())
  }

  sortBy(key: string | ((post: Post) => unknown), order: 'asc' | 'desc' = 'asc'): PostList {
    if (order !== 'asc' && order !== 'desc') throw fault(`"${order}" is not an order.`, "Use 'asc' or 'desc'.")
    const keyed = this.#posts.map((post) => ({ post, value: valueAt(post.view, key) ?? undefined }))
    const direction = order === 'desc' ? -1 : 1
    keyed.sort(({ value: a }, { value: b }) =>
      a === undefined || b === undefined
        ? Number(a === undefined) - Number(b === undefined)
        : direction * compareValues(a, b, this.#posts[0]?.language.compare),
    )
    return this.#with(keyed.map(({ post }) => post))
  }

  groupBy<Key>(key: string | ((post: Post) => Key | readonly Key[])): PostGroup<Key>[] {
    const groups = new Map<unknown, { key: Key; posts: PostEntity[] }>()
    for (const post of this.#posts) {
      const found = valueAt(post.view, key) ?? []
      for (const value of Array.isArray(found) ? new Set(found) : [found]) {
        remember(groups, entityOf(value) ?? String(value), () => ({ key: value as Key, posts: [] })).posts.push(post)
      }
    }
    return Array.from(groups.values(), ({ key, posts }) => ({ key, posts: this.#with(posts) }))
  }

  where(key: string, value?: unknown): PostList {
    const holds = (found: unknown): boolean =>
      found !== undefined && found !== null && (value === undefined || [found].flat().some((it) => isSame(it, value)))
    // `category: release` is not the post's category, but it is what `where('category', 'release')` means.
    return this.filter((post) => holds(valueAt(post, key)) || holds(followPath(post.meta, key)))
  }

  matching(pattern: string | RegExp): PostList {
    const matches = typeof pattern === 'string' ? picomatch()(pattern) : (id: string) => id.search(pattern) >= 0
    return this.filter((post) => matches(post.dataId))
  }

  tagged(tag: string | Tag): PostList {
    const slug = tagSlug(String(tag))
    return this.filter((post) => post.tags.some((it) => it.slug === slug))
  }

  paginate(size: number | { size: number; stable?: boolean }): Pager[] {
    if (typeof size === 'object') checkOptions('paginate', size, ['size', 'stable'])
    return paginate(this, this[IDENTITY].owner, typeof size === 'object' ? size : { size })
  }

  schema<Schema extends StandardSchema>(schema: Schema): PostList<PostOf<Schema>> {
    return this.#with(applySchema(this.#posts, schema)) as unknown as PostList<PostOf<Schema>>
  }

  toJSON(): readonly Post[] {
    return this.#views.slice()
  }

  #with(posts: readonly PostEntity[]): PostList {
    return new Posts(posts, this[IDENTITY].owner)
  }
}

/** Follows `a.b.c`. Content takes a key in any spelling by itself, and listing all its keys would be a read of them. */
function followPath(object: unknown, path: string): unknown {
  return path.split('.').reduce((it, key) => (entityOf(it) ? (it as PlainObject)[key] : looseGet(it, key)), object)
}

function valueAt(post: Post, key: string | ((post: Post) => unknown)): unknown {
  if (typeof key === 'function') return key(post)
  const entity = entityOf(post) as PostEntity
  const first = looseKey(key.split('.', 1)[0] as string)
  // `where('file')` means the posts that have that key, as it did before posts had a member of the name.
  const isKey = entity.isNewerMember(first) && (typeof post[first] === 'function' || entity.context.usesKey(first))
  return followPath(isKey ? post.meta : post, key)
}

function compareValues(a: unknown, b: unknown, collate?: (a: string, b: string) => number): number {
  const isText = (value: unknown): boolean => typeof value === 'string' || entityOf(value) !== undefined
  if (!isText(a) && !isText(b)) return Number(a) - Number(b) || 0
  const [first, second] = [String(a), String(b)]
  return (
    (collate?.(first, second) ?? compareText(first.toLowerCase(), second.toLowerCase())) || compareText(first, second)
  )
}

function isSame(found: unknown, wanted: unknown): boolean {
  if (entityOf(found) && entityOf(wanted)) return found === wanted
  if (entityOf(found)?.address.startsWith('tag ')) return (found as Tag).slug === tagSlug(String(wanted))
  return String(found) === String(wanted)
}
