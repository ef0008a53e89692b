import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { expect, test } from 'vitest'
import { openBrowser } from '../support/needs.ts'
import { builtSite, post } from '../support/site.ts'
import { converted } from './support.ts'

const TABS = `::::tabs
:::tab Linux
apt
:::
:::tab{label="macOS"}
brew
:::
:::tab[Windows]
## Deep
:::
::::`

async function openPost(context, body, { head = '', ...options } = {}) {
  // The players are stood in for below, and no name resolves, so nothing leaves this browser.
  const browser = await openBrowser(context, ['--host-resolver-rules=MAP * ~NOTFOUND', '--no-proxy-server'])
  const site = await builtSite({
    'templates/post.html': `<!doctype html><html><head><meta charset="utf-8">${head}</head><body><%~ content %></body></html>`,
    'data/a.md': post({ title: 'A' }, body),
  })
  const page = await (await browser.newContext({ offline: true, ...options })).newPage()
  const asked = []
  await page.route(/^https?:/, (route) => {
    asked.push(route.request().url())
    return route.fulfill({ contentType: 'text/html', body: 'Player' })
  })
  await page.goto(pathToFileURL(join(site.dest, 'a.html')).href)
  return { page, asked }
}

test('the built-in components take what their namesakes in Hugo and on GitHub take, and escape it', async () => {
  const cases = [
    [
      '> [!warning]\n> a',
      /class="callout callout-warning" role="note" aria-label="Warning".*<strong>Warning<\/strong><\/div><p>a<\/p>/,
    ],
    ['> [!TIP] Use `b`\n> a', /callout-tip.*<strong>Use <code>b<\/code><\/strong>/],
    [
      ':::danger{title="<b>" .c #d}\na\n:::',
      /<div id="d" class="callout callout-caution c".*<strong>&lt;b&gt;<\/strong>/,
    ],
    [
      '{{< info "<b>" >}}a{{< /info >}}',
      /^<div class="callout callout-note".*<strong>&lt;b&gt;<\/strong><\/div>\na<\/div>$/,
    ],
    [
      '{{< details summary="<b>" open=true >}}a{{< /details >}}',
      /<details class="details" open .*>&lt;b&gt;<\/summary>/,
    ],
    [':::details{open}\na\n:::', / open .*>Details<\/summary>/],
    ['{{< details "More" open=false >}}a{{< /details >}}', /<details class="details" data.*>More<\/summary>/],
    ['{{< tabs A B >}}\n{{< tab >}}a{{< /tab >}}\n{{< tab >}}b{{< /tab >}}\n{{< /tabs >}}', /^(?!.*<p>).*>A<.*>B</s],
    [
      '{{< figure src="https://x.test/a.png" title="T" caption="\\"><b>" link="https://x.test/" width=50% attr=Me >}}',
      /<a href="https:\/\/x.test\/"><img src="https:\/\/x.test\/a.png" alt="&quot;&gt;&lt;b&gt;" width="50%"><\/a><figcaption.*>T<.*&lt;b&gt;.*>Me</,
    ],
    [':::figure{caption=A}\n|b|\n|-|\n:::', /<figure[^>]*><table>.*<\/table><figcaption[^>]*>A</],
    [
      '{{< youtube id="https://youtu.be/a-B_1?t=2" start=30 >}}',
      /nocookie\.com\/embed\/a-B_1\?autoplay=1&amp;amp;start=30/,
    ],
    ['{{< vimeo 123 >}}', /player\.vimeo\.com\/video\/123\?/],
  ]
  const { html, warnings } = await converted(cases.map(([body]) => body))
  for (const [index, [, expected]] of cases.entries()) expect(html[index]).toMatch(expected)
  expect(warnings).toEqual([])
})

test('a page gets the styles that it needs once, and a script only for tabs', async () => {
  const { site } = await converted([
    'a `data-plainsite="callout"`',
    '> [!NOTE]\n> a\n\n> [!TIP]\n> {{< vimeo 1 >}}',
    TABS,
  ])
  const added = (index) => site.read(`p${index}.html`).match(/<(style|script)\b/g)
  expect([0, 1, 2].map(added)).toEqual([null, ['<style'], ['<style', '<script']])
})

test('tabs work by keyboard, and a link opens the tab that it leads into', async (context) => {
  const { page } = await openPost(context, `${TABS}\n\n[Go](#deep)`)
  const shown = () => page.getByRole('tabpanel').allInnerTexts()
  expect(await page.getByRole('tab').allInnerTexts()).toEqual(['Linux', 'macOS', 'Windows'])
  await page.keyboard.press('Tab')
  for (const [key, name, text] of [
    ['ArrowRight', 'macOS', 'brew'],
    ['End', 'Windows', 'Deep'],
    ['ArrowRight', 'Linux', 'apt'],
    ['ArrowLeft', 'Windows', 'Deep'],
    ['Home', 'Linux', 'apt'],
  ]) {
    await page.keyboard.press(key)
    expect(await shown()).toEqual([text])
    expect(await page.locator(':focus[aria-selected=true]').innerText()).toBe(name)
  }
  await page.keyboard.press('Tab')
  expect(await page.locator(':focus').getAttribute('role')).toBe('tabpanel')
  await page.getByText('Go').click()
  await expect.poll(shown).toEqual(['Deep'])
})

test("without a script every tab shows, and a site's own rule for a class wins", async (context) => {
  const head = '<style>.tabs { padding: 7px }</style>'
  const { page } = await openPost(context, TABS, { head, javaScriptEnabled: false })
  expect((await page.innerText('body')).split(/\s+/)).toEqual(['Linux', 'apt', 'macOS', 'brew', 'Windows', 'Deep'])
  const [outer, inner] = await Promise.all(['.tabs', '.tab'].map((it) => page.locator(it).first().boundingBox()))
  expect(inner.x - outer.x).toBe(8)
})

test('a video asks nothing of its host until it is clicked, and needs no script', async (context) => {
  const { page, asked } = await openPost(context, '{{< youtube abc >}}\n\n{{< vimeo 123 >}}', {
    javaScriptEnabled: false,
  })
  await page.waitForLoadState('networkidle')
  expect(asked).toEqual([])
  for (const index of [0, 1]) await page.locator('iframe').nth(index).contentFrame().getByText('Play video').click()
  await expect
    .poll(() => asked)
    .toEqual([
      'https://www.youtube-nocookie.com/embed/abc?autoplay=1',
      'https://player.vimeo.com/video/123?autoplay=1&dnt=1',
    ])
})
