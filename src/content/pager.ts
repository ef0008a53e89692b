import type { Category, Pager, PostList, Tag } from '../api/index.ts'
import { fault } from '../base/errors.ts'
import type { Routable } from './members.ts'

/**
 * One page of a list. Pagers are made by routes.ts, so pages reach them as they reach any other data from there, and
 * they need no record-keeping of their own.
 */
export class ListPage implements Pager {
  readonly posts: PostList
  readonly slug: string
  readonly number: number
  readonly totalPosts: number
  readonly #pages: readonly ListPage[]
  readonly #position: number
  readonly #owner: Routable<unknown> | undefined
  #url: string | undefined

  constructor(pages: ListPage[], posts: PostList, number: number, totalPosts: number, owner?: Routable<unknown>) {
    this.#pages = pages
    this.#position = pages.length
    this.#owner = owner
    this.posts = posts
    this.slug = pages.length === 0 ? 'index' : String(number)
    this.number = number
    this.totalPosts = totalPosts
  }

  /** Gives a pager its URL, unless it has one. The first page's is also that of the category or tag that it lists. */
  static place(pager: ListPage, url: string): void {
    pager.#url ??= url
    if (pager.#owner && pager.#position === 0) pager.#owner.pagerUrl ??= url
  }

  static ownerOf(pager: ListPage): Routable<unknown> | undefined {
    return pager.#owner
  }

  get url(): string | undefined {
    return this.#url
  }

  get pages(): readonly Pager[] {
    return this.#pages
  }

  get prevPage(): Pager | undefined {
    return this.#pages[this.#position - 1]
  }

  get nextPage(): Pager | undefined {
    return this.#pages[this.#position + 1]
  }

  get category(): Category | undefined {
    return this.#owner?.address.startsWith('category ') ? (this.#owner.view as Category) : undefined
  }

  get tag(): Tag | undefined {
    return this.#owner?.address.startsWith('tag ') ? (this.#owner.view as Tag) : undefined
  }
}

/**
 * Plain pages count from the newest. Stable ones count from the oldest, and the first holds from one to two pages'
 * worth, so a new post changes no numbered page.
 */
export function paginate(
  list: PostList,
  owner: Routable<unknown> | undefined,
  { size, stable = false }: { size: number; stable?: boolean },
): Pager[] {
  if (!Number.isInteger(size) || size < 1) {
    throw fault(
      `${typeof size === 'string' ? `The text "${size}"` : size} is not a page size.`,
      'Pass a whole number: paginate(10) or paginate({ size: 10, stable: true }).',
    )
  }
  const count = Math.max(1, (stable ? Math.floor : Math.ceil)(list.length / size))
  const firstSize = stable ? list.length - (count - 1) * size : size
  const pages: ListPage[] = []
  for (let index = 0; index < count; index++) {
    const end = firstSize + index * size
    const posts = list.slice(index === 0 ? 0 : end - size, end)
    pages.push(new ListPage(pages, posts, stable ? count - index : index + 1, list.length, owner))
  }
  return pages.slice()
}
