import { formatPlace } from '../base/errors.ts'
import { openSite } from '../site/open.ts'
import { inSite } from '../site/presentable.ts'
import { loadSourceCache } from '../site/source-cache.ts'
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
export function routes({ root: folder, local, drafts, future }: SiteOptions = {}): Promise<ListedRoute[]> {
  return inSite(folder, async (root) => {
    const { parts, close } = await openSite({ root, memory: loadSourceCache(root), local, drafts, future })
    close()
    return parts.table.pages.map(({ url, path, maker, source, origin, redirectTo }) => ({
      url,
      path,
      template: maker.kind === 'template' ? maker.name : `(${redirectTo ? 'redirect' : maker.kind})`,
      source: source ?? formatPlace({ ...parts.code.placeOf(origin), column: undefined }),
    }))
  })
}
