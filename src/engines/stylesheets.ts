import { posix } from 'node:path'
import { SOURCE_FOLDER } from '../base/paths.ts'

const LIBRARY_FOLDERS = [`${SOURCE_FOLDER}/assets`, `${SOURCE_FOLDER}/node_modules`, 'node_modules']

/** Where an import is looked for when it is not beside the stylesheet, as paths from the site's root. */
export function libraryPaths(name: string): string[] {
  if (name.startsWith('.')) return []
  return LIBRARY_FOLDERS.map((folder) => posix.join(folder, name.replace(/^~/, '')))
}
