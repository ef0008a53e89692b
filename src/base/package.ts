import { existsSync, readFileSync, realpathSync } from 'node:fs'
import { basename, delimiter, dirname, join, sep } from 'node:path'
import { fileURLToPath } from 'node:url'
import { digest } from './hash.ts'
import { once, remember } from './lazy.ts'
import type { PlainObject } from './values.ts'

const STRING_OR_EXTRA = /("(?:[^"\\]|\\.)*")|\/\/.*|\/\*[\s\S]*?\*\/|,(?=(?:\s|\/\/.*\n|\/\*[^/]*\*\/)*[}\]])/g

/** A package.json or a tsconfig.json, which may have comments and trailing commas. Nothing if it cannot be read. */
export function readManifest(file: string): PlainObject | undefined {
  let text = ''
  try {
    if (existsSync(file)) text = readFileSync(file, 'utf8').trim()
    return text ? Object(JSON.parse(text)) : undefined
  } catch {
    try {
      return Object(JSON.parse(text.replace(STRING_OR_EXTRA, '$1')))
    } catch {
      return undefined
    }
  }
}

/** A folder and each that holds it, from the inside out. */
export function foldersUpFrom(folder: string): string[] {
  return dirname(folder) === folder ? [folder] : [folder, ...foldersUpFrom(dirname(folder))]
}

const moduleFoldersFrom = new Map<string, string[]>()

/** Where Node looks for a package that a module in this folder names, in order. */
export function moduleFolders(from: string): string[] {
  return remember(moduleFoldersFrom, from, () => {
    const own = basename(from) === 'node_modules' ? [] : [join(from, 'node_modules')]
    const isTop = dirname(from) === from
    return own.concat(
      isTop ? (process.env.NODE_PATH?.split(delimiter).filter(Boolean) ?? []) : moduleFolders(dirname(from)),
    )
  })
}

/** The real folder of an installed package. Node's own answer would not do, since it never looks twice. */
export function findPackage(name: string, from: string, exists = existsSync): string | undefined {
  const home = moduleFolders(from).find((folder) => exists(folder + sep + name))
  return home && realpathSync.native(home + sep + name)
}

const namesIn = (manifest: PlainObject, ...lists: string[]): string[] =>
  lists.flatMap((list) => Object.keys(manifest[list] ?? {}))

/** The manifests, by folder, of some packages and of all that they depend on, at any depth. */
export function withDependencies(folders: (string | undefined)[], exists = existsSync): Map<string, PlainObject> {
  const packages = new Map<string, PlainObject>()
  const visit = (folder: string | undefined, isDependency: boolean): void => {
    if (!folder || packages.has(folder)) return
    const manifest = readManifest(`${folder}${sep}package.json`) ?? {}
    // A binary for one system has its parent's version. Counting it would tie the caches to that system.
    if (isDependency && (manifest.os || manifest.cpu)) return
    packages.set(folder, manifest)
    for (const name of namesIn(manifest, 'dependencies', 'optionalDependencies', 'peerDependencies'))
      if (!/^(@types\/|plainsite$)/.test(name)) visit(findPackage(name, folder, exists), true)
  }
  for (const folder of folders) visit(folder, false)
  return packages
}

/** A digest of the versions of some packages and of their dependencies, wherever they are installed. */
export function versionsOf(folders: (string | undefined)[]): string {
  const versions = Array.from(withDependencies(folders).values(), ({ name, version }) => `${name}@${version}`)
  return digest([...new Set(versions)].sort().join())
}

const holdsManifest = (folder: string): boolean => existsSync(join(folder, 'package.json'))

export const packageRoot = foldersUpFrom(dirname(fileURLToPath(import.meta.url))).find(holdsManifest) ?? ''

const manifest = readManifest(join(packageRoot, 'package.json')) ?? {}

export const version = String(manifest.version)
const source = readFileSync(join(packageRoot, 'dist', 'source-digest'), 'utf8')

/** The packages that a site installs if it needs them, each with the versions that will do. */
export const optionalLibraries = manifest.peerDependencies as Record<string, string>

/** Every other dependency is taken to shape what is built, so a new one needs no mention here. */
const SHAPE_NOTHING = ['fastest-levenshtein', 'ws']

/**
 * All that makes one plainsite build other bytes than another: its source, since installs from git share a version
 * number, the libraries that it came with, and Node's data on languages and time zones.
 */
export const edition = once((): string => {
  const names = namesIn(manifest, 'dependencies', 'optionalDependencies').filter((it) => !SHAPE_NOTHING.includes(it))
  const libraries = versionsOf(names.map((name) => findPackage(name, packageRoot)))
  const { icu, cldr, tz } = process.versions
  return `${version}+${source} (libraries ${libraries}, ICU ${icu}, CLDR ${cldr}, time zones ${tz})`
})
