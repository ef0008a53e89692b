import type { Archive, Category, Fields, Post, PostList, QueryResult, SiteDate, Tag } from './content.ts'
import type { MountOptions } from './controller.ts'
import type { Engine } from './engine.ts'
import type { Derive, Derived, DeriveOptions, Fact, FactOptions, Rewrite, SiteFile, SourceFile } from './files.ts'
import type { ImageOptions, SizedImage } from './images.ts'
import type { Html } from './jsx.ts'
import type { Alternate, Language, LanguageSettings, LanguagesOptions, WordValues } from './languages.ts'
import type { MarkdownFeatures } from './markdown.ts'
import type { CheckedPattern } from './pattern.ts'
import type { Recipes } from './recipes.ts'
import type { Place, Problem } from './tools.ts'

/** What each page of a route is given: an entry of a list or array, else the data itself. */
export type ItemOf<Data> = Data extends string
  ? Exclude<QueryResult<Data>, PostList> | (PostList extends QueryResult<Data> ? Post : never)
  : Data extends PostList<infer Item>
    ? Item
    : Data extends readonly (infer Entry)[]
      ? Entry
      : Data

export type UrlPattern<Pattern extends string, Item> = CheckedPattern<Pattern, Item> | ((item: Item) => string)

type Output = string | Html | Uint8Array

/** A path under `templates/`, or a function that returns the whole output. */
export type Template<Item> = string | ((item: Item, site: Site) => Output | Promise<Output>)

export interface Route<Data, Pattern extends string = string> {
  urlPattern: UrlPattern<Pattern, ItemOf<Data>>
  /** A query, a list or array (a page for each item), or anything else (one page). */
  data?: Data
  template: Template<ItemOf<Data>>
  /** Promises that the template function reads only its arguments, and changes nothing. It then runs only when stale. */
  pure?: boolean
  /** Render these pages in every build. */
  buildAnyway?: boolean
  /** Spell links with the host. The default for XML, RSS and Atom files. */
  absoluteLinks?: boolean
  /** The content type that the preview and the handler send. */
  contentType?: string
  /** These pages stand in for another URL: the preview and the handler answer 301, and sitemaps leave them out. */
  redirectTo?: string
  /** What to do when the path has an output already: by default, fail. `warn` keeps the other output. */
  ifTaken?: 'replace' | 'warn'
}

/** A page that has been routed. */
export interface RoutedPage {
  /** The file, relative to the output folder. */
  readonly path: string
  readonly url: string
  readonly item: unknown
  readonly redirectTo: string | undefined
  /** In `site.routes`, the page's language, and the page in each language in which it was written. */
  readonly lang?: Language
  readonly alternates?: Alternate[]
}

export interface FinishedBuild {
  /** The output folder, as an absolute path. */
  readonly dest: string
  /** The files that this build changed, relative to that. */
  readonly written: readonly string[]
  readonly removed: readonly string[]
}

export interface Config extends Fields {
  readonly url?: string
  readonly name?: string
  readonly dest?: string
  readonly timezone?: string
}

/** A post, pager, category, tag, archive period or file; or a data id, asset or site path. */
export type Linkable = string | { readonly url: string | undefined }

export interface MarkdownOptions {
  /**
   * Promises that the extension's result depends on nothing but the text, the code and the config, and that it changes
   * nothing else. Its results are then cached.
   */
  pure?: boolean
}

export interface PureOptions {
  /**
   * Promises that the function reads only its arguments and `site`, and changes nothing. Those reads are tracked, and it
   * runs only for stale pages.
   */
  pure?: boolean
  /** Whatever else a pure function uses, such as its options. Every page is rendered when this changes. */
  inputs?: unknown
}

/** Gives a page's new text. */
export type Transform = (text: string, page: RoutedPage) => string | Promise<string>

export interface Site extends Recipes, MarkdownFeatures {
  readonly config: Config
  /** The root category. */
  readonly data: Category
  /** The pages of the mounted folders. */
  readonly pages: PostList
  /** What a queued job was pushed with. Empty in any other build. */
  readonly params: Fields
  /** The tags of the published posts, by name. */
  readonly tags: Tag[]
  /** A tag by its name, in any case. */
  tag(name: string): Tag | undefined
  readonly archive: Archive
  /** The latest `date` or `updated` of any post. */
  readonly latestUpdate: SiteDate | undefined

  route<const Data = undefined, Pattern extends string = string>(route: Route<Data, Pattern>): void
  route<const Data, Pattern extends string>(
    urlPattern: Route<Data, Pattern>['urlPattern'],
    data: Data,
    template: Route<Data, Pattern>['template'],
  ): void
  /** Routes each file in a folder of `_src` to the same path in the output. */
  mount(folder: string, options?: MountOptions): void
  /** Runs a function once routes.ts has returned. It may add routes. */
  afterRoutes(callback: () => void | Promise<void>): void
  /** Runs a function once a build's outputs are in place. Not in the preview, a dry run or a check. */
  afterBuild(callback: (build: FinishedBuild) => void | Promise<void>): void
  /** The pages routed so far. For routes.ts and extensions; not for templates. */
  readonly routes: readonly RoutedPage[]
  /** Adds a warning to the build's result. */
  warn(message: string | Problem, about?: Post): void
  /** Where a post's front matter has a key, for a warning or a `SiteError`. */
  placeOf(post: Post, key: string): Place

  /** With `ifTaken: 'keep'`, a name that has a helper already is left to it. */
  helpers(helpers: Record<string, unknown>, options?: PureOptions & { ifTaken?: 'keep' }): void
  /** Adds an extension, as `marked.use` takes it. */
  markdown(extension: object, options?: MarkdownOptions): void
  engine(extension: string, engine: Engine): void
  /** Changes the text of each output whose path matches a glob, after its layouts and before its links are respelled. */
  transform(glob: string, transform: Transform, options?: PureOptions): void
  /** Declares a kind of file that is made from another, such as a thumbnail. Each is made once, and cached. */
  derive<Params = Record<string, never>>(options: DeriveOptions, make: Derive<Params>): Derived<Params>
  /** Declares a value that is worked out from a file's bytes, and cached as JSON. */
  fact<Value>(options: FactOptions, find: (file: SourceFile) => Value): Fact<Value>
  /** Changes the bytes of each copied file whose output path matches a glob, in any case. */
  rewrite(glob: string, options: FactOptions, rewrite: Rewrite): void

  /** Names the site's languages, the default first, and gives the `site` of each. It comes before any use of the posts. */
  languages(languages: Record<string, LanguageSettings>, options?: LanguagesOptions): Site[]
  /** The language of the page at hand. English in a site that names none. */
  readonly lang: Language
  /** The page at hand in each language in which it was written, its own too. */
  readonly alternates: Alternate[]
  /** A text from `_src/i18n`, or one of plainsite's own, in that language. It is plain text, to be escaped. */
  t(key: string, values?: WordValues): string

  urlFor(target: Linkable): string
  absoluteUrl(target: Linkable): string
  /** An asset's URL with a digest of its content, for long caching. */
  asset(path: string): string
  /** The URL of the page being rendered. */
  readonly currentUrl: string | undefined

  /** The time of the build. A page is rendered again when the part that it read changes. */
  readonly now: SiteDate
  env(name: string): string | undefined
  /** Reads YAML, JSON, TOML, CSV or text, from a path relative to `_src`. */
  load<Value = unknown>(path: string): Value
  /** A file, by its path from `_src`. A page depends on whether it is there. */
  file(path: string | undefined): SiteFile | undefined
  /** The files whose path from `_src` matches a glob, in any case, by name. */
  files(glob: string): SiteFile[]
  /** The file that a link in the page being rendered leads to. Asking does not publish it. */
  fileAt(link: string | undefined): SiteFile | undefined
  /** An image at one size. It is a file, a link, or a path from the post, from `assets/` or from `_src`. */
  image(source: SiteFile | string | undefined, options?: ImageOptions): SizedImage
}
