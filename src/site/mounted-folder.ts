import { posix } from 'node:path'
import type { MountOptions } from '../api/index.ts'
import { fault } from '../base/errors.ts'
import { isHtmlPath, SOURCE_FOLDER } from '../base/paths.ts'
import { checkOptions, suggest } from '../base/suggest.ts'
import type { PageTree } from '../content/page-tree.ts'
import type { Engines } from '../engines/registry.ts'
import type { Links } from '../routing/links.ts'
import { makesHtml, staticName } from '../routing/page-files.ts'
import { type Location, locate } from '../routing/pattern.ts'
import { permalinkOf } from '../routing/permalink.ts'
import type { Sources } from '../sources/sources.ts'
import type { SiteContent } from './content.ts'

const URL_STYLES = ['html', 'bare', 'slash']

/** The folder that `site.mount` names, if it can be mounted with these options. */
export function checkedFolder(sources: Sources, name: string, options: MountOptions): string {
  checkOptions('site.mount', options, ['urls', 'layout', 'at'])
  const { urls = 'html' } = options
  if (!URL_STYLES.includes(urls)) throw fault(`"${urls}" is not a style of URL.`, "Use 'html', 'bare' or 'slash'.")
  const folder = posix.join(SOURCE_FOLDER, name).replace(/\/$/, '')
  if (!folder.startsWith(`${SOURCE_FOLDER}/`) || /^_src\/(data|assets|templates|extensions)(\/|$)/.test(folder)) {
    throw fault(`"${name}" cannot be mounted.`, "Mount a folder of its own under _src, such as 'pages'.")
  }
  // Git keeps no empty folder, so the usual one may be absent.
  if (!sources.folders.includes(folder) && name !== 'pages') {
    const names = sources.folders.map((it) => it.slice(SOURCE_FOLDER.length + 1))
    throw fault(`There is no folder ${folder} to mount.`, suggest(name, names, 'Create it.'))
  }
  return folder
}

/** Where a file of a mounted folder is published. Nothing for a partial, or for what is another language's. */
export function locateMounted(
  { engines, links, content }: { engines: Engines; links: Links; content: SiteContent },
  tree: PageTree,
  { folder, at = '', urls = 'html' }: MountOptions & { folder: string },
  source: string,
): Location | undefined {
  const { translations } = content.context
  const { language } = tree
  const { post, chain } = tree.read.get(source) ?? {}
  if (post && chain) {
    const isHtml = makesHtml(engines, chain)
    const stem = posix.join(at, post.folder.dataId, chain.rest)
    const endings = { html: '.html', slash: '/', bare: undefined }
    const ending = !isHtml ? '' : /^(404|500)$/.test(stem) ? '.html' : endings[urls]
    return (
      permalinkOf(post, isHtml, language.prefix) ?? locate(stem + (ending ?? ''), ending === undefined, language.prefix)
    )
  }
  // `about.fr.html` is French even with no front matter, and `lib.de.js` is not German.
  const mark = isHtmlPath(source) ? translations.markOf(source) : undefined
  if (tree.isPage(source) || (mark && mark !== language)) return undefined
  const path = (mark ? translations.unmarked(source) : source).slice(folder.length + 1)
  const copied = staticName(path) ?? links.assets.page(source, path)?.path
  return copied === undefined ? undefined : locate(posix.join(at, copied), false, mark?.prefix)
}
