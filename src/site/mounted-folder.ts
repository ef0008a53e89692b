import { posix } from 'node:path'
import type { MountOptions } from '../api/index.ts'
import { fault } from '../base/errors.ts'
import { SOURCE_FOLDER } from '../base/paths.ts'
import { checkOptions, suggest } from '../base/suggest.ts'
import type { Sources } from '../sources/sources.ts'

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
