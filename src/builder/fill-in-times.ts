import { xmlschema, ZonedDate } from '../base/date.ts'
import { asksToBePublished, asksToBeUpdated, publishingEdits, updatingEdits } from '../content/timestamps.ts'
import type { Workshop } from '../site/workshop.ts'
import { editFields } from '../sources/edit-fields.ts'

/** Replaces `publish: now` and `update: now` with the time of the build. Returns the files that it changed. */
export function fillInTimes(parts: Workshop): string[] {
  const timestamp = xmlschema(new ZonedDate(parts.now))
  const stamped: string[] = []
  for (const post of parts.allPosts()) {
    const [publish, update] = [asksToBePublished(post), asksToBeUpdated(post)]
    if (!publish && !update) continue
    const changed = editFields(parts.sources.pathOnDisk(post.file), post.file, (fields) => [
      ...(publish ? publishingEdits(fields, timestamp) : []),
      ...(update ? updatingEdits(fields, timestamp) : []),
    ])
    if (changed) stamped.push(post.file)
  }
  return stamped
}
