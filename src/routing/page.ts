import type { Site } from '../api/index.ts'
import type { LanguageEntity } from '../content/languages.ts'
import { identityOf } from '../tracking/signature.ts'

export type TemplateFunction = (item: never, site: Site) => unknown

/** How an output is made. */
export type Maker =
  | { kind: 'template'; name: string }
  /** `pure` is a digest of the function's text, if it is called only when what it read has changed. */
  | { kind: 'function'; render: TemplateFunction; pure?: string }
  /** A page of a mounted folder: its own body, in a layout. */
  | { kind: 'body' }
  /** A file that is compiled, or whose text is transformed or has its links respelled. */
  | { kind: 'asset'; isCompiled: boolean }
  | { kind: 'copy' }
  | { kind: 'derived'; request: string }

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
  /** Nothing for an output of the whole site, and in a site that names no language. */
  readonly language?: LanguageEntity
  /** Made where the route was added, for its stack. */
  readonly origin?: Error
}

/** Differs whenever a page is made in another way, whatever it reads. */
export function routeSignature({ url, maker, layout, absoluteLinks, source, language }: Page): string {
  const how =
    maker.kind === 'template'
      ? maker.name
      : maker.kind === 'function'
        ? `(${maker.pure ?? ''})`
        : `${maker.kind} ${source}`
  // The path leaves only one choice open for the URL: whether it shows the file's extension or name.
  const ending = url.endsWith('/') ? '/' : url.endsWith('.html') ? '.' : ''
  return `${how} ${layout ?? ''} ${ending}${absoluteLinks ? 'a' : ''}${language ? ` ${language.code}` : ''}`
}

/** Whether an output is a page that is rendered, rather than a file that is copied or derived. */
export const isRendered = ({ maker }: Page): boolean => maker.kind !== 'copy' && maker.kind !== 'derived'

/** Outputs that are read away from the site, and so need links with a host. */
export const isFeedPath = (path: string): boolean => /\.(xml|rss|atom)$/i.test(path)

/** Which content a page is of, if its item is content. */
export const itemSignature = (page: Page): string | undefined => identityOf(page.item)?.signature
