import type { Category, Post, Site } from 'plainsite'

// Every page of the site is named here. A route is a URL pattern, some data and a template.
export default function (site: Site) {
  const about = site.data.allPosts.find((post) => /^about(\/index)?$/.test(post.dataId))
  const posts = site.data.allPosts.filter((post) => post !== about)

  // A post is at its category and slug. If an older post is there already, its date is added.
  const urls = new Map<Post, string>()
  const taken = new Set(['/about/', '/archive/'])
  for (const post of posts.reverse()) {
    const path = `/${post.category.dataId}/${post.slug}`.replace('//', '/')
    const url = taken.has(`${path}/`) && post.date ? `${path}-${post.date}/` : `${path}/`
    urls.set(post, url)
    taken.add(url)
  }
  // A list gives a page for each item. In place of the function, try a pattern: '{date.year}/{slug}.html'.
  site.route({ urlPattern: (post) => urls.get(post) ?? '', data: posts, template: 'post.html' })

  // Anything else gives one page. A route can also be written as three arguments.
  if (about) site.route('about/', about, 'post.html')
  site.route('404.html', {}, '404.html')
  site.route('archive/', site.archive, 'archive.html')
  site.route('archive/{date.year}/{date.month}/', site.archive.months, 'month.html')

  // A pager's slug is "index" and then a number, so this gives /, /2/, /3/ and so on.
  site.route('{slug}/', posts.paginate(10), 'list.html')
  for (const tag of site.tags) site.route('tags/{tag.slug}/{slug}/', tag.posts.paginate(10), 'list.html')
  const below = (category: Category): Category[] => category.subs.flatMap((sub) => [sub, ...below(sub)])
  for (const category of below(site.data).filter((it) => it.posts.length || it.subs.length))
    site.route('categories/{category.dataId}/{slug}/', category.allPosts.paginate(10), 'list.html')

  site.search()
  site.images()
  site.math()
  site.feed()
  site.sitemap()
  site.redirects()
}
