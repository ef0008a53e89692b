import { expect, test } from 'vitest'
import { CONTENT_NAMES } from '../../src/check/names.ts'
import { check } from '../../src/index.ts'
import { makeSite, post, printed, routes } from '../support/site.ts'

async function typosIn(template, files = {}) {
  const { root } = makeSite({
    'config.yml': 'name: Mine',
    'templates/post.html': template,
    'data/a.md': post({ title: 'A', subtitle: 'S', tags: 'x' }),
    'data/b.md': post({ title: 'B' }),
    'data/draft.md': post({ draft: true, mood: 'glum' }),
    ...files,
  })
  return (await check({ root })).problems
}

test.each([
  ['<%= titel %>', 'titel', 'title'],
  ['<%~ contnet %>', 'contnet', 'content'],
  ['<%= it.subtilte %>', 'it.subtilte', 'subtitle'],
  ['<%= String(titel) %>', 'titel', 'title'],
  ['<%= subtitle ?? titel %>', 'titel', 'title'],
  ["<%= title ? titel : '' %>", 'titel', 'title'],
  ['<% for (const post of site.data.posts) { %><%= post.titel %><% } %>', 'post.titel', 'title'],
  ['<% for (const tag of tags) { %><%= tag.nmae %><% } %>', 'tag.nmae', 'name'],
  ['<%= category?.dispalyName %>', 'category.dispalyName', 'displayName'],
  ['<%= meta.subtitel %>', 'meta.subtitel', 'subtitle'],
  ['<%= site.config.nmae %>', 'site.config.nmae', 'name'],
])('%s is a typo', async (template, written, meant) => {
  expect(await typosIn(`---\nlayout: none\n---\n${template}`)).toMatchObject([
    {
      kind: 'name',
      file: '_src/templates/post.html',
      line: 4,
      message: expect.stringContaining(`"${written}" is printed`),
      remedy: `Did you mean "${meant}"?`,
    },
  ])
})

test.each([
  '<%= subtitle %><%= sub_title %><%= mood %><%= updated %><%= item.subtitle %>',
  "<%= description ?? 'x' %><%= teaser || title %><%= wide && 'wide' %><%= dark ? 1 : 2 %><%= !plain %>",
  '<% if (comments) { %><%= comments %><% } %>',
  '<% if (!cover) { %>none<% } %><%= cover %>',
  "<%= author?.name %><%= site.config.language ?? 'en' %><%= typeof odd %><%= kind === 'x' %>",
  "<%= [kicker, title].filter(Boolean).join(' ') %>",
  '<% const label = { text: 1 } %><%= label.text %><% if (text) { %><% } %>',
  "<%= 'titel' /* titel */ %> titel {{ titel }}",
  '<%= params.price %>',
  '<%= process.arch %><%= Math.PI %>',
])('%s has no typo', async (template) => {
  expect(await typosIn(template)).toEqual([])
})

test.each([
  ['liquid', '{{ title }}{{ teaser | default: "x" }}{% if cover %}{{ cover }}{% endif %}\n{{ titel | upcase }}'],
  ['liquid', '{{ title | assign_to: mine }}{{ mine }}\n{{ titel }}'],
  ['njk', '{{ title }}{{ teaser or "x" }}{% if cover %}{{ cover }}{% endif %}\n{{ titel | upper }}'],
  ['ejs', '<%= title %><%= teaser ?? "x" %>\n<%- titel %>'],
])('a typo is found in .%s', async (extension, template) => {
  const problems = await typosIn('', {
    'routes.ts': routes(`site.route('{slug}.html', '*', 'post.${extension}')`),
    [`templates/post.${extension}`]: template,
  })
  expect(problems).toMatchObject([{ kind: 'name', line: 2, remedy: 'Did you mean "title"?' }])
})

test('a typo in a partial or a body is placed there, once for all pages', async () => {
  const problems = await typosIn("<%~ include('_a.html', { size: 1 }) %><%~ content %>", {
    'templates/_a.html': '<%= size %>\n<%=\n  siez %>',
    'data/b.md': post({ title: 'B', engine: 'eta' }, '`<%= slgu %>`\n<%= slgu %>'),
  })
  expect(problems.map(({ file, line, pages }) => [file, line, pages])).toEqual([
    ['_src/data/b.md', 6, ['b.html']],
    ['_src/templates/_a.html', 3, ['a.html', 'b.html']],
  ])
})

test('data from routes.ts defines its keys, even empty ones', async () => {
  const problems = await typosIn('<%= note %><%= pirce %>', {
    'routes.ts': routes("site.route('{id}.html', [{ id: 1, price: 2, note: undefined }], 'post.html')"),
  })
  expect(problems.map(({ remedy }) => remedy)).toEqual(['Did you mean "price"?'])
})

test('the names that are never typos are all the members that content has', async () => {
  const members = await printed(
    '<%= [site.data.get("a"), site.data, site.tags[0], site.archive].flatMap(Object.keys).join(" ") %>',
    { 'data/a.md': post({ tags: 'x' }) },
  )
  expect(CONTENT_NAMES).toEqual(expect.arrayContaining(members.split(' ')))
})
