import type { Fields, Post } from './content.ts'
import type { Linkable, Site } from './site.ts'

/** Markup that JSX prints as it is, where it would escape a string. It has a string's methods. */
// biome-ignore lint/complexity/noBannedTypes: it is a String object, which tells it from text
export interface Html extends String {
  readonly html: string
}

/** Marks a text as HTML, so that JSX does not escape it. */
export declare function raw(html: string | Html | null | undefined): Html
/** Joins its children, with no element around them. */
export declare function Fragment(props: { children?: unknown }): Html
/** What compiled JSX calls. */
export declare function createElement(type: unknown, props: object | null, ...children: unknown[]): Html

type Content = string | Html | (() => string | Html)

/** The names that every template has. */
export interface TemplateNames {
  readonly site: Site
  /** What a layout or a component wraps. */
  readonly body: Html
  /** The same as `body`. */
  readonly children: Html
  include(path: string, locals?: object, body?: Content): Html
  block(name: string, content?: Content): Html
  markdown(text: unknown): Html
  linkTo(target: Linkable, text?: unknown, attributes?: Fields): Html
  stylesheetTag(path: string, attributes?: Fields): Html
  javascriptTag(path: string, attributes?: Fields): Html
  /** After `site.search()`. */
  searchBox(): Html
  /** The first feed that the page's language was given. Absent without `site.feed()`. */
  mainFeed?(): { url: string; type: string }
  smarty(text: unknown): string
  slugify(text: unknown): string
  xmlschema(date: unknown): string
  fileDigest(path: string): string
}

type HtmlMember<Item> = Item extends Pick<Post, 'dataId' | 'content'> ? 'content' | 'excerpt' : never

/** What a `.tsx` template is called with: the item's members, and the names that every template has. */
export type PageProps<Item = Post> = TemplateNames & { readonly item: Item } & {
  readonly [Name in keyof Item as Exclude<Name, keyof TemplateNames | 'item'>]: Name extends HtmlMember<Item>
    ? Html
    : Item[Name]
}

/** What a `.tsx` component in a post is called with. `Attributes` are those that the post writes. */
export type ComponentProps<Attributes = Fields> = TemplateNames &
  Attributes & {
    readonly item: Post
    readonly args: string[]
    readonly rawBody: string
    readonly titleHtml?: Html
    readonly component: Fields
  }
