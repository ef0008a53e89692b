// Gives Liquid the variables that it had in Hardwired. This file is yours to change.
import { liquidEngine, type PostList, type Site } from 'plainsite'
import { contentAt, divideAsRuby, names, postAt, postViews, view } from '../lib/views.ts'

const pageView = postViews((page, site) => ({
  title: () => page.title,
  heading: () => page.heading,
  path: () => page.url,
  date: () => page.date,
  meta: () => page.meta,
  tags: () => page.tags.map((tag) => tag.name),
  flags: () => page.flags,
  libs: () => page.libs,
  parent: (): unknown =>
    pageView(
      site.pages.find((it) => it === page.parent),
      site,
    ),
}))

export default function (site: Site) {
  const listView = (pages: PostList) => pages.map((page) => pageView(page, site))
  const tagsOf = (pages: PostList) => [...new Set([...pages].flatMap((page) => page.tags.map((tag) => tag.name)))]

  const liquid = liquidEngine({
    escape: false,
    setup: divideAsRuby,
    names: names({
      config: () => site.config,
      page: (context) => pageView(postAt(context), site),
      yield: contentAt,
      content: contentAt,
      index: () =>
        view(
          {
            pages: () => listView(site.pages),
            posts: () => listView(site.pages.where('date')),
            page_tags: () => tagsOf(site.pages),
            post_tags: () => tagsOf(site.pages.where('date')),
          },
          (path) =>
            pageView(
              site.pages.find((page) => page.url === path),
              site,
            ),
        ),
    }),
  })
  site.engine('liquid', liquid)
}
