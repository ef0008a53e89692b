// Gives Jinja the variables that it had in Kelvin. This file is yours to change.
import { type Category, type EngineContext, jinjaEngine, type PostList, type Site, type SiteDate } from 'plainsite'
import { contentAt, names, postAt, postViews, view } from '../lib/views.ts'

/** A date with the methods that Python's has. */
const dateView = (date: SiteDate | undefined) =>
  date &&
  Object.assign(new String(date.format('%F %T')), {
    year: date.year,
    month: date.month,
    day: date.day,
    strftime: (pattern: string) => date.format(pattern),
    isoformat: () => date.format('%FT%T'),
  })

const postView = postViews((post) => ({
  title: () => post.meta.title,
  url: () => post.url,
  date: () => dateView(post.date),
  body: () => post.content,
  content: () => post.content,
  categories: () => post.category.dataId.split('/').filter(Boolean),
}))

export default function (site: Site) {
  const listView = (posts: PostList) => posts.map((post) => postView(post, site))
  const categoryAt = (context: EngineContext) =>
    postAt(context) ? undefined : (context.lookup('item') as Partial<Category>)
  const postsAt = (context: EngineContext) => categoryAt(context)?.allPosts?.map((post) => postView(post, site))
  const pageAt = (context: EngineContext) =>
    view(
      {
        body: () => contentAt(context),
        content: () => contentAt(context),
        url: () => site.currentUrl,
        category: () => categoryAt(context)?.name ?? postAt(context)?.meta.category,
        posts: () => postsAt(context),
      },
      (name) => postView(postAt(context), site)?.[name],
    )
  const unported = (site.config.unported_filters ?? []) as string[]

  const jinja = jinjaEngine({
    escape: false,
    names: names({
      site: () =>
        view(
          {
            posts: () => listView(site.data.allPosts),
            categories: () => Object.fromEntries(site.data.subs.map((it) => [it.name, listView(it.allPosts)])),
            time: () => dateView(site.now),
          },
          (name) => site.config[name],
        ),
      page: pageAt,
      post: pageAt,
      body: contentAt,
      date: (context) => dateView(postAt(context)?.date),
      category: (context) => categoryAt(context)?.name,
      posts: postsAt,
    }),
    filters: {
      // Filters that were written in Python change nothing until they are written below.
      ...Object.fromEntries(unported.map((name) => [name, (_: EngineContext, value: unknown) => value])),
      count: (_, list: unknown[]) => list.length,
    },
  })
  for (const extension of ['jinja', 'html', 'xml']) site.engine(extension, jinja)
}
