import { type Problem, problemsOf } from '../base/errors.ts'
import { remember } from '../base/lazy.ts'
import { folderOf, nameOf } from '../base/paths.ts'
import type { Chain } from '../engines/registry.ts'
import type { Entry } from './entry.ts'
import type { LanguageEntity } from './languages.ts'
import type { TreeContext } from './tree.ts'

/** Whether a path has a name in it that keeps it out of the content. */
export const isIgnored = (path: string): boolean => /(^|\/)[_.]/.test(path)

/** A file that is a post. */
export interface PostSource {
  file: string
  /** Its category's data id. */
  folder: string
  isIndex: boolean
  entry: Entry
  extensions: string[]
  language: LanguageEntity
  /** Its path without language and extensions, which its translations share. */
  key: string
}

/** Says how a file's body is rendered, and what is left of its name. Nothing means that it is no post. */
export type Classify = (file: string) => Chain | undefined

/** The files of a folder, read once for all languages. */
export class PostSources {
  readonly folder: string
  /** Each post, with its translations. The original comes first. */
  readonly groups: PostSource[][]
  /** The other files, which are published when a page links to them. */
  readonly attachments = new Set<string>()
  readonly problems: Problem[] = []
  readonly #context: TreeContext

  constructor(context: TreeContext, folder: string, classify: Classify) {
    this.#context = context
    this.folder = folder
    const posts: PostSource[] = []
    for (const file of context.sources.list(folder)) {
      const path = file.slice(folder.length + 1)
      try {
        const chain = isIgnored(path) ? context.engines.chainOf(file) : classify(file)
        if (!chain?.extensions.length) {
          // Cameras and static exports start names with `_`.
          if (!/(^|\/)(\.|_meta\.)/.test(path)) this.attachments.add(file)
        } else if (!isIgnored(path)) posts.push(this.#read(file, chain))
      } catch (error) {
        this.problems.push(...problemsOf(error, { file }))
      }
    }
    this.groups = context.languages.all.length > 1 ? this.#group(posts) : posts.map((post) => [post])
  }

  #read(file: string, { extensions, rest }: Chain): PostSource {
    const { engines, index, languages, timezone, warn } = this.#context
    const [ofFolder, path] = languages.splitFolder(file.slice(this.folder.length + 1))
    const [ofName, stem] = languages.splitSuffix(nameOf(rest))
    const folder = folderOf(path)
    const isIndex = stem.toLowerCase() === 'index'
    const markup = extensions.at(-1) as string
    const format = engines.coreFormat(markup) ?? markup
    const read = index.entryFor({ file, name: isIndex && folder ? nameOf(folder) : stem, format, timezone })
    const isTemplate = extensions.some((it) => !engines.coreFormat(it) && engines.get(it)?.kind === 'template')
    const entry = isTemplate ? keepingHeading(read, format) : read
    entry.warnings?.forEach(warn)
    const language = ofName ?? ofFolder ?? languages.default
    return {
      file,
      folder,
      isIndex,
      entry,
      extensions,
      language,
      key: `${this.folder}/${folder && `${folder}/`}${stem}`,
    }
  }

  #group(posts: PostSource[]): PostSource[][] {
    const { all } = this.#context.languages
    const byKey = new Map<string, PostSource[]>()
    for (const post of posts) remember(byKey, post.key, () => []).push(post)
    const groups = [...byKey.values()]
    for (const group of groups) group.sort((a, b) => all.indexOf(a.language) - all.indexOf(b.language))
    return groups
  }
}

/** In a template, a heading is part of the page's design and may be code. Only a plain Markdown one becomes a title. */
function keepingHeading(entry: Entry, format: string): Entry {
  if (!entry.cut) return entry
  if (/<%|\{[{%]/.test(entry.title)) return { ...entry, cut: undefined, title: entry.slug, heading: undefined }
  return format === 'markdown' ? entry : { ...entry, cut: undefined }
}
