import { atTime, xmlschema, ZonedDate } from '../base/date.ts'
import { fault } from '../base/errors.ts'
import { parseDate } from '../base/parse-date.ts'
import { nameOf, SOURCE_FOLDER } from '../base/paths.ts'
import { publishingEdits, updatingEdits } from '../content/timestamps.ts'
import { isIgnored } from '../content/tree.ts'
import { inSite } from '../site/presentable.ts'
import { readSettings } from '../sources/config.ts'
import { editFields } from '../sources/edit-fields.ts'
import { locatePost, postFiles } from './locate-post.ts'

export interface PublishOptions {
  root?: string
  /** A data id or a path. */
  post: string
}

/** Dates a draft or a future post now, so that the next build has it. Resolves to its file. */
export function publish({ root: folder, post }: PublishOptions): Promise<string> {
  return inSite(folder, (root) => {
    const { timezone } = readSettings(root)
    const [path, onDisk] = locatePost(root, post, postFiles(root))
    const file = `${SOURCE_FOLDER}/${path}`
    if (isIgnored(path))
      throw fault('No build reads this file, because a name in its path starts with "_" or ".".', 'Move it first.', {
        file,
      })
    const timestamp = xmlschema(new ZonedDate(atTime(Date.now(), timezone)))
    editFields(onDisk, file, (fields) => {
      const publishing = publishingEdits(fields, timestamp)
      const written =
        fields.get('date') ??
        fields.get('created') ??
        /^\d{4}-\d\d?-\d\d?/.exec(nameOf(path.replace(/\/index\.\w+$/, '')))
      const [time = Number.POSITIVE_INFINITY] = parseDate(String(written), timezone) ?? []
      const isOut = publishing.length === 1 && time <= Date.now()
      const edits = [...(isOut ? [] : publishing), ...updatingEdits(fields, timestamp)]
      if (edits.length === 0)
        throw fault(
          'This post is published already, so its date was kept.',
          'To mark it as updated, add "update: now" to it.',
          { file },
        )
      return edits
    })
    return file
  })
}
