import type { Fields, Post } from './content.ts'
import type { Site } from './site.ts'

/** A path or folder, a glob, or a regular expression. It is matched against a file's path from the controller. */
export type PathPattern = string | RegExp

export interface MountOptions {
  /** What `about.md` becomes: `/about.html` (the default), `/about` or `/about/`. */
  urls?: 'html' | 'bare' | 'slash'
  /** The layout of HTML pages that choose none. */
  layout?: string
  /** The folder of the output that the pages go in. Default: its root. */
  at?: string
}

/** A file of a mounted folder, just before it is routed. */
export interface ControlledPage {
  /** From the mounted folder. */
  readonly path: string
  /** The page's members. Nothing for a file that is only copied or compiled. */
  readonly item: Post | undefined
  readonly params: Fields
  /** The helpers of the site and of the page's controllers. */
  readonly helpers: Readonly<Record<string, (...args: unknown[]) => unknown>>
  /** Bare names for the page and its layouts. */
  locals: Record<string, unknown>
  /** `none` removes the layout. */
  layout: string | undefined
  /** The output file. It is read from the output's root; set without a leading `/`, it starts at the controller. */
  destination: string
  /** Uses this text in place of the page's body. */
  instead(text: string): void
  ignore(): void
  render(path: string, locals?: object, block?: () => string): string
  render(options: { text: string }): string
}

export type Hook = (page: ControlledPage) => void | Promise<void>

/** What the default export of a `controller.ts` is handed. It applies to its folder and those below. */
export interface Controller {
  readonly site: Site
  /** Runs before each file that matches a pattern, or before every file if there is none. */
  before(...args: [...patterns: PathPattern[], hook: Hook]): void
  layout(template: string): void
  layout(pattern: PathPattern, template: string): void
  helpers(helpers: Record<string, unknown>): void
  ignore(...patterns: PathPattern[]): void
  /** Files with a higher priority go first. The default is 0. */
  priority(pattern: PathPattern, priority: number): void
}
