import { expect, test } from 'vitest'
import { Converter } from '../../src/markup/markdown.ts'
import { CLI, makeSite, post, routes, run } from '../support/site.ts'
import { problemOf } from './support.ts'

const MB = 1024 * 1024
const lines = (count, line) => Array.from({ length: count }, (_, index) => line(index)).join('\n')
const nested = (opening, middle, closing, depth = 20_000) => opening.repeat(depth) + middle + closing.repeat(depth)
const html = (source) => new Converter({ smart: false }).convert(source, 'markdown').html
const BOMB = `a0: &a0 [x, x]\n${lines(30, (n) => `a${n + 1}: &a${n + 1} [*a${n}, *a${n}, *a${n}]`)}\n`

/** Builds in a process with little memory, and expects one fault with a limit in it for each of these files. */
async function expectRefused(files, others = {}) {
  const { root } = makeSite({ ...files, ...others })
  const { code, stdout } = await run(process.execPath, ['--max-old-space-size=400', CLI, 'build', '--json'], {
    cwd: root,
  })
  expect(code).toBe(1)
  const refused = JSON.parse(stdout).errors.map(({ file, message }) => [file, /limit/.test(message) || message])
  expect(refused.sort()).toEqual(
    Object.keys(files)
      .sort()
      .map((path) => [`_src/${path}`, true]),
  )
}

test('oversized posts and deep front matter are refused', () =>
  expectRefused({
    'data/huge.md': 'word '.repeat(3.4 * MB),
    'data/header.md': post({ a: 'x'.repeat(MB) }),
    'data/bomb.md': `---\n${BOMB}---\n`,
    'data/flow.md': post({ a: nested('[', '', ']') }),
    'data/dashes.md': post({ a: `\n${'- '.repeat(20_000)}x` }),
    'data/indented.md': `---\n${lines(1000, (n) => `${' '.repeat(n)}a:`)}\n---\n`,
    'data/toml.md': `+++\na = ${nested('[', '', ']')}\n+++\n`,
    'data/dotted.md': `+++\n${'a.'.repeat(20_000)}a = 1\n+++\n`,
    'data/json.md': nested('{"a":', '1', '}'),
    'data/untitled.md': `${'>'.repeat(10_000)}\n\n# A`,
    'data/c/_meta.yml': BOMB,
  }))

test('deep bodies are refused', () => {
  const bodies = {
    quotes: `${'>'.repeat(20_000)} a`,
    headed: `# A\n\n${'>'.repeat(10_000)}`,
    bullets: `${'- '.repeat(20_000)}a`,
    indented: lines(2000, (n) => `${'  '.repeat(n)}- a`),
    brackets: nested('[', 'a', ']'),
    images: nested('![', 'a', '](u)'),
    emphasis: nested('*a ', 'a', ' a*'),
    unclosed: `${']*a'.repeat(20_000)}*`,
    stars: nested('*', 'a', '*'),
    struck: nested('~~a ', 'a', ' a~~'),
    comments: `a ${'<!-- '.repeat(20_000)}`,
    notes: lines(20_000, (n) => `[^${n}]: a`),
    elements: nested('<div>', 'a', '</div>'),
    large: `${'> '.repeat(90)}${'word '.repeat(MB)}`,
    line: 'word '.repeat(3 * MB),
  }
  const files = Object.entries(bodies).map(([name, body]) => [`data/${name}.md`, post({ title: 'A' }, body)])
  return expectRefused(Object.fromEntries(files), { 'templates/post.html': '<%~ excerpt %>' })
})

test('the config and data have the same limits', async () => {
  await expectRefused({ 'config.yml': BOMB })
  await expectRefused({ 'd.json': nested('[', '', ']') }, { 'routes.ts': routes("site.load('d.json')") })
})

test.each([
  ['includes', "<%~ include('post.html') %>"],
  ['layouts', '---\nlayout: post.html\n---\n<%~ body %>'],
])('%s in a cycle are refused', async (_, other) => {
  const site = makeSite({
    'data/a.md': 'A',
    'templates/post.html': other.replace('post.html', 'other.html'),
    'templates/other.html': other,
  })
  expect(await site.fault()).toMatch(/^_src\/templates\/\w+\.html:\d.*cycle/)
})

test('a fault of nesting has its line in the file', async () => {
  const site = makeSite({ 'data/a.md': `---\ntitle: A\n---\nOne\n\n${'>'.repeat(200)}` })
  expect(await site.fault()).toMatch(/^_src\/data\/a.md:6 {2}This Markdown is nested/)
})

test('a fault of nesting says where in the body it starts', () => {
  for (const deep of ['>'.repeat(200), nested('*a ', 'b', ' a*', 200)]) {
    expect(problemOf(() => html(`One[^1]\n\nTwo\n\n${deep}`))).toMatchObject({
      message: expect.stringContaining('100 levels'),
      line: 5,
    })
  }
})

test('nesting within the limit, code and long flat paragraphs are read', () => {
  expect(html(`${'>'.repeat(100)} a`).match(/<blockquote>/g)).toHaveLength(100)
  const deep = `${'>'.repeat(5000)} ${nested('[*a ', 'b', ' a*]', 5000)}`
  for (const code of [`\`\`\`\n${deep}\n\`\`\``, `    ${deep}`, `- a\n  ~~~\n  ${deep}\n  ~~~`, `a \`${deep}\``]) {
    expect(html(code)).toContain(nested('[*a ', 'b', ' a*]', 5000))
  }
  expect(html('*a* [b](c) snake_case 2 * 3 \\[ '.repeat(3000)).match(/<em>/g)).toHaveLength(3000)
})
