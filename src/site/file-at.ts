import { posix } from 'node:path'
import type { SiteFile } from '../api/index.ts'
import { normalName } from '../base/names.ts'
import { decodePath, folderOf, SOURCE_FOLDER } from '../base/paths.ts'
import type { SiteFiles } from '../content/files.ts'
import { isExternal, splitLink } from '../markup/html-links.ts'
import { resolveLink } from '../routing/linked-files.ts'
import type { Links } from '../routing/links.ts'

/** The source file that a link in the page at hand leads to. Looking publishes nothing. */
export function fileAt(links: Links, files: SiteFiles, link: string | undefined): SiteFile | undefined {
  const [path] = splitLink(String(link ?? '').trim())
  const source = path ? sourceAt(links, path) : undefined
  return source === undefined ? undefined : files.at('', source)
}

function sourceAt(links: Links, path: string): string | undefined {
  const copiedTo = (url: string): string | undefined => links.read(`asset ${url}`) as string | undefined
  const urlOf = (member: string): string | undefined => (links.read(member) as [string] | undefined)?.[0]
  const { page } = links
  if (isExternal(path)) {
    const url = /^(https?:)?\/\//i.test(path) ? URL.parse(path, 'http://site') : undefined
    return url && url.host === URL.parse(links.read('origin') as string)?.host ? copiedTo(url.pathname) : undefined
  }
  const url = urlOf(`path ${resolveLink(page?.url ?? '/', path)}`) as string
  const linked = copiedTo(url)
  if (linked) return linked
  // Any other file has a URL only once it has been asked for its own.
  const asked = `${SOURCE_FOLDER}/${links.sitePathOf(url)}`
  if (links.tracker.recording?.requests.has(asked)) return asked
  if (!page?.source || path.startsWith('/')) return undefined
  const beside = urlOf(`source ${posix.join(folderOf(page.source), normalName(decodePath(path)))}`)
  return beside && copiedTo(beside)
}
