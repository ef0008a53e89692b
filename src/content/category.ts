import type { Category, PostList } from '../api/index.ts'
import { once, remember } from '../base/lazy.ts'
import { nameOf } from '../base/paths.ts'
import { splitMember } from '../tracking/subject.ts'
import type { Tracker } from '../tracking/tracker.ts'
import type { FieldsEntity } from './fields.ts'
import type { LanguageEntity } from './languages.ts'
import { defineMembers, Routable } from './members.ts'
import { FolderOutline, OUTLINE } from './outline.ts'
import type { PostEntity } from './post.ts'
import { Posts } from './post-list.ts'
import { findIn, notFound } from './query.ts'

const MEMBERS = defineMembers<CategoryEntity>({
  name: (category) => category.name,
  displayName: (category) => category.displayName,
  title: (category) => category.displayName,
  dataId: (category) => category.dataId,
  meta: (category) => category.meta.view,
  posts: (category) => category.list(),
  allPosts: (category) => category.wholeList(),
  subs: (category) =>
    [...category.children.values()]
      .filter((sub) => sub.isListed)
      .sort((a, b) => category.language.compare?.(a.name, b.name) ?? 0)
      .map((sub) => sub.view),
  parent: (category) => category.parent?.view,
  parents: (category) => category.parents().map((parent) => parent.view),
  index: (category) => category.index?.view,
  url: (category) => category.url ?? category.pagerUrl ?? category.index?.url,
})

export const NEWER_CATEGORY_MEMBERS = defineMembers<CategoryEntity>({ outline: (category) => category.outline().view })

export interface CategoryOrigin {
  /** The folder, relative to `_src`. */
  folder: string
  dataId: string
  meta: FieldsEntity
  parent: CategoryEntity | undefined
  language: LanguageEntity
}

export class CategoryEntity extends Routable<Category> {
  readonly dataId: string
  readonly name: string
  readonly meta: FieldsEntity
  readonly parent: CategoryEntity | undefined
  readonly children = new Map<string, CategoryEntity>()
  readonly posts: PostEntity[] = []
  readonly allPosts: PostEntity[] = []
  /** The posts in this very folder, held back or not, by the last part of their data id. */
  readonly files = new Map<string, PostEntity[]>()
  index: PostEntity | undefined
  /** Whether it is among its parent's `subs`. A folder of drafts or images is not, though a query still finds it. */
  isListed = false
  readonly list = once((): PostList => new Posts(this.posts, this, 'posts'))
  readonly wholeList = once((): PostList => new Posts(this.allPosts, this, 'allposts'))
  readonly outline = once(() => new FolderOutline(this))
  protected readonly members = MEMBERS
  protected override readonly newerMembers = NEWER_CATEGORY_MEMBERS
  readonly language: LanguageEntity
  readonly #settings = new Map<string, unknown>()
  readonly #inherit = (key: string): unknown =>
    this.meta.value(key) ?? (this.parent ? this.parent.setting(key) : this.language.config.value(key))

  constructor(tracker: Tracker, origin: CategoryOrigin) {
    super(tracker, origin.language.own(`category ${origin.folder}`))
    this.dataId = origin.dataId
    this.name = nameOf(origin.dataId)
    this.meta = origin.meta
    this.parent = origin.parent
    this.language = origin.language
  }

  get label(): string {
    return this.parent ? `category ${this.dataId}` : 'the root category'
  }

  get displayName(): string {
    return String(this.meta.value('displayname') ?? this.meta.value('title') ?? this.name)
  }

  parents(): CategoryEntity[] {
    return this.parent ? [...this.parent.parents(), this.parent] : []
  }

  setting(key: string): unknown {
    return remember(this.#settings, key, this.#inherit)
  }

  /** The `_meta.yml` or the config that a setting comes from. */
  fileOfSetting(key: string): string {
    if ((this.meta.value(key) ?? undefined) !== undefined) return this.meta.sourceOf()
    return this.parent?.fileOfSetting(key) ?? this.language.config.sourceOf()
  }

  override member(key: string): unknown {
    if (key === 'find') return (query: string) => this.read(`find ${query}`)
    if (key === 'get') return (query: string) => this.read(`find ${query}`) ?? notFound(this, String(query))
    if (key === 'tojson') return () => this.read('dataid')
    return super.member(key)
  }

  override value(member: string): unknown {
    const [name, query] = splitMember(member)
    if (name === 'find') return findIn(this, query)
    if (member.startsWith(OUTLINE)) return this.outline().value(query)
    return MEMBERS.has(member) ? super.value(member) : this.meta.value(member)
  }

  override describe(member: string): string {
    const [name, query] = splitMember(member)
    if (name === 'find') return `the result of the query "${query}"`
    return super.describe(member.startsWith(OUTLINE) ? name : member)
  }

  override sourceOf(member: string): string | undefined {
    return member === 'displayname' || !MEMBERS.has(member) ? this.meta.sourceOf() : undefined
  }

  text(): string {
    return this.read('displayname') as string
  }
}
