// Posts and `site` have gained members since the first release. Sites of that time used the same names in their own way.
import { expect, test } from 'vitest'
import { builtSite, post, routes } from '../support/site.ts'

const POSTS = {
  'data/a/index.md': post({}, 'Call `post.file("x")`.'),
  'data/a/pic.png': 'png',
  'data/b.md': post({ file: 'notes.pdf', files: '[x, y]' }),
}

test('`file` and `files` are absent from posts without the key, in a site that has it and never calls them', async () => {
  const site = await builtSite({
    ...POSTS,
    'routes.ts': routes(`site.helpers({ has: (post) => 'file' in post })
      site.route('{dataId}.html', '**', 'post.html')
      site.route('{dataId}.txt', '**', 'post.liquid')
      site.route('list', { count: site.data.allPosts.filter((it) => it.file).length }, ({ count }) => String(count))`),
    'templates/post.html': '<% if (item.file) { %>Get <% } %><%= item.files %> <%= has(item) %>',
    'templates/post.liquid': '{% if item.files %}{{ item.files | size }} files{% endif %}',
  })
  expect(['a/index.html', 'a/index.txt', 'b.html', 'b.txt', 'list'].map(site.read)).toEqual([
    ' false',
    '',
    'Get x,y true',
    '2 files',
    '1',
  ])
})

test('the first key, and the first call, render the pages that they reach', async () => {
  const site = await builtSite({ ...POSTS, 'data/b.md': post({}), 'templates/post.html': '<%= typeof item.file %>' })
  const after = async (files) => {
    site.write(files)
    await site.build()
    return site.read('a/index.html')
  }
  expect(site.read('a/index.html')).toBe('function')
  expect(await after(POSTS)).toBe('undefined')
  for (const [path, text] of Object.entries({
    'templates/_cover.html': "<%= item.file('cover.jpg') %>",
    'extensions/cover.ts': "export default (site) => site.helpers({ cover: (post) => post.file?.('cover.jpg') })",
    'data/c.md': post({ engine: 'eta' }, "<%= item.file('cover.jpg') %>"),
  })) {
    expect(await after({ [path]: text }), path).toBe('function')
    expect(await after({ [path]: null }), path).toBe('undefined')
  }
  expect(await after({ 'data/b.md': post({}) })).toBe('function')
})

test.for(['[site]', 'site.languages({ de: {} })'])('in Liquid, each method of %s is nil', async (sites) => {
  const site = await builtSite({
    'config.yml': 'search: own',
    'routes.ts': routes(`for (const local of ${sites}) {
      const names = Object.keys(Object.getOwnPropertyDescriptors(site)).filter((name) =>
        typeof Object.getOwnPropertyDescriptor(site, name).value === 'function')
      local.route('out.txt', { names }, 'out.liquid')
    }`),
    'templates/out.liquid': `{% for name in names %}{% if site[name] %}{{ name }}{% endif %}{{ site[name] }}{% endfor -%}
      {{ site.search | default: 'none' }} {{ site.config.search }} {% if names contains 'images' %}tried{% endif %}`,
  })
  expect(site.read('out.txt')).toBe('none own tried')
})
