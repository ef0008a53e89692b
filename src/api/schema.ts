import type { Fields, Post, SiteDate } from './content.ts'

/** A schema of zod, valibot, arktype or any other library that follows https://standardschema.dev. */
export interface StandardSchema<Output = unknown> {
  readonly '~standard': {
    readonly validate: (value: unknown) => unknown
    readonly types?: { readonly output: Output } | undefined
  }
}

/** Each `Date` is a `SiteDate` too. */
type Dated<Value> = Value extends Date
  ? Date & SiteDate
  : Value extends readonly unknown[] | Record<string, unknown>
    ? { [Key in keyof Value]: Dated<Value[Key]> }
    : Value

/** Without `Post`'s leave to name any key, which would let a misspelt one pass. */
type Members = { [Name in keyof Post as string extends Name ? never : Name]: Post[Name] }

/** These mean what they do on any post. A key of the same name is in `meta`. */
type Kept =
  | ('dataId' | 'source' | 'lastModified' | 'category' | 'parent' | 'parents' | 'tags' | 'flags' | 'libs' | 'meta')
  | (
      | 'unpublished'
      | 'content'
      | 'raw'
      | 'excerpt'
      | 'summary'
      | 'toc'
      | 'readingTime'
      | 'url'
      | 'prevPost'
      | 'nextPost'
    )

type AsDate<Value> = Value extends Date ? Date & SiteDate : Value extends null | undefined ? undefined : SiteDate

type Keys<Output> = {
  readonly [Key in keyof Output as Exclude<Key, Kept>]: Key extends 'date' | 'updated'
    ? AsDate<Output[Key]>
    : Dated<Output[Key]>
}

/** A post with the keys that a schema gives. Those that it does not name are typed in `meta` alone. */
export type PostOf<Schema extends StandardSchema> =
  Schema extends StandardSchema<infer Output>
    ? Output extends unknown
      ? { readonly meta: Dated<Output> & Fields } & Members & Keys<Output>
      : never
    : never
