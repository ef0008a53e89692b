import { fault, type Problem, problemsOf, SiteError } from '../base/errors.ts'
import { once, remember } from '../base/lazy.ts'
import { isYes, looseGet } from '../base/names.ts'
import { folderOf, isUnder, nameOf, SOURCE_FOLDER } from '../base/paths.ts'
import type { Chain, Engines } from '../engines/registry.ts'
import { asFields, parseData } from '../sources/formats.ts'
import { lineOfKey } from '../sources/front-matter.ts'
import { type Subject, splitMember } from '../tracking/subject.ts'
import { PeriodEntity } from './archive.ts'
import { CategoryEntity } from './category.ts'
import type { Entry } from './entry.ts'
import type { EntryIndex } from './entry-index.ts'
import { FieldsEntity } from './fields.ts'
import { type PostContext, PostEntity } from './post.ts'
import { newestFirst } from './post-list.ts'
import { collectTags, type TagEntity } from './tag.ts'

export const DATA_FOLDER = `${SOURCE_FOLDER}/data`

export interface TreeContext extends PostContext {
  index: EntryIndex
  engines: Engines
  config: FieldsEntity
  /** Which of the posts that are normally held back to publish. */
  include: { drafts: boolean; future: boolean }
}

/** Whether a path has a name in it that keeps it out of the content. */
export const isIgnored = (path: string): boolean => /(^|\/)[_.]/.test(path)

/** A folder of sources as categories and posts. */
export class ContentTree {
  readonly root: CategoryEntity
  /** The published posts by file, newest first. */
  readonly posts = new Map<string, PostEntity>()
  readonly heldBack: PostEntity[] = []
  /** The other files, which are published when a page links to them. */
  readonly attachments = new Set<string>()
  readonly tags: Map<string, TagEntity>
  readonly archive = once(() => {
    const archive = new PeriodEntity(this.#context.tracker, this.#context.timezone)
    for (const post of this.posts.values()) archive.add(post)
    return archive
  })
  readonly #context: TreeContext
  readonly #folder: string
  readonly #categories = new Map<string, CategoryEntity>()
  readonly #problems: Problem[] = []
  readonly #classify: (file: string) => Chain | undefined

  /** `classify` says how a file's body is rendered, and what is left of its name. Nothing means that it is no post. */
  constructor(
    context: TreeContext,
    folder = DATA_FOLDER,
    classify = (file: string): Chain | undefined => context.engines.chainOf(file),
  ) {
    this.#classify = classify
    this.#context = context
    this.#folder = folder
    this.root = this.#category('')
    const within = (path: string): string => path.slice(folder.length + 1)
    for (const path of context.sources.folders.filter((it) => isUnder(it, folder)).sort()) {
      if (!isIgnored(within(path))) this.#category(within(path))
    }

    const all: PostEntity[] = []
    for (const file of context.sources.list(folder)) {
      try {
        const post = this.#read(file, within(file))
        if (post) all.push(post)
      } catch (error) {
        this.#problems.push(...problemsOf(error, { file }))
      }
    }
    for (const post of all.sort(newestFirst)) this.#place(post)
    if (this.#problems.length) throw new SiteError(this.#problems)
    this.tags = collectTags(context.tracker, [...this.posts.values()])
  }

  /** The subject at an address, if it is still there. */
  find(address: string): Subject | undefined {
    const [kind, name] = splitMember(address)
    switch (kind) {
      case 'post':
        return this.posts.get(`${SOURCE_FOLDER}/${name}`)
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
      const { tracker, config } = this.#context
      const path = dataId ? `${this.#folder}/${dataId}` : this.#folder
      const folder = path.slice(SOURCE_FOLDER.length + 1)
      const parent = dataId ? this.#category(folderOf(dataId)) : undefined
      const meta = this.#readMeta(path, `meta category ${folder}`)
      const category = new CategoryEntity(tracker, { folder, dataId, parent, meta, config })
      parent?.children.set(category.name, category)
      return category
    })
  }

  #readMeta(folder: string, address: string): FieldsEntity {
    const { sources, tracker } = this.#context
    const file = ['yml', 'yaml'].map((extension) => `${folder}/_meta.${extension}`).find((path) => sources.idOf(path))
    let fields = {}
    try {
      const text = file && sources.text(file)
      if (text) fields = asFields(parseData(text, file), { file, line: 1 }, text)
      if (text && isYes(looseGet(fields, 'draft'))) {
        const remedy = "Mark each post as a draft, or start the folder's name with _."
        throw fault('A folder cannot be a draft.', remedy, { file, line: lineOfKey(text, 'draft') })
      }
    } catch (error) {
      this.#problems.push(...problemsOf(error, { file }))
    }
    return new FieldsEntity(tracker, address, fields, file ?? `${folder}/_meta.yml`)
  }

  #read(file: string, path: string): PostEntity | undefined {
    const { engines, index, timezone, warn } = this.#context
    const { extensions = [], rest = '' } = (isIgnored(path) ? engines.chainOf(file) : this.#classify(file)) ?? {}
    const markup = extensions.at(-1)
    if (markup === undefined) {
      // Cameras and static exports start names with `_`.
      if (!/(^|\/)(\.|_meta\.)/.test(path)) this.attachments.add(file)
      return undefined
    }
    if (isIgnored(path)) return undefined
    const folder = this.#category(folderOf(path))
    const isIndex = nameOf(rest).toLowerCase() === 'index'
    const name = isIndex && folder.parent ? folder.name : nameOf(rest)
    const format = engines.coreFormat(markup) ?? markup
    const read = index.entryFor({ file, name, format, timezone })
    const isTemplate = extensions.some((it) => !engines.coreFormat(it) && engines.get(it)?.kind === 'template')
    const entry = isTemplate ? keepingHeading(read, format) : read
    entry.warnings?.forEach(warn)
    const last = isIndex ? 'index' : entry.slug
    const dataId = folder.dataId ? `${folder.dataId}/${last}` : last
    const category = (last === 'index' && folder.parent) || folder
    return new PostEntity(this.#context, { file, entry, dataId, extensions, folder, category })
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

/** In a template, a heading is part of the page's design and may be code. Only a plain Markdown one becomes a title. */
function keepingHeading(entry: Entry, format: string): Entry {
  if (!entry.cut) return entry
  if (/<%|\{[{%]/.test(entry.title)) return { ...entry, cut: undefined, title: entry.slug, heading: undefined }
  return format === 'markdown' ? entry : { ...entry, cut: undefined }
}
