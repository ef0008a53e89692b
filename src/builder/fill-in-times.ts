import { xmlschema, ZonedDate } from '../base/date.ts'
import { asksToBePublished, asksToBeUpdated, publishingEdits, updatingEdits } from '../content/timestamps.ts'
import type { OpenSite } from '../site/open.ts'
import { editFields } from '../sources/edit-fields.ts'

/** Replaces `publish: now` and `update: now` with the time of the build. Returns the files that it changed. */
export function fillInTimes({ now, content, sources }: Pick<OpenSite, 'now' | 'content' | 'sources'>): string[] {
  const timestamp = xmlschema(new ZonedDate(now))
  const stamped: string[] = []
  for (const post of content.allPosts()) {
    const [publish, update] = [asksToBePublished(post), asksToBeUpdated(post)]
    if (!publish && !update) continue
    const changed = editFields(sources.pathOnDisk(post.file), post.file, (fields) => [
      ...(publish ? publishingEdits(fields, timestamp) : []),
      ...(update ? updatingEdits(fields, timestamp) : []),
    ])
    if (changed) stamped.push(post.file)
  }
  return stamped
}
