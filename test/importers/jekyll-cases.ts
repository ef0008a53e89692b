// Small texts, each with what Jekyll makes of it. A test holds these answers equal to Jekyll's own.

export const MARKDOWN = {
  attributes: ['Warm.\n{: .note #first title="A b"}', '<p class="note" id="first" title="A b">Warm.</p>'],
  attributesBefore: ['{:n: .big}\n\n{: n}\n> Said.', '<blockquote class="big"><p>Said.</p></blockquote>'],
  spanAttributes: ['[a](/b){:target="_blank"} {: .no}', '<p><a href="/b" target="_blank">a</a>{: .no}</p>'],
  toc: [
    '* x\n{:toc}\n\n# A\n## B *c*\n# D\n{: .no_toc}',
    '<ul id="markdown-toc"><li><a href="#a" id="markdown-toc-a">A</a><ul><li><a href="#b-c" id="markdown-toc-b-c">B<em>c</em></a></li></ul></li></ul><h1 id="a">A</h1><h2 id="b-c">B<em>c</em></h2><h1 class="no_toc" id="d">D</h1>',
  ],
  headings: ['# Tea {#t}\n\nÉté\n---\n\n## Été', '<h1 id="t">Tea</h1><h2 id="été">Été</h2><h2 id="été-1">Été</h2>'],
  idWithVowelSigns: ['# Tea {#चाय}', '<h1 id="चाय">Tea</h1>'],
  markdownInHtml: ['<div markdown="1">\n*a*\n</div>\n<div>\n*b*\n</div>', '<div><p><em>a</em></p></div><div>*b*</div>'],
  blockOption: ['{::options parse_block_html="true" /}\n<div>\n*a*\n</div>', '<div><p><em>a</em></p></div>'],
  definitions: ['Pear\n: A fruit\n: A shape', '<dl><dt>Pear</dt><dd>A fruit</dd><dd>A shape</dd></dl>'],
  headlessTable: [
    'a | `b|c`\nd | e',
    '<table><tbody><tr><td>a</td><td><code class="language-plaintext highlighter-rouge">b|c</code></td></tr><tr><td>d</td><td>e</td></tr></tbody></table>',
  ],
  table: [
    '|a|\n|-:|\n|b|\n|=|\n|c|',
    '<table><thead><tr><th style="text-align: right">a</th></tr></thead><tbody><tr><td style="text-align: right">b</td></tr></tbody><tfoot><tr><td style="text-align: right">c</td></tr></tfoot></table>',
  ],
  emphasis: ['**Note:**This a_b_c ~~d~~', '<p><strong>Note:</strong>This a_b_c<del>d</del></p>'],
  links: [
    '[a](my file.pdf) [b] https://c.example\n\n[B]: /b "T"',
    '<p><a href="my file.pdf">a</a><a href="/b" title="T">b</a>https://c.example</p>',
  ],
  lists: [
    '3. a\n   - b\n4. c\n^\n- [x] d',
    '<ol><li>a<ul><li>b</li></ul></li><li>c</li></ol><ul class="task-list"><li class="task-list-item"><input type="checkbox" class="task-list-item-checkbox" disabled="disabled" checked="checked" />d</li></ul>',
  ],
  punctuation: [`"It's" -- the '90s... <<a>>`, '<p>“It’s” – the ’90s… «a»</p>'],
  maths: ['$$a_1 < b_2$$ x\n\n$$\nc \\\\ d\n$$', '<p>\\(a_1 &lt; b_2\\) x</p>\\[c \\\\ d\\]'],
  abbreviations: ['TEA, TEAS\n\n*[TEA]: A drink', '<p><abbr title="A drink">TEA</abbr>, TEAS</p>'],
  notes: [
    'A[^n]\n\n[^n]: B\n    c',
    '<p>A<sup id="fnref:n" role="doc-noteref"><a href="#fn:n" class="footnote" rel="footnote">1</a></sup></p><div class="footnotes" role="doc-endnotes"><ol><li id="fn:n" role="doc-endnote"><p>B c<a href="#fnref:n" class="reversefootnote" role="doc-backlink">&#8617;</a></p></li></ol></div>',
  ],
  extensions: ['a {::comment}b{:/} {::nomarkdown}*c*{:/}', '<p>a<!-- b -->*c*</p>'],
  strayTags: ['a </b> <div> 1 < 2', '<p>a &lt;/b&gt; &lt;div&gt; 1 &lt; 2</p>'],
  indentedInclude: ['{% include box.html %}', '<div><b>in</b></div>'],
}

export const LIQUID = {
  secondElse: [
    '{% if no %}a{% else if no %}{% for i in no %}{% else %}b{% endfor %}{% else if 1 %}c{% else %}d{% endif %}',
    'b',
  ],
  strayPercent: ['{% if site.a != "" % and site.b %}yes{% endif %}', 'yes'],
  backslash: ['{{ "a\\b" | remove: "\\" }} {{ \'\\n\' | size }}', 'ab 2'],
  ampersands: ['{% if site.a && site.none %}yes{% else if site.b %}no{% endif site.a %}', 'yes'],
  brackets: ['{% if (site.none or site.a) %}yes{% endif %}{% if site.a=="A" %}!{% endif %}', 'yes!'],
  extraWords: ['{{ site.a site.b }}{{ site.a | | downcase | }}{{ }}{{ site.a }}', 'AaA'],
  nested: ['{% assign x = {{site.a}} %}{{ x }}{% for n in (1..3) | sort limit:2 %}{{ n }}{% endfor %}', 'A12'],
  includeQuotes: ['{% include say.html it="a \\"b\\" \\c" %}', 'a "b" \\c'],
  bareNames: ['[{{ title }}{{ url }}{{ tags }}]', '[]'],
  nothing: ['{% if site.none < 1 %}less{% endif %}{% if "undefined" contains site.none %}in{% endif %}.', '.'],
  booleans: ['{% if site.quiet %}on{% else %}off{% endif %} {{ site.data.shop.open }}', 'off false'],
  division: [
    '{{ 450 | divided_by: 200 }} {{ 450 | divided_by: 200.0 }} {{ 1 | times: 1.0 | divided_by: 2 }}',
    '2 2.25 0.5',
  ],
  sortedTags: [
    '{% assign all = site.tags | sort %}{% for it in all %}{{ it[0] }}={{ it[1].size }} {% endfor %}',
    '2020=1 Zinc=1 ash=2',
  ],
  tagsInOrder: ['{% for it in site.tags %}{{ it | first }} {% endfor %}{{ site.tags.size }}', 'ash Zinc 2020 3'],
  groups: [
    '{% assign all = site.posts | group_by: "kind" %}{% for it in all %}{{ it.name }}:{{ it.size }} {% endfor %}',
    'x:2 :1',
  ],
  groupsByExpression: ['{{ site.posts | group_by_exp: "it", "it.date | date: \'%Y\'" | map: "size" }}', '3'],
  collections: [
    '{% for it in site.collections %}{{ it.label }}:{{ it.output }}:{{ it.docs.size }} {% endfor %}',
    'notes:false:2 posts:true:3',
  ],
  sortedCollection: ['{{ site.notes | map: "title" | join: "," }}', 'Two Words,One'],
  paths: [
    '{{ page.dir }} {{ page.path }} {{ site.notes[1].relative_path }}',
    '/liquid/ liquid/paths.html _notes/one.md',
  ],
  document: ['{{ site.notes[1] }}', '<p>First.</p>'],
  dates: ['{{ "August 2017" | date: "%Y-%m" }} {{ site.posts[0].date }}', '2017-08 2020-01-02 00:00:00 +0000'],
  base: ['{{ site.baseurl }} {{ "/a b" | relative_url }}', '/ /a%20b'],
  order: ['{{ site.posts | map: "slug" | join: "," }}', 'b,a,Z'],
  excerpts: [
    '{{ site.posts | map: "excerpt" }}',
    '<h2 id="head">Head</h2><p>See<a href="/x">it</a>.</p><p>One.</p><p>Two.</p>',
  ],
  filters: [
    '{{ " a  b" | split: " " | size }} {{ "(a b)" | url_encode }} {{ \'"\' | escape }} {{ "É_b" | slugify }}',
    '2 %28a+b%29 &quot; é-b',
  ],
  data: ['{% for it in site.data.people %}{{ it[0] }}:{{ it[1].age }} {% endfor %}', 'ann_lee:2 bo:3'],
  staticFiles: ['{{ site.static_files | where: "extname", ".txt" | map: "path" }}', '/files/a.txt'],
  layout: ['[{{ layout.title }}]', '[]'],
  otherPages: [
    '{% assign it = site.pages | where: "name", "a-index.md" | first %}{{ it.url }} {{ it.content }}',
    '/a/index.html <p><em>A</em></p>',
  ],
  times: ['{{ site.notes[1].date | date: "%H:%M" }}', '08:00'],
  untitled: ['[{{ page.title }}]<h1>Kept</h1>', '[]<h1>Kept</h1>'],
}

const each = (cases, path) =>
  Object.fromEntries(
    Object.entries(cases).map(([name, [source]]) => [path(name), `---\nlayout: bare\n---\n${source}\n`]),
  )

export const SITE = {
  '_config.yml': 'a: A\nb: B\nquiet: no\nbaseurl: /\ncollections:\n  notes: { sort_by: rank }',
  '_layouts/bare.html': '{{ content }}',
  '_includes/box.html': '<div>\n\n    <b>in</b>\n</div>',
  '_includes/say.html': '{{ include.it }}',
  '_data/shop.yml': 'open: off',
  '_data/people/ann lee.yml': 'age: 1\nage: 2',
  '_data/people/bo.json': '{ "age": 3 }',
  '_notes/one.md': '---\nrank: 2\ndate: 2019-05-05 10:00:00 +0200\n---\nFirst.',
  '_notes/two-words.md': '---\nrank: 1\n---\n# Heading',
  '_posts/2020-01-02-Z.md': '---\ntags: ash Zinc\nexcerpt_separator: "Three"\n---\nOne.\n\nTwo.\n\nThree.',
  '_posts/2020-01-02-a.md': '---\ntags: ["2020"]\nkind: x\n---\n\nSee [it].\n\nMore.\n\n[it]: /x',
  '_posts/2020-01-02-b.md': '---\ntag: ash\nkind: x\n---\n## Head\n\nText.',
  'a-index.md': '---\npermalink: a/index.html\n---\n*{{ site.a }}*',
  'files/a.txt': 'a',
  ...each(MARKDOWN, (name) => `markdown/${name}.md`),
  ...each(LIQUID, (name) => `liquid/${name}.html`),
}
