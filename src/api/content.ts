import type { SiteFile } from './files.ts'
import type { Language } from './languages.ts'
import type { Outline } from './outline.ts'
import type { PostOf, StandardSchema } from './schema.ts'

/** Front matter or configuration. Keys match whatever their case, spaces, `_` and `-`. */
export type Fields = { readonly [key: string]: unknown }

/** A moment that keeps the day as it was written. Prints as `2024-03-01`. */
export interface SiteDate {
  readonly year: number
  readonly month: number
  readonly day: number
  /** Formats with strftime directives, in the page's language unless the code of another is given. */
  format(pattern: string, language?: string): string
  /** The moment in UTC, as `Date` gives it. */
  toISOString(): string
  /** RFC 3339, with the offset that the date was written in. */
  toJSON(): string
  valueOf(): number
}

export interface TocEntry {
  readonly level: number
  readonly id: string
  readonly text: string
  readonly children: TocEntry[]
}

export interface Post {
  readonly title: string
  /** The `heading` key, else the heading that opens the body, else the title. */
  readonly heading: string
  readonly slug: string
  readonly dataId: string
  /** The source file, relative to `_src`. */
  readonly source: string
  readonly date: SiteDate | undefined
  readonly updated: SiteDate | undefined
  /** `updated`, else `date`. */
  readonly lastModified: SiteDate | undefined
  readonly category: Category
  /** The closest thing above this one in a breadcrumb trail. */
  readonly parent: Category | Post | undefined
  /** The breadcrumb trail, from the top down. */
  readonly parents: (Category | Post)[]
  readonly tags: Tag[]
  readonly flags: string[]
  readonly libs: string[]
  /** Why a production build would hold this post back, if it would. */
  readonly unpublished: 'draft' | 'future' | undefined
  /** The body as HTML. */
  readonly content: string
  /** The body as written. */
  readonly raw: string
  /** The HTML before `<!--more-->`, else the first paragraph. */
  readonly excerpt: string
  /** HTML for a list: the `excerpt` or `summary` key, else what stands before `<!--more-->`, else `summary()`. */
  readonly teaser: string
  /** Plain text: whole sentences, until there are `minChars` characters. A very long one is cut at a word. */
  summary(minChars?: number): string
  /** Prints as nested lists of links. */
  readonly toc: TocEntry[]
  /** In minutes. */
  readonly readingTime: number
  /** Undefined until the post has a route. */
  readonly url: string | undefined
  /** The older neighbour in the list that the post was first routed with. */
  readonly prevPost: Post | undefined
  /** The newer neighbour in that list. */
  readonly nextPost: Post | undefined
  readonly meta: Fields
  /** The data id, without the numbers that start its names and without `/index`. */
  readonly outlinePath: string
  /** The language of its text. Like the next two, it is there once `site.languages` has been called. */
  readonly lang: Language
  /** The same post in the other languages in which it was written. */
  readonly translations: Post[]
  /** Whether it stands in for a translation that is missing. */
  readonly isFallback: boolean
  /** A file in the post's folder. */
  file(path: string | undefined): SiteFile | undefined
  /** The files in the post's folder that match a glob and are not posts, by name. */
  files(glob?: string): SiteFile[]
  readonly [key: string]: unknown
}

/** What a query gives: a list if it has a `*`, else a post or a category. */
export type QueryResult<Query extends string> = string extends Query
  ? Post | Category | PostList
  : Query extends `${string}*${string}`
    ? PostList
    : Post | Category

/** A query that ends in `/` never gives a post. */
type Found<Query extends string> = Exclude<QueryResult<Query>, Query extends `${string}/` ? Post : never>

export interface Category {
  readonly name: string
  readonly displayName: string
  /** The same as `displayName`, so that a breadcrumb trail can mix categories and pages. */
  readonly title: string
  readonly dataId: string
  readonly meta: Fields
  /** Its posts, with its subcategories' index posts and without its own. */
  readonly posts: PostList
  readonly allPosts: PostList
  readonly subs: Category[]
  readonly parent: Category | undefined
  readonly parents: Category[]
  readonly index: Post | undefined
  readonly url: string | undefined
  /** Its pages and folders, nested, in reading order. */
  readonly outline: Outline
  /** Throws, with a suggestion, when nothing matches. */
  get<Query extends string>(query: Query): Found<Query>
  find<Query extends string>(query: Query): Found<Query> | undefined
}

/** Prints as its name. */
export interface Tag {
  readonly name: string
  readonly slug: string
  readonly posts: PostList
  readonly url: string | undefined
}

export interface PostGroup<Key, Item = Post> {
  readonly key: Key
  readonly posts: PostList<Item>
}

export interface PostList<Item = Post> extends Iterable<Item> {
  readonly length: number
  at(index: number): Item | undefined
  map<T>(transform: (post: Item, index: number) => T): T[]
  forEach(visit: (post: Item, index: number) => void): void
  find(test: (post: Item, index: number) => unknown): Item | undefined
  filter(test: (post: Item, index: number) => unknown): PostList<Item>
  slice(start?: number, end?: number): PostList<Item>
  take(count: number): PostList<Item>
  reverse(): PostList<Item>
  /** Posts without the key come last. */
  sortBy(key: string | ((post: Item) => unknown), order?: 'asc' | 'desc'): PostList<Item>
  /** Groups in order of first appearance. A post whose value is a list joins a group for each entry. */
  groupBy<Key = unknown>(key: string | ((post: Item) => Key | readonly Key[])): PostGroup<Key, Item>[]
  /** Posts that have the key or, given a value, whose key equals or lists it. */
  where(key: string, value?: unknown): PostList<Item>
  /** Posts whose data id matches a glob or a regular expression. */
  matching(pattern: string | RegExp): PostList<Item>
  tagged(tag: string | Tag): PostList<Item>
  /** Checks each post's front matter, and gives the posts the schema's output, wherever they are read. */
  schema<Schema extends StandardSchema>(schema: Schema): PostList<PostOf<Schema>>
  paginate(size: number | { size: number; stable?: boolean }): Pager<Item>[]
}

export interface Pager<Item = Post> {
  readonly posts: PostList<Item>
  /** `index` for the first page, else its number. */
  readonly slug: string
  readonly number: number
  /** Every page of the list, in reading order. */
  readonly pages: readonly Pager<Item>[]
  readonly totalPosts: number
  readonly prevPage: Pager<Item> | undefined
  readonly nextPage: Pager<Item> | undefined
  readonly url: string | undefined
  readonly category: Category | undefined
  readonly tag: Tag | undefined
}

export interface ArchivePeriod {
  readonly year: number
  /** The period's first day. */
  readonly date: SiteDate
  readonly posts: PostList
  readonly url: string | undefined
}

export interface ArchiveMonth extends ArchivePeriod {
  readonly month: number
}

export interface ArchiveYear extends ArchivePeriod {
  readonly months: ArchiveMonth[]
}

/** The dated posts by year and month, newest first. */
export interface Archive {
  readonly posts: PostList
  readonly years: ArchiveYear[]
  readonly months: ArchiveMonth[]
  readonly url: string | undefined
}
