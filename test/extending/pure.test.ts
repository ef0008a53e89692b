import { expect, onTestFinished, test, vi } from 'vitest'
import { builtSite, makeSite, post, routes } from '../support/site.ts'
import { reasons, recordCalls } from './support.ts'

const posts = { 'data/a.md': post({ title: 'A', date: '2020-01-01' }), 'data/b.md': post({ title: 'B' }) }
const extended = (code, files) => builtSite({ ...posts, 'extensions/own.ts': routes(code), ...files })

test('a pure route runs only when its data, or what it read of the site, has changed', async () => {
  const calls = recordCalls()
  const site = await extended(
    `const template = async ({ n }, site) => calls.push('pure') && site.data.get('a').title + n
    site.route({ urlPattern: 'pure.txt', data: { n: site.load('n.json') }, template, pure: true })
    site.route('impure.txt', {}, () => calls.push('impure') && '')`,
    { 'n.json': '1' },
  )
  site.write({ 'data/b.md': post({ title: 'Other' }) })
  await site.build()
  expect(calls).toEqual(['pure', 'impure', 'impure'])
  site.write({ 'n.json': '2' })
  expect(await reasons(site)).toEqual({ 'pure.txt': 'n of its data changed' })
  site.write({ 'data/a.md': post({ title: 'New' }) })
  expect((await reasons(site))['pure.txt']).toBe('title of a changed')
  expect(site.read('pure.txt')).toBe('New2')
})

test('a feed and a sitemap are made only when what they show changes', async () => {
  onTestFinished(() => vi.unstubAllEnvs())
  const site = await extended('site.feed({ title: process.env.FEED_TITLE }); site.sitemap()', {
    'config.yml': 'url: https://example.com',
  })
  // Only making a feed or a sitemap asks for a URL with its host.
  const { Links } = await import('../../src/routing/links.ts')
  const spy = vi.spyOn(Links.prototype, 'absoluteUrl')
  onTestFinished(() => spy.mockRestore())
  site.write({ 'data/b.md': post({ title: 'Undated' }) })
  expect((await site.build()).rendered).toEqual(['b.html'])
  expect(spy).not.toHaveBeenCalled()
  vi.stubEnv('FEED_TITLE', 'News')
  site.write({ 'data/b.md': post({ title: 'Undated', updated: '2021-01-01' }) })
  expect((await site.build()).written).toEqual(['feed.xml', 'sitemap.xml'])
  expect(spy).toHaveBeenCalled()
})

test('transforms run in order after layouts, on pages and copied text, and before links are respelled', async () => {
  const site = await extended(
    `site.transform('*.html', async (html, { path, url, item }) => html + [path, url, item.title], { pure: true })
    site.transform('**', (text) => text + '<a href="/b.html">', { pure: true })`,
    {
      'config.yml': 'url: https://example.com/blog/',
      'templates/post.html': '---\nlayout: base\n---\n<%= site.asset("a.js") %>',
      'templates/base.html': '[<%~ body %>]',
      'assets/a.js': 'js',
      'assets/a.bin': Buffer.from([255]),
    },
  )
  const [, digest] = /^\[\/blog\/a.js\?v=(\w+)\]a.html,\/blog\/a.html,A<a href="\/blog\/b.html">$/.exec(
    site.read('a.html'),
  )
  expect(['a.js', 'a.bin'].map(site.read)).toEqual(['js<a href="/b.html">', '\ufffd'])
  expect(site.git('hash-object', 'public/a.js').slice(0, 12)).toBe(digest)
  site.write({ 'data/b.md': post({ title: 'C' }) })
  expect(await reasons(site)).toEqual({ 'b.html': 'title of b changed' })
})

test('a transform that is not pure runs in every build', async () => {
  const site = await extended("let count = 0; site.transform('a.html', () => ++count + ' ' + site.load('n.json'))", {
    'n.json': '1',
  })
  expect(await reasons(site)).toEqual({
    'a.html': 'it is always rendered, because the transform for a.html is not pure',
  })
  expect(site.read('a.html')).toBe('1 1')
})

test('pages follow which pure functions routes.ts chose, and their inputs', async () => {
  const calls = recordCalls()
  const site = await extended(
    `const { mark, loud } = site.load('choices.yml')
    site.helpers({ marked: (post) => calls.push(1) && post.title + mark }, { pure: true, inputs: mark })
    if (loud) site.transform('a.html', (text) => text + text, { pure: true })`,
    { 'choices.yml': 'mark: x', 'templates/post.html': '<%= marked(item) %>' },
  )
  await site.build()
  expect(calls).toHaveLength(2)
  for (const [choices, text] of [
    ['mark: y', 'Ay'],
    ['mark: y\nloud: true', 'AyAy'],
    ['mark: y', 'Ay'],
  ]) {
    site.write({ 'choices.yml': choices })
    await site.build()
    expect(site.read('a.html')).toBe(text)
  }
})

test.for([
  ["site.transform('**', () => {})", /own.ts:2.*This transform returned undefined/],
  ["site.transform('**', async () => { throw new Error('No') })", /own.ts:2.*No\n.*While rendering a.html, b.html/s],
  ['site.transform((text) => text)', /own.ts:2.*needs a glob and a function/],
  ["site.transform('**', (text) => text, { puer: true })", /Did you mean "pure"/],
  ['site.helpers({ n: 1 }, { pure: true })', /"n" is not a function/],
])('%s is a fault at its line', async ([code, message]) => {
  expect(await makeSite({ ...posts, 'extensions/own.ts': routes(code) }).fault()).toMatch(message)
})
