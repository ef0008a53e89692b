import { expect, it } from 'vitest'
import { writeFiles } from '../support/site.ts'
import { importAndBuild, oldSite } from './support.ts'

/** The page of a site's only post. */
async function pageOf(renderer, config, body) {
  const [name, version = '1'] = renderer.split('@')
  const site = await importAndBuild(
    oldSite({
      'package.json': JSON.stringify({ hexo: {}, dependencies: { [`hexo-renderer-${name}`]: version } }),
      '_config.yml': `permalink: :title/\n${config}\n`,
      'source/_posts/a.md': `---\ntitle: A\ndate: 2020-01-01\n---\n${body}\n`,
    }),
  )
  const read = () => site.read('a/index.html').replace(/<head>.*<\/head>/s, '')
  return { site, read }
}

it("follows markdown-it's punctuation and plugins, whatever the language", async () => {
  const plugins = ['sub', 'sup', 'mark', 'abbr'].map((it) => `markdown-it-${it}`)
  const { site, read } = await pageOf(
    'markdown-it',
    `language: zh-TW\nmarkdown: {plugins: [${plugins}, {name: markdown-it-emoji}]}`,
    `"**Tea**" isn't a 12" pot -- use --hot... \`"x"\`[^n]

- H~2~O, 2^8^, ==hot==, ++kept++, ~~gone~~ :tea: :no_such: \`:tea:\` a == b == c

| 'cell' |
| - |

[^n]: A note.`,
  )
  for (const expected of [
    '“<strong>Tea</strong>” isn’t a 12&quot; pot – use --hot… <code>&quot;x&quot;</code>',
    '>[1]</a>',
    '<h2 id="footnote-label" hidden',
    'H<sub>2</sub>O, 2<sup>8</sup>, <mark>hot</mark>, ++kept++, <del>gone</del> 🍵 :no_such: <code>:tea:</code> a == b == c',
    '‘cell’',
  ])
    expect(read()).toContain(expected)
  expect(site.notes).toContain('is missing: markdown-it-abbr.')
})

it("follows pandoc's punctuation, captions and formulas", async () => {
  const { site, read } = await pageOf(
    'pandoc',
    'marked: {breaks: true}',
    '"One" -- two...\nthree 10^3^ :tea: `  x`\n\n![A *red* door](/my door.png)\n\n$a^2+b^2$, $*x* < \\{y\\}$, $5 or $6\n\n$$z_1$$\n\n' +
      '**(****a****)**\n\n**_**b:**_**\n\n**Note:**this, **that **, 2 ** 3 ** 4 [ref]\n\n[ref]: https://a.example/\t"Title"',
  )
  for (const expected of [
    '&quot;One&quot; -- two...\nthree 10<sup>3</sup> :tea: <code>x</code>',
    /<figure><img src="\/my%20door.png"[^>]*><figcaption>A <em>red<\/em> door</,
    '\\(a^2+b^2\\), \\(*x* &lt; \\{y\\}\\), $5 or $6',
    '\\[z_1\\]',
    '<strong>(</strong><strong>a</strong><strong>)</strong>',
    '<strong><em><strong>b:</strong></em></strong>',
    '<strong>Note:</strong>this, <strong>that </strong>, 2 ** 3 ** 4 <a href="https://a.example/" title="Title">',
  ])
    expect(read()).toMatch(expected)

  writeFiles(site.root, { '_src/extensions/math.ts': 'export default (site) => { site.math() }' })
  await site.build()
  expect(read().match(/class="katex"/g)).toHaveLength(3)
})

it("follows marked's headings, lists and formulas, and kramed's dashes", async () => {
  const body = '##\u3000Wide\n\n1. One\n```\ncode\n```\nthen\n2. Two\n\n$$a \\\\\\\\ b\\_1$$'
  const { read } = await pageOf('marked', 'mathjax: {enable: true}', body)
  expect(read()).toMatch(/>Wide<\/h2>.*<ol>\s*<li>One.*code.*then.*<li>Two.*\$\$a \\\\ b_1\$\$/s)
  const kramed = await pageOf('kramed', '', '##Tight\n\na -- b $x_1$')
  expect(kramed.read()).toMatch(/>Tight<\/h2>.*a — b <span class="katex">/s)
})

it.for([
  ['6', '<p><strong>注意：</strong>先</p>\n<p>**核心 (kernel)**，好'],
  ['7', '<p>**注意：**先</p>\n<p><strong>核心 (kernel)</strong>，好'],
])('emphasis beside Chinese is as in version %s of the renderer', async ([version, expected]) => {
  const { site, read } = await pageOf(`marked@${version}`, '', '**注意：**先\n\n**核心 (kernel)**，好')
  expect(read()).toContain(expected)
  expect(site.notes).toContain('a.md Hexo printed the asterisks')
})

it("keeps the words and addresses of themes' cards and timelines", async () => {
  const body = `{% link 'A card', https://a.example/, /icon.png %} {% link Plain https://b.example/ %} {% span red, warm %}
{% timeline Trip, blue %}
<!-- timeline Monday -->
Rain.
<!-- endtimeline -->
{% endtimeline %}`
  expect((await pageOf('marked', '', body)).read()).toMatch(
    /href="https:..a.example.">A card<.*href="https:..b.example.">Plain<.a> warm.*>Trip<.*>Monday<.*Rain/s,
  )
})
