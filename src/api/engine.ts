/** The file that an engine compiles. */
export interface EngineFile {
  /** Relative to the site's root, with `/`. */
  readonly path: string
  readonly absolutePath: string
  /** The site's root. */
  readonly root: string
  /** The line of the file on which the source starts, after any front matter. */
  readonly firstLine: number
}

/** What a compiled file may use while it renders. Whatever it reads through this is a dependency of the page. */
export interface EngineContext {
  /** The value of a bare name: a local, a member of the item, `site`, `body`, `include`, `block` or a helper. */
  lookup(name: string): unknown
  /** Finds a template beside this file or under `templates/`, without rendering it. */
  findTemplate(name: string): (EngineFile & { readonly source: string }) | undefined
  /** The text of a file in the site, or nothing if there is none. Either way it is a dependency. */
  read(absolutePath: string): string | undefined
  /** Makes a file, present or not, a dependency. */
  depend(absolutePath: string): void
  /** Has the page rendered in every build. The reason completes "It is always rendered because …". */
  renderAlways(reason: string): void
}

export interface Engine {
  /**
   * A `template` has names to look up, `markup` turns a body into HTML, and an `asset` compiles a stylesheet or script.
   */
  readonly kind: 'template' | 'markup' | 'asset'
  /** For an asset: the extension of the result, such as `css`. */
  readonly output?: string
  /** True if the result depends only on the source and the context. Otherwise its pages are rendered every time. */
  readonly tracked?: boolean
  compile(source: string, file: EngineFile): (context: EngineContext) => string
}
