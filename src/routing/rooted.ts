import { normalName } from '../base/names.ts'
import { decodePath, encodePath } from '../base/paths.ts'
import type { ContentTree } from '../content/tree.ts'
import { attachmentAt } from './assets.ts'
import type { RouteTable } from './table.ts'

/** A URL under the base path, and the request for the file beside a post that must be published for it to work. */
export type Target = [url: string, attachment?: string]

export const pathIn = (url: string): string => normalName(decodePath(url))

export function sitePathOf({ base }: RouteTable, url: string): string | undefined {
  const path = pathIn(url)
  return `${path}/`.startsWith(base) ? path.slice(base.length) : undefined
}

/** Adds the base path once. Where `/blog/x` could be read with or without it, the reading that names an output wins. */
export function rootedTarget(table: RouteTable, tree: () => ContentTree, url: string): Target {
  const encoded = normalName(url).replace(/[^\w!$&*+,./:;=@~%-]+|%(?![\da-f]{2})/gi, encodePath)
  const readings: [sitePath: string | undefined, url: string][] = [
    [sitePathOf(table, url), encoded],
    [pathIn(url).slice(1), table.urlOf('') + encoded.slice(1)],
  ]
  for (const [sitePath, spelled] of readings) {
    if (sitePath === undefined) continue
    if (table.serving(sitePath)) return [spelled]
    const attachment = attachmentAt(tree(), table, sitePath)
    if (attachment) return [spelled, attachment]
  }
  return [readings.find(([sitePath]) => sitePath !== undefined)?.[1] ?? encoded]
}
