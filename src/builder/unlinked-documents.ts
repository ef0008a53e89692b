import { listSome } from '../base/errors.ts'
import { folderOf, isHtmlPath, isUnder } from '../base/paths.ts'
import { FileEntity } from '../content/files.ts'
import { isIgnored } from '../content/post-sources.ts'
import { DATA_FOLDER } from '../content/tree.ts'
import type { Page } from '../routing/page.ts'
import type { OpenSite } from '../site/open.ts'
import { entityOf } from '../tracking/view.ts'

/** An HTML document beside a post is published only by a link or a route of its own, though its author may well take it for a page. */
export function warnOfUnlinkedDocuments(
  site: Pick<OpenSite, 'content' | 'table' | 'warn'>,
  requested: readonly Page[],
): void {
  const documents = [...site.content.tree().attachments].filter(
    (file) => isHtmlPath(file) && !isIgnored(file.slice(DATA_FOLDER.length)),
  )
  if (documents.length === 0) return
  const published = new Set(requested.map(({ source }) => source))
  for (const { item } of site.table.pages) {
    const entity = entityOf(item)
    if (entity instanceof FileEntity) published.add(entity.file)
  }
  // The link may be in a draft.
  const waiting = site.content
    .allPosts()
    .filter(({ isPublished, file }) => !isPublished && /\/index\.[^/]+$/i.test(file))
    .map(({ file }) => folderOf(file))
    .filter((folder) => folder !== DATA_FOLDER)
  const unlinked = documents.filter((file) => !published.has(file) && !waiting.some((it) => isUnder(file, it)))
  if (unlinked.length === 0) return
  site.warn({
    message: `HTML documents beside a post are not published, since nothing links to them: ${listSome(unlinked)}.`,
    remedy: 'Link to each, or give it front matter to make it a post. To leave one out, start its name with "_".',
  })
}
