import type { Post, TocEntry } from '../api/index.ts'
import type { Place } from '../base/errors.ts'
import { remember } from '../base/lazy.ts'
import { isYes, looseKey, wordsOf } from '../base/names.ts'
import { SOURCE_FOLDER } from '../base/paths.ts'
import type { PlainObject } from '../base/values.ts'
import { sign, signWithHint } from '../tracking/signature.ts'
import { splitMember } from '../tracking/subject.ts'
import type { CategoryEntity } from './category.ts'
import { type Entry, siteDate } from './entry.ts'
import { FieldsEntity, withLooseKeys } from './fields.ts'
import { FROM_HTML, FROM_OPENING } from './from-html.ts'
import { placeOfKey } from './key-place.ts'
import type { LanguageEntity } from './languages.ts'
import { defineMembers, Routable } from './members.ts'
import { OUTLINE } from './outline.ts'
import { outlinePathOf } from './outline-order.ts'
import type { Bodies, PostContext, PostOrigin } from './post-context.ts'
import { fileBeside, filesBeside, inLanguage, LANGUAGE, LANGUAGE_MEMBERS, languageValue } from './post-language.ts'
import { printableToc } from './printable-toc.ts'
import type { TagEntity } from './tag.ts'
import { teaserOf } from './teaser.ts'

const MEMBERS = defineMembers<PostEntity>({
  title: (post) => post.entry.title,
  heading: (post) => post.entry.heading ?? post.entry.title,
  slug: (post) => post.entry.slug,
  dataId: (post) => post.dataId,
  source: (post) => post.file.slice(SOURCE_FOLDER.length + 1),
  date: (post) => inLanguage(siteDate(post.entry.date, post.field('date'), post.language.locale), post.language),
  updated: (post) =>
    inLanguage(siteDate(post.entry.updated, post.field('updated'), post.language.locale), post.language),
  lastModified: (post) => post.value('updated') ?? post.value('date'),
  category: (post) => post.category.view,
  parent: (post) => post.parent?.view,
  parents: (post) => post.parents().map((parent) => parent.view),
  tags: (post) => post.tags.map((tag) => tag.view),
  flags: (post) => wordsOf(post.field('flags')),
  libs: (post) => wordsOf(post.field('libs')),
  unpublished: (post) => (post.heldBack === 'hidden' ? undefined : post.heldBack),
  url: (post) => post.url,
  prevPost: (post) => post.neighbours?.[0]?.view,
  nextPost: (post) => post.neighbours?.[1]?.view,
  meta: (post) => post.meta.view,
})

export const NEWER_POST_MEMBERS = defineMembers<PostEntity>({
  outlinePath: (post) => outlinePathOf(post, () => post.folder.read(`${OUTLINE}post`) === post.view),
  teaser: teaserOf,
  file: (post) => (post.context.isOnlyKey('file') ? undefined : (path: unknown) => fileBeside(post, path)),
  files: (post) => (post.context.isOnlyKey('files') ? undefined : (glob = '*') => filesBeside(post, glob)),
  ...LANGUAGE_MEMBERS,
})

/** Members for plainsite's own use. No key can clash, since loose keys have no spaces. */
export const BODY_SETTINGS = 'body settings'
const FIELD_NAMES = 'field names'
const SUMMARY_LENGTH = 160

const isKey = (member: string): boolean => !member.includes(' ') && !FROM_HTML.has(member)

export class PostEntity extends Routable<Post> {
  readonly context: PostContext
  readonly origin: PostOrigin
  readonly language: LanguageEntity
  readonly file: string
  entry: Entry
  readonly dataId: string
  readonly extensions: string[]
  readonly folder: CategoryEntity
  readonly category: CategoryEntity
  readonly heldBack: 'hidden' | 'draft' | 'future' | undefined
  /** Whether it is in this build. A draft is, when drafts were asked for. */
  isPublished = false
  parent: CategoryEntity | PostEntity | undefined
  tags: TagEntity[] = []
  /** The older and the newer post in the list that it was first routed with. */
  neighbours: [PostEntity | undefined, PostEntity | undefined] | undefined
  protected readonly members = MEMBERS
  protected override readonly newerMembers = NEWER_POST_MEMBERS
  readonly #bodies: Bodies
  #fields: PlainObject
  #derived: Map<string, unknown> | undefined
  #meta: FieldsEntity | undefined

  constructor(context: PostContext, origin: PostOrigin) {
    super(context.tracker, origin.language.own(`post ${origin.file.slice(SOURCE_FOLDER.length + 1)}`))
    this.origin = origin
    this.language = origin.language
    this.context = context
    this.#bodies = context.bodies
    this.file = origin.file
    this.entry = origin.entry
    this.#fields = withLooseKeys(origin.entry.fields)
    this.dataId = origin.dataId
    this.extensions = origin.extensions
    this.folder = origin.folder
    this.category = origin.category
    this.parent = origin.category
    this.heldBack = this.#whyHeldBack(context.now)
  }

  get label(): string {
    return this.language === this.context.languages.default ? this.dataId : `${this.dataId} (${this.language.code})`
  }

  get meta(): FieldsEntity {
    this.#meta ??= new FieldsEntity(this.tracker, `meta ${this.address}`, this.entry.fields, this.file)
    return this.#meta
  }

  /** Takes what a schema made of the front matter. */
  replaceEntry(entry: Entry): void {
    this.entry = entry
    this.#fields = withLooseKeys(entry.fields)
    this.meta.fields = entry.fields
  }

  /** A front-matter value to act on, by its loose key, with no record kept. */
  field(key: string): unknown {
    return this.entry.foreign?.includes(key) ? undefined : this.#written(key)
  }

  #written(key: string): unknown {
    return Object.hasOwn(this.#fields, key) ? (this.#fields[key] ?? undefined) : undefined
  }

  /** Where the front matter has a key. */
  placeOf(key: string): Place & { file: string } {
    return placeOfKey(this, key)
  }

  /** A setting from the front matter, else from the closest `_meta.yml`, else from the config. */
  setting(key: string): unknown {
    return this.field(key) ?? this.folder.setting(key)
  }

  parents(): (CategoryEntity | PostEntity)[] {
    return this.parent ? [...this.parent.parents(), this.parent] : []
  }

  override member(key: string): unknown {
    if (key === 'summary') return (minChars = SUMMARY_LENGTH) => this.fromHtml(`summary ${Number(minChars)}`)
    if (key === 'content' || key === 'excerpt') {
      return this.#bodies.handOut(this, key, this.#bodies.link(this, this.fromHtml(key) as string))
    }
    if (key === 'raw') return this.#bodies.handOut(this, key, this.read(key) as string)
    if (key === 'tojson') return () => this.#toJson()
    if (key === 'toc') return printableToc(this.fromHtml(key) as TocEntry[])
    return FROM_HTML.has(key) ? this.fromHtml(key) : inLanguage(super.member(key), this.context.languages.chosen)
  }

  override value(member: string): unknown {
    const computed = MEMBERS.get(member)
    if (computed) return computed.of(this)
    if (member === 'raw') return this.#bodies.raw(this)
    if (isKey(member)) return this.#written(member)
    if (member === BODY_SETTINGS) return [this.entry.body, this.setting('engine'), this.setting('excerptseparator')]
    if (member.startsWith(LANGUAGE)) return languageValue(this, member)
    if (member === FIELD_NAMES) return Object.keys(this.entry.fields)
    const [name, argument] = splitMember(member)
    const derive = FROM_HTML.get(name)
    if (!derive) return this.#written(member)
    if (member === 'content') return this.#bodies.html(this)
    const from = (html: string): unknown => derive(html, argument)
    const compute = (): unknown => from(this.#bodies.htmlToRead(this, FROM_OPENING.has(name) ? from : undefined))
    if (this.tracker.isSettingUp || !this.#isHinted()) return compute()
    // Every list that shows a post asks for these again.
    this.#derived ??= new Map()
    return remember(this.#derived, member, () => this.#bodies.derived(this, member, compute))
  }

  override signMember(member: string, previous?: string): string {
    if (member === 'raw') return sign(this.entry.body)
    const computed = MEMBERS.get(member)
    if (computed) return sign(computed.of(this))
    if (!FROM_HTML.has(splitMember(member)[0])) return sign(this.value(member))
    const hint = this.#bodies.hint(this)
    if (hint === undefined) return 'no hint'
    // A changed body nearly always changes its HTML, so that is not worth a digest of its own.
    if (member === 'content') return hint
    // Components run only for a page, so a post that has gained one counts as changed.
    return signWithHint(hint, previous, () => (this.#bodies.isPlain(this) ? this.value(member) : hint))
  }

  override describe(member: string): string {
    if (member === BODY_SETTINGS || member === 'raw') return `body of ${this.label}`
    return super.describe(member === FIELD_NAMES ? 'front matter' : splitMember(member)[0])
  }

  override sourceOf(): string {
    return this.file
  }

  override keys(): string[] {
    const names = [...super.keys(), 'content', 'raw', 'excerpt', 'summary', 'toc', 'readingTime']
    const taken = new Set(names.map(looseKey))
    return [...names, ...(this.read(FIELD_NAMES) as string[]).filter((name) => !taken.has(looseKey(name)))]
  }

  text(): string {
    return this.read('title') as string
  }

  /** Reads `content`, with its links as written, or a member that is derived from it. */
  fromHtml(member: string): unknown {
    if (this.#isHinted()) return this.read(member)
    // A template or a component records its own reads, and an extension's result is a step in the page's trace.
    this.read(BODY_SETTINGS)
    return this.#bodies.isPlain(this) ? this.#bodies.askExtensions(this, member) : this.value(member)
  }

  #isHinted(): boolean {
    return this.#bodies.hint(this) !== undefined && this.#bodies.isPlain(this)
  }

  #toJson(): object {
    const { meta, dataId, slug, title, date, updated, tags, url } = this.view
    return { ...meta, dataId, slug, title, date, updated, tags, url }
  }

  #whyHeldBack(now: number): PostEntity['heldBack'] {
    const [flags, draft, published] = [this.field('flags'), this.field('draft'), this.field('published')]
    const hasFlag = (name: string): boolean => wordsOf(flags).some((flag) => flag.toLowerCase() === name)
    if (flags && hasFlag('hidden')) return 'hidden'
    const isWithdrawn = published !== undefined && /^(false|no)$/i.test(String(published))
    if ((flags && hasFlag('draft')) || (draft && isYes(draft)) || isWithdrawn) return 'draft'
    return (this.entry.date?.[0] ?? Number.NEGATIVE_INFINITY) > now ? 'future' : undefined
  }
}
