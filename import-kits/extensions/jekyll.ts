// Gives Liquid and Markdown what they had in Jekyll. This file is yours to change: add filters and tags below.
import {
  type Engine,
  type EngineContext,
  escapeHtml,
  type Fields,
  liquidEngine,
  type Pager,
  type Post,
  type PostList,
  type Site,
  type SiteDate,
} from 'plainsite'
import { isPage, oldPath, postsOf, stemOf } from '../lib/jekyll/content.ts'
import { behaveAsRuby, type Liquid } from '../lib/jekyll/ruby.ts'
import { baseOf, dateView, folderOf, originOf, Variables, withoutBase } from '../lib/jekyll/variables.ts'
import { kramdown } from '../lib/kramdown/index.ts'
import { contentAt, names, postAt, view } from '../lib/views.ts'

const escaped = (text: unknown) => escapeHtml(String(text ?? ''))

export default function (site: Site) {
  // Remove this for plainsite's own Markdown, and set smart_punctuation in config.yml.
  if (!/commonmark|^gfm$/i.test(String(site.config.markdown)))
    site.markdown(kramdown({ ...(site.config.kramdown as Fields | undefined) }), { pure: true })

  /** The templates that are running, from the outermost. */
  const running: { path: string; context: EngineContext }[] = []
  /** What `include_cached` gave. It ends with the outermost template, since each page must read its inputs itself. */
  const included = new Map<string, string>()
  const markdown = (text: unknown) => {
    const convert = running.at(-1)?.context.lookup('markdown') as (text: string) => string
    return convert(String(text ?? ''))
  }
  const variables = new Variables(site, {
    markdown,
    isBusy(post) {
      const bodies = running.filter(({ path }) => !path.startsWith('_src/templates/'))
      // Bodies that list one another would otherwise each be rendered within all the others.
      return bodies.length > 1 || bodies.some(({ path }) => path === `_src/${post.source}`)
    },
  })

  const isAbsolute = (url: unknown) => /^([a-z][a-z\d+.-]*:|\/\/)/i.test(String(url))
  const relativeUrl = (url: unknown) => {
    if (url == null || isAbsolute(url)) return url
    const path = String((url as Fields).url ?? url).replace(/^\//, '')
    return `${baseOf(site)}/${path.replace(/[^!-~]+/gu, encodeURI)}`
  }
  const absoluteUrl = (url: unknown) => (url == null || isAbsolute(url) ? url : originOf(site) + relativeUrl(url))
  const postUrl = (name: string) => {
    const key = (path: string) => path.replace(/.*\//, '').replace(/\b0(?=\d-)/g, '')
    const post = postsOf(site).find(({ source }) => [name, stemOf(name)].map(key).includes(key(stemOf(source))))
    if (!post) throw new Error(`There is no post "${name}" to link to.`)
    return withoutBase(post.url, site)
  }

  const variable = names({
    site: (context) => variables.site(() => postAt(context)),
    page: (context) =>
      variables.document(postAt(context)) ??
      view(
        {
          url: () => withoutBase(site.currentUrl, site),
          dir: () => folderOf(withoutBase(site.currentUrl, site)),
          date: () => dateView(context.lookup('date') as SiteDate | undefined),
          posts: () => variables.list(context.lookup('posts') as PostList),
        },
        (name) => (/^(next|previous|category|tags?)$/.test(name) ? undefined : context.lookup(name)),
      ),
    // A name is looked up in the page before its layouts, and the page's own must not pass for theirs.
    layout: (context) => view({}, (name) => (postAt(context)?.[name] === undefined ? context.lookup(name) : undefined)),
    content: (context) =>
      context.lookup('body') === undefined && running.at(-1)?.path === `_src/${postAt(context)?.source}`
        ? null
        : contentAt(context),
    paginator: (context) =>
      context.lookup('totalPosts') === undefined
        ? null
        : variables.paginator(context.lookup('item') as Pager, context.lookup('per_page') ?? site.config.paginate),
    jekyll: () => view({ environment: () => site.env('JEKYLL_ENV') ?? 'development', version: () => '4' }),
  })

  const liquid = liquidEngine({
    escape: false,
    liquid: { jekyllInclude: true, partials: 'includes', strictFilters: false },
    // As in Jekyll, any other name is empty. Remove `?? null` to reach plainsite's own, such as `item`.
    names: (name, context) => variable(name, context) ?? null,
    setup: (engine: Liquid) => behaveAsRuby(engine),
    filters: {
      relative_url: (_, url: unknown) => relativeUrl(url),
      absolute_url: (_, url: unknown) => absoluteUrl(url),
      markdownify: (_, text: unknown) => markdown(text),
      smartify: (context, text: unknown) => (context.lookup('smarty') as (text: string) => string)(String(text ?? '')),
    },
    tags: {
      // The tags of plugins print nothing until they are written below.
      ...Object.fromEntries(((site.config.unported_tags ?? []) as string[]).map((name) => [name, () => ''])),
      include_cached(_, { text, render }) {
        const html = included.get(text) ?? render(`{% include ${text} %}`)
        const hasVariable = /\{\{|=\s*(?!["'\d\s]|(true|false|nil)\b)/.test(text)
        if (!hasVariable) included.set(text, html)
        return html
      },
      post_url: (_, { text }) => postUrl(text),
      link(_, { text, render }) {
        const path = render(text).trim().replace(/^\//, '')
        const isIt = (post: Post) => oldPath(post) === path
        // A static file has its old path, and plainsite check reports one that leads nowhere.
        return withoutBase((site.pages.find(isIt) ?? site.data.allPosts.find(isIt))?.url, site) ?? `/${path}`
      },
      gist(_, { text, evaluate }) {
        const [id, file] = text.split(/\s+/).map((word) => (/^[a-z_][\w.]*$/i.test(word) && evaluate(word)) || word)
        return `<script src="${escaped(`https://gist.github.com/${id}.js${file ? `?file=${file}` : ''}`)}"> </script>`
      },
      feed_meta() {
        const path = (site.config.feed as Fields | undefined)?.path ?? 'feed.xml'
        return `<link rel="alternate" type="application/atom+xml" href="${escaped(relativeUrl(path))}">`
      },
      seo(context, { text, evaluate }) {
        const name = site.config.title ?? site.config.name
        const title = [...new Set([evaluate('page.title'), name])].filter(Boolean).join(' | ')
        const post = postAt(context)
        const summary = post && !isPage(post) && !post.meta.engine ? post.summary() : undefined
        const image = evaluate('page.image.path | default: page.image')
        return [
          text.includes('title=false') ? [] : `<title>${escaped(title)}</title>`,
          `<meta name="description" content="${escaped(evaluate('page.description') ?? summary ?? site.config.description)}">`,
          `<meta property="og:title" content="${escaped(evaluate('page.title') ?? name)}">`,
          typeof image === 'string' ? `<meta property="og:image" content="${escaped(absoluteUrl(image))}">` : [],
          `<link rel="canonical" href="${escaped(originOf(site) + site.currentUrl)}">`,
        ]
          .flat()
          .join('\n')
      },
    },
    pairedTags: {
      highlight(_, { text, body }) {
        const code = body.replace(/^\n+|\s+$/g, '')
        if (/<\/?highlight\b/.test(code)) return markdown(`~~~~~~~~~~${text.split(' ')[0]}\n${code}\n~~~~~~~~~~`).trim()
        return markdown(`<highlight ${text.replace(/[<>\n]/g, ' ')}>\n${code}\n</highlight>`).trim()
      },
    },
  })

  const watched: Engine = {
    ...liquid,
    compile(source, file) {
      const render = liquid.compile(source, file)
      return (context) => {
        running.push({ path: file.path, context })
        try {
          return render(context)
        } finally {
          running.pop()
          if (running.length === 0) included.clear()
        }
      }
    },
  }
  for (const extension of ['liquid', 'html', 'xml']) site.engine(extension, watched)
}
