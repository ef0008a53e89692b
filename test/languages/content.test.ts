import { expect, test } from 'vitest'
import { builtSite, makeSite, post, routes } from '../support/site.ts'

const loop = (body, options = '{}', languages = "{ en: {}, fr: {}, pt_BR: { prefix: 'br' } }") =>
  routes(`for (const local of site.languages(${languages}, ${options})) {\n${body}\n}`)
const POSTS = "local.route('{slug}/', local.data.allPosts, 'post.html')"

test('a translation is a suffix or a folder, and takes what it lacks from the original', async () => {
  const site = await builtSite({
    'routes.ts': loop(POSTS),
    'templates/post.html':
      '<%= [dataId, title, date, tags, item.mood, item.aliases, lang, category.title, translations.map((it) => it.url)].join("|") %>',
    'data/notes/_meta.yml': 'title: Notes',
    'data/notes/_meta.FR.yml': 'title: Carnet',
    'data/notes/hello.md': post({
      title: 'Hello',
      slug: 'hi',
      date: '2024-03-01',
      tags: 'a',
      mood: 'calm',
      aliases: 'x',
    }),
    'data/notes/hello.fr.md': post({ slug: 'bonjour', tags: 'b' }, '# Salut'),
    'data/PT-br/notes/hello.md': 'Olá',
    'data/trip/index.en.md': post({ title: 'Trip' }),
    'data/trip/index.pt_br.md': post({ title: 'Viagem', permalink: '/viagem/' }),
    'data/lib.min.md': 'A post',
    'data/seul.fr.md': 'Seul',
    'data/secret.md': post({ draft: true }),
    'data/secret.fr.md': 'Secret',
  })
  expect(site.outputs()).toEqual(
    ['br/hello', 'br/viagem', 'fr/bonjour', 'fr/seul', 'hi', 'lib.min', 'trip'].map((it) => `${it}/index.html`),
  )
  expect(site.read('hi/index.html')).toBe('notes/hi|Hello|2024-03-01|a|calm|x|en|Notes|/fr/bonjour/,/br/hello/')
  expect(site.read('fr/bonjour/index.html')).toBe('notes/hi|Salut|2024-03-01|b|calm||fr|Carnet|/hi/,/br/hello/')
  expect(site.read('br/hello/index.html')).toBe('notes/hi|Hello|2024-03-01|a|calm||pt-BR|Notes|/hi/,/fr/bonjour/')
  expect(site.read('br/viagem/index.html')).toBe('trip/index|Viagem|||||pt-BR||/trip/')
})

test('a suffix leaves the slug and the title when its language is named, and returns when it is not', async () => {
  const plain = { 'routes.ts': routes(`const local = site\n${POSTS}`) }
  const site = await builtSite({ ...plain, 'templates/post.html': '<%= title %>', 'data/seul.fr.md': 'Texte' })
  for (const [files, path, title] of [
    [{ 'routes.ts': loop(POSTS) }, 'fr/seul/index.html', 'seul'],
    [plain, 'seul.fr/index.html', 'seul.fr'],
  ]) {
    site.write(files)
    await site.build()
    expect(site.outputs()).toEqual([path])
    expect(site.read(path)).toBe(title)
  }
})

test('links lead to the page’s language, and translations share the files beside a post', async () => {
  const links = '[a](../other.md) [b](../only.md) [c](../other.en.md) ![d](map.png) ![e](sign.png)'
  const site = await builtSite({
    'routes.ts': loop(`${POSTS}\nlocal.route('/', {}, 'home.html')`),
    'templates/post.html':
      '<%~ content %><%= item.files("*.png").map((it) => it.path) %> <%= item.file("map.png")?.path %>',
    'templates/home.html': "<%= ['', 'other', 'only', '/other/', site.lang].map((it) => site.urlFor(it)) %>",
    'data/trip/index.md': links,
    'data/trip/map.png': 'map',
    'data/trip/sign.png': 'sign',
    'data/fr/trip/index.md': links,
    'data/fr/trip/sign.png': 'panneau',
    'data/other.md': '[en français](other.fr.md)',
    'data/other.fr.md': post({ slug: 'autre' }),
    'data/only.md': 'English',
  })
  const linksIn = (path) => [...site.read(path).matchAll(/(?:href|src)="(.*?)"/g)].map(([, url]) => url)
  expect(linksIn('trip/index.html')).toEqual(['/other/', '/only/', '/other/', '/trip/map.png', '/trip/sign.png'])
  expect(linksIn('fr/trip/index.html')).toEqual([
    '/fr/autre/',
    '/only/',
    '/other/',
    '/trip/map.png',
    '/fr/trip/sign.png',
  ])
  expect(linksIn('other/index.html')).toEqual(['/fr/autre/'])
  expect(site.read('fr/trip/index.html')).toContain('data/trip/map.png,data/fr/trip/sign.png data/trip/map.png')
  expect(site.read('fr/trip/sign.png')).toBe('panneau')
  expect(site.read('fr/index.html')).toBe('/fr/,/fr/autre/,/only/,/other/,/fr/')
})

test('a mounted folder has pages in each language, and its other files once', async () => {
  const site = await builtSite({
    'routes.ts': loop("local.mount('pages', { urls: 'slash' })", '{}', '{ en: {}, fr: {} }'),
    'pages/index.html': post({ all_languages: true }, '<%= site.lang %> <%= site.pages.map((it) => it.url).sort() %>'),
    'pages/about.md': 'About',
    'pages/about.fr.md': '[a](help.md) ![b](logo.png)',
    'pages/help.md': 'Help',
    'pages/fr/404.md': 'Perdu',
    'pages/plain.fr.html': '<p>Simple</p>',
    'pages/lib.fr.js': 'lib()',
    'pages/logo.png': 'logo',
  })
  expect(site.outputs().join(' ')).toBe(
    'about/index.html fr/404.html fr/about/index.html fr/index.html fr/plain.html help/index.html index.html lib.fr.js logo.png',
  )
  expect(site.read('fr/index.html')).toBe('fr /fr/,/fr/404.html,/fr/about/\n')
  expect(site.read('fr/about/index.html')).toContain('<a href="/help/">a</a> <img src="/logo.png"')
})

test('each language has its own data, config, helpers and transforms, and the rest is done once', async () => {
  const site = await builtSite({
    'config.yml': 'name: Site\nmotto: Hello\nurl: https://example.com/',
    'routes.ts': routes(`
      site.helpers({ newest: () => site.data.allPosts.at(0).title })
      for (const local of site.languages({ en: { prefix: 'en' }, fr: { motto: 'Salut', config: { name: 'Le site' } } })) {
        ${POSTS}
        local.route('same.txt', {}, (_, own) => String(own === local))
        local.helpers({ code: () => local.lang.code })
        local.helpers({ loud: () => local.lang.code.toUpperCase() }, { pure: true })
        local.transform('*/index.html', (text) => text + '[' + local.lang + ']', { pure: true })
        local.transform('**/*.css', (text) => text + '!')
        local.markdown({ hooks: { postprocess: (html) => html.trim() + '+' } })
        local.redirect('old', 'a')
        local.redirects()
        local.sitemap()
      }`),
    'templates/post.html':
      '<%= [site.config.name, site.config.motto, newest(), code(), loud(), site.tags, site.archive.years.length] %><%~ content %>',
    'assets/a.css': 'a{}',
    'data/a.md': post({ title: 'A', tags: 'zoo', aliases: '/was/' }, 'a'),
    'data/a.fr.md': post({ title: 'À', tags: '[zèbre, école, Fin]', date: '2024-01-01' }, 'à'),
  })
  expect(site.read('en/a/index.html')).toBe('Site,Hello,A,en,EN,zoo,0<p>a</p>+[en]')
  expect(site.read('fr/a/index.html')).toBe('Le site,Salut,À,fr,FR,école,Fin,zèbre,1<p>à</p>+[fr]')
  expect(['a.css', 'fr/same.txt'].map(site.read)).toEqual(['a{}!', 'true'])
  expect(site.read('fr/old/index.html')).toContain('url=/fr/a/')
  expect(site.read('was/index.html')).toContain('url=/en/a/')
  expect(site.outputs().filter((path) => path.includes('sitemap'))).toEqual(['sitemap.xml'])
})

test('editing a translation renders its pages, and adding one also those that name it', async () => {
  const site = await builtSite({
    'routes.ts': loop(POSTS),
    'templates/post.html': '<head></head><%= t("hi") %><%~ content %>',
    'i18n/en.yml': 'hi: Hello',
    'i18n/fr.yml': 'hi: Salut',
    ...Object.fromEntries(['a', 'a.fr', 'b', 'b.fr'].map((name) => [`data/${name}.md`, name])),
  })
  const rendered = async (files) => {
    site.write(files)
    return (await site.build()).rendered.map((path) => path.replace('/index.html', ''))
  }
  expect(await rendered({})).toEqual([])
  expect(await rendered({ 'data/a.fr.md': 'Autre' })).toEqual(['fr/a'])
  expect(await rendered({ 'data/a.md': 'Other' })).toEqual(['a'])
  expect(await rendered({ 'data/a.pt-br.md': 'Novo' })).toEqual(['a', 'br/a', 'fr/a'])
  expect(await rendered({ 'i18n/fr.yml': 'hi: Salut\nunused: Rien' })).toEqual([])
  expect(await rendered({ 'i18n/en.yml': 'hi: Hey' })).toEqual(['a', 'b', 'br/a'])
})

test.for([
  ['site.languages({})', 'needs an object'],
  ["site.languages(['en', 'fr'])", 'needs an object'],
  ['site.languages({ english: {} })', '"english" is not a language code'],
  ["site.languages({ pt_BR: {}, 'pt-br': {} })", 'named twice'],
  ["site.languages({ en: {}, fr: { prefix: '' } })", 'would both be under /.'],
  ["site.languages({ en: { prefix: '../up' } })", 'is not a folder of the site'],
  ["site.languages({ en: { url: 'https://example.org/' } })", 'the same for all languages'],
  ['site.languages({ en: {} }, { fallbak: true })', 'Did you mean "fallback"?'],
  ['site.data; site.languages({ en: {} })', 'comes too late'],
  ['site.languages({ en: {} }); site.languages({ fr: {} })', 'called twice'],
])('%s is refused at its line', async ([call, message]) => {
  const fault = await makeSite({ 'routes.ts': routes(call) }).fault()
  expect(fault).toContain(message)
  expect(fault).toContain('routes.ts:2')
})

test("a fallback's teaser is punctuated as its text is", async () => {
  const site = await builtSite({
    'config.yml': 'smart_punctuation: true',
    'routes.ts': routes(`for (const local of site.languages({ en: {}, de: {} }, { fallback: true })) ${POSTS}`),
    'templates/post.html': '<%~ teaser %>',
    'data/a.md': post({ excerpt: 'Say "hi"' }),
  })
  expect(site.read('de/a/index.html')).toBe('<p>Say “hi”</p>')
})

test('a fault in a key that a translation inherits is reported once, where it is written', async () => {
  const site = makeSite({
    'routes.ts': routes(`const validate = () => ({ issues: [{ path: ['rating'], message: 'Too low' }] })
      for (const local of site.languages({ en: {}, fr: {} }))
        local.data.allPosts.schema({ '~standard': { version: 1, vendor: 'own', validate } })`),
    'data/a.md': post({ title: 'A', rating: 0 }),
    'data/a.fr.md': post({ title: 'À' }, 'rating: in the text'),
  })
  expect((await site.fault()).match(/_src\S+/g)).toEqual(['_src/data/a.md:3'])
})
