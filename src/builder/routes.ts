import { formatPlace } from '../base/errors.ts'
import { withSite } from '../site/open.ts'
import type { SiteOptions } from './options.ts'

export interface ListedRoute {
  url: string
  /** The file, relative to the output folder. */
  path: string
  /** A template's name, or `(function)`, `(redirect)`, `(asset)` or `(copy)`. */
  template: string
  /** The post or asset that it is made from, else the place in the site's code that routes it. */
  source: string
}

/** Every output of the site, in the order in which it was routed. */
export function routes({ root, local, drafts, future }: SiteOptions = {}): Promise<ListedRoute[]> {
  return withSite({ root, local, drafts, future }, ({ table, code }) =>
    table.pages.map(({ url, path, maker, source, origin, redirectTo }) => ({
      url,
      path,
      template: maker.kind === 'template' ? maker.name : `(${redirectTo ? 'redirect' : maker.kind})`,
      source: source ?? formatPlace({ ...code.placeOf(origin), column: undefined }),
    })),
  )
}
