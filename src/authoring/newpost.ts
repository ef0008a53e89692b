import { existsSync, mkdirSync, writeFileSync } from 'node:fs'
import { dirname, join, posix } from 'node:path'
import { atTime, ZonedDate } from '../base/date.ts'
import { fault, UsageError } from '../base/errors.ts'
import { realPath } from '../base/files.ts'
import { isYes, looseGet, normalName } from '../base/names.ts'
import { folderOf, isContained, isInside, nameOf } from '../base/paths.ts'
import { DATA_FOLDER, isIgnored } from '../content/tree.ts'
import { inSite } from '../site/presentable.ts'
import { readSettings } from '../sources/config.ts'
import { NAME_THE_FOLDER } from '../sources/walk.ts'
import { namesOf, postFiles } from './locate-post.ts'
import { translationFile } from './translation.ts'
import { withFrontMatter } from './with-front-matter.ts'

export interface NewPostOptions {
  root?: string
  /** `category/slug`, or just a slug. A date before the slug takes the place of today's. `slug.fr` translates a post. */
  id: string
  /** Default: made from the slug. */
  title?: string
  draft?: boolean
}

/**
 * Starts a post, dated today in the site's time zone unless the config says `dated: false`. Resolves to its file,
 * relative to the site's root.
 */
export function newpost({ root: folder, id, title, draft }: NewPostOptions): Promise<string> {
  return inSite(folder, async (root) => {
    const [, category = '', day, name = ''] = /^(.*\/)?(?:(\d{4}-\d\d-\d\d)-(?=.))?(.*)$/s.exec(normalName(id)) ?? []
    const dataId = category + name.replace(/\.(md|markdown)$/i, '')
    if (!isContained(dataId) || isIgnored(dataId)) {
      throw new UsageError(
        `"${id}" cannot name a post. Write category/slug, with no part that is empty or starts with "." or "_".`,
      )
    }
    if (/[<>:"|?*]/.test(dataId))
      throw new UsageError(`"${id}" has a character that some systems refuse in a file name. Keep it for the title.`)
    const settings = readSettings(root)
    const posts = [...postFiles(root)]
      .filter(([path]) => path.startsWith('data/'))
      .map(([path, at]) => ({ path: path.slice('data/'.length), names: namesOf(path, at) }))
    const fileOf = (name: string): string | undefined => posts.find(({ names }) => names.includes(name))?.path
    const translation = day ? undefined : await translationFile(root, dataId, fileOf)
    const slug = nameOf(translation?.original ?? dataId)
    const isDated = !translation && isYes(looseGet(settings.fields, 'dated') ?? true)
    const date = day ?? (isDated ? new ZonedDate(atTime(Date.now(), settings.timezone)).toString() : undefined)
    const isIndex = slug === 'index'
    const file =
      translation?.file ??
      posix.join(DATA_FOLDER, folderOf(dataId), isIndex || !date ? `${slug}.md` : `${date}-${slug}.md`)
    const onDisk = join(root, file)
    if (![root, ...settings.externalFolders].some((allowed) => isInside(realPath(onDisk), allowed))) {
      throw fault('This path leads out of the site.', NAME_THE_FOLDER, { file })
    }
    const twin = fileOf(dataId)
    if (twin || existsSync(onDisk))
      throw fault(`The post "${dataId}" exists already.`, 'Edit it, or choose another slug.', {
        file: twin ? `${DATA_FOLDER}/${twin}` : file,
      })

    const fields = {
      title: title ?? slug.replace(/[-_]+/g, ' ').replace(/^./u, (first) => first.toUpperCase()),
      ...(isIndex && date && { date }),
      ...(draft && { draft: true }),
    }
    mkdirSync(dirname(onDisk), { recursive: true })
    writeFileSync(onDisk, withFrontMatter(fields, ''), { flag: 'wx' })
    return file
  })
}
