import { expect, test } from 'vitest'
import { builtSite, makeSite, post, routes } from '../support/site.ts'

const POSTS = {
  'config.yml': 'timezone: Asia/Tokyo',
  'assets/a.css': 'a{}',
  'assets/a.js': '1',
  'data/notes/2024-03-01-one.md': post({ title: `'"One" & <co>'`, tags: '[red, blue]', author: 'Ann' }, 'A *b* & "c"'),
  'data/notes/2024-03-22-two.md': post({ title: 'Two', tags: '[red]' }, 'Second'),
  'data/about.md': post({ title: 'About', author: '[Bo, Cy]' }, 'Us'),
}

const files = (template, setup = '', more = {}) => ({
  ...POSTS,
  'routes.ts': `import { liquidEngine } from 'plainsite'\n${routes(`${setup}
    site.helpers({ shout: (text, more) => text + '!' + (more?.mark ?? ''), firstOf: (list) => list.take(1).length })
    site.route('{dataId}.html', '**', 'post.html')
    site.route('out.txt', site.data.get('notes/one'), 'out.liquid')`)}`,
  'templates/out.liquid': template,
  ...more,
})

const liquid = async (...args) => (await builtSite(files(...args))).read('out.txt')

const TITLE = '&quot;One&quot; &amp; &lt;co&gt;'

test.each([
  [
    '{{ title }}|{{ title | escape }}|{{ title | raw }}',
    `${TITLE}|${TITLE.replaceAll('&quot;', '&#34;')}|"One" & <co>`,
  ],
  ['{% capture x %}<b>{{ title }}</b>{% endcapture %}{{ x | strip }}', `<b>${TITLE}</b>`],
  ['{{ nothing }}{{ nothing.at.all }}{{ include.x }}{{ nothing | date: "%Y" }}{{ nothing | xmlschema }}', ''],
  ['{{ item.nextPost.content | strip }}{{ item.nextPost.excerpt | escape | slice: 0, 4 | raw }}', '<p>Second</p>&lt;'],
  ['{{ content | strip_html | truncate: 5, "" }}', 'A b &amp;'],
  ['{% if content contains "<em>" and content != blank %}yes{% endif %}', 'yes'],
  ['{% for p in category.posts limit: 1 %}{{ p.slug }}{% endfor %}', 'two'],
  ['{{ category.posts.size }} {{ category.posts.last.slug }} {{ category.posts[0].slug }}', '2 one two'],
  ['{{ category.posts | sort: "date" | map: "slug" | join }} {{ category.posts | first_of }}', 'one two 1'],
  ['{{ site.data.allPosts | where: "author", "Ann" | size }}', '1'],
  ['{{ site.data.allPosts | where: "category", "notes" | size }}', '2'],
  ['{{ site.tags | where: "name", "red" | map: "slug" }} {{ tags | sort | join: "," }}', 'red blue,red'],
  ['{% if tags contains "red" and category == "notes" %}{{ tags.first.posts.size }}{% endif %}', '2'],
  ['{{ date }} {{ date.year }} {{ date | date: "%b %-d%q %H:%M %z" }}', '2024-03-01 2024 Mar 1st 00:00 +0900'],
  ['{{ date | date: "%F %R", "UTC" }} {{ 0 | date: "%R" }} {{ "soon" | date }}', '2024-02-29 15:00 09:00 soon'],
  ['{{ date | xmlschema }} {{ date | date_to_string: "ordinal", "US" }}', '2024-03-01T00:00:00+09:00 Mar 1st, 2024'],
  ['{{ "red" | tag | assign_to: t }}{% for p in t.posts %}{{ p.slug }} {% endfor %}', 'two one '],
  ['{{ "about.md" | item_from_path | link_to }}', '<a href="/about.html">About</a>'],
  ['{{ "notes/two" | item_from_path | link_to: "x", class: "y" }}', '<a href="/notes/two.html" class="y">x</a>'],
  ['{{ "notes/" | items_from_path | size }}', '2'],
  ['{{ "author" | items_with_data | size }} {{ "author" | items_with_data: "Cy" | map: "slug" }}', '2 about'],
  ['{{ "a.css" | asset_from_path | assign_to: a }}{{ a.url }}', '/a.css'],
  ['{{ "*a*" | markdown | strip }} {{ "<a> it\'s" | smarty }}', '<p><em>a</em></p> &lt;a&gt; it’s'],
  ['{{ "a b&c" | encode_uri_component }} {{ "<" | shout: mark: "?" }}', 'a%20b%26c &lt;!?'],
  ['{% increment n %}{% increment n %}', '01'],
])('%s', async (template, expected) => {
  expect(await liquid(template)).toBe(expected)
})

test('tags for assets carry their digests', async () => {
  const text = await liquid(
    '{% file_digest a.css prefix:- %} {{ "a.css" | stylesheet_tag }}{{ "a.js" | javascript_tag }}',
  )
  expect(text).toMatch(/^-(\w{12}) <link rel="stylesheet" href="\/a.css\?v=\1"><script src="\/a.js\?v=\w+"><\/script>$/)
})

test('includes nest, take arguments and may be in another language', async () => {
  const text = await liquid('{% include "parts/a", n: 1 %} {% render "parts/b" %} {{ "c.eta" | include: n: 3 }}', '', {
    'templates/parts/a.liquid': '{% include "b" %}{% include "c.eta" %}',
    'templates/parts/b.liquid': 'b{{ n }}{{ slug }}',
    'templates/b.liquid': 'wrong',
    'templates/c.eta': '<i><%= n %></i>',
  })
  expect(text).toBe('b1one<i>1</i> bone <i>3</i>')
})

test('layout and block tags work', async () => {
  const more = { 'templates/frame.liquid': '[{% block a %}{% endblock %}]' }
  expect(await liquid('{% layout "frame" %}{% block a %}{{ slug }}{% endblock %}', '', more)).toBe('[one]')
})

test('a field called body or content is escaped', async () => {
  const setup = "site.route('data.txt', { body: '<', content: '<' }, 'out.liquid')"
  expect((await builtSite(files('{{ body }}{{ content }}', setup))).read('data.txt')).toBe('&lt;&lt;')
})

test('only a page that draws lots is rendered every time', async () => {
  expect((await (await builtSite(files('{{ tags | sample }}'))).build()).rendered).toEqual(['out.txt'])
  const site = await builtSite(files('{{ "now" | date: "%Y" }}'))
  expect(site.read('out.txt')).toMatch(/^\d{4}$/)
  expect((await site.build()).rendered).toEqual([])
})

test.each([
  ['\n{{ title | shuot }}', /out.liquid:2:1 +There is no filter "shuot"/],
  ['\n{% include "gone" %}', /out.liquid:2:1 +There is no template "gone"/],
  ['\n{% include "../../../outside.txt" %}', /out.liquid:2:1 +There is no template/],
  ['{% include "out" %}', /out.liquid.* cycle/],
])('%j is a fault', async (template, message) => {
  expect(await makeSite(files(template)).fault()).toMatch(message)
})

test("a site's own engine takes names, filters, tags and options, and stays tracked", async () => {
  const setup = `site.engine('liquid', liquidEngine({
    escape: false,
    liquid: { jekyllInclude: true, partials: 'includes', strictFilters: false },
    names: (name, context) => name === 'page' ? context.lookup('item') : name === 'slug' ? null : undefined,
    filters: { by: (context, text, mark) => text + mark + context.lookup('author') },
    tags: { twice: (context, { text, evaluate, render }) => evaluate(text) + render('{{ page.slug }}') },
    pairedTags: { box: (context, { text, body }) => '<' + text + '>' + body },
    setup: (liquid, library, context) => liquid.registerFilter('id', () => context().lookup('dataId')),
  }))`
  const template = `{{ page.title | unknown }}{{ slug }} {% include x.html a="1" %} {{ 'x' | by: '-' }}
{% twice page.slug | upcase %} {% box b %}{{ 1 | id }}{% endbox %}`
  const site = await builtSite(files(template, setup, { 'templates/includes/x.html': '{{ include.a }}' }))
  expect(site.read('out.txt')).toBe('"One" & <co> 1 x-Ann\nONEone <b>notes/one')
  expect((await site.build()).rendered).toEqual([])
  site.write({ 'data/notes/2024-03-01-one.md': site.source('data/notes/2024-03-01-one.md').replace('Ann', 'Al') })
  expect((await site.build()).rendered).toEqual(['out.txt'])
})
