// Gives Liquid the variables and filters that it had in Jenner. This file is yours to change.
import { type EngineContext, liquidEngine, type Post, type PostList, type Site, type Tag } from 'plainsite'
import { divideAsRuby, fieldOf, names, postAt, postViews, view } from '../lib/views.ts'

/** An item's path as it was under _site. */
const pathOf = (post: Post) => post.source.replace(/^data\/|\.liquid$/g, '')

export const pagePath = (post: Post) => pathOf(post).replace(/\.\w+$/, '.html')

const itemView = postViews((post) => ({
  title: () => post.title,
  date: () => post.date,
  url: () => (post.meta.url_format ? post.url?.replace(/(?<=.)\/$/, '') : post.url),
  body: () => post.content,
  template_path: () => post.meta.template,
  tags: () => post.tags.map((tag) => tag.name),
  data: () => view({}, (name) => fieldOf(post, name)),
}))

export default function (site: Site) {
  const items = () => site.data.allPosts.sortBy('source')
  const listView = (posts: PostList) => posts.map((post) => itemView(post, site))
  const tagView = (tag: Tag | undefined) => tag && view({ name: () => tag.name, items: () => listView(tag.posts) })
  const ownItem = (context: EngineContext) => itemView(postAt(context), site)

  const liquid = liquidEngine({
    escape: false,
    liquid: { strictFilters: false },
    setup: divideAsRuby,
    names: names({
      item: ownItem,
      self: ownItem,
      site: () =>
        view({ items: () => listView(items()), tags: () => site.tags.map(tagView) }, (name) => site.config[name]),
    }),
    filters: {
      tag: (_, name: string) => tagView(site.tag(name)),
      item_from_path: (_, path: string) =>
        itemView(
          items().find((post) => [pathOf(post), pagePath(post)].includes(path)),
          site,
        ),
      items_from_path: (_, pattern: string) =>
        listView(items().filter((post) => new RegExp(pattern).test(pathOf(post)))),
      items_with_data: (_, key: string, ...value: unknown[]) => listView(items().where(key, ...value.slice(0, 1))),
    },
  })
  for (const extension of ['liquid', 'html']) site.engine(extension, liquid)
}
