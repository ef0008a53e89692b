import type { Site } from 'plainsite'

// Every page of the site is named here. A route is a URL pattern, some data and a template.
export default function (site: Site) {
  // The outline is all of _src/data, in reading order. guides/writing.md is published at /guides/writing/.
  const { posts } = site.data.outline
  site.route({ urlPattern: '{outlinePath}/', data: posts, template: 'doc.html' })
  site.route({ urlPattern: '404.html', data: {}, template: '404.html' })

  // Without an index.md, the home page leads to the first page.
  const [first] = posts
  if (first && !posts.find((post) => post.url === site.lang.url)) site.redirect('/', first)

  site.search()
  site.images()
  site.math()
  site.sitemap()
  site.redirects()
}
