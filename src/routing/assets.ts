import { extensionOf, folderOf, isHtmlPath, isUnder, nameOf, SOURCE_FOLDER, withoutExtension } from '../base/paths.ts'
import type { ContentTree } from '../content/tree.ts'
import { DATA_FOLDER } from '../content/tree.ts'
import type { Engines } from '../engines/registry.ts'
import type { Page } from './page.ts'
import { locate } from './pattern.ts'
import type { RouteTable } from './table.ts'

export const ASSETS_FOLDER = `${SOURCE_FOLDER}/assets`

export interface AssetContext {
  table: RouteTable
  engines: Engines
  /** Whether links from the site's root need another spelling: under a base path, or from disk. */
  respellsLinks: boolean
}

/** The output for a stylesheet, script or other file. Nothing for a partial, which only others import. */
export function assetPage(
  { table, engines, respellsLinks }: AssetContext,
  source: string,
  path: string,
): Page | undefined {
  const engine = engines.get(extensionOf(path))
  const compiled = engine?.kind === 'asset'
  if (compiled && (nameOf(path).startsWith('_') || path.endsWith('.d.ts'))) return undefined
  const stem = withoutExtension(path)
  const output = !compiled ? path : extensionOf(stem) === engine.output ? stem : `${stem}.${engine.output}`
  const hasLinks = respellsLinks && (extensionOf(path) === 'css' || isHtmlPath(path))
  return {
    path: output,
    url: table.urlOf(locate(output, false).link),
    maker: compiled || hasLinks ? { kind: 'asset', isCompiled: compiled } : { kind: 'copy' },
    source,
  }
}

/**
 * A source that is published because a page asks for it. One beside a post keeps its path under `data/`, whatever the
 * post's URL is, so that posts can share it. Any other keeps its path under `_src`. A request for another place has that
 * path after the source and a NUL.
 */
export function attachmentPage(table: RouteTable, request: string): Page {
  const [source = '', place] = request.split('\0')
  const path = place ?? source.slice((isUnder(source, DATA_FOLDER) ? DATA_FOLDER : SOURCE_FOLDER).length + 1)
  return { path, url: table.urlOf(path), maker: { kind: 'copy' }, source }
}

/** The request for the file beside a post that a path leads to: by its place in `data/`, or from its post's own URL. */
export function attachmentAt({ attachments, posts }: ContentTree, table: RouteTable, link: string): string | undefined {
  if (attachments.size === 0) return undefined
  const path = link.replace(/(^|\/)$/, '$1index.html')
  if (attachments.has(`${DATA_FOLDER}/${path}`)) return `${DATA_FOLDER}/${path}`
  for (let folder = folderOf(path); folder; folder = folderOf(folder)) {
    const post = table.at(`${folder}/index.html`)?.source
    const source = post && posts.has(post) ? folderOf(post) + path.slice(folder.length) : ''
    if (attachments.has(source)) return `${source}\0${path}`
  }
  return undefined
}
