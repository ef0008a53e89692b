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

  // Anything else gives one page.
  if (about) site.route({ urlPattern: 'about/', data: about, template: 'post.html' })
  site.route({ urlPattern: '404.html', data: { title: 'Page not found' }, template: '404.html' })

  // A pager's slug is "index" and then a number, so this gives /, /2/, /3/ and so on.
  site.route({ urlPattern: '{slug}/', data: posts.paginate(10), template: 'list.html' })

  // This is ordinary code, and a route can also be written as three arguments.
  const listCategory = (category: Category) => {
    if (category.posts.length === 0 && category.subs.length === 0) return
    site.route('categories/{category.dataId}/{slug}/', category.allPosts.paginate(10), 'list.html')
    category.subs.forEach(listCategory)
  }
  site.data.subs.forEach(listCategory)
  for (const tag of site.tags) site.route('tags/{tag.slug}/{slug}/', tag.posts.paginate(10), 'list.html')

  site.route('archive/', site.archive, 'archive.html')
  site.route('archive/{date.year}/{date.month}/', site.archive.months, 'month.html')

  site.feed()
  site.sitemap()
  site.redirects()
}
