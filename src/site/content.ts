import { fault } from '../base/errors.ts'
import { once } from '../base/lazy.ts'
import { extensionOf, isHtmlPath, nameOf } from '../base/paths.ts'
import { postChains } from '../content/bundled-document.ts'
import type { CategoryEntity } from '../content/category.ts'
import type { LanguageEntity } from '../content/languages.ts'
import type { PageTree } from '../content/page-tree.ts'
import type { PostEntity } from '../content/post.ts'
import { PostSources } from '../content/post-sources.ts'
import { ContentTree, DATA_FOLDER, type TreeContext } from '../content/tree.ts'
import type { Subject } from '../tracking/subject.ts'

/** A mounted folder, as far as its content goes. */
export interface Mounted {
  readonly tree: PageTree
  /** Those that are published. */
  readonly pages: PostEntity[]
}

const isNoCopy = ({ origin }: PostEntity): boolean => !origin.isCopy

/** The site's posts, and the pages of its mounted folders. */
export class SiteContent {
  readonly context: TreeContext
  readonly mounted: Mounted[] = []
  #trees: Map<LanguageEntity, ContentTree> | undefined
  readonly #posts = once(() =>
    this.trees().flatMap((tree) => [...tree.posts.values(), ...tree.heldBack].filter(isNoCopy)),
  )

  constructor(context: Omit<TreeContext, 'isPostFile' | 'faults'>) {
    const isPostFile = (path: string): boolean =>
      /^_meta\.([^.]+\.)?ya?ml$/.test(nameOf(path)) || context.engines.chainOf(path).extensions.length > 0
    // A spread would have a new shape to V8 in each opening, and so undo the optimising of all that reads posts.
    this.context = Object.assign({ faults: [], isPostFile }, context)
  }

  /** The posts. They are read when first asked for, so that engines added before then can claim their files. */
  tree(language = this.context.languages.default): ContentTree {
    if (!this.#trees) {
      const { context } = this
      const sources = new PostSources(context, DATA_FOLDER, postChains(context, DATA_FOLDER))
      this.#trees = new Map(context.languages.all.map((it) => [it, new ContentTree(context, sources, it)]))
    }
    return this.#trees.get(language) as ContentTree
  }

  get isRead(): boolean {
    return this.#trees !== undefined
  }

  /** One for each language. */
  trees(): ContentTree[] {
    return this.context.languages.all.map((language) => this.tree(language))
  }

  pages(language: LanguageEntity): PostEntity[] {
    return this.mounted.flatMap(({ tree, pages }) => (tree.language === language ? pages : []))
  }

  /** Every post and mounted page, published or held back, and each file once. */
  allPosts(): PostEntity[] {
    const pages = this.mounted.flatMap(({ tree }) => Array.from(tree.read.values(), ({ post }) => post))
    return this.#posts().concat(pages.filter(isNoCopy))
  }

  /** The post or page that a file is, and its copies in other languages. */
  postsFrom(file: string): PostEntity[] {
    const posts = this.trees().flatMap(({ posts, heldBack }) => [posts.get(file), ...heldBack])
    const pages = this.mounted.map(({ tree }) => tree.read.get(file)?.post)
    return [...posts, ...pages].filter((post): post is PostEntity => post?.file === file)
  }

  allCategories(): CategoryEntity[] {
    const categories = this.trees().map(({ root }) => root)
    for (const category of categories) categories.push(...category.children.values())
    return categories
  }

  /** Warns of keys with which another generator would hold a post back, where routes.ts has given it a page after all. */
  warnOfHoldingKeys(): void {
    const { now, warn } = this.context
    for (const { entry, heldBack, url } of this.allPosts()) {
      if (!entry.notices || heldBack || url === undefined) continue
      for (const { problem, from = -Infinity, until = Infinity } of entry.notices)
        if (from <= now && now < until) warn(problem)
    }
  }

  isMarkdown({ extensions }: PostEntity): boolean {
    return extensions.some((extension) => this.context.engines.coreFormat(extension) === 'markdown')
  }

  /** The post, category, tag, period or file at an address from an earlier build, if it is still there. */
  find(address: string): Subject | undefined {
    if (address.startsWith('file ')) {
      const file = address.slice('file '.length)
      this.context.sources.confine(file)
      return this.context.files.entityAt(file)
    }
    const language = this.context.languages.ofAddress(address)
    const inMount = ({ tree }: Mounted): Subject | undefined =>
      tree.language === language ? tree.find(address) : undefined
    return language && (this.tree(language).find(address) ?? this.mounted.map(inMount).find(Boolean))
  }

  /** Fails if a file that was taken for no post would be one with the engines as they are now. */
  refuseLateEngine(): void {
    const { engines } = this.context
    const missed = [...(this.#trees ? this.tree().attachments : [])].find(
      (file) => !isHtmlPath(file) && engines.chainOf(file).extensions.length > 0,
    )
    if (!missed) return
    throw fault(
      `The engine for .${extensionOf(missed)} comes too late for ${missed}.`,
      'Call site.engine before anything reads site.data.',
    )
  }
}
