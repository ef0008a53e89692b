// Gives Liquid the variables, filters and tags that it had in Jekyll. This file is yours to change.
import {
  type EngineContext,
  type Fields,
  liquidEngine,
  type Pager,
  type Post,
  type PostList,
  type Site,
} from 'plainsite'
import { categoriesOf, collection, labelOf, pathOf, postsOf, tagsOf } from '../lib/jekyll-content.ts'
import { contentAt, divideAsRuby, names, postAt, postViews, view } from '../lib/views.ts'

const isPage = (post: Post) => post.source.startsWith('pages/')
const baseOf = (site: Site) => (site.config.url ?? '').replace(/^https?:\/\/[^/]*|\/$/g, '')
const originOf = (site: Site) => /^https?:\/\/[^/]*/.exec(site.config.url ?? '')?.[0] ?? ''
/** Jekyll's URLs leave out the base path. */
const withoutBase = (url: string | undefined, site: Site) => url?.slice(baseOf(site).length)
const oldPath = (post: Post) => (isPage(post) ? pathOf(post) : `_${labelOf(post)}/${pathOf(post)}`)

const documentView = postViews((post, site) => {
  // A collection is routed oldest first, and the posts newest first.
  const [before, after] =
    labelOf(post) === 'posts' ? (['prevPost', 'nextPost'] as const) : (['nextPost', 'prevPost'] as const)
  return {
    title: () => (isPage(post) ? post.meta.title : post.title),
    url: () => withoutBase(post.url, site),
    id: () => (isPage(post) ? undefined : withoutBase(post.url, site)?.replace(/[^/]*\/?$/, post.slug)),
    date: () => post.date,
    slug: () => post.slug,
    path: () => oldPath(post),
    name: () => post.meta.name ?? pathOf(post).replace(/.*\//, ''),
    collection: () => (isPage(post) ? undefined : labelOf(post)),
    layout: () => post.meta.layout ?? (post.meta.template as string | undefined)?.replace(/\.html$/, ''),
    categories: () => categoriesOf(post),
    tags: () => tagsOf(post),
    // A page that lists the pages would print itself.
    content: () =>
      isPage(post) && (post.meta.engine || !/\.(md|markdown)$/.test(post.source)) ? post.raw : post.content,
    excerpt: () => post.meta.excerpt ?? (isPage(post) ? undefined : post.excerpt),
    previous: (): unknown => documentView(post[before], site),
    next: (): unknown => documentView(post[after], site),
  }
})

const listView = (posts: PostList, site: Site) => posts.map((post) => documentView(post, site))

/** `site.data`: the files in _src/site-data that config.yml lists under data_files. */
function dataView(site: Site, folder = ''): Fields {
  const files = ((site.config.data_files ?? []) as string[]).filter((file) => file.startsWith(folder))
  const members = files.map((file) => {
    const [name = '', below] = file.slice(folder.length).split('/')
    return below
      ? [name, () => dataView(site, `${folder}${name}/`)]
      : [name.replace(/\.\w+$/, ''), () => site.load(`site-data/${file}`)]
  })
  return view(Object.fromEntries(members))
}

function siteView(site: Site, context: EngineContext): Fields {
  const labels = () => {
    const { collections = [] } = site.config
    return (Array.isArray(collections) ? collections : Object.keys(collections as object)) as string[]
  }
  const postsBy = (keysOf: (post: Post) => string[]) =>
    Object.fromEntries(
      postsOf(site)
        .groupBy(keysOf)
        .map(({ key, posts }) => [key, listView(posts, site)]),
    )
  const pages = () => site.pages.sortBy('source')
  return view(
    {
      url: () => originOf(site),
      baseurl: () => baseOf(site),
      time: () => site.now,
      posts: () => listView(postsOf(site), site),
      related_posts: () =>
        listView(
          postsOf(site)
            .filter((post) => post !== postAt(context))
            .take(10),
          site,
        ),
      pages: () => listView(pages(), site),
      html_pages: () =>
        listView(
          pages().filter((page) => /(\/[^.]*|\.html)$/.test(page.url ?? '')),
          site,
        ),
      documents: () => listView(site.data.allPosts, site),
      collections: () =>
        labels().map((label) => view({ label: () => label, docs: () => listView(collection(site, label), site) })),
      categories: () => postsBy(categoriesOf),
      tags: () => postsBy(tagsOf),
      data: () => dataView(site),
    },
    (name) => (labels().includes(name) ? listView(collection(site, name), site) : site.config[name]),
  )
}

function paginatorView(pager: Pager, site: Site): Fields {
  return view({
    posts: () => listView(pager.posts, site),
    page: () => pager.number,
    per_page: () => site.config.paginate,
    total_posts: () => pager.totalPosts,
    total_pages: () => pager.pages.length,
    previous_page: () => pager.prevPage?.number,
    previous_page_path: () => withoutBase(pager.prevPage?.url, site),
    next_page: () => pager.nextPage?.number,
    next_page_path: () => withoutBase(pager.nextPage?.url, site),
  })
}

const escapeHtml = (text: unknown) => String(text ?? '').replace(/[&<>"]/g, (mark) => `&#${mark.charCodeAt(0)};`)
const helper = (context: EngineContext, name: string) => context.lookup(name) as (text: unknown) => string

export default function (site: Site) {
  const isAbsolute = (url: unknown) => /^([a-z][a-z\d+.-]*:|\/\/)/i.test(String(url))
  const relativeUrl = (url: unknown) =>
    url == null || isAbsolute(url) ? url : `${baseOf(site)}/${String(url).replace(/^\//, '')}`
  const urlOf = (post: Post | undefined, name: string) => {
    if (!post) throw new Error(`There is no post "${name}" to link to.`)
    return withoutBase(post.url, site)
  }
  const fileName = (path: string) => path.replace(/.*\//, '').replace(/\.(md|markdown|html|textile)$/, '')
  const postUrl = (name: string) =>
    urlOf(
      postsOf(site).find((post) => fileName(post.source) === fileName(name)),
      name,
    )
  const unported = (site.config.unported_tags ?? []) as string[]

  const liquid = liquidEngine({
    escape: false,
    liquid: { jekyllInclude: true, jekyllWhere: true, partials: 'includes', strictFilters: false },
    names: names({
      site: (context) => siteView(site, context),
      page: (context) =>
        documentView(postAt(context), site) ??
        view(
          {
            url: () => withoutBase(site.currentUrl, site),
            posts: () => listView(context.lookup('posts') as PostList, site),
          },
          (name) => context.lookup(name),
        ),
      layout: (context) => view({}, (name) => context.lookup(name)),
      content: contentAt,
      paginator: (context) =>
        context.lookup('totalPosts') === undefined ? null : paginatorView(context.lookup('item') as Pager, site),
      jekyll: () => view({ environment: () => site.env('JEKYLL_ENV') ?? 'development' }),
    }),
    filters: {
      relative_url: (_, url: unknown) => relativeUrl(url),
      absolute_url: (_, url: unknown) => (url == null || isAbsolute(url) ? url : originOf(site) + relativeUrl(url)),
      strip_index: (_, url: unknown) => String(url ?? '').replace(/\/index\.html?$/, '/'),
      markdownify: (context, text: unknown) => helper(context, 'markdown')(text),
      smartify: (context, text: unknown) => helper(context, 'smarty')(text),
    },
    tags: {
      // The tags of plugins print nothing until they are written below.
      ...Object.fromEntries(unported.map((name) => [name, () => ''])),
      post_url: (_, { text }) => postUrl(text),
      link(_, { text, render }) {
        const path = render(text).replace(/^\//, '')
        if (/(^|\/)_posts\//.test(path)) return postUrl(path)
        const found = (path.startsWith('_') ? site.data.allPosts : site.pages).find((post) => oldPath(post) === path)
        // plainsite check reports a path that leads nowhere.
        return found ? urlOf(found, path) : `/${path}`
      },
      feed_meta: () => {
        const path = (site.config.feed as Fields | undefined)?.path ?? 'feed.xml'
        return `<link rel="alternate" type="application/atom+xml" href="${escapeHtml(relativeUrl(path))}">`
      },
      seo(context, { text, evaluate }) {
        const title = [evaluate('page.title'), site.config.title].filter(Boolean).join(' | ')
        const post = postAt(context)
        const summary = post && !isPage(post) && !post.meta.engine ? post.summary() : undefined
        return [
          text.includes('title=false') ? '' : `<title>${escapeHtml(title)}</title>`,
          `<meta name="description" content="${escapeHtml(evaluate('page.description') ?? summary ?? site.config.description)}">`,
          `<meta property="og:title" content="${escapeHtml(evaluate('page.title') ?? site.config.title)}">`,
          `<link rel="canonical" href="${escapeHtml(originOf(site) + site.currentUrl)}">`,
        ].join('\n')
      },
    },
    setup: divideAsRuby,
    pairedTags: {
      highlight: (context, { text, body }) =>
        helper(context, 'markdown')(`~~~~~~~~~~ ${text}\n${body.replace(/^\n+|\s+$/g, '')}\n~~~~~~~~~~`).trim(),
    },
  })
  for (const extension of ['liquid', 'html', 'xml']) site.engine(extension, liquid)
}
