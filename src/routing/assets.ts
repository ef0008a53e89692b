import { extensionOf, isHtmlPath, isUnder, nameOf, SOURCE_FOLDER, withoutExtension } from '../base/paths.ts'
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
 * post's URL is, so that posts can share it. Any other keeps its path under `_src`.
 */
export function attachmentPage(table: RouteTable, source: string): Page {
  const path = source.slice((isUnder(source, DATA_FOLDER) ? DATA_FOLDER : SOURCE_FOLDER).length + 1)
  return { path, url: table.urlOf(path), maker: { kind: 'copy' }, source }
}

/** The file beside a post that would be published at a path. */
export function attachmentAt(tree: ContentTree, path: string): string | undefined {
  const source = `${DATA_FOLDER}/${path}`
  return tree.attachments.has(source) ? source : undefined
}
