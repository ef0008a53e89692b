import { once, remember } from '../base/lazy.ts'
import { languageKey } from '../base/locale.ts'
import { looseKey } from '../base/names.ts'
import { folderOf, isUnder, nameOf, SOURCE_FOLDER } from '../base/paths.ts'
import type { PlainObject } from '../base/values.ts'
import type { Engines } from '../engines/registry.ts'
import type { Sources } from '../sources/sources.ts'
import type { Entry } from './entry.ts'
import { fieldOf } from './fields.ts'
import type { LanguageEntity, Languages } from './languages.ts'
import type { PostEntity } from './post.ts'

/** Keys that would give a second page the addresses of the first, or have a build write to its file. */
const NEVER_SHARED = ['aliases', 'redirectfrom', 'url', 'guid', 'publish', 'update']
/** A translation has a language and a place of its own. */
const NOT_INHERITED = new Set([
  ...NEVER_SHARED,
  ...['slug', 'permalink', 'urlformat', 'redirectto', 'canonical', 'canonicalurl', 'lang', 'language', 'locale', 'dir'],
])
/** Keys that say one thing in several ways. A translation that has one takes none of the others. */
const SYNONYMS = new Map(
  [
    ['date', 'created'],
    ['tags', 'taxonomies'],
    ['draft', 'published'],
    ['excerpt', 'summary'],
  ].flatMap((set) => set.map((key) => [key, set])),
)

function without(fields: PlainObject, keys: string[]): PlainObject {
  return Object.fromEntries(Object.entries(fields).filter(([key]) => !keys.includes(looseKey(key))))
}

/** Fields, with those of `under` where they have none of their own. */
export function overlay(under: PlainObject, fields: PlainObject): PlainObject {
  return { ...without(under, Object.keys(fields).map(looseKey)), ...fields }
}

const ownsAny = (keys: string[], key: string): boolean =>
  keys.includes(key) || (SYNONYMS.get(key)?.some((it) => keys.includes(it)) ?? false)

/** A translation's entry, with what it takes from the original's. */
export function inheriting(own: Entry, original: Entry): Entry {
  const keys = Object.keys(own.fields).map(looseKey)
  const hasTitle = own.cut !== undefined || fieldOf(own.fields, 'title') !== undefined
  const inherited = Object.keys(original.fields).filter((name) => {
    const key = looseKey(name)
    return !ownsAny(keys, key) && !NOT_INHERITED.has(key) && !(hasTitle && (key === 'title' || key === 'heading'))
  })
  const foreign = original.foreign?.filter((key) => !ownsAny(keys, key))
  // A spread would give each entry a shape of its own, which slows every later use of it.
  return Object.assign({}, own, {
    fields: inherited.length
      ? { ...Object.fromEntries(inherited.map((name) => [name, original.fields[name]])), ...own.fields }
      : own.fields,
    title: hasTitle ? own.title : original.title,
    heading: hasTitle ? own.heading : (own.heading ?? original.heading),
    date: ownsAny(keys, 'date') ? own.date : original.date,
    updated: ownsAny(keys, 'updated') ? own.updated : (own.updated ?? original.updated),
    tags: ownsAny(keys, 'tags') ? own.tags : original.tags,
    foreign: foreign ? [...(own.foreign ?? []), ...foreign] : own.foreign,
  })
}

/** An original's entry, for its copy in another language. */
export const borrowed = (original: Entry): Entry => ({ ...original, fields: without(original.fields, NEVER_SHARED) })

/** Finds the other languages of a post, or of a file beside one. */
export class Translations {
  readonly #languages: Languages
  readonly #engines: Engines
  readonly #sources: Sources
  /** The posts in every language, fallbacks too, by the key of their sources. */
  readonly #posts = new Map<string, PostEntity[]>()
  /** For `data` and each mounted folder, the folders in it that hold one language each. */
  readonly #roots = new Map<string, [LanguageEntity, string][]>()
  readonly #metaFiles = once(() => {
    const files = this.#sources.list(SOURCE_FOLDER).filter((file) => /\/_meta\.[^./]+\.ya?ml$/.test(file))
    return new Map(
      files.map((file) => [`${folderOf(file)} ${languageKey(nameOf(file).split('.')[1] as string)}`, file]),
    )
  })

  constructor(languages: Languages, engines: Engines, sources: Sources) {
    this.#languages = languages
    this.#engines = engines
    this.#sources = sources
  }

  /** The folders directly in a root that are named after a language, as they are spelled. */
  languageFolders(root: string): [LanguageEntity, string][] {
    return remember(this.#roots, root, () =>
      (this.#languages.areNamed ? this.#sources.folders : []).flatMap((path) => {
        const language = folderOf(path) === root && this.#languages.find(path.slice(root.length + 1))
        return language ? [[language, path] as [LanguageEntity, string]] : []
      }),
    )
  }

  /** A folder's `_meta.fr.yml`, however its code is spelled. */
  metaFile(folder: string, { locale }: LanguageEntity): string | undefined {
    return locale && this.#metaFiles().get(`${folder} ${languageKey(locale)}`)
  }

  add(post: PostEntity): void {
    if (this.#languages.areNamed) remember(this.#posts, post.origin.key, () => []).push(post)
  }

  /** The published posts that have the same text in other languages, in the order of those. */
  of(post: PostEntity): PostEntity[] {
    const posts = this.#posts.get(post.origin.key) ?? []
    return this.#languages.all.flatMap((language) => {
      const isIt = (it: PostEntity): boolean => it.language === language && it.isPublished && !it.origin.isFallback
      return (language !== post.language && posts.find(isIt)) || []
    })
  }

  /** The language that a file's name or folder says it is in, if either does. */
  markOf(file: string): LanguageEntity | undefined {
    const [ofFolder, root, path] = this.#split(file)
    return this.#languages.splitSuffix(this.#engines.chainOf(`${root}/${path}`).rest)[0] ?? ofFolder
  }

  /** A file's path without the language that its folder or name gives. */
  unmarked(file: string): string {
    const [, root, path] = this.#split(file)
    return `${root}/${this.#languages.splitSuffix(path)[1]}`
  }

  /** The routed post for a source: in a language if it is there, else in that of the file, else in any. */
  postFor(file: string, language: LanguageEntity): PostEntity | undefined {
    const [, root, path] = this.#split(file)
    const { extensions, rest } = this.#engines.chainOf(`${root}/${path}`)
    const posts = extensions.length ? this.#posts.get(this.#languages.splitSuffix(rest)[1]) : undefined
    const routed = posts?.filter((post) => post.url !== undefined) ?? []
    const own = routed.filter((post) => post.language === language)
    const isWritten = (post: PostEntity): boolean => post.file === file && !post.origin.isFallback
    return own.find(isWritten) ?? own[0] ?? routed.find(isWritten) ?? routed[0]
  }

  /** Where a file that translations share may be: in a language's folder, where it was said to be, or the original's. */
  placesOf(file: string, language: LanguageEntity): string[] {
    if (!this.#languages.areNamed) return [file]
    const [ofFolder, root, path] = this.#split(file)
    const folders = this.#roots.get(root) ?? []
    if (folders.length === 0) return [file]
    const under = (wanted: LanguageEntity): string[] =>
      folders.filter(([it]) => it === wanted).map(([, folder]) => (path ? `${folder}/${path}` : folder))
    const shared = path ? `${root}/${path}` : root
    return [...new Set([...(ofFolder ? [] : under(language)), file, shared, ...this.#languages.all.flatMap(under)])]
  }

  #split(file: string): [language: LanguageEntity | undefined, root: string, path: string] {
    const root = [...this.#roots.keys()].findLast((it) => isUnder(file, it)) ?? folderOf(file)
    const [language, path] = this.#languages.splitFolder(`${file.slice(root.length + 1)}/`)
    return [language, root, path.slice(0, -1)]
  }
}
