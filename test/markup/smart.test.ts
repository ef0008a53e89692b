import fc from 'fast-check'
import { expect, test } from 'vitest'
import { Converter } from '../../src/markup/markdown.ts'

const html = (source, smart = true, math = undefined) => new Converter({ smart, math }).convert(source, 'markdown').html

test.for([
  ["\"a 'b' c\" -- d --- e... it's", '“a ‘b’ c” – d — e… it’s'],
  ["the '90s, rock 'n' roll, 'tis the dogs' (a)'s '42'", 'the ’90s, rock ’n’ roll, ’tis the dogs’ (a)’s ‘42’'],
  ['"*a*" "`b`" `c`\'s **"d"**', '“<em>a</em>” “<code>b</code>” <code>c</code>’s <strong>“d”</strong>'],
  ['said--"hi"--and ("so"), "wait--" "...and" "\'a\'"', 'said–“hi”–and (“so”), “wait–” “…and” “‘a’”'],
  ['他说"你好"，又说"再见。"然后"走\'吧\'"了', '他说“你好”，又说“再见。”然后“走‘吧’”了'],
  ['用"Python"写，27"屏', '用“Python”写，27”屏'],
  ['"One\n\n他说"二"', '“One</p>\n<p>他说“二”'],
  ['5\\\' 2\\" \\--flag', '5&#x27; 2&#x22; &#x2d;-flag'],
  ['"$5" isn\'t "$10"', '“$5” isn’t “$10”'],
  ["$f'(x)$ isn't", "$f'(x)$ isn’t"],
  ['a="-b"', 'a=“-b”'],
  ['<img alt="File > Save" src="a.png"> "a"', '<img alt="File > Save" src="a.png"> “a”'],
])('%j', ([source, expected]) => expect(html(source)).toBe(`<p>${expected}</p>\n`))

const pick = (...values) => fc.constantFrom(...values)
const joined = (part) => fc.array(part, { minLength: 1, maxLength: 6 }).map((parts) => parts.join(''))
const MARKS = ["'", '--', '---', '...', 'a']

/** Each lies between two Qs, by which it is found in the HTML. */
const literal = fc.oneof(
  ...[
    [(it) => `<img alt="Q${it}Q" src='a.png'>`, '>', '<b>', ' '],
    [(it) => `<span\ntitle='Q${it.replaceAll("'", '"')}Q'>a</span>`, '>', ' '],
    [(it) => `[a](/b "Q${it}Q")`, '>', ' '],
    [(it) => `\`Q${it}Q\``, '"', '</code>', ' '],
    [(it) => `\n\n\`\`\`\nQ${it}Q\n\`\`\`\n\n`, '"', '</pre>', '\n'],
    [(it) => `\n\n<textarea>Q${it}Q</textarea>\n\n`, '"', '<b>', '<textarea>', '\n\n'],
    [(it) => `\n\n<SCRIPT>Q${it}Q</SCRIPT>\n\n`, '"', '<', '>', '</code>'],
    [(it) => `<kbd><kbd>a</kbd>Q${it}Q</kbd>`, '"'],
    [(it) => `<!-- Q${it}Q -->`, '"', ' >'],
    [(it) => ` https://example.org/Q${it}Q `, '"', '/'],
    [(it) => ` <ssh://example.org/Q${it}Q> `, '"'],
    [(it) => ` [see https://example.org/Q${it}Q too](/a) `, '/'],
    [(it) => ` Q${it.replace(/['.]/g, '')}Q@example.org `],
    [(it) => ` $$Q{${it.replaceAll("'", "{'}")}}Q$$ `, '"', ' ', '<'],
    [(it) => ` \\(\\sin Q{${it.replaceAll("'", "{'}")}}Q\\) `, '"', ' '],
  ].map(([write, ...more]) => joined(pick(...MARKS, ...more)).map(write)),
)
const prose = joined(pick(...MARKS, '"', ' ', ' ', '好', '\n\n', '*b* ', '&', '< ')).map((it) => `a ${it} a `)
const unsmart = (text) =>
  text
    .replace(/[“”]|&quot;/g, '"')
    .replace(/[‘’]|&#39;/g, "'")
    .replaceAll('—', '---')
    .replaceAll('–', '--')
    .replaceAll('…', '...')
const literalsIn = (text) =>
  text
    .replaceAll('&quot;', '"')
    .replaceAll('&#39;', "'")
    .match(/Q[^Q]*Q/g)

test('smart punctuation changes no tag, attribute, code, URL or formula', () => {
  const texts = fc.array(fc.tuple(prose, literal), { minLength: 1, maxLength: 5 }).map((pairs) => pairs.flat().join(''))
  fc.assert(
    fc.property(texts, pick(undefined, { dollars: true, macros: {} }), (text, math) => {
      const [plain, smart] = [false, true].map((it) => html(`${text}\n\n"End"`, it, math))
      expect(literalsIn(smart)).toEqual(literalsIn(plain))
      expect(unsmart(smart)).toBe(unsmart(plain))
      expect(smart).toContain('“End”')
    }),
    { seed: Number(process.env.SEED ?? 15), numRuns: 400 },
  )
})
