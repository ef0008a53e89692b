// Gives Liquid the variables that it had in Serif. This file is yours to change.
import { type ArchivePeriod, type EngineContext, liquidEngine, type PostList, type Site } from 'plainsite'
import { contentAt, divideAsRuby, type Members, names, postAt, postViews, view } from '../lib/views.ts'

const postView = postViews((post) => ({
  title: () => post.title,
  url: () => post.url,
  slug: () => post.slug,
  created: () => post.date,
  updated: () => post.lastModified,
  // As written: templates pass it through the markdown filter.
  content: () => post.raw,
}))

export default function (site: Site) {
  const listView = (posts: PostList) => posts.map((post) => postView(post, site))
  const periodView = (period: ArchivePeriod, more: Members) =>
    view({ date: () => period.date, posts: () => listView(period.posts), ...more })
  const archiveView = () =>
    view({
      posts: () => listView(site.archive.posts),
      years: () =>
        site.archive.years.map((year) =>
          periodView(year, {
            months: () => year.months.map((month) => periodView(month, { archive_url: () => month.url })),
          }),
        ),
    })
  const blogPost = (context: EngineContext) =>
    postAt(context)?.source.startsWith('data/') ? postAt(context) : undefined
  const month = (context: EngineContext) =>
    postAt(context) ? undefined : (context.lookup('item') as Partial<ArchivePeriod>)

  const liquid = liquidEngine({
    escape: false,
    liquid: { strictFilters: false },
    setup: divideAsRuby,
    names: names({
      site: () =>
        view(
          {
            posts: () => listView(site.archive.posts),
            latest_update_time: () => site.latestUpdate,
            archive: archiveView,
            archives: archiveView,
          },
          (name) => site.config[name],
        ),
      content: contentAt,
      page: (context) => view({}, (name) => postAt(context)?.meta[name]),
      post: (context) => postView(blogPost(context), site),
      prev_post: (context) => postView(blogPost(context)?.prevPost, site),
      next_post: (context) => postView(blogPost(context)?.nextPost, site),
      post_page: (context) => blogPost(context) && blogPost(context)?.unpublished !== 'draft',
      draft_preview: (context) => blogPost(context)?.unpublished === 'draft',
      archive_page: (context) => month(context)?.year !== undefined,
      month: (context) => month(context)?.date,
      posts: (context) => month(context)?.posts?.map((post) => postView(post, site)),
    }),
  })
  for (const extension of ['liquid', 'html', 'xml']) site.engine(extension, liquid)
}
