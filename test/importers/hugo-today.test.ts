// Settings that are newer than Debian's Hugo. What is expected is what Hugo's manual says of each.
import { expect, test } from 'vitest'
import { PNGS } from '../support/photos.ts'
import { importAndBuild, oldSite } from './support.ts'

const page = (fields, body = 'Text.') => `---\n${fields}\n---\n${body}\n`
const built = (files) => importAndBuild(oldSite(files), 'hugo')
const indexes = (...folders) => expect.arrayContaining(folders.map((it) => `${it}/index.html`))
const leaks = (site) => site.outputs().filter((path) => site.read(path).includes('SECRET'))

test('permalinks with targets, slugs of sections, a URL that cascades, and a language in a file of its own', async () => {
  const site = await built({
    'config/_default/hugo.toml': `baseURL = "https://example.org/"
locale = "en-GB"
[[permalinks]]
pattern = "/artikel/:slug/"
target = { path = "{/articles/**}", sites = { matrix = { languages = ["de"] } } }
[[permalinks]]
pattern = "/:sectionslugs/:contentbasename/"
target = { path = "/articles/**", kind = "page" }
[[permalinks]]
pattern = "/on/:slug/"
target = { kind = "term" }
`,
    'config/_default/languages.en.toml': 'title = "Walks"\nweight = 1',
    'config/_default/languages.de.toml': 'label = "Deutsch"\ntitle = "Wege"\nweight = 2',
    'config/_default/languages.fr.toml': 'disabled = true',
    'content/articles/_index.md': page('title: Long Reads'),
    'content/articles/old/_index.md': page('title: Older\nslug: past'),
    'content/articles/old/a.md': page('title: One\ntags: [Alps]\naliases: [/first]', '[Next](../../notes/b.md)'),
    'content/articles/old/a.de.md': page('title: Eins\naliases: [/first, /erste]'),
    'content/articles/old/a.fr.md': page('title: SECRET'),
    'content/notes/_index.md': page('cascade: { url: "/n/:slug", target: { kind: page } }'),
    'content/notes/b.md': page('title: Two\nparams: { url: /elsewhere }'),
  })
  expect(site.outputs()).toEqual(indexes('long-reads/past/a', 'de/artikel/eins', 'on/alps', 'n/two'))
  expect(site.read('first/index.html')).toContain('url=/long-reads/past/a/')
  for (const alias of ['de/first', 'de/erste', 'erste'])
    expect(site.read(`${alias}/index.html`)).toContain('url=/de/artikel/eins/')
  expect(site.read('long-reads/past/a/index.html')).toContain('<a href="/n/two/">Next')
  expect(site.read('de/index.html')).toContain('Wege')
  expect(leaks(site)).toEqual([])
  expect((await site.build()).warnings).toEqual([])
})

test('dates from other keys and from names, mounts of one file, roles, and ugly URLs', async () => {
  const site = await built({
    'hugo.yaml': `uglyURLs: true
permalinks: { page: { posts: "/:year/:slug" } }
frontmatter: { date: [written, ":filename", ":default"], expiryDate: [until], publishDate: [from] }
roles: { guest: { weight: 1 }, member: { weight: 2 } }
module:
  mounts:
    - { source: content, target: content }
    - { source: README.md, target: content/about.md }
    - { source: club, target: content, sites: { matrix: { roles: [member] } } }
    - { source: ../elsewhere, target: static }
`,
    'netlify.toml': 'HUGO_VERSION = "0.150.1"',
    'README.md': page('title: About\naliases: [/who, /About.html]'),
    'club/a.md': page('title: SECRET'),
    'content/posts/2020-01-02-10-30-00-dawn.md': page('title: A\nlastmod: 2022-01-01'),
    'content/posts/2020-01-03-noon.md': page('title: B\nwritten: 2019-05-05'),
    'content/posts/gone.md': page('title: SECRET\nuntil: 2001-01-01'),
    'content/posts/soon.md': page('title: SECRET\nfrom: 2999-01-01'),
    'content/posts/members.md': page('title: SECRET\nsites: { matrix: { roles: [member] } }'),
    'content/books/_content.gotmpl': '{{ .AddPage }}',
  })
  expect(site.outputs()).toEqual(
    expect.arrayContaining(['2020/dawn.html', '2019/b.html', 'about.html', 'who.html', 'posts/index.html']),
  )
  expect(site.read('404.html')).toContain('["/About.html","/about.html"]')
  expect(leaks(site)).toEqual([])
  expect(site.notes).toMatch(/about\.md An alias differs.*only in case/)
  expect(site.notes).toMatch(/also read \.\.\/elsewhere.*only "guest"/s)
  expect(site.result.files.find((it) => it.path.endsWith('gotmpl')).reason).toContain('content adapter')
})

const MATHS = `[markup.goldmark.extensions.passthrough]
enable = true
delimiters = { block = [['$$', '$$']], inline = [['\\(', '\\)']] }
`

test('extras, marks of its own for quotes, Markdown in shortcodes, and formulas with no script', async () => {
  const site = await built({
    'hugo.toml': `${MATHS}
[markup.goldmark.extensions]
linkify = false
extras = { mark = { enable = true }, subscript = { enable = true } }
typographer = { leftDoubleQuote = "&bdquo;", rightDoubleQuote = "&ldquo;" }
`,
    'content/a.md': page(
      'title: A',
      `"It's" ==so==: H~2~O, 2^8^, https://a.example, \\(s_x\\), $a$. **注意：**先

{{< figure src="/a.png" caption="By *me*" >}}

{{< details summary="The \`rest\`" open=true >}}More.{{< /details >}}

{{< qr text="https://b.example" />}}`,
    ),
  })
  for (const expected of [
    '&bdquo;It’s&ldquo; <mark>so</mark>: H<sub>2</sub>O, 2^8^, https://a.example, <span class="katex">',
    ', $a$. **注意：**先',
    'By <em>me</em></figcaption>',
    'The <code>rest</code></summary>',
    '<a href="https://b.example">',
  ])
    expect(site.read('a/index.html')).toContain(expected)
  expect(site.read('a/index.html')).not.toContain('mathjax')
  expect(site.notes).toMatch(/QR code.*asterisks/s)
})

test.for([
  ['a command that KaTeX lacks', MATHS, '\\(s_x\\) $$\\bbox{a}$$', '\\(s_x\\) $$\\bbox{a}$$'],
  ['backslashes for Markdown', 'params.math = true', '$$a \\\\\\\\ b\\_1$$', '$$a \\\\ b_1$$'],
  ['spaces in dollars', 'params.math = true', '$ x^2 $', '$ x^2 $'],
])('formulas with %s are left to MathJax, and reported', async ([, config, body, expected]) => {
  const site = await built({ 'hugo.toml': config, 'content/a.md': page('title: A', body) })
  expect(site.read('a/index.html')).toContain(expected)
  expect(site.read('a/index.html')).toContain('mathjax')
  expect(site.notes).toContain('a.md Formulas are set in the browser')
})

test("a bundle whose folder has capitals has its files at Hugo's URLs", async () => {
  const site = await built({
    'hugo.toml': 'baseURL = "https://example.org/blog/"\nmarkup.goldmark.renderer.unsafe = true',
    'content/Posts/My-Trip/index.md': page(
      'title: Trip\ndate: 2020-01-01\nimage: Map.png',
      '![](Map.png) [Notes](<Day 1, A&B.txt>) <video src="./Map.png"></video> {{< figure src="Map.png" >}}',
    ),
    'content/Posts/My-Trip/Map.png': PNGS[0],
    'content/Posts/My-Trip/Day 1, A&B.txt': 'Rain.',
  })
  const folder = site.outputs().filter((path) => /my-trip/i.test(path))
  expect(folder.sort()).toEqual(['Day 1, A&B.txt', 'Map.png', 'index.html'].map((it) => `posts/my-trip/${it}`))
  expect(site.read('posts/my-trip/index.html')).toContain('src="/blog/posts/my-trip/Map.png"')
  expect(site.read('index.xml')).toContain('https://example.org/blog/posts/my-trip/Map.png')
})
