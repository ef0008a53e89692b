// Translations in both layouts, fallbacks, words and alternates. The extension's name makes it run before the others.
import { PNGS } from '../../support/photos.ts'

const extension = (languages, options) => `export default function (site) {
  const { fallback, prefix } = site.load('languages.yml')
  for (const local of site.languages(${languages}, ${options})) {
    local.route('in/{dataId}/', local.data.allPosts, 'translated.html')
    local.route(local.t('list') + '.html', { first: local.data.allPosts.at(0)?.date }, 'translated-list.html')
    local.feed({ url: 'in/feed.xml' })
    local.helpers({ greeting: () => local.t('hello', { name: local.config.motto }) })
  }
}`
const text = (fields, body) => `---\n${fields}---\n${body}`

export default {
  files: {
    'extensions/0-languages.ts': [
      null,
      extension("{ en: {}, fr: { prefix, motto: 'Salut' }, ar: {} }", '{ fallback }'),
      extension('{ en: {}, fr: { prefix } }', '{ fallback: !fallback }'),
    ],
    'languages.yml': ['fallback: true\nprefix: fr', 'fallback: false\nprefix: fr', 'fallback: true\nprefix: france'],
    'i18n/en.yml': ['hello: Hello {name}\nlist: every', 'hello: Hi\nlist: every\nposts: { one: a post, other: posts }'],
    'i18n/fr.yml': [null, 'hello: Bonjour {name}\nlist: tout', 'posts: "{count} billets"\nfootnotes.title: Notes'],
    'data/a/p1.fr.md': [text('title: Un\n', '"Un"[^1] [lien](p2.md) ![](pic.png)\n\n[^1]: Note'), null, text('', 'Un')],
    'data/fr/a/p2.md': [null, text('tags: [é]\n', '[lien](p1.md) ![](pic.png)'), text('draft: true\n', 'Deux')],
    'data/fr/a/pic.png': [null, PNGS[1]],
    'data/a/_meta.fr.yml': [null, 'title: Premier', 'title: Second'],
    'templates/translated.html': [
      `<html><head><title><%= title %></title></head><%= formatDate(date) %> <%= category.title %> <%= tags %>
      <%= item.file('pic.png')?.path %> <%= translations.map((it) => it.title + it.date?.format('%B')) %><%~ content %>`,
      '<html <%~ langAttributes() %>><%~ hreflangTags() %><%~ languageSwitcher() %><%= greeting() %><%= isFallback %>',
    ],
    'templates/translated-list.html': [
      `<%= t('posts', { count: site.data.allPosts.length }) %> <%= site.tags %> <%= item.first?.format('%B') %>
      <%= site.alternates.map((it) => it.lang + it.url) %> <%= site.data.allPosts.sortBy('title').map(String) %>`,
    ],
  },
}
