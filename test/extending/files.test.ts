import { expect, test } from 'vitest'
import { builtSite, makeSite, post, printed, routes } from '../support/site.ts'
import { reasons } from './support.ts'

test('files are found from the site and from a post, whatever their folder is called', async () => {
  const template = `<% const it = site.data.allPosts.at(0), logo = site.file('assets/logo.bin') %>
<%= [logo.path, logo.name, logo.size, logo.digest, logo.bytes()[1], logo.url].join(' ') %>
<%= it.files('*.jpg').map((file) => file.name) %> <%= it.files().length %> <%= it.file('../up.txt').text() %>
<%= [site.file('none'), it.file(undefined), site.file('assets')].every((file) => file === undefined) %> <%= site.files('**/*.txt') %>`
  const files = {
    'assets/logo.bin': Buffer.from([0, 255]),
    'data/[a] (1)/index.md': '',
    'data/[a] (1)/B.JPG': '',
    'data/[a] (1)/_a.jpg': '',
    'data/[a] (1)/deep/c.jpg': '',
    'data/up.txt': '\ufeffup',
  }
  expect((await printed(template, files)).split('\n')).toEqual([
    'assets/logo.bin logo.bin 2 ba01f6b05bdbb386b35f4d086e268c5d422cafb9 255 /logo.bin',
    'B.JPG,_a.jpg 2 up',
    'true data/up.txt,templates/out.txt',
  ])
})

test('a page depends on what it read of a file, and on its absence', async () => {
  const site = await builtSite({
    'data/a.md': '',
    'notes/a.bin': 'one',
    'templates/post.html': "<%= site.urlFor(site.file('notes/a.bin')) %>",
    'templates/bytes.txt': "<%= site.file('notes/a.bin').bytes().length %>",
    'templates/absent.txt': "<%= site.file('notes/b.bin')?.name %>",
    'templates/list.txt': "<%= site.files('notes/*') %>",
    'extensions/more.ts': routes("for (const it of ['bytes.txt', 'absent.txt', 'list.txt']) site.route(it, {}, it)"),
  })
  site.write({ 'notes/a.bin': 'three' })
  expect(await reasons(site)).toEqual({ 'bytes.txt': 'notes/a.bin changed' })
  expect(['a.html', 'notes/a.bin', 'bytes.txt'].map(site.read)).toEqual(['/notes/a.bin', 'three', '5'])
  site.write({ 'notes/b.bin': '' })
  expect(await reasons(site)).toEqual({
    'absent.txt': 'notes/b.bin changed',
    'list.txt': 'the list of files notes/* changed',
  })
  site.write({ 'templates/post.html': '' })
  expect((await site.build()).removed).toEqual(['notes/a.bin'])
})

test('routes.ts can publish files, and a path out of the site is refused', async () => {
  const site = await builtSite({
    'config.yml': 'url: https://example.com/blog/',
    'assets/a.png': 'a',
    'data/b c.png': 'b',
    'routes.ts': routes(`const urls = site.files('**/*.png').map((file) => file.url)
      site.route('urls.txt', {}, () => urls.join())`),
  })
  expect([site.read('urls.txt'), ...site.outputs()]).toEqual([
    '/blog/a.png,/blog/b%20c.png',
    'a.png',
    'b c.png',
    'urls.txt',
  ])
  expect(await makeSite({ 'routes.ts': routes("site.file('../../x')") }).fault()).toMatch(
    /routes.ts:2.*outside the site/,
  )
})

test('a key called file or files is still that key', async () => {
  const site = await builtSite({
    'data/a.md': post({ file: 'a.pdf' }),
    'data/b.md': '',
    'templates/post.html':
      "<%= file %>|<%= typeof item.file %>|<%= typeof files %>|<%= site.data.allPosts.where('file').length %><%= site.data.allPosts.where('files').length %>",
  })
  expect(['a.html', 'b.html'].map(site.read)).toEqual(['a.pdf|string|function|10', '|undefined|function|10'])
  site.write({ 'data/a.md': post({ files: 'x' }) })
  site.write({ 'templates/post.html': '<%= typeof files %>' })
  await site.build()
  expect(site.read('b.html')).toBe('undefined')
  site.write({ 'data/a.md': '' })
  await site.build()
  expect(site.read('b.html')).toBe('function')
})
