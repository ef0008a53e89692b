export default function (site) {
  const posts = site.data.allPosts
  site.helpers({ shout: (text, { mark }) => text.toUpperCase() + mark, files: () => 'a helper of the site' })
  site.route({ urlPattern: '{date.year}/{slug}/', data: posts, template: 'post.html' })
  site.route('{slug}/', posts.paginate(2), 'list.html')
  for (const tag of site.tags) site.route('tags/{tag.slug}/{slug}/', tag.posts.paginate(2), 'list.html')
  site.route('count.json', { count: posts.length }, (item) => JSON.stringify(item))
  site.mount('pages', { layout: 'base.html' })
  site.feed()
  site.sitemap()
  site.redirects()
}
