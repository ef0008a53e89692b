import fc from 'fast-check'
import { expect, test } from 'vitest'
import { allLinksPass, findLinks, guessLinks, isExternal } from '../../src/markup/html-links.ts'

const PIECES =
  `<a |<img |<object |<meta property="og:image" |>|>|</a>|<!--|-->|<style>|</style>|<script>|</script>| |"|'|=
href="a"|HREF = 'b c'|src=d|data="e"|srcset="f 1x, g 2x"|data-lazy-src="h&amp;i"|content="/j"|title="href='k"
style="background: url(l)"|p { background: url("m") }|@import 'n';|xlink:href="#o"|href="https://example.com/"
href="https://example.com/p.pdf#q"|href="https://example.com/r.d/s.html?t"|href="https://example.com/u&#46;zip"
srcset="https://example.com/#v, w.png"|toDataURL(|href="HTTP://example.com/x.html.gz"`.split(/[|\n]/)

test('a guess at the links in HTML misses none that parsing finds', () => {
  let found = 0
  fc.assert(
    fc.property(fc.array(fc.constantFrom(...PIECES), { maxLength: 14, size: 'max' }), (pieces) => {
      const html = pieces.join(' ')
      for (const { link } of findLinks(html, 'html').links.filter(({ link }) => !isExternal(link))) {
        found++
        expect(allLinksPass(html, (guessed) => guessed !== link)).toBe(false)
      }
      const guessed = guessLinks(html)?.links
      for (const { link } of findLinks(html, 'html').links)
        if (guessed && /\.(pdf|zip|gz)\b/.test(link)) expect(guessed).toContain(link)
    }),
    { numRuns: 5000, seed: 1 },
  )
  expect(found).toBeGreaterThan(500)
  expect(allLinksPass('<a href="a"><a href="//b">', (link) => link === 'a')).toBe(true)
})
