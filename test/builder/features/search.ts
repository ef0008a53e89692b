// The search's index and box, and outlines.
export default {
  files: {
    'extensions/search.ts': [
      `export default function (site) {
        site.search({ text: site.load('search.yml').text })
        site.helpers({ countIn: (entry) => entry.children.length + entry.title })
        site.route('outline.html', {}, 'outline.html')
      }`,
    ],
    'search.yml': ['text: full', 'text: headings'],
    'templates/outline.html': [
      `<%~ searchBox() %><% const show = (it) => [it.title, it.url, it.post?.outlinePath, it.children.map(show)] %>
      <%= JSON.stringify(show(site.data.outline)) %>`,
      '<% const { outline } = site.data %><%= site.data.allPosts.map((it) => outline.after(it)?.dataId) %>',
      '<%= site.data.outline.posts.map((it) => it.source) %> <%= site.data.outline.children.map((it) => countIn(it)) %>',
    ],
  },
  fields: { search: [false, undefined], order: [1, 2, undefined] },
}
