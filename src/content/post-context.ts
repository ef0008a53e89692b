import type { Problem } from '../base/errors.ts'
import type { Sources } from '../sources/sources.ts'
import type { Tracker } from '../tracking/tracker.ts'
import type { CategoryEntity } from './category.ts'
import type { Entry } from './entry.ts'
import type { SiteFiles } from './files.ts'
import type { LanguageEntity, Languages } from './languages.ts'
import type { PostEntity } from './post.ts'
import type { Translations } from './translations.ts'

/** Turns bodies into HTML. That takes engines and routes, which come after content. */
export interface Bodies {
  raw(post: PostEntity): string
  /** Whether the HTML depends on the post's own text and settings alone: no template or component runs in it. */
  isPlain(post: PostEntity): boolean
  /** A digest of what its conversion depends on. Nothing if it runs through an engine, or an extension that is not pure. */
  hint(post: PostEntity): string | undefined
  /** A member of a plain body that has a hint. It is computed once, and later builds find it in the cache. */
  derived(post: PostEntity, member: string, compute: () => unknown): unknown
  /** A member of a plain body that has no hint. */
  askExtensions(post: PostEntity, member: string): unknown
  /** The HTML with its links as written. */
  html(post: PostEntity): string
  /** The same, for something that is derived from it. `opening` is that, if it comes from the start alone. */
  htmlToRead(post: PostEntity, opening?: (html: string) => unknown): string
  /** Converts the text that a key of the front matter holds. */
  markdown(post: PostEntity, key: string, text: string): string
  /** Spells the links in a post's HTML for the page being rendered. */
  link(post: PostEntity, html: string): string
  /** Notes where a text came from, so that a call which is passed it can be recorded without it. */
  handOut(post: PostEntity, member: string, text: string): string
}

export interface PostOrigin {
  /** Relative to the site's root. */
  file: string
  entry: Entry
  dataId: string
  /** The extensions that its body runs through, in order. */
  extensions: string[]
  /** The folder that holds the file. For an index post, that is not the category that lists it. */
  folder: CategoryEntity
  category: CategoryEntity
  /** The file that a translation takes missing keys from. For any other post, its own. */
  originalFile: string
  /** What its translations share. */
  key: string
  /** The language whose posts it is among. */
  language: LanguageEntity
  textLanguage: LanguageEntity
  /** Whether its file is also a post in another language. */
  isCopy: boolean
  isFallback: boolean
}

export interface PostContext {
  tracker: Tracker
  sources: Sources
  bodies: Bodies
  files: SiteFiles
  languages: Languages
  translations: Translations
  now: number
  timezone: string
  /** Errors that let routes.ts go on, so that one run finds them all. */
  faults: unknown[]
  warn(warning: Problem): void
  isPostFile(file: string): boolean
  /** Whether a post or category of the site has this key. Asking is a read. */
  usesKey(key: string): boolean
  /** Whether the site has a key with the name of this method of posts, and never calls the method. Also a read. */
  isOnlyKey(name: string): boolean
}
