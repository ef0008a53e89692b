// Small Hugo sites. Each has layouts, so that Hugo itself can build it for comparison.
const page = (fields, body = 'Text.') => `---\n${fields}\n---\n${body}\n`

export const LAYOUTS = {
  'layouts/_default/single.html': '<div class="prose">{{ .Content }}</div>',
  'layouts/_default/list.html': '{{ range .Paginator.Pages }}{{ .Title }}{{ end }}',
}

export const BLOG = {
  ...LAYOUTS,
  'config/_default/config.toml': `baseURL = "https://example.org/blog/"
Title = "Field notes"
paginate = 2
enableEmoji = true
ignoreFiles = ['\\.private\\.md$']
[permalinks]
posts = "/:year/:monthname/:slug/"
[taxonomies]
tag = "tags"
series = "series"
`,
  'config/_default/params.yaml': 'Motto: Walk on\napiSecret: SECRET\n',
  'config/_default/menus.json': '{ "main": [{ "name": "Posts", "url": "/posts", "weight": 1 }] }',
  'config/development/params.yaml': 'token: SECRET\n',
  'content/_index.md': page('title: Home', 'Read [this]({{< ref "Second Walk.md#top" >}}).'),
  'content/About Me.md': page('title: About\nmenu: main\naliases: [/who, old.html]', '{{< param motto >}}'),
  'content/posts/first.md': `+++\ntitle = "Héllo, C++ & you!"\ndate = 2020-01-31T23:30:00-05:00\ntags = ["Two Words", "index"]\n+++\nOne.\n`,
  'content/posts/Second Walk.md': page('title: B\nslug: b\npublishDate: 2020-03-01\nseries: [Alps]'),
  'content/posts/trip/index.md': page('title: Trip\ndate: 2020-04-01\nurl: /Trips/Alps'),
  'content/posts/trip/map.txt': 'A map.',
  'content/posts/trip/slides/index.html': '<!doctype html><title>Slides</title>',
  'content/posts/trip/slides/theme.css': 'a { color: red }',
  'content/posts/trip/notes.md': page('title: SECRET'),
  'content/docs/Deep/_index.md': page('title: Deep\ncascade:\n  series: [Guides]'),
  'content/docs/Deep/2019-01-01-a.md': page('title: A'),
  'content/docs/loose/b.md': page('title: B\nslug: Bee'),
  'content/docs/unlisted.md': page('title: Unlisted\n_build:\n  list: never'),
  'content/docs/prose.md': page(
    'title: Prose',
    `"So" -- it's 5" wide, ע"י <b>me</b>... :smile: $$a \\\\\\\\ b$$

<!-- SECRET -->

Term
: Its meaning.

|a|
|-|-|
|1|2|

{{< box "A <b>" >}}Some *words*.{{< /box >}}

{{< people kind="cat" >}}

{{< highlight js >}}
let a = "--"
{{< /highlight >}}`,
  ),
  'content/posts/draft/index.md': page('title: SECRET\ndraft: true'),
  'content/posts/draft/photo.txt': 'SECRET',
  'content/posts/later.md': page('title: SECRET\ndate: 2020-01-01\npublishDate: 2999-01-01'),
  'content/posts/gone.md': page('title: SECRET\ndate: 2020-01-01\nexpiryDate: 2021-01-01'),
  'content/posts/parts/index.md': page('title: SECRET\nheadless: true'),
  'content/posts/a.private.md': page('title: SECRET'),
  'content/vault/_index.md': page('title: SECRET\ncascade:\n  _build:\n    render: never\n    list: never'),
  'content/vault/a.md': page('title: SECRET'),
  'data/people.yml': '- { name: Tom, kind: cat }\n- { name: Rex, kind: dog }\n',
  'static/style.css': 'a { color: red }',
  'layouts/shortcodes/box.html':
    '{{- $title := .Get 0 | default "Note" -}}\n<div>{{ with $title }}<b>{{ . }}</b>{{ end }} {{ .Inner | markdownify }}</div>',
  'layouts/shortcodes/people.html':
    '{{ range $i, $it := .Site.Data.people }}{{ if eq .kind ($.Get "kind") }}<i>{{ $i }} {{ upper $it.name }}</i>{{ else if false }}x{{ else }} - {{ end }}{{ end }}',
}

export const TRANSLATED = {
  ...LAYOUTS,
  'config.yaml': `baseURL: https://example.org/
uglyURLs: true
disableLanguages: [de]
languages:
  en: { weight: 1, title: Notes }
  fr: { weight: 2, title: Carnet, menu: { main: [{ name: Billets, url: posts/ }] } }
  de: { weight: 3 }
`,
  'i18n/fr.toml': '[hello]\nother = "Salut"\n',
  'layouts/shortcodes/hello.html': '{{ i18n "hello" }}',
  'content/posts/a.md': page('title: SECRET\ndraft: true\ntags: [english]'),
  'content/posts/a.fr.md': page('title: Un', '{{< hello >}}'),
  'content/posts/b.md': page('title: B\ntags: [walks]'),
  'content/posts/b.fr.md': page('title: Deux\nslug: deux'),
  'content/posts/b.de.md': page('title: SECRET'),
  'content/posts/c/index.md': page('title: C'),
  'content/posts/c/map.txt': 'A map.',
}
