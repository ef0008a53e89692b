import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { createHighlighterCoreSync } from 'shiki/core'
import { createOnigurumaEngine } from 'shiki/engine/oniguruma'
import { bundledLanguages } from 'shiki/langs'
import dark from 'shiki/themes/github-dark-default.mjs'
import light from 'shiki/themes/github-light-default.mjs'
import { expect, test } from 'vitest'
import { shiki } from '../../src/markup/textmate/colour.ts'
import { grammarIndex } from '../../src/markup/textmate/grammars.ts'
import { BACKGROUND, spanOf, TEXT } from '../../src/markup/theme.ts'
import { CORPORA, unpackCorpus } from '../support/needs.ts'
import { tempFolder } from '../support/site.ts'

const engine = await createOnigurumaEngine(import('shiki/wasm'))
const { languages, theme, colours } = grammarIndex()

/** What shiki itself gives with Oniguruma, with the whole of the language's grammars loaded. */
async function referenceFor(lang, given = { ...theme, name: 'both', colorReplacements: colours }) {
  const langs = [(await bundledLanguages[lang]()).default]
  const highlighter = createHighlighterCoreSync({ engine, langs, themes: [given], warnings: false })
  return (code) => highlighter.codeToTokensBase(code, { lang, theme: given.name, tokenizeTimeLimit: 0 })
}

const htmlOf = ({ content, color, fontStyle }) =>
  spanOf(content, { colour: color, isItalic: (fontStyle & 1) > 0, isBold: (fontStyle & 2) > 0 })

async function expectShikisColours(blocks) {
  for (const lang of new Set(blocks.map(([name]) => languages[name]))) {
    const reference = await referenceFor(lang)
    for (const [name, code] of blocks.filter(([name]) => languages[name] === lang)) {
      const expected = reference(code).map((tokens) => tokens.map(htmlOf).join(''))
      expect(shiki.colourLines(code, name), `${name}:\n${code}`).toEqual(expected)
    }
  }
}

test('every block of three real blogs has the colours that shiki gives with Oniguruma', async (context) => {
  const folder = tempFolder()
  for (const name of CORPORA) unpackCorpus(context, name, folder)
  const blocks = readdirSync(folder, { recursive: true })
    .filter((name) => /\.(md|markdown)$/.test(name))
    .flatMap((name) => [
      ...readFileSync(join(folder, name), 'utf8').matchAll(/^ *(`{3,}|~{3,}) *([\w+#-]+).*\n([\s\S]*?)\n *\1/gm),
    ])
    .map(([, , name, code]) => [name.toLowerCase(), code])
    .filter(([name]) => Object.hasOwn(languages, name))
  expect(blocks.length).toBeGreaterThan(3000)
  await expectShikisColours(blocks)
}, 600_000)

test('so do embedded languages, entered or not, and text beyond ASCII', async () => {
  await expectShikisColours([
    ['html', '<p class="a">Before</p>'],
    ['html', '<style>p { color: red }</style>\n<script>let é = `😀 $' + '{1}` // 注释\n</script>'],
    ['html', '<p class="a">After</p>'],
    ['console', '$ echo "a" `b`\noutput'],
    ['sh', "cat <<'终' | wc\n$a\n终\ncat <<-EOF\n\t$a\n\tEOF\r\nécho ſ \ud800"],
    ['sql', 'ſELECT ß, "K" FROM t -- é'],
    ['yaml', 'a: |\n  text\n\nb: [1, é]'],
  ])
})

test("the colours are those of GitHub's two themes", async () => {
  const code = '// a\nclass B { c = f("d", 1, /e\\n/) }'
  const perCharacter = (lines) =>
    lines.flat().flatMap(({ content, color }) => [...content].map(() => color.toLowerCase()))
  const [both, inLight, inDark] = await Promise.all(
    [undefined, light, dark].map(async (given) => perCharacter((await referenceFor('javascript', given))(code))),
  )
  expect(both).toEqual(inLight.map((colour, at) => `light-dark(${colour},${inDark[at]})`))
  const pair = (key) => `light-dark(${light.colors[key]},${dark.colors[key]})`
  expect([TEXT, BACKGROUND]).toEqual([pair('editor.foreground'), pair('editor.background')])
})
