import { posix } from 'node:path'
import type { SiteFile } from '../api/index.ts'
import { ZonedDate } from '../base/date.ts'
import { compareText } from '../base/names.ts'
import { folderOf, SOURCE_FOLDER } from '../base/paths.ts'
import { WrittenDate } from '../base/written-date.ts'
import type { LanguageEntity } from './languages.ts'
import type { PostEntity } from './post.ts'

/** A post's members that start so are about its language. No key can clash, since loose keys have no spaces. */
export const LANGUAGE = 'language '

export function languageValue(post: PostEntity, member: string): unknown {
  const { origin, context, language, file } = post
  switch (member.slice(LANGUAGE.length)) {
    case 'text':
      return origin.textLanguage.view
    case 'fallback':
      return origin.isFallback
    case 'translations':
      return context.translations.of(post).map(({ view }) => view)
    default:
      return context.translations.placesOf(folderOf(file), language)
  }
}

/** A site that names no language has posts without these, so that `page.lang | default: 'fr'` means what it did. */
const ifNamed = (member: string) => (post: PostEntity) =>
  post.language.locale ? post.read(LANGUAGE + member) : undefined

/** In a site with no fallbacks a post's address tells both of these, so neither needs a record. */
const textLanguageOf = (post: PostEntity): unknown =>
  post.context.languages.hasFallback ? post.read(`${LANGUAGE}text`) : post.language.locale && post.language.view
export const isFallback = (post: PostEntity): boolean =>
  post.context.languages.hasFallback && post.read(`${LANGUAGE}fallback`) === true

export const LANGUAGE_MEMBERS = {
  lang: textLanguageOf,
  isFallback: (post: PostEntity) => (post.language.locale ? isFallback(post) : undefined),
  translations: ifNamed('translations'),
}

/** The post's own folder, and those of its translations. */
const foldersOf = (post: PostEntity): string[] =>
  (ifNamed('folders')(post) as string[] | undefined) ?? [folderOf(post.file)]

export function fileBeside(post: PostEntity, path: unknown): SiteFile | undefined {
  return foldersOf(post).reduce<SiteFile | undefined>(
    (found, folder) => found ?? post.context.files.at(folder, path),
    undefined,
  )
}

/** Of two files with one name, that in the post's own language is taken. */
export function filesBeside(post: PostEntity, glob: unknown): SiteFile[] {
  const { files, isPostFile } = post.context
  const folders = foldersOf(post)
  const byName = new Map<string, SiteFile>()
  for (const folder of folders) {
    for (const file of files.matching(folder, glob)) {
      const name = posix.relative(`/${folder}`, `/${SOURCE_FOLDER}/${file.path}`)
      if (!isPostFile(file.path) && !byName.has(name)) byName.set(name, file)
    }
  }
  const found = folders.length > 1 ? [...byName].sort(([a], [b]) => compareText(a, b)) : [...byName]
  return found.map(([, file]) => file)
}

/** A date as a language writes it. Any other value is itself. */
export function inLanguage(value: unknown, language: LanguageEntity | undefined): unknown {
  const locale = language?.locale
  if (!locale) return value
  if (value instanceof WrittenDate) return new WrittenDate(value.zoned.stored(), locale)
  return value instanceof ZonedDate && value.language !== locale ? new ZonedDate(value.stored(), locale) : value
}
