import type { Category, Site } from 'plainsite'

// Every page of the site is named here. A route is a URL pattern, some data and a template.
export default function (site: Site) {
  const posts = site.data.allPosts.filter((post) => post.dataId !== 'about')

  // A list gives a page for each item, and {keys} come from the item. Try '{date.year}/{slug}.html'.
  site.route({ urlPattern: '{dataId}/', data: posts, template: 'post.html' })

  // Anything else gives one page.
  const about = site.data.find('about')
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
