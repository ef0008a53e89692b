import { tests as examples } from 'commonmark-spec'
import { Parser } from 'htmlparser2'
import { expect, test } from 'vitest'
import { escapeHtml } from '../../src/base/escape.ts'
import { Converter } from '../../src/markup/markdown.ts'

/** The examples, by number, whose HTML is not the specification's. */
const DIFFERENCES = {
  'A bare address is a link, as on GitHub': [602, 608, 611, 612],
  'A named character in an address is left for the browser, which encodes it the same way': [32, 33, 503],
  'A space before a line break stays, and a browser shows the two as one': [556, 587, 649],
  'Empty lines between blocks of HTML are dropped': [190],
}

/** Colours are not the specification's business. */
function highlight({ code, info }) {
  const [language] = info.split(/\s/)
  const text = code && `${escapeHtml(code.replace(/\n$/, ''))}\n`
  return { html: `<pre><code${language && ` class="language-${language}"`}>${text}</code></pre>` }
}

/** What a browser would make of some HTML, less the ids of headings and the space between blocks. */
function parsed(html) {
  let result = ''
  new Parser({
    onopentag(name, attributes) {
      const kept = Object.entries(attributes).filter(([key]) => !(key === 'id' && /^h\d$/.test(name)))
      result += `<${name}${kept.sort().map((pair) => JSON.stringify(pair))}>`
    },
    onclosetag: (name) => (result += `</${name}>`),
    ontext: (text) => (result += escapeHtml(text)),
    oncomment: (text) => (result += `<!--${text}-->`),
  }).end(html)
  return result.replace(/\s*(<\/?(?:p|ul|ol|li|blockquote|h\d|hr|br|pre|div|table)\b[^>]*>)\s*/g, '$1').trim()
}

test.for([
  ['alone', ''],
  ['with every syntax switched on', '<div><!-- 好 1~2 [^ $$ </highlight> --></div>\n\n'],
])('the CommonMark examples, %s', ([, opening]) => {
  const converter = new Converter({ smart: false, highlight })
  const differing = examples.filter(({ markdown, html }) => {
    const [source, expected] = [markdown, html].map((text) => opening + text.replaceAll('→', '\t'))
    return parsed(converter.convert(source, 'markdown').html) !== parsed(expected)
  })
  expect(examples.length).toBeGreaterThan(650)
  expect(differing.map(({ number }) => number)).toEqual(
    Object.values(DIFFERENCES)
      .flat()
      .sort((a, b) => a - b),
  )
})
