import type { Site } from 'plainsite'

// Every page of the site is named here. A route is a URL pattern, some data and a template.
export default function (site: Site) {
  // The outline is all of _src/data, in reading order. guides/writing.md is published at /guides/writing/.
  site.route({ urlPattern: '{outlinePath}/', data: site.data.outline.posts, template: 'doc.html' })
  site.route({ urlPattern: '404.html', data: {}, template: '404.html' })

  site.search()
  site.images()
  site.math()
  site.sitemap()
  site.redirects()
}
