import { expect, it } from 'vitest'
import { TAGS } from '../../import-kits/lib/hexo/tags.ts'
import { THEME_TAGS } from '../../import-kits/lib/hexo/theme-tags.ts'
import { KNOWN_TAGS } from '../../src/importers/hexo/bodies.ts'
import { snapshot, writeFiles } from '../support/site.ts'
import { importAndBuild, oldSite } from './support.ts'

const packages = (version, ...plugins) =>
  JSON.stringify({ hexo: { version }, dependencies: Object.fromEntries(plugins.map((it) => [`hexo-${it}`, '1'])) })
const post = (fields, body = 'Text.') => `---\n${fields}\n---\n${body}\n`

const TAGGED = `
{% blockquote Ada Byron, Notes %}
A **loom**.
{% endblockquote %}

See {% post_link first-Steps %}, {% post_link 'Tabbed' "the other" %} and {% link a site https://a.example/ true %}.

{% asset_img wide map.png 300 '"The route" "A map"' %}
*After* the map: {% asset_link notes.html %}

{% codeblock two.txt lang:text %}
a {% not_a_tag %} \`{{ b }}\`
{% endcodeblock %}

{% include_code lang:text from:2 to:2 lines.ts %}

{% raw %}<i>*kept* {% as is %}</i>{% endraw %}

- item
  {% note warning Mind %}
  The *gap*.
  {% endnote %}

:::success
Untitled.
:::

{% tabs Ways %}
<!-- tab Foot@walk -->
Slow.
<!-- endtab -->
<!-- tab -->
Fast.
<!-- endtab -->
{% endtabs %}

{% youtube dQw4w9WgXcQ %}

{% roadmap 2020 %}
Still **shown**.
{% endroadmap %}

{# a private remark #}
Written \`{% img x %}\`, with {{ page.title }}.
`

it('reports the tags that the kit does not define', () => {
  expect([...KNOWN_TAGS].sort()).toEqual(Object.keys({ ...TAGS, ...THEME_TAGS }).sort())
})

it('imports a Hexo site with its URLs, tags and Markdown, and nothing that was private', async () => {
  const site = await importAndBuild(
    oldSite({
      'package.json': packages('6.3.0', 'generator-index', 'generator-feed', 'generator-sitemap', 'wordcount'),
      '_config.yml': `title: Walks\nurl: https://walks.example/blog\ntimezone: Asia/Tokyo\ntheme: moss\nper_page: 2
post_asset_folder: true\nskip_render: demo/**\ninclude: [.well-known/*]\nexclude: ['*.bak']
category_map: {旅行: travel}\ntag_map: {C#: csharp}\nfeed: {type: [atom, rss2], path: [atom.xml, rss.xml]}
encrypt: {tags: [{name: diary, password: SECRET}]}\ndeploy: {repo: 'https://SECRET@git.example/x'}\n`,
      '_config.moss.yml': 'menu:\n  home: / || fa-home\n  tags: /tags/\n  gone: /gone/\ntoken: SECRET\n',
      'deploy.sh': 'SECRET',
      'themes/moss/languages/default.yml': 'menu: {tags: Topics}\n',
      'themes/moss/source/img/used.png': 'used',
      'themes/moss/source/img/unused.png': 'unused',
      'source/_posts/first-Steps.md':
        'title: First\ndate: 2020-01-31T20:00:00Z\n\ntags: Long walks\ncategories: [旅行, East Asia]\n---\n' +
        '## Setting Out\none\n"two" -- ![](/img/used.png)\n\n    ```text A caption\n    <deep>\n    ```\n',
      'source/_posts/notes/tabbed.md': post(
        'title: Tabbed\ndate: 2020/2/3 9:05\ntags:\n\t- C#\n\t- C\n\t- C++\nsticky: 1',
      ),
      'source/_posts/json.md':
        '"title": "Json", "date": "2020-02-04", "permalink": "own", "categories": [["A"], "B"]\n;;;\nx',
      'source/_posts/trip.md': post('title: Trip\ndate: 2021-05-06\nlayout: photo', TAGGED),
      'source/_posts/trip/map.png': 'map',
      'source/_posts/trip/notes.html': '<p>notes</p>',
      'source/_posts/trip/_own.txt': 'PRIVATE',
      'source/_posts/off.md': post('date: 2020-01-01\npublished: false\ntags: [PRIVATE]', 'PRIVATE'),
      'source/_posts/off/a.txt': 'PRIVATE',
      'source/_posts/locked.md': post('date: 2020-01-01\npassword: 1234', 'PRIVATE'),
      'source/_posts/by-tag.md': post('date: 2020-01-01\ntags: [diary]', 'PRIVATE'),
      'source/_posts/_old.md': post('date: 2020-01-01', 'PRIVATE'),
      'source/_drafts/idea.md': post('title: Idea', 'PRIVATE'),
      'source/_drafts/trip/later.txt': 'PRIVATE',
      'source/notes.bak': 'PRIVATE',
      'source/.well-known/id': 'id',
      'source/demo/read.md': '# As it is',
      'source/downloads/code/lines.ts': 'one\ntwo\nthree\n',
      'source/tags/index.md': post('title: Tags\ntype: tags', ''),
      'source/me.md': post('title: Me\nlayout: about\npermalink: about/'),
      'source/bare.html': post('layout: false', '<p>Bare <%= 1 %></p>'),
    }),
  )
  expect(site.result.kind).toBe('hexo')
  expect(site.outputs()).toEqual(
    expect.arrayContaining([
      ...`2020/02/01/first-Steps 2020/02/03/notes/tabbed own page/2 about categories/travel categories/travel/East-Asia
      categories/A categories/B tags/Long-walks tags/csharp tags/C tags/C-2 archives archives/page/2 archives/2020
      archives/2020/page/2 archives/2021/05`
        .split(/\s+/)
        .map((path) => `${path}/index.html`),
      ...`atom.xml rss.xml sitemap.xml 2021/05/06/trip/map.png 2021/05/06/trip/notes.html img/used.png .well-known/id
      demo/read.md downloads/code/lines.ts`.split(/\s+/),
    ]),
  )
  expect(site.outputs()).not.toContain('img/unused.png')
  expect(site.outputs().filter((path) => /PRIVATE/.test(path + site.read(path)))).toEqual([])
  expect(JSON.stringify(snapshot(`${site.root}/_src`))).not.toContain('SECRET')

  expect(site.read('index.html')).toMatch(/Walks.*>Home<.*href="\/blog\/tags\/">Topics<.*Tabbed.*Trip/s)
  expect(site.read('tags/index.html')).toContain('href="/blog/tags/Long-walks/"')
  expect(site.read('categories/travel/index.html')).toMatch(/<h1>(<bdi>)?旅行<.*First/s)
  expect(site.read('bare.html').trim()).toBe('<p>Bare <%= 1 %></p>')
  const first = site.read('2020/02/01/first-Steps/index.html')
  expect(first).toContain('<a href="/blog/categories/travel/East-Asia/">East Asia</a>')
  expect(first).toContain('<h2 id="Setting-Out">')
  expect(first).toContain('one<br>“two” – <img src="/blog/img/used.png"')
  expect(first).toMatch(/<figcaption>A caption<\/figcaption><pre[^`]*(&lt;|&#x3C;)deep/)

  const trip = site.read('2021/05/06/trip/index.html').replace(/<head>.*<\/head>/s, '')
  for (const expected of [
    /<blockquote>\s*<p>A <strong>loom<\/strong>.<\/p>\s*<footer><strong>Ada Byron<\/strong> <cite>Notes/,
    /<a href="\/blog\/2020\/02\/01\/first-Steps\/">First<\/a>, <a href="\/blog\/2020\/02\/03\/notes\/tabbed\/">the other</,
    /<a href="https:\/\/a.example\/" target="_blank">a site</,
    /<img src="\/blog\/2021\/05\/06\/trip\/map.png" class="wide" width="300" title="The route" alt="A map">/,
    /<em>After<\/em> the map: <a href="\/blog\/2021\/05\/06\/trip\/notes.html">/,
    /two.txt<\/figcaption>.*a \{% not_a_tag %\} `\{\{ b \}\}`/,
    /href="\/blog\/downloads\/code\/lines.ts">view raw<\/a><\/figcaption><pre.*?>two\s*<\//,
    /<i>\*kept\* \{% as is %\}<\/i>/,
    /<li>.*callout-warning.*Mind.*<em>gap<\/em>.*<\/li>/s,
    /tab-title"><strong>Foot<.*Slow.*tab-title"><strong>Ways 2<.*Fast/s,
    /callout-tip[^>]*>\s*<p>Untitled/,
    /video-youtube/,
    /Still <strong>shown<\/strong>/,
    /<code>\{% img x %\}<\/code>/,
  ])
    expect(trip).toMatch(expected)
  expect(site.read('2021/05/06/trip/index.html')).toContain('--callout-color')
  expect(trip).not.toMatch(/remark|roadmap|three|[\ue000-\ue02f]/)
  for (const reported of [
    /trip.md The tag \{% roadmap/,
    /trip.md Hexo worked out/,
    /locked.md .*password/,
    /wordcount/,
    /"gone"/,
  ])
    expect(site.notes).toMatch(reported)
  expect(site.notes).not.toMatch(/not_a_tag|% as /)

  writeFiles(site.root, {
    '_src/data/first-Steps.md': 'title: Renamed\ndate: 2020-03-01\ncategories: New\n---\n{% quote %}Hi{% endquote %}',
    '_src/data/trip/map.png': 'redrawn',
  })
  await site.build()
  expect(site.read('2021/05/06/trip/index.html')).toContain('<a href="/blog/2020/03/01/first-Steps/">Renamed</a>')
  expect(site.read('2021/05/06/trip/map.png')).toBe('redrawn')
  expect(site.read('categories/New/index.html')).toContain('Renamed')

  writeFiles(site.root, { '_src/data/later.md': post('date: 2022-01-01\npassword: x') })
  await expect(site.build()).rejects.toThrow(/Nothing here encrypts/)
})

it('follows the rules of an older Hexo, and its other placeholders', async () => {
  const site = await importAndBuild(
    oldSite({
      'package.json': packages('3.9.0', 'renderer-kramed'),
      '_config.yml': `url: https://a.example\nroot: /b/\nlanguage: zh_CN\npermalink: :lang/:category/:i_month/:title-:abbrlink.html
new_post_name: :year-:month-:day-:title.md\npermalink_defaults: {lang: en}\nfilename_case: 1\nabbrlink: {rep: hex}
marked: {breaks: false, smartypants: false}\narchive_generator: {monthly: false}\n`,
      'db.json': JSON.stringify({
        models: { Post: [{ source: '_posts/no date.md', date: '2018-07-08T09:00:00.000Z' }] },
      }),
      'source/_posts/2019-03-04-vue.js.md': post(
        'title: a\ncategory: Web Dev\nslug: unused',
        '"a"\nb ```\nc```\n\n** d ** ~e~ ![](/a b.png)\n\nf\n: g',
      ),
      'source/_posts/2019-03-05-b.md': post('permalink: moved\nabbrlink: 77\nlang: fr'),
      'source/_posts/no date.md': post('abbrlink: 5'),
      'source/index.md': post('title: Welcome'),
    }),
  )
  expect(site.outputs()).toEqual(
    expect.arrayContaining([
      'fr/uncategorized/3/moved-77.html',
      'en/uncategorized/7/no-date-5.html',
      'archives/2019/index.html',
    ]),
  )
  expect(site.outputs()).not.toContain('archives/2019/03/index.html')
  expect(site.read('en/web-dev/3/vue.js-e8b7be43.html')).toMatch(
    /&quot;a&quot;\nb <pre.*>c\s*<\/.*<p><strong> d <\/strong> ~e~ <img src="\/b\/a%20b.png" alt=""><\/p>\s*<dl><dt>f<\/dt><dd>g</s,
  )
  expect(site.read('index.html')).toMatch(/lang="zh-CN".*href="\/b\/archives\/".*Welcome/s)
  expect(site.notes).toMatch(/no date.md .*db.json/)
})

it('keeps the published spelling of tags and categories that differ only in case', async () => {
  const site = await importAndBuild(
    oldSite({
      'package.json': packages('6.3.0'),
      '_config.yml': 'tag_map: {C#: csharp}\n',
      'source/_posts/b.md': post('date: 2020-01-02\ntags: [green tea, ios, C#]\ncategories: food'),
      'source/_posts/c.md': post('date: 2020-01-03\ntags: [Green Tea, iOS]\ncategories: Food'),
      '.deploy_git/tags/Green-Tea/index.html': '',
      'public/categories/Food/index.html': '',
    }),
  )
  expect(site.outputs()).toEqual(
    expect.arrayContaining(
      ['tags/Green-Tea', 'tags/ios', 'tags/csharp', 'categories/Food'].map((it) => `${it}/index.html`),
    ),
  )
})

it('keeps the pages that a theme made, every spelling of a tag, and the day that only the last output knows', async () => {
  const site = await importAndBuild(
    oldSite({
      '_config.yml': 'new_post_name: :title.md\ntheme: moss',
      '_config.moss.yml': 'links: {enable: true, items: [{title: "A [friend]", link: "https://a.example/"}]}',
      'source/_posts/a.md': post('title: A\ndate: 2020-01-01\ntags: [iOS]\ncategories: [Food, Tea]'),
      'source/_posts/b.md': post('title: B\ndate: 2020-01-02\ntags: [ios]\ncategories: [food, Tea]'),
      'source/_posts/no date.md': post('title: C'),
      'public/2019/03/04/no date/index.html': '',
    }),
  )
  expect(site.read('tags/index.html')).toContain('href="/tags/iOS/"')
  expect(site.read('categories/index.html')).toContain('href="/categories/Food/Tea/"')
  expect(site.read('links/index.html')).toContain('<a href="https://a.example/">A [friend]</a>')
  expect(site.read('404.html')).toContain('["/tags/ios","/tags/iOS/"]')
  expect(site.read('404.html')).toContain('["/categories/food/Tea","/categories/Food/Tea/"]')
  expect(site.has('2019/03/04/no date/index.html')).toBe(true)
})
