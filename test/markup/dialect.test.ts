import { describe, expect, test } from 'vitest'
import { firstHeading } from '../../src/markup/first-heading.ts'
import { Converter } from '../../src/markup/markdown.ts'

const convert = (source, dialect = {}) => new Converter({ smart: false, ...dialect }).convert(source, 'markdown')
const html = (source, dialect) => convert(source, dialect).html.trim()
const inline = (source, dialect) => html(source, dialect).replace(/^<p>|<\/p>$/g, '')

describe('footnotes', () => {
  /** The article's text, and then each note's. */
  const parts = (source) =>
    html(source)
      .replace(/<h2 id="footnote-label".*| <a href="#footnote-ref.*?<\/a>/g, '')
      .split(/<li id=[^>]*>/)
      .map((part) =>
        part
          .replace(/<[^>]*>/g, '')
          .replace(/\s+/g, ' ')
          .trim(),
      )

  test.for([
    ['A[^1] B[^2]\n\n[^1]: One\ntwo.\n[^2]: Other.', 'A1 B2', 'One two.', 'Other.'],
    ['A[^1]\n[^1]: One\n  two.\n\nAfter', 'A1 After', 'One two.'],
    ['A[^Note] B[^NOTE]\n\n[^note]: One', 'A1 B1', 'One'],
    ['A[^1]\r\n\r\n[^1]: One\r\ntwo.\r\n\r\n\tThree\r\nfour.\r\n# H', 'A1 H', 'One two. Three four.'],
    ['A[^1]\n\n[^1]:\n    One\n\n    ```\n    code\n    ```\nAfter', 'A1 After', 'One code'],
    ['[^b]: B[^c]\n[^a]: A[^a]\n[^c]: C\n[^d]: Unused\n\nx[^a] y[^b]', 'x1 y2', 'A1', 'B3', 'C'],
    ['- A[^1]\n[^1]: One\ntwo.', 'A1', 'One two.'],
    ['> A[^1]\n> [^1]: One\n> two.', 'A1', 'One two.'],
    ['| a |\n| - |\n| b[^1] |\n[^1]: One', 'a b1', 'One'],
    ['A[^1]\n\n[^1]: See [this].\n[this]: /x', 'A1', 'See this.'],
    ['A[^1]\n\n[^1]: First\n[^1]: Second', 'A1', 'First'],
    ['`[^1]` and [^a-z]\n\n```\n[^1]: code\n```', '[^1] and [^a-z] [^1]: code'],
  ])('%j', ([source, ...expected]) => expect(parts(source)).toEqual(expected))

  test('each reference has a link back to it', () => {
    const page = html('A[^Né] B[^né]\n\n[^né]: One')
    const ids = Array.from(page.matchAll(/ id="(.*?)"/g), ([, id]) => id)
    expect(new Set(ids).size).toBe(4)
    for (const [, id] of page.matchAll(/href="#(.*?)"/g)) expect(ids).toContain(id)
  })
})

test.for([
  '$$a_{1} \\\\ \\{b\\}_{2}$$',
  'So $$a*b$$ and $$c*d$$, _e $$f_ g$$',
  '$$\na\n=\nb\n- c\n+ d\n\n1. e\n$$',
  'Before\n$$a\n- b_{1} \\\\\n+ c_{2}$$\nafter',
  '\\(a_{1} \\cdot b_{2}\\) and \\[\\frac{1}{2}\\]',
  '\\begin{align}\na \\\\\n- b\n\\end{align}',
  "$$f'(x) -- g''(x)...$$",
])('TeX passes through: %j', (source) => {
  for (const smart of [false, true]) expect(html(source, { smart })).toBe(`<p>${source}</p>`)
})

test.for([
  ['*a $$b*c$$ d*', '<em>a $$b*c$$ d</em>'],
  ['$$a<b & c>d$$', '$$a&lt;b &amp; c&gt;d$$'],
  ['\\[1\\] \\(a\\) \\\\(b\\\\) \\$\\$*c*\\$\\$', '[1] (a) \\(b\\) $$<em>c</em>$$'],
  ['$$ is `$$` *here*', '$$ is <code>$$</code> <em>here</em>'],
  ['*甲*，_乙_，*丙*等', '<em>甲</em>，<em>乙</em>，<em>丙</em>等'],
  ['**注意：**先备份，**再：**删除。', '<strong>注意：</strong>先备份，<strong>再：</strong>删除。'],
  ['这是**「重点」**和*（斜体）*和~~“旧”~~的', '这是<strong>「重点」</strong>和<em>（斜体）</em>和<del>“旧”</del>的'],
  ['**스크립트(script)**는', '<strong>스크립트(script)</strong>는'],
  ['用**`a`**和**[b](c)**吧', '用<strong><code>a</code></strong>和<strong><a href="c">b</a></strong>吧'],
  ['**甲 **乙** 丙** 变量_a_名', '<strong>甲 <strong>乙</strong> 丙</strong> 变量_a_名'],
  ['𠮷**「a」**𠮷', '𠮷<strong>「a」</strong>𠮷'],
  ['*a **b!**, c* **d *`e`*. f**', '<em>a <strong>b!</strong>, c</em> <strong>d <em><code>e</code></em>. f</strong>'],
  ['Open 9~12 and 13~17, H~2~O.', 'Open 9~12 and 13~17, H~2~O.'],
  ['About ~5 or 6~7. 你好~再见~', 'About ~5 or 6~7. 你好~再见~'],
  ['1~2 ~gone~ un~~do~~ne', '1~2 <del>gone</del> un<del>do</del>ne'],
])('%j', ([source, expected]) => expect(inline(source)).toBe(expected))

test.for([
  ['请看https://example.org/a，然后继续。', 'https://example.org/a'],
  ['请看https://example.org/a然后继续', 'https://example.org/a'],
  ['（https://example.org/a?b=1）です', 'https://example.org/a?b=1'],
  ['见 https://example.org/a,然后', 'https://example.org/a'],
  ['www.example.org에서', 'www.example.org'],
  ['见 https://example.org/a.html就好', 'https://example.org/a.html'],
  ['见 https://zh.example.org/wiki/C语言。', 'https://zh.example.org/wiki/C语言'],
  ['见https://zh.example.org/wiki/中文、', 'https://zh.example.org/wiki/中文'],
])('the address in %j', ([source, address]) => expect(/">(.*?)<\/a>/.exec(html(source))[1]).toBe(address))

test.for([
  ['## Setup {#install .wide}', '<h2 id="install" class="wide">Setup</h2>'],
  ['*A* b {: .x .y lang="fr" #a_b_}\n---', '<h2 id="a_b_" class="x y" lang="fr"><em>A</em> b</h2>'],
  ['# 安装{.x}', '<h1 id="安装" class="x">安装</h1>'],
  ['# A\n# B {#a}', '<h1 id="a-1">A</h1>\n<h1 id="a">B</h1>'],
  ['# Sets {a, b}', '<h1 id="sets-a-b">Sets {a, b}</h1>'],
  ['# A \\{#b}', '<h1 id="a-b">A {#b}</h1>'],
  ['# `a {#b}`', '<h1 id="a-b"><code>a {#b}</code></h1>'],
  ['```Mermaid\nA --> B["<x>"]\n```', '<pre class="mermaid">A --&gt; B[&quot;&lt;x&gt;&quot;]</pre>'],
])('%j', ([source, expected]) => expect(html(source, { smart: true })).toBe(expected))

test('one text leaves nothing behind for the next', () => {
  const converter = new Converter({ smart: false })
  const text = '# A\n\n| a |\n| - |\n| b | c |'
  expect(converter.convert(text, 'markdown')).toEqual(converter.convert(text, 'markdown'))
})

test('a title from a heading is read in the same way', () => {
  expect(firstHeading('# **注意：**[先] 1~2 3~4 $$a*b*\\\\$$ {#x}\n\n[先]: /', 'markdown').text).toBe(
    '注意：先 1~2 3~4 $$a*b*\\\\$$',
  )
})

test.for([
  ['text title="a <b> linenos {1}.js"', 'a &lt;b&gt; linenos {1}.js'],
  ["text {title='a.js'}", 'a.js'],
  ['title=a.js', 'a.js'],
  ['text filename="a.js"', 'a.js'],
  ['text:a.js', 'a.js'],
  ['text [a.js]', 'a.js'],
])('the caption of %j', ([info, caption]) => {
  const { html, warnings } = convert(`\`\`\`${info}\nx\n\`\`\``)
  expect(html).toMatch(/^<figure class="code".*<\/figcaption><pre[^>]*><code[^>]*>x<\/code><\/pre><\/figure>/)
  expect([/<figcaption>(.*?)<\//.exec(html)[1], warnings]).toEqual([caption, []])
})

describe('slips', () => {
  const TABLE = '| a | b |\n| - | - |\n'

  test.for([
    ['![shot](my pic.png)', '![shot](<my pic.png>)'],
    ['> - [a](b c (1).pdf "T") ![](https://x.org/d e)', '> - [a](<b c (1).pdf> "T") ![](<https://x.org/d e>)'],
    ['See (this)[https://x.org/a].', 'See [this](https://x.org/a).'],
    ['**Note:**This', '**Note:** This'],
    ['A **bold **word', 'A **bold** word'],
    ['##Setup', '## Setup'],
    [`${TABLE}| \`x|y\` | z |`, '| `x\\|y` | z |'],
    [`${TABLE}| x | y | z |`, '| x | y \\| z |'],
  ])('%j is mended', ([source, mended]) => {
    const { warnings } = convert(`\`\`\`\n${source}\n\`\`\`\n\n${source}`)
    const lines = source.split('\n')
    expect(warnings).toMatchObject([{ line: 2 * lines.length + 3, excerpt: lines.at(-1) }])
    expect(warnings[0].remedy.split(/rite: /)[1]).toBe(mended)
    expect(convert(lines.with(-1, mended).join('\n')).warnings).toEqual([])
  })

  test('a footnote with no text', () => {
    expect(convert('A\n\nB[^2]').warnings).toMatchObject([{ line: 3, remedy: 'Add a line: [^2]: The note.' }])
  })

  test.for([
    '`![a](b c.png)` [sic](see fig. 2) a[i](x y.z) \\[a](b c.png)',
    '    ![a](b c.png)\n\n<!-- ![a](b c.png) -->',
    '2 ** 3 ** 4, f(**args, **more), **Fine:** yes, **a** and **b**',
    '#hashtag and more\n#1 is best\n#Rust',
    `${TABLE}| x | y | |\n| x \\| y | z |`,
  ])('%j is as meant', (source) => expect(convert(source).warnings).toEqual([]))
})

test.for(['[1]: /a\t"T"', '[1]:\t/a \t"T"\t', '[1]: </a>\t(T)', '[1]: /a\t\n"T"'])(
  'a tab separates the parts of the definition %j',
  (definition) => expect(inline(`[x][1]\n\n${definition}\n`)).toBe('<a href="/a" title="T">x</a>'),
)

test('a tab in code that looks like a definition stays', () => {
  expect(html('    [1]: /a\t"T"')).toContain('/a\t&quot;T')
})
