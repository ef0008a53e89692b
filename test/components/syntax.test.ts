import { expect, test } from 'vitest'
import { marked } from '../../src/markup/markdown-limits.ts'
import { converted, tidy } from './support.ts'

async function expectEach(cases, files) {
  const { html, warnings } = await converted(
    cases.map(([body]) => body),
    files,
  )
  expect(cases.map(([body], index) => [body, html[index]])).toEqual(cases)
  expect(warnings).toEqual([])
}

test('both spellings, nested, in lists, quotes, tables, links and HTML', () =>
  expectEach([
    [':::box\nA **b**.\n:::', '<section><p>A <strong>b</strong>.</p></section>'],
    ['a\n::: box\nb\n:::\nc', '<p>a</p><section><p>b</p></section><p>c</p>'],
    [':::box\n:::box\na\n:::\nb\n:::', '<section><section><p>a</p></section><p>b</p></section>'],
    ['::::box\n:::box\na\n:::\n::::', '<section><section><p>a</p></section></section>'],
    ['{{% box %}}\n- a\n{{% / box %}}\n---', '<section><ul><li>a</li></ul></section><hr>'],
    [
      '{{<box>}}\n:::box\n{{< em >}}*a*{{< /em >}}\n:::\n{{</box>}}',
      '<section><section><i><em>a</em></i></section></section>',
    ],
    ['a {{< em >}}b {{< em >}}c{{< /em >}}{{< /em >}}, {{< word d />}}.', '<p>a <i>b <i>c</i></i>, d.</p>'],
    ['a {{< box >}}b{{< /box >}} c', '<p>a</p><section>b</section><p> c</p>'],
    ['{{< box />}}\n{{< box />}}', '<section></section><section></section>'],
    ['a {{< box >}}b\n\nc{{< /box >}}', '<p>a</p><section><p>b</p><p>c</p></section>'],
    ['- a\n  :::box\n  b\n\n  c\n  :::\n- d', '<ul><li>a<section><p>b</p><p>c</p></section></li><li>d</li></ul>'],
    ['1. :::box\n   b\n   :::', '<ol><li><section><p>b</p></section></li></ol>'],
    ['- a\n\n    :::box\n    b\n    :::', '<ul><li><p>a</p><section><p>b</p></section></li></ul>'],
    [
      '> :::box\n> a\n>\n> > b\n> :::',
      '<blockquote><section><p>a</p><blockquote><p>b</p></blockquote></section></blockquote>',
    ],
    ['> a\n:::box\nb\n:::', '<blockquote><p>a</p></blockquote><section><p>b</p></section>'],
    [
      '|a|\n|-|\n|{{< word "b|c" >}}|',
      '<table><thead><tr><th>a</th></tr></thead><tbody><tr><td>b|c</td></tr></tbody></table>',
    ],
    [
      '[a]({{< word "https://x.test/" >}}#b) [c]\n\n[c]: {{< word https://y.test/ >}}',
      '<p><a href="https://x.test/#b">a</a> <a href="https://y.test/">c</a></p>',
    ],
    [
      '<div title="{{< word a >}}">\n{{< box >}}\n*b*\n{{< /box >}}\n</div>',
      '<div title="a"><section><p><em>b</em></p></section></div>',
    ],
    ['## A {{< word b >}}', '<h2 id="a">A b</h2>'],
    [':::box\r\na\r\n:::\r\n', '<section><p>a</p></section>'],
    [':::box\n[a]\n:::\n\n[a]: https://x.test/', '<section><p><a href="https://x.test/">a</a></p></section>'],
    [
      '{{< raw >}}\n  <b> "a" -- *b*\n    c\n{{< /raw >}}\n*d*',
      '<pre>&lt;b&gt; &quot;a&quot; -- *b*\n  c</pre><p><em>d</em></p>',
    ],
  ]))

test('indented content is not code', () =>
  expectEach([
    [':::box\n    a\n\n    - b\n      - c\n:::', '<section><p>a</p><ul><li>b<ul><li>c</li></ul></li></ul></section>'],
    [
      '{{< box >}}\n\t{{< box >}}\n\t\ta\n\t{{< /box >}}\n{{< /box >}}',
      '<section><section><p>a</p></section></section>',
    ],
    [':::box\n    a\n\nb\n:::', '<section><p>a</p><p>b</p></section>'],
  ]))

test('arguments are text, in all of the forms that Hugo has', async () => {
  const cases = [
    ['{{< ui/my-args a "b c" `d "e"` 007 >}}', [['a', 'b c', 'd "e"', '007'], {}]],
    [
      '{{% ui/my-args a="\\"b\\" >}} *c* --" data-d=false e = `f\ng` %}}',
      [[], { a: '"b" >}} *c* --', 'data-d': 'false', e: 'f\ng' }],
    ],
    ['> {{< ui/my-args\n>   a="b"\n>   c=d/\n> >}}', [[], { a: 'b', c: 'd/' }]],
    ['{{< ui/my-args https://x.test/?a=b "" />}}', [['https://x.test/?a=b', ''], {}]],
    [
      ':::ui/my-args{title="a}" wide #b .c .d e=\'f g\'}\n:::',
      [['wide'], { title: 'a}', id: 'b', class: 'c d', e: 'f g', wide: true }],
    ],
    [':::ui/my-args[A *b*]{c=d}\n:::', [[], { title: 'A b', c: 'd' }]],
    [':::ui/my-args Read me\n:::', [['Read', 'me'], { title: 'Read me' }]],
    ['{{< ui/my-args __proto__=a >}}', JSON.parse('[[], { "__proto__": "a" }]')],
  ]
  const { html } = await converted(cases.map(([body]) => body))
  expect(html.map((it) => JSON.parse(it.replace(/<\/?blockquote>/g, '')))).toEqual(cases.map(([, given]) => given))
})

test('code is literal, and a colon in prose is nothing', async () => {
  const bodies = [
    'At re:Invent, 12:30, a::b and :::box too.\n\n:::\n\n::: {.box}\na\n:::',
    '`{{< box >}}` and ``a ` {{% nothing %}}`` and \\{{< box >}}',
    '```\n:::box\n{{< box >}}\n> [!NOTE]\n:::\n```',
    '- a\n  ~~~~\n  ~~~\n  :::box\n  ~~~~\n\n> ```\n> {{< box >}}\n> ```',
    'a\n\n    :::box\n    b\n    :::\n\n    {{< nothing >}}\n\n    > [!NOTE]',
    '- a\n\n      {{< /box >}}',
    '<pre>\n:::box\n:::\n</pre>\n\n<!-- {{< nothing >}} -->\n\n<code>{{% box %}}</code>',
    '> a\n> [!NOTE]\n\n> [!NOTE](https://x.test/)',
  ]
  const { html, warnings } = await converted([...bodies, ':::box\n```\n:::\n```\n:::'])
  const text = (it) =>
    it
      .replace(/<[^>]*>/g, '')
      .replace(/&#x3C;/g, '&lt;')
      .replace(/&gt;/g, '>')
      .replace(/\s+/g, '')
  expect(html.slice(0, -1).map(text)).toEqual(bodies.map((body) => text(marked().parse(body))))
  expect(html.at(-1)).toMatch(/^<section><pre.*:::.*<\/pre><\/section>$/s)
  expect(warnings).toEqual([])
})

test("Hugo's escape shows a tag, in code too", () =>
  expectEach([
    ['{{</* box a */>}} `{{%/* /box */%}}`', '<p>{{&lt; box a &gt;}} <code>{{% /box %}}</code></p>'],
    [':::box\n{{%/* box */%}}\n:::', '<section><p>{{% box %}}</p></section>'],
  ]))

test('what is unknown or unclosed is the text that it would be with no components, with a warning at its line', async () => {
  const cases = [
    ['a\n:::boxx{a="*b*"}\n    c\n:::\ne', 5, 'unknown-component', 'Did you mean "box"?'],
    ['a\n\n- {{< youtub "*a*" >}}', 6, 'unknown-component', 'Did you mean "youtube"?'],
    ['[a]({{< ref "b" >}})', 4, 'unknown-component', 'components/ref.html'],
    ['{{% gallery %}}\n*a*\n{{% /gallery %}}', 4, 'unknown-component', 'components/gallery.html'],
    ['> [!WARNIG] a\n> b', 4, 'unknown-component', 'Did you mean "warning"?'],
    ['a\n\n:::box\nb', 6, 'unclosed-component', ':::'],
    ['{{< note >}}\nb', 4, 'unclosed-component', '{{< /note >}}'],
    ['a\n{{< /box >}}', 5, 'unclosed-component', '{{< box >}}'],
    ['{{< youtube >}}', 4, 'misused-component', '{{< youtube dQw'],
    ['{{< box a="b >}}', 4, 'unclosed-component', 'quotes'],
  ]
  const { html, warnings } = await converted(cases.map(([body]) => body))
  expect(html).toEqual(cases.map(([body]) => tidy(marked().parse(body))))
  expect(warnings.sort((a, b) => a.file.localeCompare(b.file))).toMatchObject(
    cases.map(([, line, code, remedy], index) => ({
      file: `_src/data/p${index}.md`,
      line,
      code,
      remedy: expect.stringContaining(remedy),
    })),
  )
})

test('known components run within and around unknown ones', async () => {
  const { html, warnings } = await converted([
    '::::box\n:::nope\n{{< word a >}}\n:::\n::::',
    '::::box\n:::box\na\n::::',
  ])
  expect(html).toEqual(['<section><p>:::nope\na\n:::</p></section>', '<section><p>:::box\na</p></section>'])
  expect(warnings.map(({ line }) => line)).toEqual([5, 5])
})

test("GitHub's alerts call the components, and so follow a site's own", () =>
  expectEach(
    [
      ['> [!NOTE]\n> a', '<aside>|<p>a</p></aside>'],
      ['>[!info] A *b*\n> c\nd\n\ne', '<aside>A b|A <em>b</em><p>c\nd</p></aside><p>e</p>'],
      [
        '- > [!Note]- a\n  > > [!NOTE]\n  > > b\n- c',
        '<ul><li><aside>a|a<aside>|<p>b</p></aside></aside></li><li>c</li></ul>',
      ],
      ['a\n> [!NOTE]\n> b\n# b', '<p>a</p><aside>|<p>b</p></aside><h1 id="b">b</h1>'],
    ],
    { 'templates/components/note.html': '<aside><%= title %>|<%~ titleHtml %><%~ body %></aside>' },
  ))

test('nesting has a limit, and the number of tags has none', async () => {
  const deep = (levels) => `${':::box\n'.repeat(levels)}a\n${':::\n'.repeat(levels)}`
  const { html } = await converted([deep(40), '{{< word a >}} '.repeat(1000), '{{< word " '.repeat(1000)])
  expect(html[0].match(/<section>/g)).toHaveLength(40)
  expect(html[1].match(/a/g)).toHaveLength(1000)
  await expect(converted([deep(500)])).rejects.toThrow(/p0\.md:\d+ {2}Components are nested beyond/)
})
