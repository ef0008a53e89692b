import { once } from 'node:events'
import { createServer } from 'node:http'
import { expect, onTestFinished, test } from 'vitest'
import { OWN_WORDS } from '../../src/base/words/index.ts'
import { build, check, createHandler } from '../../src/index.ts'
import { builtSite, makeSite, plainsite, post, printed, routes, snapshot } from '../support/site.ts'

const PAGE = '<html lang="en"><head><title>x</title></head><body><%~ item.content %></body></html>'
const SITE = {
  'config.yml': 'url: https://example.com/b/',
  'routes.ts': routes(`
    for (const local of site.languages({ en: {}, fr: {}, ar: {} }, { fallback: true })) {
      local.route('{slug}/', local.data.allPosts, 'post.html')
      local.route('tags/{slug}/', local.tags, 'post.html')
      local.route('{slug}/', local.data.allPosts.paginate(1), 'home.html')
      local.route(local.t('about') + '/', {}, 'post.html')
      local.route('404.html', {}, 'post.html')
      for (const url of ['feed.xml', 'rss.xml', 'feed.json']) local.feed({ url })
    }
    site.sitemap()`),
  'templates/post.html': PAGE,
  'templates/home.html': '<html <%~ langAttributes() %>><head><%~ hreflangTags() %></head><%~ languageSwitcher() %>',
  'i18n/fr.yml': 'about: a-propos',
  'data/hello.md': post({ title: 'Hello', date: '2024-03-01', tags: 'a' }),
  'data/hello.fr.md': post({ title: 'Salut', slug: 'salut' }),
  'data/only.md': post({ title: 'Only', date: '2024-02-01', permalink: '/alone/' }, '[a](hello.md)'),
}
const hreflangsIn = (text) =>
  [...text.matchAll(/link rel="alternate" hreflang="(.*?)" href="https:\/\/example.com\/b(.*?)"/g)].map(
    ([, code, url]) => `${code} ${url}`,
  )

test('pages, feeds and the sitemap say their language and name their translations', async () => {
  const site = await builtSite(SITE)
  const alternates = (path) => hreflangsIn(site.read(`${path}index.html`))
  for (const path of ['hello/', 'fr/salut/'])
    expect(alternates(path)).toEqual(['en /hello/', 'fr /fr/salut/', 'x-default /hello/'])
  expect(alternates('fr/2/')).toEqual(['en /2/', 'fr /fr/2/', 'ar /ar/2/', 'x-default /2/'])
  expect(alternates('ar/tags/a/')).toEqual(['en /tags/a/', 'fr /fr/tags/a/', 'ar /ar/tags/a/', 'x-default /tags/a/'])
  expect(alternates('about/')).toEqual(['en /about/', 'fr /fr/a-propos/', 'ar /ar/about/', 'x-default /about/'])
  expect(alternates('alone/')).toEqual([])
  expect(site.read('fr/salut/index.html')).toContain('<html lang="fr" dir="ltr">')
  expect(site.read('ar/about/index.html')).toContain('<html lang="ar" dir="rtl">')
  expect(site.read('ar/index.html')).toContain('<html lang="ar" dir="rtl">')
  expect(site.read('ar/index.html')).toContain(`<nav class="languages" aria-label="اللغات">
<a href="/b/" lang="en" dir="ltr" hreflang="en">English</a>
<a href="/b/fr/" lang="fr" dir="ltr" hreflang="fr">Français</a>
<a href="/b/ar/" lang="ar" dir="rtl" hreflang="ar" aria-current="true">العربية</a>`)

  expect(site.read('fr/alone/index.html')).toBe(
    PAGE.replace('</head>', '<link rel="canonical" href="https://example.com/b/alone/">\n</head>').replace(
      /<%.*%>/,
      '<p><a href="/b/fr/salut/">a</a></p>\n',
    ),
  )

  const sitemap = site.read('sitemap.xml')
  expect(sitemap).not.toMatch(/404|fr\/alone|ar\/hello/)
  expect(hreflangsIn(/fr\/salut\/<\/loc>.*/.exec(sitemap)[0])).toEqual(alternates('hello/'))
  expect(sitemap).toContain('xmlns:xhtml="http://www.w3.org/1999/xhtml"')
  expect(site.read('fr/feed.xml')).toMatch(/<feed [^>]*xml:lang="fr".*<link href="https:\/\/example.com\/b\/fr\/"/s)
  expect(site.read('fr/rss.xml')).toMatch(/<language>fr<\/language>.*<pubDate>Fri, 01 Mar 2024/s)
  expect(JSON.parse(site.read('fr/feed.json'))).toMatchObject({ language: 'fr', items: [{ title: 'Salut' }] })
})

test('a page keeps what its template says of its language', async () => {
  const site = await builtSite({
    'routes.ts': routes(`for (const local of site.languages({ en: {}, he: {} }, { fallback: true }))
      local.route('{slug}.html', local.data.allPosts, 'post.html')`),
    'templates/post.html':
      '<html lang="<%= site.lang %>"><head><link rel="canonical" href="<%= url %>"></head><%~ content %>',
    'data/marked.md': '<p lang="en">Text</p>',
    'data/bare.md': '',
    'data/code.he.md': '`f();`<script>"<code>"</script>',
  })
  const canonical = (name) => `<head><link rel="canonical" href="/${name}.html">\n</head>`
  expect(site.read('he/marked.html')).toBe(`<html lang="he" dir="rtl">${canonical('marked')}<p lang="en">Text</p>`)
  expect(site.read('he/code.html')).toContain('<code dir="ltr">f();</code><script>"<code>"</script>')
  expect(site.read('he/bare.html')).toBe(`<html lang="en" dir="ltr">${canonical('bare')}`)
})

test('t has plural forms, keeps values as text, and falls back', async () => {
  const site = await builtSite({
    'routes.ts': routes(
      "for (const local of site.languages({ en: {}, ru: {}, 'pt-BR': {} })) local.route('t.txt', {}, 't.txt')",
    ),
    'templates/t.txt': `<%= [0, 1, 3, 5, 21].map((count) => t('posts', { count })) %>
<%= t('nav.hi', { name: '<b>$& {count}', count: 1 }) %> <%= t('nowhere') %> <%= t('constructor') %> <%= t('languages.label') %>`,
    'i18n/en.yml':
      'posts: { 0: none, one: one post, other: "{count} posts" }\nnav: { hi: "Hi {name}" }\nlanguages.label: Tongues',
    'i18n/RU.toml': '[posts]\none = "{{ .Count }} пост"\nfew = "{count} поста"\nmany = "{count} постов"',
    'i18n/pt.json': '{ "nav": { "hi": "Olá {name}" } }',
  })
  const rest = '&lt;b&gt;$&amp; {count} nowhere constructor'
  expect(site.read('t.txt')).toBe(`none,one post,3 posts,5 posts,21 posts\nHi ${rest} Tongues`)
  expect(site.read('ru/t.txt')).toBe(`0 постов,1 пост,3 поста,5 постов,21 пост\nHi ${rest} Языки`)
  expect(site.read('pt-BR/t.txt')).toBe(`none,one post,3 posts,5 posts,21 posts\nOlá ${rest} Idiomas`)
  site.write({ 'i18n/pt.json': null, 'i18n/pt.yml': 'a: b\nposts: [x]' })
  expect(await site.fault()).toContain('i18n/pt.yml:2  "posts" is a list')
})

test('dates and order follow the page, keep their day, and are the same on any machine', async () => {
  const site = makeSite({
    'routes.ts':
      routes(`for (const local of site.languages({ de: {}, ru: {}, ja: {}, fa: {}, sv: {}, tlh: {} }, { fallback: true }))
      local.route('d.txt', { date: local.data.get('a').date }, 'd.txt')`),
    'templates/d.txt': `<%= [formatDate(date), date.format('%A %-d %B'), date.format('%B %Y'), site.archive.months[0],
      date.format('%a, %d %b %Y %T %z'), site.data.allPosts.sortBy('title').map(String).join('')].join('|') %>`,
    'data/a.md': post({ title: 'Ä', date: '2024-03-01T23:30:00-08:00' }),
    'data/b.md': post({ title: 'b' }),
    'data/z.md': post({ title: 'Z' }),
  })
  const builds = []
  for (const env of [
    { TZ: 'Pacific/Kiritimati', LC_ALL: 'tr_TR.UTF-8' },
    { TZ: 'America/Adak', LC_ALL: 'th_TH.UTF-8' },
  ]) {
    expect(await plainsite(['build', '--all'], { cwd: site.root, env: { ...env, LANG: env.LC_ALL } })).toMatchObject({
      code: 0,
    })
    builds.push(snapshot(site.dest))
  }
  expect(builds[1]).toEqual(builds[0])
  const rfc = 'Fri, 01 Mar 2024 23:30:00 -0800'
  expect(site.read('d.txt')).toBe(`1. März 2024|Freitag 1 März|März 2024|März 2024|${rfc}|ÄbZ`)
  expect(site.read('ru/d.txt')).toContain('|пятница 1 марта|март 2024|')
  expect(site.read('ja/d.txt')).toContain('2024年3月1日|金曜日 1 3月|3月 2024|2024年3月|')
  expect(site.read('fa/d.txt')).toMatch(/^۱ مارس ۲۰۲۴\|/)
  expect(site.read('sv/d.txt')).toMatch(/\|bZÄ$/)
  expect(site.read('tlh/d.txt')).toContain('March 1, 2024|Friday 1 March|')
  expect((await build({ root: site.root })).rendered).toEqual([])
})

test('a site that names no language is English, and its own names win', async () => {
  const helpers = `<%= site.lang %> <%= t('languages.label') %> <%= t('hi') %> <%= formatDate('2024-03-01') %> \
<%~ langAttributes() %> [<%~ hreflangTags() + languageSwitcher() %>] <%= site.alternates[0].url %> \
<%= site.data.allPosts.map((it) => it.url + ' ' + it.lang) %>`
  const files = { 'i18n/en.yml': 'hi: Hello', 'data/index.fr.md': '', 'data/fr/b.md': post({ lang: 'de' }) }
  expect(await printed(helpers, files)).toBe(
    'en Languages Hello March 1, 2024 lang="en" [] /out.txt /fr/b.html de,/index.fr.html undefined',
  )
  expect(
    await printed(
      '<%= t() %> <%~ langAttributes() %>',
      { 'config.yml': 'lang: he' },
      "site.helpers({ t: () => 'own' })",
    ),
  ).toBe('own lang="he" dir="rtl"')
  expect(await printed('<%= typeof t %>', { 'data/a.md': post({ t: 1 }) })).toBe('undefined')
})

test('Liquid and Jinja have the same helpers', async () => {
  const site = await builtSite({
    'routes.ts': routes(`for (const local of site.languages({ fr: {} }))
      for (const engine of ['liquid', 'jinja']) local.route(engine + '.txt', local.data.get('a'), 'page.' + engine)`),
    'templates/page.liquid': `{{ 'n' | t: count: 2, name: '<' }} {{ date | date: '%B' }} {{ date | format_date }} {% if site.lang == 'fr' %}{{ lang }}{% endif %} {{ site | lang_attributes }}`,
    'templates/page.jinja': `{{ t('n', { count: 2, name: '<' }) }} {{ date | date('%B') }} {{ formatDate(date) }} {% if site.lang == 'fr' %}{{ lang }}{% endif %} {{ langAttributes() }}`,
    'i18n/fr.yml': 'n: { one: un, other: "{count} {name}" }',
    'data/a.md': post({ date: '2024-03-01' }),
  })
  for (const engine of ['liquid', 'jinja'])
    expect(site.read(`${engine}.txt`)).toBe('2 &lt; mars 1 mars 2024 fr lang="fr"')
})

test('check lists missing words and untranslated posts', async () => {
  const site = makeSite({
    'routes.ts': routes(
      "for (const local of site.languages({ en: {}, fr: {} })) local.route('{slug}/', local.data.allPosts, 'post.html')",
    ),
    'templates/post.html': "<%= t('hello') %><%= t('helo') %><%= t('languages.label') %>",
    'i18n/en.yml': 'hello: Hello\nbye: Bye\nboth: { one: a, other: b }',
    'i18n/fr.yml': 'both: c',
    'data/a.md': '',
    'data/a.fr.md': '',
    'data/b.md': '',
    'data/draft.md': post({ draft: true }),
  })
  const { problems, warnings } = await check({ root: site.root })
  expect(problems).toMatchObject([
    {
      file: '_src/i18n/en.yml',
      message: 'There is no text for "helo" in any language.',
      remedy: 'Did you mean "hello"?',
    },
  ])
  expect(warnings.map(({ file, message }) => `${file} ${message}`)).toEqual([
    '_src/i18n/fr.yml These keys have no text in fr: bye, hello.',
    '_src/data/b.md This post is not translated into fr.',
  ])
})

test('footnotes, quotation marks, callouts and redirects are in the language, and a site can reword them', async () => {
  const text = `"One 'two'"[^1]\n\n> [!NOTE]\n> Three\n\n[^1]: Four`
  const site = await builtSite({
    'config.yml': 'smart_punctuation: true',
    'routes.ts': routes(`for (const local of site.languages({ en: {}, de: {}, fr: {}, pl: {} }, { fallback: true })) {
      local.route('{slug}.html', local.data.allPosts, 'post.html')
      local.redirect('old.html', 'a')
    }`),
    'templates/post.html': `<%~ content %>|<%= smarty('"Five"') %>|<%~ markdown('"Six"') %>`,
    ...Object.fromEntries(['a', 'a.de', 'a.pl'].map((name) => [`data/${name}.md`, text])),
  })
  expect(site.read('a.html')).toMatch(/“One ‘two’”.*>Note<.*>Footnotes<.*“Five”.*“Six”/s)
  expect(site.read('de/a.html')).toMatch(/„One ‚two‘“.*>Hinweis<.*>Fußnoten<.*"Zurück zum Verweis 1".*„Five“.*„Six“/s)
  expect(site.read('pl/a.html')).toMatch(/„One «two»”.*>Footnotes</s)
  expect(site.read('fr/a.html')).toMatch(/“One ‘two’”.*«\u00a0Five\u00a0»/s)
  expect(site.read('de/old.html')).toMatch(/<html lang="de">.*<title>Verschoben</s)
  site.write({ 'i18n/de.yml': 'footnotes.title: A <b>\nquotes.outer: »{text}«\ncallout: { note: Merke }' })
  await site.build()
  expect(site.read('de/a.html')).toMatch(/»One ‚two‘«.*>Merke<.*>A &lt;b&gt;<.*»Five«.*»Six«/s)
})

test('a site that names no language may keep anything in i18n/', async () => {
  for (const words of ['- a\n- b', 'footnotes: { title: [a] }', '{{'])
    expect(await printed("<%~ markdown('a[^1]\\n\\n[^1]: b') %>", { 'i18n/en.yml': words })).toContain('>Footnotes<')
})

test('each of our words is in each of our languages, with the same marks', () => {
  const marksOf = (words) =>
    Object.entries(words).map(
      ([key, word]) => `${key} ${[...new Set(`${word.other ?? word}`.match(/\{\w+\}/g))].sort()}`,
    )
  for (const [code, words] of Object.entries(OWN_WORDS))
    expect(marksOf(words).sort(), code).toEqual(marksOf(OWN_WORDS.en).sort())
})

test('Chinese gets the script of its code or region', async () => {
  const traditional = ['zh-TW', 'zh_HK', 'zh-MO', 'zh-Hant', 'zh-Hant-CN']
  const codes = [...traditional, 'zh', 'zh-CN', 'zh-Hans-HK']
  const site = await builtSite({
    'config.yml': 'smart_punctuation: true',
    'routes.ts':
      routes(`const languages = site.languages(Object.fromEntries(${JSON.stringify(codes)}.map((it) => [it, {}])))
      languages.forEach((local, index) => local.route('{index}.txt', { index }, 'words.txt'))`),
    'templates/words.txt': `<%= t('search.label') + smarty('"a"') %>`,
  })
  const words = codes.map((_, index) => site.read(site.outputs().find((path) => path.endsWith(`${index}.txt`))))
  expect(words).toEqual(codes.map((code) => (traditional.includes(code) ? '搜尋「a」' : '搜索“a”')))
})

test('a missing page gets the 404 page of its language', async () => {
  const { root } = makeSite({
    'routes.ts': routes(`for (const local of site.languages({ en: { prefix: 'en' }, fr: {}, de: {} }).slice(0, 2))
      local.route('404.html', {}, () => local.lang.code)`),
  })
  const handler = createHandler({ root })
  const server = createServer(handler)
  onTestFinished(() => {
    handler.close()
    server.closeAllConnections()
    server.close()
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  const answers = []
  for (const path of ['fr/x/y', 'fr', 'french', 'de/x']) {
    const response = await fetch(`http://127.0.0.1:${server.address().port}/${path}`)
    answers.push(`${response.status} ${await response.text()}`)
  }
  expect(answers).toEqual(['404 fr', '404 fr', '404 en', '404 en'])
})

test.each([true, false])("other threads use each language's words and marks (smart: %s)", async (isSmart) => {
  const codes = ['en', 'de', 'fr']
  const body = (number) =>
    `Post ${number} says "hello".[^1]\n\n[^1]: A note.\n\n${'More *words* here.\n\n'.repeat(200)}`
  const site = makeSite({
    ...Object.fromEntries(Array.from({ length: 600 }, (_, at) => [`data/p${at}.${codes[at % 3]}.md`, body(at)])),
    'config.yml': `smart_punctuation: ${isSmart}`,
    'templates/post.html': '<%~ content %>',
    'routes.ts': routes(`for (const local of site.languages({ en: {}, de: {}, fr: {} }))
      local.route('{slug}/', local.data.allPosts, 'post.html')`),
  })
  await site.build()
  const threaded = snapshot(site.dest)
  expect(site.read('de/p1/index.html')).toContain(isSmart ? '„hello“' : '&quot;hello&quot;')
  expect(site.read('de/p1/index.html')).toContain(OWN_WORDS.de['footnotes.title'])
  // An extension, even one that changes nothing, keeps all conversion on the main thread.
  site.write({ 'extensions/none.ts': 'export default (site) => site.markdown({})' })
  await site.build()
  expect(snapshot(site.dest)).toEqual(threaded)
})
