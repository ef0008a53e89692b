import { type Problem, SiteError } from '../base/errors.ts'
import { once, remember } from '../base/lazy.ts'
import { isYes } from '../base/names.ts'
import { folderOf, isUnder, SOURCE_FOLDER } from '../base/paths.ts'
import type { Engines } from '../engines/registry.ts'
import { type Subject, splitMember } from '../tracking/subject.ts'
import { PeriodEntity } from './archive.ts'
import { CategoryEntity } from './category.ts'
import type { EntryIndex } from './entry-index.ts'
import { fieldOf } from './fields.ts'
import { type LanguageEntity, splitAddress } from './languages.ts'
import { readMeta } from './meta.ts'
import { PostEntity } from './post.ts'
import type { PostContext } from './post-context.ts'
import { newestFirst } from './post-list.ts'
import { isIgnored, type PostSource, type PostSources } from './post-sources.ts'
import { collectTags, type TagEntity } from './tag.ts'
import { borrowed, inheriting } from './translations.ts'

export { isIgnored }

export const DATA_FOLDER = `${SOURCE_FOLDER}/data`

export interface TreeContext extends PostContext {
  index: EntryIndex
  engines: Engines
  /** Which of the posts that are normally held back to publish. */
  include: { drafts: boolean; future: boolean }
}

/** A folder of sources as the categories and posts of one language. */
export class ContentTree {
  readonly root: CategoryEntity
  /** The published posts by file, newest first. */
  readonly posts = new Map<string, PostEntity>()
  readonly heldBack: PostEntity[] = []
  /** The other files, which are published when a page links to them. */
  readonly attachments: ReadonlySet<string>
  readonly language: LanguageEntity
  readonly tags: Map<string, TagEntity>
  readonly archive = once(() => {
    const archive = new PeriodEntity(this.language, this.#context.timezone)
    for (const post of this.posts.values()) archive.add(post)
    return archive
  })
  readonly #context: TreeContext
  readonly #folder: string
  readonly #categories = new Map<string, CategoryEntity>()
  readonly #problems: Problem[]

  constructor(context: TreeContext, { folder, groups, attachments, problems }: PostSources, language: LanguageEntity) {
    this.#context = context
    this.#folder = folder
    this.#problems = [...problems]
    this.attachments = attachments
    this.language = language
    this.root = this.#category('')
    for (const path of context.sources.folders.filter((it) => isUnder(it, folder)).sort()) {
      const within = context.languages.splitFolder(`${path.slice(folder.length + 1)}/`)[1].slice(0, -1)
      if (!isIgnored(within)) this.#category(within)
    }
    for (const post of groups.flatMap((group) => this.#postsOf(group)).sort(newestFirst)) this.#place(post)
    if (this.#problems.length) throw new SiteError(this.#problems)
    this.tags = collectTags(language, [...this.posts.values()])
  }

  /** The file that a path leads to from a post's folder, or from that of one of its translations. */
  attachmentBeside({ file, language }: PostEntity, path: string): string | undefined {
    const places = this.#context.translations.placesOf(`${folderOf(file)}/${path}`, language)
    return places.find((place) => this.attachments.has(place))
  }

  /** The subject at an address, if it is still there. */
  find(address: string): Subject | undefined {
    const own = splitAddress(address)[0]
    if (own.startsWith('post ')) return this.posts.get(`${SOURCE_FOLDER}/${own.slice('post '.length)}`)
    const [kind, name] = splitMember(own)
    switch (kind) {
      case 'category':
        return isUnder(`${SOURCE_FOLDER}/${name}`, this.#folder)
          ? this.#categories.get(`${SOURCE_FOLDER}/${name}`.slice(this.#folder.length + 1))
          : undefined
      case 'tag':
        return this.tags.get(name)
      case 'meta':
        return (this.find(name) as PostEntity | CategoryEntity | undefined)?.meta
      case 'archive':
        return name
          .split('-')
          .filter(Boolean)
          .reduce<PeriodEntity | undefined>((at, part) => at?.parts.get(Number(part)), this.archive())
      default:
        return undefined
    }
  }

  #category(dataId: string): CategoryEntity {
    return remember(this.#categories, dataId, () => {
      const { language } = this
      const folder = (dataId ? `${this.#folder}/${dataId}` : this.#folder).slice(SOURCE_FOLDER.length + 1)
      const parent = dataId ? this.#category(folderOf(dataId)) : undefined
      const meta = readMeta(this.#context, { root: this.#folder, dataId, language }, this.#problems)
      const category = new CategoryEntity(this.#context.tracker, { folder, dataId, parent, meta, language })
      parent?.children.set(category.name, category)
      return category
    })
  }

  /** This language's text of a post. Where none is published, the default language's may stand in. */
  #postsOf(group: PostSource[]): PostEntity[] {
    const { languages } = this.#context
    const original = group[0] as PostSource
    const own: PostEntity[] = []
    for (const source of group) if (source.language === this.language) own.push(this.#post(source, original))
    const isMissing = !own.some((post) => this.#isPublished(post))
    const mayBorrow = isMissing && original.language === languages.default && original.language !== this.language
    return mayBorrow && (languages.hasFallback || isForAll(original)) ? [...own, this.#post(original, original)] : own
  }

  #post(source: PostSource, original: PostSource): PostEntity {
    const { language } = this
    const { file, extensions, key } = source
    const isCopy = source.language !== language
    const isFallback = isCopy && !isForAll(source)
    const isTranslation = source.language !== original.language
    const entry = isCopy
      ? borrowed(source.entry)
      : isTranslation
        ? inheriting(source.entry, original.entry)
        : source.entry
    const folder = this.#category(source.folder)
    const last = source.isIndex ? 'index' : (isTranslation ? original : source).entry.slug
    const dataId = folder.dataId ? `${folder.dataId}/${last}` : last
    const category = (last === 'index' && folder.parent) || folder
    const textLanguage = isFallback ? source.language : language
    const origin = {
      file,
      entry,
      dataId,
      extensions,
      folder,
      category,
      key,
      originalFile: isTranslation ? original.file : file,
      language,
      textLanguage,
      isCopy,
      isFallback,
    }
    const post = new PostEntity(this.#context, origin)
    this.#context.translations.add(post)
    return post
  }

  #place(post: PostEntity): void {
    const { folder, heldBack } = post
    const name = post.dataId.slice(folder.dataId ? folder.dataId.length + 1 : 0)
    const namesakes = remember(folder.files, name, () => [])
    namesakes.push(post)
    post.isPublished = this.#isPublished(post)
    if (!post.isPublished) {
      this.heldBack.push(post)
      return
    }

    const twin = namesakes.find(
      (it) => it !== post && it.isPublished && (name === 'index' || it.entry.date?.[0] === post.entry.date?.[0]),
    )
    if (twin && !heldBack) {
      const message = `This post and ${twin.file} are both "${post.dataId}".`
      this.#problems.push({ file: post.file, message, remedy: 'Give one of them another slug or another date.' })
    }
    this.posts.set(post.file, post)
    if (name === 'index') folder.index ??= post
    if (name !== 'index' || folder.parent) post.category.posts.push(post)
    for (let above: CategoryEntity | undefined = folder; above; above = above.parent) {
      above.allPosts.push(post)
      above.isListed = true
    }
  }

  #isPublished({ heldBack, entry }: PostEntity): boolean {
    const { include, now } = this.#context
    if (heldBack === 'hidden' || (heldBack === 'draft' && !include.drafts)) return false
    return include.future || !entry.date || entry.date[0] <= now
  }
}

/** A page whose words all come from `t` is the same file in every language. */
const isForAll = ({ entry }: PostSource): boolean => isYes(fieldOf(entry.fields, 'alllanguages'))
