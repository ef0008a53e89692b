import { once } from '../base/lazy.ts'
import { folderOf, isHtmlPath } from '../base/paths.ts'
import type { Chain, Engines } from '../engines/registry.ts'
import type { Sources } from '../sources/sources.ts'

const WHOLE_DOCUMENT = /^\s*(?:(?:<\?xml[^>]*>|<!--(?:(?!-->).)*-->)\s*)*<(?:!doctype\s+html|html[\s>])/is

/**
 * Gives the function that says how a file under `top` is rendered. A whole HTML document with no front matter, in or
 * below the folder of an index post, is not: it is a demo or a chart which that post shows.
 */
export function postChains({ sources, engines }: { sources: Sources; engines: Engines }, top: string) {
  const isWhole = (file: string): boolean =>
    isHtmlPath(file) && WHOLE_DOCUMENT.test(sources.bytes(file).toString('utf8', 0, 2000))
  const isIndexPost = (file: string): boolean =>
    /\/index\.[^/]+$/i.test(file) && engines.chainOf(file).extensions.length > 0 && !isWhole(file)
  const bundles = once(() => new Set(sources.list(top).filter(isIndexPost).map(folderOf)))
  const isBundled = (folder: string): boolean =>
    folder.length > top.length && (bundles().has(folder) || isBundled(folderOf(folder)))
  return (file: string): Chain | undefined =>
    isHtmlPath(file) && isBundled(folderOf(file)) && isWhole(file) ? undefined : engines.chainOf(file)
}
