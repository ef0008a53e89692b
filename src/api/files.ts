/** A file among the sources. A page depends on those members that it reads. */
export interface SiteFile {
  /** From `_src`. */
  readonly path: string
  readonly name: string
  /** In bytes. */
  readonly size: number
  /** Differs whenever the bytes do. It is the id that git gives them. */
  readonly digest: string
  /** Reading this publishes the file. */
  readonly url: string
  bytes(): Uint8Array
  text(): string
}

/** A file as the function of `site.derive` is handed it. */
export type SourceFile = Omit<SiteFile, 'url'>

export interface DeriveOptions {
  /** Tells this kind of derived file from the site's others. */
  name: string
  /** Of the result. Default: that of the source. */
  extension?: string
  /** Change it when the function would give other bytes. Without it, any change in the site's code counts as that. */
  version?: number | string
}

/** Makes the bytes of a derived file, from nothing but its arguments. */
export type Derive<Params> = (file: SourceFile, params: Params) => string | Uint8Array | Promise<string | Uint8Array>

/** Gives the URL of a derived file, which is then made and published. The parameters are JSON, and may hold files. */
export type Derived<Params> = (file: SiteFile | undefined, params?: Params) => string

export type FactOptions = Omit<DeriveOptions, 'extension'>

/** Gives a cached value, such as an image's size. The page then depends on the file's bytes. */
export type Fact<Value> = (file: SiteFile | undefined) => Value

/** Gives the bytes to publish in a copied file's place, or nothing to publish it as it is. */
export type Rewrite = (file: SourceFile) => string | Uint8Array | undefined
