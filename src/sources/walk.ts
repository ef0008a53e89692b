import { type Dirent, lstatSync, readdirSync, realpathSync, statSync } from 'node:fs'
import { codeOf, fault, type Problem } from '../base/errors.ts'
import { isMissing, statIfPresent } from '../base/files.ts'
import { isLitter, normalName } from '../base/names.ts'
import { isInside, SOURCE_FOLDER } from '../base/paths.ts'
import { readListenerFor } from './read-listeners.ts'

export const NAME_THE_FOLDER = 'Move it into the site, or list its folder under external_folders in config.yml.'

const SKIPPED = new Set(['_trash', '_unported', '.types', 'node_modules'].map((name) => `${SOURCE_FOLDER}/${name}`))

/** Whether a path, which ends in `name`, is under `_src` and yet no source. */
export function isSkipped(path: string, name: string): boolean {
  return isLitter(name) || name === '.git' || SKIPPED.has(path)
}

export interface Listing {
  /** Each file's path, and how that path is spelled on disk. */
  files: Map<string, string>
  folders: string[]
  /** Every link, as spelled on disk, whether or not it leads anywhere. */
  links: string[]
}

/** What a watcher knows: an earlier listing, and every path under `_src` that was touched since, as spelled on disk. */
export interface Since {
  listing: Listing
  touched: readonly string[]
}

/** Whether a listing still holds: each touched path is a listed file yet, or came and went as an editor's may. */
export function stillHolds(root: string, { listing, touched }: Since): boolean {
  return touched.every((onDisk) => {
    const path = normalName(onDisk)
    const stats = statIfPresent(`${root}/${onDisk}`, lstatSync)
    if (stats) return stats.isFile() && listing.files.get(path) === onDisk
    return !listing.files.has(path) && !listing.folders.includes(path)
  })
}

/** Lists `_src`. Links are followed as long as they stay in the `allowed` folders. */
export function walkSources(root: string, allowed: string[], warn: (warning: Problem) => void): Listing {
  const listing: Listing = { files: new Map(), folders: [], links: [] }
  const listener = readListenerFor(root)

  const follow = (file: string, ancestors: string[]): string | undefined => {
    const loop = fault('This link leads back to itself, or to a folder that holds it.', 'Remove the link.', { file })
    listing.links.push(file)
    listener.file(`${root}/${file}`)
    try {
      const target = realpathSync.native(`${root}/${file}`)
      if (ancestors.some((ancestor) => isInside(ancestor, target))) throw loop
      if (allowed.some((folder) => isInside(target, folder))) return target
      throw fault('This link leads out of the site.', NAME_THE_FOLDER, { file })
    } catch (error) {
      if (!isMissing(error)) throw codeOf(error) === 'ELOOP' ? loop : error
      warn({ file, message: 'This link leads nowhere.', remedy: 'Mend or remove it.' })
      return undefined
    }
  }

  const visit = (folder: string, ancestors: string[]): void => {
    listing.folders.push(normalName(folder))
    listener.folder(`${root}/${folder}`)
    for (const entry of entriesOf(`${root}/${folder}`)) {
      const onDisk = `${folder}/${entry.name}`
      if (isSkipped(onDisk, entry.name)) continue
      const target = entry.isSymbolicLink() ? follow(onDisk, ancestors) : undefined
      const kind = target ? statSync(target) : entry
      if (kind.isDirectory()) visit(onDisk, [...ancestors, target ?? `${ancestors.at(-1)}/${entry.name}`])
      if (!kind.isFile()) continue
      const path = normalName(onDisk)
      if (listing.files.has(path)) {
        throw fault('Two files have this name, with its accents encoded differently.', 'Remove one.', { file: path })
      }
      listing.files.set(path, onDisk)
    }
  }

  visit(SOURCE_FOLDER, [realpathSync.native(`${root}/${SOURCE_FOLDER}`)])
  return listing
}

function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true })
  } catch (error) {
    if (isMissing(error)) return []
    throw error
  }
}
