import type { Site } from '../api/index.ts'
import { identityOf } from '../tracking/signature.ts'

export type TemplateFunction = (item: never, site: Site) => unknown

/** How an output is made. */
export type Maker =
  | { kind: 'template'; name: string }
  | { kind: 'function'; render: TemplateFunction }
  /** A page of a mounted folder: its own body, in a layout. */
  | { kind: 'body' }
  /** A stylesheet or script that is compiled, or whose links are respelled. */
  | { kind: 'asset' }
  | { kind: 'copy' }

/** One output of the site. */
export interface Page {
  /** The file, relative to the output folder. */
  readonly path: string
  /** How it is linked to: under the base path, and percent-encoded. */
  readonly url: string
  readonly maker: Maker
  /** The post or asset that it is made from, relative to the site's root. */
  readonly source?: string
  readonly item?: unknown
  /** Replaces the layout that the template names. `none` removes it. */
  readonly layout?: string
  readonly buildAnyway?: boolean
  readonly absoluteLinks?: boolean
  readonly contentType?: string
  readonly redirectTo?: string
  /** Made where the route was added, for its stack. */
  readonly origin?: Error
}

/** Differs whenever a page is made in another way, whatever it reads. */
export function routeSignature({ url, maker, layout, absoluteLinks, source }: Page): string {
  const how = maker.kind === 'template' ? maker.name : maker.kind === 'function' ? '()' : `${maker.kind} ${source}`
  // The path leaves only one choice open for the URL: whether it shows the file's extension or name.
  const ending = url.endsWith('/') ? '/' : url.endsWith('.html') ? '.' : ''
  return `${how} ${layout ?? ''} ${ending}${absoluteLinks ? 'a' : ''}`
}

/** Outputs that are read away from the site, and so need links with a host. */
export const isFeedPath = (path: string): boolean => /\.(xml|rss|atom)$/i.test(path)

/** Which content a page is of, if its item is content. */
export const itemSignature = (page: Page): string | undefined => identityOf(page.item)?.signature
