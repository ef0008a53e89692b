import { expect, test } from 'vitest'
import { makeSite, printed, routes, writeFiles } from '../support/site.ts'
import { recordCalls } from './support.ts'

test('a fact is worked out once for each content and version', async () => {
  const calls = recordCalls()
  const extension = (version) =>
    routes(`const words = site.fact({ name: 'words', version: ${version} }, (file) => (calls.push(file.path), file.text().split(' ')))
      site.helpers({ words }, { pure: true })`)
  const site = makeSite({
    'extensions/words.ts': extension(1),
    'notes.txt': 'a b',
    'data/a.md': '',
    'templates/post.html': "<%= words(site.file('notes.txt')).pop() %><%= words(site.file('notes.txt')).length %>",
  })
  const after = async (files) => {
    site.write(files)
    await site.build()
    return [site.read('a.html'), calls.length]
  }
  expect(await after({})).toEqual(['b2', 1])
  expect(await after({ 'templates/post.html': "<%= words(site.file('notes.txt')) %>" })).toEqual(['a,b', 1])
  expect(await after({ 'notes.txt': 'c' })).toEqual(['c', 2])
  expect(await after({ 'extensions/words.ts': extension(2) })).toEqual(['c', 3])
})

test('a rewrite changes a copy in place, and runs only when that must be written', async () => {
  const calls = recordCalls()
  const site = makeSite({
    'extensions/loud.ts': routes(`site.rewrite('*.txt', { name: 'loud', version: 1 }, (file) =>
      (calls.push(file.name), file.size > 1 ? file.text().toUpperCase() : undefined))`),
    'assets/a.TXT': 'hello',
    'assets/b.txt': 'b',
    'assets/sub/c.txt': 'other',
  })
  await site.build()
  expect(['a.TXT', 'b.txt', 'sub/c.txt'].map(site.read)).toEqual(['HELLO', 'b', 'other'])
  expect([(await site.build()).written, calls]).toEqual([[], ['a.TXT', 'b.txt']])
  writeFiles(site.dest, { 'a.TXT': null })
  await site.build()
  expect(site.read('a.TXT')).toBe('HELLO')
})

test.for([
  ["site.rewrite('*', { name: 'a' }, async () => '')", /Its function is async/],
  ["site.rewrite('*', { name: 'a' }, () => site.config.name)", /reads the site/],
  ["site.rewrite('*', { name: 'a' }, () => 3)", /returned number/],
  ["for (const name of 'ab') site.rewrite('*', { name }, () => '')", /Both "a" and "b" would rewrite/],
  ["site.fact({ name: 'a' }, () => 1); site.fact({ name: 'a' }, () => 2)", /the name "a" twice/],
])('%s is refused', async ([code, message]) => {
  expect(await makeSite({ 'extensions/a.ts': routes(code), 'assets/a.txt': 'a' }).fault()).toMatch(message)
})

test('fileAt follows a link to its source, and to nothing that could not be published', async () => {
  const links = [
    'a%20b.txt?v=1',
    '/blog/t/c.txt',
    '/t/c.txt',
    '//example.com/blog/a b.txt',
    '//other.example/blog/a b.txt',
    '/own/d.txt',
    '#x',
  ]
  const files = {
    'config.yml': 'url: https://example.com/blog/',
    'assets/a b.txt': '',
    'data/t/c.txt': '',
    'own/d.txt': '',
  }
  const template = `<%= ${JSON.stringify(links)}.map((it) => site.fileAt(it)?.path) %> <%= site.fileAt(site.file('own/d.txt').url).path %>`
  expect(await printed(template, files)).toBe('assets/a b.txt,data/t/c.txt,data/t/c.txt,assets/a b.txt,,, own/d.txt')
})
