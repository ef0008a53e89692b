import { tagSlug } from '../base/names.ts'
import { nameOf } from '../base/paths.ts'
import type { Chain } from '../engines/registry.ts'
import { LARGEST_TEXT } from '../sources/decode.ts'
import { findFrontMatter } from '../sources/front-matter.ts'
import type { Subject } from '../tracking/subject.ts'
import type { LanguageEntity } from './languages.ts'
import type { PostEntity } from './post.ts'
import { PostSources } from './post-sources.ts'
import { ContentTree, type TreeContext } from './tree.ts'

/** The pages of a mounted folder. They are posts in a tree of their own, and share the tags of the site's posts. */
export class PageTree {
  /** Each file that is a page, published or not. */
  readonly read = new Map<string, { post: PostEntity; chain: Chain }>()
  readonly #tree: ContentTree
  readonly #chains = new Map<string, Chain>()

  constructor(
    context: TreeContext,
    folder: string,
    posts: ContentTree,
    files: Set<string>,
    classify: (file: string, hasFrontMatter: () => boolean) => Chain | undefined,
  ) {
    const sources = new PostSources(context, folder, (file) => {
      const chain = files.has(file) ? classify(file, () => hasFrontMatter(context, file)) : undefined
      if (chain) this.#chains.set(file, { ...chain, rest: context.languages.splitSuffix(chain.rest)[1] })
      return chain
    })
    this.#tree = new ContentTree(context, sources, posts.language)
    for (const post of [...this.#tree.posts.values(), ...this.#tree.heldBack]) {
      this.read.set(post.file, { post, chain: this.#chains.get(post.file) as Chain })
      post.tags = post.tags.map((tag) => posts.tags.get(tagSlug(tag.name)) ?? tag)
    }
  }

  /** Whether a file is a page in any language. */
  isPage(file: string): boolean {
    return this.#chains.has(file)
  }

  get language(): LanguageEntity {
    return this.#tree.language
  }

  find(address: string): Subject | undefined {
    return this.#tree.find(address)
  }

  /** Gives each page its parent: `about.md` or `about/index.md` is that of `about/team.md`. A missing level is skipped. */
  link(pages: PostEntity[]): void {
    const pathOf = (page: PostEntity): string => page.dataId.replace(/(^|\/)index$/, '')
    const byPath = new Map(pages.map((page) => [pathOf(page), page]))
    for (const page of pages) {
      page.parent = undefined
      for (let path = pathOf(page); path && !page.parent; ) {
        path = path.slice(0, Math.max(0, path.length - nameOf(path).length - 1))
        page.parent = byPath.get(path)
      }
    }
  }
}

/** A file that cannot be decoded is copied as it is, unless it plainly has front matter. */
function hasFrontMatter({ sources }: TreeContext, file: string): boolean {
  try {
    return (
      findFrontMatter(
        sources.text(file, () => {}),
        file,
      ) !== undefined
    )
  } catch {
    return sources.sizeOf(file) <= LARGEST_TEXT && /^(---|\+\+\+)/.test(sources.bytes(file).toString('latin1', 0, 3))
  }
}
