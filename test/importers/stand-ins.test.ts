import { expect, it } from 'vitest'
import { imported } from './support.ts'

const POSTS = {
  '_posts/2020-01-01-ebb.md': '---\nlayout: post\ntitle: Ebb\n---\nThe water goes.',
  '_posts/2020-01-02-flow.md': '---\nlayout: post\ntitle: Flow\n---\nThe water comes.',
  'about.md': '---\nlayout: page\ntitle: About\n---\nA log.',
  'tools.md': '---\nlayout: page\ntitle: Tools\n---\nA net.',
}
const menuIn = (html) =>
  Array.from(/<nav class="menu".*?<\/nav>/s.exec(html)[0].matchAll(/href="(.*?)".*?>(.*?)</g), (it) => it.slice(1))

it("gives a site whose theme is missing the starter's look, with its own name, language, menu and icon", async () => {
  const site = await imported({
    ...POSTS,
    '_config.yml': 'title: Tides\ntheme: minima\nlang: de\nbaseurl: /t\nheader_pages: [tools.md]\npaginate: 1\n',
    'index.html': '---\nlayout: home\n---\n',
    'style.css': 'own',
    'favicon.ico': 'icon',
  })
  const home = site.read('index.html')
  expect(home).toMatch(
    /<html lang="de">.*<title>Tides<.*"\/t\/favicon.ico".*\/t\/stand-in\/style.css.*\/t\/stand-in\/site.js/s,
  )
  expect(home).toMatch(/<h1>Tides<.*Flow.*The water comes.*href="\/t\/page2\/"/s)
  expect(menuIn(home)).toEqual([['/t/tools.html', 'Tools']])
  expect(site.read('about.html')).toMatch(/<h1>About<.*class="prose">\s*<p>A log/s)
  expect(site.read('style.css')).toBe('own')
})

it("takes the menu from a theme's data, and lists posts where the theme's includes did", async () => {
  const site = await imported({
    ...POSTS,
    '_config.yml': 'title: Tides\nremote_theme: a/b\npaginate: 1\n',
    '_data/navigation.yml': 'main:\n  - { title: Who, url: about.html }\n',
    'index.html':
      '---\nlayout: default\n---\n{% for post in paginator.posts %}{% include archive-single.html %}{% endfor %}{% include paginator.html %}',
  })
  expect(menuIn(site.read('index.html'))).toEqual([['/about.html', 'Who']])
  expect(site.read('index.html')).toMatch(/href="\/2020\/01\/02\/flow.html">Flow<.*The water comes.*href="\/page2\/"/s)
})
