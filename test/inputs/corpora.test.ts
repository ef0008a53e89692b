import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join, sep } from 'node:path'
import { expect, test } from 'vitest'
import { CORPORA, unpackCorpus } from '../support/needs.ts'
import { makeSite, plainsite, routes, snapshot } from '../support/site.ts'
import { SAVINGS } from './support.ts'

const COUNTS = { 'rust-blog': 750, nullprogram: 461, 'jekyll-news': 102 }

/** Bodies are printed raw: converting and highlighting them all would take most of the suite's time. */
function siteWith(context, name) {
  const site = makeSite({
    'config.yml': 'url: https://example.com\nname: Blog\nauthor: A\ntimezone: America/New_York',
    'routes.ts': routes(`
      const posts = site.data.allPosts
      site.route('posts.json', {}, () => JSON.stringify(posts.map(({ source, title, date, tags, raw }) =>
        ({ source, title, date: date && String(date), time: date?.toISOString(), tags: tags.map(String), raw }))))
      site.route((post) => post.source + '.html', posts.take(12), 'post.html')
      site.route('tags/{slug}/', site.tags, 'tag.html')
      site.feed({ posts: posts.take(12) })
      site.sitemap()`),
    'templates/post.html': "<%= title %> <%= date?.format('%A %c %z') %><%~ content %>",
    'templates/tag.html': "<%= posts.sortBy('title').map((post) => post.title) %>",
  })
  const data = join(site.root, '_src', 'data')
  unpackCorpus(context, name, data)
  const files = readdirSync(data, { recursive: true }).filter((path) => /\.(md|markdown|html)$/.test(path))
  return { site, data, files }
}

/** What a source says, read with none of plainsite's code. It knows only the forms that these blogs use. */
function readPlainly(path, text) {
  const [, , header] = /^(---|\+\+\+)\n([\s\S]*?)\n\1/.exec(text.replaceAll('\r', ''))
  const field = (key) =>
    new RegExp(`^${key} ?[:=] *(.*(?:\\n +.*)*)`, 'm').exec(header)?.[1].replace(/\n +/g, ' ').trim()
  const unquoted = (value) => {
    if (value[0] === '"') return JSON.parse(value)
    if (value.startsWith("'''")) return value.slice(3, -3)
    return value[0] === "'" ? value.slice(1, -1).replaceAll("''", "'") : value
  }
  const day = /\d{4}-\d\d-\d\d/
  return {
    title: unquoted(field('title')).trim(),
    date: (day.exec(field('date') ?? '') ?? new RegExp(`(?<=/)${day.source}`).exec(path))?.[0],
    tags: (field('tags') ?? '').toLowerCase().match(/[^\s,[\]"']+/g) ?? [],
  }
}

test.for(CORPORA)('%s has the titles, dates and tags of its sources, however it is saved', async (name, context) => {
  const { site, data, files } = siteWith(context, name)
  await site.build()
  const built = JSON.parse(site.read('posts.json')).map(({ source, title, date, tags }) => [
    source,
    { title, date, tags: tags.map((tag) => tag.toLowerCase()) },
  ])
  const texts = files.map((file) => readFileSync(join(data, file), 'utf8'))
  const written = files.map((file, index) => {
    const source = `data/${file.replaceAll(sep, '/')}`
    return [source, readPlainly(source, texts[index])]
  })
  expect(built).toHaveLength(COUNTS[name])
  expect(Object.fromEntries(built)).toEqual(Object.fromEntries(written))

  const before = snapshot(site.dest)
  const savings = Object.values(SAVINGS)
  for (const [index, file] of files.entries())
    writeFileSync(join(data, file), savings[index % savings.length](texts[index]))
  const { rendered, written: changed } = await site.build({ all: true })
  expect(rendered.sort()).toEqual(Object.keys(before).sort())
  expect(changed).toEqual([])
  expect(snapshot(site.dest)).toEqual(before)
})

test.for(CORPORA)('%s builds to the same bytes under any TZ and LANG', async (name, context) => {
  const { site } = siteWith(context, name)
  const outputs = []
  for (const [TZ, LANG] of [
    ['Pacific/Kiritimati', 'tr_TR.UTF-8'],
    ['Pacific/Pago_Pago', 'ar_EG.UTF-8'],
  ]) {
    const dest = join(site.root, LANG)
    const env = { TZ, LANG, LC_ALL: LANG }
    expect((await plainsite(['build', '--all', '--dest', dest], { cwd: site.root, env })).code).toBe(0)
    outputs.push(snapshot(dest))
  }
  expect(Object.keys(outputs[0]).length).toBeGreaterThan(12)
  expect(outputs[1]).toEqual(outputs[0])
})
