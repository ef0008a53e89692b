// `site`, `page` and `paginator`, as Jekyll's templates know them.
import type { Fields, Pager, Post, PostList, Site, SiteDate, SiteFile } from 'plainsite'
import { fieldOf, postViews, table, view } from '../views.ts'
import {
  categoriesOf,
  collection,
  collectionsOf,
  fileName,
  isPage,
  labelOf,
  oldPath,
  postsOf,
  slugOf,
  sortedBy,
  stemOf,
  tagsOf,
} from './content.ts'

export const baseOf = (site: Site) => (site.config.url ?? '').replace(/^https?:\/\/[^/]*|\/$/g, '')
export const originOf = (site: Site) => /^https?:\/\/[^/]*/.exec(site.config.url ?? '')?.[0] ?? ''
/** Jekyll's URLs leave out the base path. */
export const withoutBase = (url: string | undefined, site: Site) => url?.slice(baseOf(site).length)
export const folderOf = (url: string | undefined) => url?.replace(/[^/]*$/, '')

const isMarkdown = (post: Post) => /\.(md|markdown|mkd|mdown)$/i.test(post.source)
const hasLiquid = (post: Post) => Boolean(post.meta.engine) || (isPage(post) && !isMarkdown(post))

/** A date that prints as Ruby's does. */
export const dateView = (date: SiteDate | undefined) =>
  date && {
    format: (pattern: string) => date.format(pattern),
    valueOf: () => date.valueOf(),
    toString: () => date.format('%F %T %z'),
    toJSON: () => date.format('%F %T %z'),
    get day() {
      return date.day
    },
  }

/** What the variables need from the template at hand. */
export interface Rendering {
  markdown(text: string): string
  /** Whether printing this post's body now would go round in a circle. */
  isBusy(post: Post): boolean
}

export class Variables {
  readonly #site: Site
  readonly #rendering: Rendering

  constructor(site: Site, rendering: Rendering) {
    this.#site = site
    this.#rendering = rendering
  }

  readonly #documents = postViews((post, site) => {
    // A collection is routed oldest first, and the posts newest first.
    const [before, after] =
      labelOf(post) === 'posts' ? (['prevPost', 'nextPost'] as const) : (['nextPost', 'prevPost'] as const)
    const url = () => {
      const path = withoutBase(post.url, site)
      return /(^|\/)index\.html$/.test(String(post.meta.permalink)) ? path?.replace(/\/$/, '/index.html') : path
    }
    const content = () => (hasLiquid(post) && this.#rendering.isBusy(post) ? post.raw : post.content)
    const shared = {
      url,
      content,
      toString: content,
      path: () => oldPath(post),
      name: () => post.meta.name ?? fileName(oldPath(post)),
      layout: () => post.meta.layout ?? (post.meta.template as string | undefined)?.replace(/\.html$/, ''),
    }
    if (isPage(post)) {
      return {
        ...shared,
        title: () => (post.meta.untitled ? undefined : post.meta.title),
        date: () => dateView(post.date) ?? fieldOf(post, 'date'),
        dir: () => folderOf(url()),
      }
    }
    return {
      ...shared,
      title: () => (post.meta.untitled ? '' : (post.meta.title ?? post.title)),
      id: () => url()?.replace(/[^/]*\/?$/, () => slugOf(post)),
      date: () => dateView(post.date ?? site.now),
      slug: () => slugOf(post),
      ext: () => /\.\w+$/.exec(oldPath(post))?.[0],
      relative_path: () => oldPath(post),
      collection: () => labelOf(post),
      categories: () => categoriesOf(post),
      tags: () => tagsOf(post),
      output: content,
      excerpt: () => post.meta.excerpt ?? this.#excerpt(post),
      previous: (): unknown => this.document(post[before]),
      next: (): unknown => this.document(post[after]),
    }
  })

  document(post: Post | undefined): Fields | undefined {
    return this.#documents(post, this.#site)
  }

  list(posts: PostList): unknown[] {
    return posts.map((post) => this.document(post))
  }

  /** The source up to the separator, which is a blank line unless the post or the config names another. */
  #excerpt(post: Post): string {
    const { config } = this.#site
    const separator = String(
      fieldOf(post, 'excerpt_separator') ?? config.old_excerpt_separator ?? config.excerpt_separator ?? '\n\n',
    )
    if (!separator) return ''
    const source = post.raw.replace(/^\s*\n/, '')
    const [head = ''] = source.split(separator, 1)
    const isCutInside = (hasLiquid(post) && /\{[{%]/.test(head)) || /<highlight\b(?![\s\S]*<\/highlight>)/.test(head)
    if (isCutInside && !this.#rendering.isBusy(post)) return head === source ? post.content : post.excerpt
    if (!isMarkdown(post)) return head
    const links = source.slice(head.length).matchAll(/^ {0,3}(\[[^\]]+\]):.+$/gm)
    const needed = Array.from(links).filter(([, label = '']) => head.includes(label))
    return this.#rendering.markdown([head, '', ...needed.map(([line]) => line)].join('\n'))
  }

  paginator(pager: Pager, perPage: unknown): Fields {
    return view({
      posts: () => this.list(pager.posts),
      page: () => pager.number,
      per_page: () => perPage,
      total_posts: () => pager.totalPosts,
      total_pages: () => pager.pages.length,
      previous_page: () => pager.prevPage?.number,
      previous_page_path: () => withoutBase(pager.prevPage?.url, this.#site),
      next_page: () => pager.nextPage?.number,
      next_page_path: () => withoutBase(pager.nextPage?.url, this.#site),
    })
  }

  site(current: () => Post | undefined): Fields {
    const site = this.#site
    const labels = () => Object.keys(collectionsOf(site)).sort()
    const pages = () => sortedBy(site.pages, (page) => `${fileName(oldPath(page))}\0${oldPath(page)}`)
    const docsOf = (label: string) => this.list(collection(site, label))
    const collectionView = (label: string) =>
      view(
        {
          label: () => label,
          toString: () => label,
          docs: () => docsOf(label),
          relative_directory: () => `_${label}`,
          files: () => [],
        },
        (name) => collectionsOf(site)[label]?.[name] ?? (name === 'output' ? false : undefined),
      )
    return view(
      {
        url: () => originOf(site) || undefined,
        baseurl: () => (site.config.baseurl === `${baseOf(site)}/` ? site.config.baseurl : baseOf(site)),
        time: () => dateView(site.now),
        posts: () => this.list(postsOf(site)),
        related_posts: () =>
          this.list(
            postsOf(site)
              .filter((post) => post !== current())
              .take(10),
          ),
        pages: () => this.list(pages()),
        html_pages: () => this.list(pages().filter((page) => /(\/[^.]*|\.html)$/.test(page.url ?? ''))),
        documents: () => labels().flatMap(docsOf),
        collections: () => labels().map(collectionView),
        static_files: () =>
          site
            .files('assets/**')
            .filter(({ name }) => !/^_|\.s[ac]ss$/.test(name))
            .map(fileView),
        categories: () => this.#postsBy(categoriesOf),
        tags: () => this.#postsBy(tagsOf),
        data: () => dataView(site, 'site-data'),
      },
      (name) => (labels().includes(name) ? docsOf(name) : site.config[name]),
    )
  }

  /** The keys are in the order in which they were first used. */
  #postsBy(keysOf: (post: Post) => string[]): Fields {
    const groups = new Map(
      postsOf(this.#site)
        .reverse()
        .groupBy<string>(keysOf)
        .map(({ key, posts }) => [key, posts]),
    )
    const read = (key: string) =>
      groups
        .get(key)
        ?.reverse()
        .map((post) => this.document(post))
    return table(() => [...groups.keys()], read)
  }
}

function fileView({ path, name }: SiteFile): Fields {
  return { path: path.slice('assets'.length), name, basename: stemOf(name), extname: /\.\w+$/.exec(name)?.[0] ?? '' }
}

const DATA_FORMATS = ['yml', 'yaml', 'json', 'csv', 'tsv']

/** The files and folders in a folder, by name. */
function dataView(site: Site, folder: string): Fields {
  const keys = () =>
    [
      ...new Set(
        site.files(`${folder}/**`).map(({ path }) => stemOf(path.slice(folder.length + 1).replace(/\/.*/, ''))),
      ),
    ].sort()
  return table(keys, (name) => {
    if (!/^[\w-]+$/.test(name)) return undefined
    const file = DATA_FORMATS.map((format) => `${folder}/${name}.${format}`).find((path) => site.file(path))
    if (file) return site.load(file)
    return site.files(`${folder}/${name}/**`).length ? dataView(site, `${folder}/${name}`) : undefined
  })
}
