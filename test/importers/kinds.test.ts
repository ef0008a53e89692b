import { describe, expect, test } from 'vitest'
import { post } from '../support/site.ts'
import { imported } from './support.ts'

describe('PlainSite', () => {
  const SITE = {
    '_src/config.yml': 'url: http://tides.example  # the live host\nname: Tides\nauthor: Ana\n',
    '_src/assets/CNAME': 'tides.example',
    '_src/data/about.md': post({ title: 'About' }, 'A log of the shore.'),
    '_src/data/walks/_meta.yml': 'display_name: Long walks',
    '_src/data/walks/2014-03-01-north.md': post({ title: 'North' }, '<highlight ruby>\nputs 1\n</highlight>'),
    '_src/data/walks/2014-04-02-south.html': post({ title: 'South', template: 'a stencil' }, '<p>Sand.</p>'),
    '_src/data/birds/2015-05-06-tern.md': post({ title: 'Tern' }, 'White.'),
    '_src/templates/base.html': '<title><%=yield :title%></title>',
    '_src/templates/post.html': '---\nlayout: base.html\n---\n<% content_for :title do %><%=title%><% end %>',
    '_src/templates/plain.html': '<title><%=site.name%></title><h1><%= title %></h1><%=content%>',
    '_src/templates/list.html': '<% posts.each do |p| %><%=p.title%><% end %>',
    '_src/routes.rb': `# coding:utf-8
      $site.route(
        url_pattern: 'index.html', # the front page, with a ) in a comment
        template: 'list.html',
        data: {site: $site, motto: "It's wet"},
        build_anyway: true
      )
      $site.route(url_pattern: 'about.html', data: $site.data / :about , template: 'plain.html')
      $site.route :url_pattern => '{date.year}/{date.month}/{slug}.html', :data => 'walks/*',
        :template => 'post.html'
      $site.route(url_pattern: '{data_id}.html', data: $site.data / :birds / :*, template: 'post.html')
      $site.route(url_pattern: 'rss.xml', data: {posts: $site.data['**']}, template: 'rss.erb')
      $site.data.subs.each do |c|
        $site.route(url_pattern: "#{c.name}/{slug}.html", data: c.posts/1 , template: 'list.html')
      end`,
    'index.html': 'built earlier',
    CNAME: 'tides.example',
  }

  test('routes.rb becomes routes.ts, and the skeleton stands in for ERB', async () => {
    const site = await imported(SITE)
    expect(site.result.kind).toBe('plainsite')
    expect(site.pages()).toEqual(
      '2014/03/north.html 2014/04/south.html CNAME about.html birds/index.html birds/tern.html index.html rss.xml walks/2.html walks/index.html'.split(
        ' ',
      ),
    )
    expect(site.kept).toEqual(['base', 'list', 'post'].map((name) => `_src/templates/${name}.html`))
    expect(site.read('about.html')).toContain('<title>Tides</title><h1>About</h1><p>A log of the shore.</p>')
    expect(site.read('walks/index.html')).toMatch(/Long walks[\s\S]*South/)
    expect(site.read('rss.xml')).toContain('<link>http://tides.example/birds/tern.html</link>')
    expect(site.source('config.yml')).toContain('# the live host')
    expect(site.source('data/walks/2014-04-02-south.html')).toContain('old_template: a stencil')
  })

  test('a route that is more than a literal is reported by its line, and its posts still have pages', async () => {
    const site = await imported({
      ...SITE,
      '_src/routes.rb': `$site.route(url_pattern: 'index.html', data: File.read('x'), template: 'list.html')
        if ENV['ALL']
          $site.route(url_pattern: 'never.html', data: {}, template: 'list.html')
        end`,
    })
    expect(site.result.files.find((it) => it.path === '_src/routes.rb').reason).toMatch(/^Lines 1, 2 could not/)
    expect(site.pages()).toEqual(
      'CNAME about.html birds/tern.html index.html walks/north.html walks/south.html'.split(' '),
    )
  })
})

describe('Serif', () => {
  const SITE = {
    '_config.yml': 'permalink: /log/:year/:title\narchive:\n  enabled: yes\n  url_format: /log/:year/m:month\n',
    '_layouts/default.html':
      '<title>{{ page.title }}</title>{% if post_page %}[post]{% endif %}{% if draft_preview %}[draft]{% endif %}{{ content }}',
    '_layouts/wide.html': '<div class="wide">{{ content }}</div>',
    '_templates/post.html':
      '<h1>{{ post.title | smarty }}</h1>{{ post.created | xmlschema }} {{ post.mood }}{{ post.content | markdown }}<{{ prev_post.slug }}|{{ next_post.slug }}>',
    '_templates/archive_page.html':
      '{% if archive_page %}{{ month | date: "%B %Y" }}{% endif %}:{% for post in posts %} {{ post.title }}{% endfor %}',
    '_posts/2012-01-05-kiln':
      "Title: The kiln's heat: a note\nCreated: 2012-01-05T14:30:00+01:00\nMood: warm\n\nIt is *hot*.\n",
    '_posts/2012-12-31-v1.2': 'Title: Late\nCreated: 2013-01-01T00:10:00+00:00\nLayout: wide\n\nJust after midnight.\n',
    '_posts/2013-02-03-glaze': 'title: Glaze\ncreated: 2013-02-03T09:00:00Z\npermalink: /pots/:title\n\nBlue.\n',
    '_drafts/clay': 'Title: Clay\n\nNot yet.\n',
    '_trash/1360000000-mud': 'Title: Mud\n\nNo.\n',
    '_site/index.html': 'built earlier',
    'index.html':
      '{% for post in site.posts %}<a href="{{ post.url }}">{{ post.title }}</a>{% endfor %}{% for y in site.archive.years %}{% for m in y.months %}<a href="{{ m.archive_url }}">{{ m.posts.size }}</a>{% endfor %}{% endfor %}',
    'about.html': 'town: Leith\n\n<p>From {{ page.town }}{% file_digest css/a.css prefix:- %}</p>',
    'feed.xml': 'layout: none\n\n<?xml version="1.0"?><updated>{{ site.latest_update_time | xmlschema }}</updated>',
    'css/a.css': 'p { margin: 0 }',
  }

  test('posts, archives and pages keep their URLs and their variables', async () => {
    const site = await imported(SITE)
    expect(site.result.kind).toBe('serif')
    expect(site.kept).toEqual([])
    expect(site.pages()).toEqual(
      'about.html feed.xml index.html log/2012/kiln.html log/2012/m01.html log/2012/v1.2.html log/2013/m01.html log/2013/m02.html pots/glaze.html'.split(
        ' ',
      ),
    )
    expect(site.read('log/2012/kiln.html')).toMatch(
      /^<title>The kiln's heat: a note<\/title>\[post\]<h1>The kiln’s heat: a note<\/h1>2012-01-05T14:30:00\+01:00 warm<p>It is <em>hot<\/em>.<\/p>\s*<\|v1.2>/,
    )
    expect(site.read('log/2012/v1.2.html')).toMatch(/^<div class="wide"><h1>Late[\s\S]*<kiln\|glaze>/)
    expect(site.read('log/2013/m02.html')).toBe('<title></title>February 2013: Glaze')
    expect(site.read('index.html')).toMatch(/<a href="\/pots\/glaze">Glaze<\/a>.*<a href="\/log\/2012\/m01">1<\/a>/)
    expect(site.read('about.html')).toMatch(/^<title><\/title><p>From Leith-\w+<\/p>/)
    expect(site.read('feed.xml')).toBe('<?xml version="1.0"?><updated>2013-02-03T09:00:00Z</updated>')

    await site.build({ drafts: true })
    expect(site.read('drafts/clay/index.html')).toContain('[draft]<h1>Clay')
  })

  test('with no settings posts are at /:title and months under /archive, and archives can be off', async () => {
    const plain = { ...SITE, '_config.yml': null }
    expect((await imported(plain)).pages()).toEqual(expect.arrayContaining(['kiln.html', 'archive/2012/01.html']))
    const off = await imported({ ...plain, '_config.yml': 'archive:\n  enabled: no', 'index.html': 'Hello' })
    expect(off.pages().filter((path) => path.startsWith('archive'))).toEqual([])
  })
})

test('Jenner: items keep their paths, their url_format, their variables and their filters', async () => {
  const item = (fields, body) => post({ date: '2014-02-09 08:15:00 -6', template: "'page.html'", ...fields }, body)
  const site = await imported({
    '_templates/page.html':
      "{% include 'top.html' %}{{ item.date | date: '%F' }} {{ item.url }} {{ item.data.shelf }} {{ item.template_path }}|{{ item.body }}",
    '_templates/top.html': "<title>{{ item.title }}</title>{{ 'look.css' | stylesheet_tag }}",
    '_templates/card.haml': '%h1= item.title\n.card{:lang => "en"}\n  = item.body\n',
    '_templates/loop.haml': '- site.items.each do |it|\n  %p= it.title\n',
    '_site/index.html': item(
      { title: 'Pantry' },
      `{{ 'jam' | tag | assign_to: jam }}{% for it in jam.items %}[{{ it.title }}]{% endfor %}
       {{ 'jars\\/' | items_from_path | assign_to: jars }}{{ jars.size }} jars
       {{ 'shelf' | items_with_data: 2 | assign_to: high }}{% for it in high %}({{ it.title }}){% endfor %}
       {{ 'salt.haml' | item_from_path | link_to }} {{ 'lid.gif' | asset_from_path | assign_to: lid }}<img alt="" src="{{ lid.url }}">`,
    ),
    '_site/jars/0209_plum.markdown': item(
      { title: 'Plum jam', url_format: "'%Y/%m/:title'", tags: '[jam]', shelf: 2 },
      '*{{ self.title }}*',
    ),
    '_site/jars/2014-02-10-fig.html': item({ title: 'Fig', template: 'loop.haml' }, '<p>Sweet.</p>'),
    '_site/salt.haml': item({ title: 'Salt', template: 'card.haml' }, '%p {{ self.title }} flakes\n%b= self.title'),
    '_site/sums.haml': item({ title: 'Sums' }, '%p= [1, 2].sum'),
    '_site/look.scss': '@import "ink";\np { color: $ink }',
    '_site/_ink.scss': '$ink: navy;',
    '_site/_notes.html': 'private',
    '_site/lid.gif': 'GIF89a',
    'public/index.html': 'built earlier',
  })
  expect(site.result.kind).toBe('jenner')
  expect(site.pages()).toEqual(
    'index.html jars/2014-02-10-fig.html jars/2014/02/plum-jam/index.html lid.gif salt.html sums.html'.split(' '),
  )
  expect(site.kept).toEqual(['_site/_notes.html', '_site/sums.haml', '_templates/loop.haml'])
  expect(site.read('jars/2014/02/plum-jam/index.html')).toContain(
    '2014-02-09 /jars/2014/02/plum-jam 2 page.html|<p><em>Plum jam</em></p>',
  )
  expect(site.read('index.html')).toMatch(
    /\[Plum jam\]\s+2 jars\s+\(Plum jam\)\s+<a href="\/salt.html">Salt<\/a> <img alt="" src="\/lid.gif">/,
  )
  expect(site.read('salt.html')).toMatch(
    /<h1>Salt<\/h1>\s*<div class="card" lang="en">\s*<p>Salt flakes<\/p>\s*<b>Salt<\/b>/,
  )
  expect(site.read('jars/2014-02-10-fig.html')).toContain('<p>Sweet.</p>')
  expect(site.read('look.css')).toContain('navy')
})

describe('Kelvin', () => {
  const SITE = {
    '_layouts/base.html': '<title>{{ page.title }}</title>{% block main %}{% endblock %}',
    '_layouts/post.html': `{% extends "base.html" %}{% block main %}{{ page.date.strftime('%d %b %Y') }} {{ page.url }} {{ blurb }} {{ page.body|shout }}{% endblock %}`,
    '_layouts/page.html': '{% extends "base.html" %}{% block main %}<main>{{ body }}</main>{% endblock %}',
    '_layouts/category.html': '{{ page.category }}:{% for post in page.posts %} {{ post.title }}{% endfor %}',
    '_posts/stars/2009-08-01-vega.html': post(
      { layout: 'post.html', title: 'Vega', blurb: 'Bright' },
      '<p>{{ as written }}</p>',
    ),
    '_posts/stars/2009-09-02-deneb.html': post({ layout: 'page.html', title: 'Deneb' }, '<p>Far.</p>'),
    '_posts/moons/2010-01-03-io.html': post({ layout: 'post.html', title: 'Io' }, '<p>Hot.</p>'),
    '_extensions/shout.py': 'raise SystemExit',
    'about/index.html': post({ layout: 'page.html', title: 'About' }, '<p>{{ site.posts|length }} posts</p>'),
    'index.html': post(
      { title: 'Sky' },
      '{% for post in site.posts[:2] %}<a href="{{ post.url }}">{{ post.title }}</a>{% endfor %}',
    ),
    'atom.xml': post({ title: 'Feed' }, '<feed>{{ site.posts[0].date.isoformat() }}</feed>'),
    'plain.html': '<p>{{ copied }}</p>',
  }

  test('Jinja keeps working, and posts and categories keep their URLs', async () => {
    const site = await imported(SITE)
    expect(site.result.kind).toBe('kelvin')
    expect(site.pages()).toEqual(
      '2009/08/01/vega.html 2009/09/02/deneb.html 2010/01/03/io.html about/index.html atom.xml category/moons/index.html category/stars/index.html index.html plain.html'.split(
        ' ',
      ),
    )
    expect(site.kept).toEqual(['_extensions/shout.py'])
    expect(site.notes).toContain('_layouts/post.html The filter "shout" came from Python')
    expect(site.read('2009/08/01/vega.html')).toContain(
      '<title>Vega</title>01 Aug 2009 /2009/08/01/vega.html Bright <p>{{ as written }}</p>',
    )
    expect(site.read('2009/09/02/deneb.html')).toMatch(/^<title>Deneb<\/title><main><p>Far/)
    expect(site.read('about/index.html')).toContain('<title>About</title><main><p>3 posts</p>')
    expect(site.read('category/stars/index.html')).toBe('stars: Deneb Vega')
    expect(site.read('index.html').trim()).toBe(
      '<a href="/2010/01/03/io.html">Io</a><a href="/2009/09/02/deneb.html">Deneb</a>',
    )
    expect(site.read('atom.xml')).toContain('<feed>2010-01-03T00:00:00</feed>')
    expect(site.read('plain.html')).toBe(SITE['plain.html'])
  })

  test('settings.py moves the categories', async () => {
    const site = await imported({
      ...SITE,
      '_layouts/topic.html': 'Topic {{ category }}',
      '_extensions/settings.py': `# Ours\nCATEGORY_TEMPLATE = "topic.html"\nCATEGORY_OUTPUTDIR = 'topics'\n`,
    })
    expect(site.read('topics/moons/index.html')).toBe('Topic moons')
    expect(site.kept).toEqual(['_extensions/shout.py'])
  })
})

test('Hardwired: content keeps its bare URLs, its aliases and its flags', async () => {
  const site = await imported({
    Gemfile: "gem 'hardwired'",
    'config.ru': 'run Site',
    'site.rb': 'class Site < Hardwired::SiteBase; end',
    'config.yml': 'title: Forge\nurl: forge.example\nauthor:\n  name: Bo\n',
    'content/_layout/page.slim': 'html\n  - index.posts.each do |post|\n    p = post.title\n  == yield\n',
    'content/_layout/terms.slim': 'article lang="en"\n  h1 = page.heading\n  == yield\n  footer = config.author.name\n',
    'content/_layout/list.liquid':
      '{{ config.title }} {{ page.path }}{% for post in index.posts %} [{{ post.title }}]{% endfor %} {{ yield }}',
    'content/index.slim': '- index.posts.each do |post|\n  p = post.title\n',
    'content/about/index.md': 'Aliases: /who /old+name\nSmith: Bo\n\n# About us\n\nWe make nails.\n',
    'content/terms.md': 'Layout: terms\n\n# Terms\n\nCash only.\n',
    'content/all.htmf': 'Layout: list\n\n<p>So far.</p>',
    'content/news/anvil.md': 'Date: Oct 23 2012\nTags: iron tools\n\n# New anvil\n\nHeavy.\n',
    'content/news/secret.md': 'Flags: hidden\n\n# Secret\n',
    'content/news/soon.md': 'Flags: draft\n\n# Soon\n',
    'content/shop.md': 'Redirect To: https://shop.example/\n\n# Shop\n',
    'content/rss.xml.slim': '- index.posts.each do |post|\n  item\n',
    'content/readme.static.md': '# As it is',
    'content/look.less': '@ink: navy; p { color: @ink }',
    'content/img/nail.png': 'PNG',
  })
  expect(site.result.kind).toBe('hardwired')
  expect(site.pages()).toEqual([
    'about/index.html',
    'all.html',
    'img/nail.png',
    'index.html',
    'news/anvil.html',
    'old name/index.html',
    'readme.md',
    'rss.xml',
    'shop.html',
    'terms.html',
    'who/index.html',
  ])
  expect(site.kept).toEqual(['content/_layout/page.slim', 'content/index.slim', 'content/rss.xml.slim', 'site.rb'])
  expect(site.read('terms.html')).toMatch(/<article lang="en"><h1>Terms<\/h1>\s*<p>Cash only.<\/p>\s*<footer>Bo/)
  expect(site.read('all.html')).toBe('Forge /all [New anvil] <p>So far.</p>')
  expect(site.read('about/index.html')).toMatch(
    /<h1>About us<\/h1>\s*<\/header>\s*<div class="prose">\s*<p>We make nails/,
  )
  expect(site.read('index.html')).toContain('href="/news/anvil"')
  expect(site.read('rss.xml')).toContain('<link>https://forge.example/news/anvil</link>')
  expect(site.read('shop.html')).toContain('url=https://shop.example/')
  expect(site.read('look.css')).toContain('navy')
})

test('Stasis: the literal calls of a controller carry over, and the rest is reported by line', async () => {
  const site = await imported({
    'controller.rb': `layout 'frame.html.haml'
      layout /.*html\\.erb/ => 'bare.html.erb'
      ignore /\\/_.*/, 'Rakefile'
      priority 'index.html.haml' => 1
      before 'index.html.haml', /hours/ do
        @greeting = "Ahoy, it's #1"
        @year = Time.now.year
      end
      helpers do
        def shout(text)
          text.upcase if text
        end
      end`,
    'frame.html.haml': '%html\n  %body= yield\n',
    'bare.html.erb': '<div><%= yield %></div>',
    'index.html.haml': '%h1= @greeting\n%a{:href => "/hours.html"} Hours\n',
    'hours.html.erb': '<p><%= @greeting %></p>',
    'prices.html.haml': '- [1, 2].each do |n|\n  %p= n\n',
    '_menu.html.haml': '%p= shout "x"',
    'feed.xml.builder': 'xml.feed',
    'docs/controller.rb': "before('ropes.html.md') do\n  layout '/bare.html.erb'\nend\n",
    'docs/ropes.html.md': '# Ropes\n\nLong.',
    'styles/look.css.sass': 'p\n  color: navy\n',
    'app.ts': 'let copied: string',
    Rakefile: 'task :deploy',
    'public/index.html': 'built earlier',
  })
  expect(site.result.kind).toBe('stasis')
  expect(site.pages()).toEqual('app.ts docs/ropes.html feed.xml hours.html index.html prices.html'.split(' '))
  expect(site.kept).toEqual('Rakefile _menu.html.haml controller.rb feed.xml.builder prices.html.haml'.split(' '))
  expect(site.result.files.find((it) => it.path === 'controller.rb').reason).toMatch(/^Lines 7, 9 could not/)
  expect(site.read('index.html')).toMatch(/<body>\s*<h1>Ahoy, it's #1<\/h1>\s*<a href="\/hours.html">Hours/)
  expect(site.read('hours.html')).toBe("<div><p>Ahoy, it's #1</p></div>")
  expect(site.read('docs/ropes.html')).toMatch(/^<div><h1[^>]*>Ropes/)
  expect(site.read('styles/look.css')).toContain('navy')
})
