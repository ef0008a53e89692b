import { describe, expect, test } from 'vitest'
import { makeSite, plainsite, post, routes } from '../support/site.ts'
import { installSchemas } from './support.ts'

/** A site with zod and valibot installed, whose routes.ts has this body. */
function siteWith(body, files) {
  const site = makeSite({
    'routes.ts': `import { z } from 'zod'\nimport * as v from 'valibot'\n${routes(body)}`,
    ...files,
  })
  installSchemas(site)
  return site
}

const brief = ({ file, line, message }) => `${file.replace('_src/data/', '')}:${line} ${message}`

const LIBRARIES = {
  zod: {
    essay: `z.object({ title: z.string().transform((it) => it + '!'), rating: z.number().max(5).default(3),
      coverImage: z.string().optional(), kind: z.enum(['a', 'b', 'c']).optional(), tags: z.array(z.string()).optional(),
      people: z.array(z.object({ name: z.string(), age: z.number().default(1) })).optional() })`,
    strict: "z.strictObject({ isbn: z.string().min(4), year: z.number('Give the year in digits') })",
    dates: 'z.object({ date: z.date(), made: z.date(), coerced: z.coerce.date(), iso: z.iso.date() })',
  },
  valibot: {
    essay: `v.object({ title: v.pipe(v.string(), v.transform((it) => it + '!')),
      rating: v.optional(v.pipe(v.number(), v.maxValue(5)), 3), coverImage: v.optional(v.string()),
      kind: v.optional(v.picklist(['a', 'b', 'c'])), tags: v.optional(v.array(v.string())),
      people: v.optional(v.array(v.object({ name: v.string(), age: v.optional(v.number(), 1) }))) })`,
    strict: "v.strictObject({ isbn: v.pipe(v.string(), v.minLength(4)), year: v.number('Give the year in digits') })",
    dates: `v.object({ date: v.date(), made: v.date(), coerced: v.pipe(v.string(), v.transform((it) => new Date(it))),
      iso: v.pipe(v.string(), v.isoDate()) })`,
  },
}

describe.for(Object.entries(LIBRARIES))('%s', ([, { essay, strict, dates }]) => {
  test('every way to a post has the output, with the keys that the schema does not name', async () => {
    const site = siteWith(
      `const essays = site.data.get('essays/*').schema(${essay})
      site.route('{rating}/{slug}.html', essays, 'post.html')
      site.route('all.txt', {}, 'all.txt')`,
      {
        'data/essays/a.md':
          '---\ncover_image: c\nkind:\nmood: m\nratng: 5\ntags: x, y\npeople:\n- name: N\n  url: u\n---\n# A',
        'data/essays/b.md': post({ title: 'B', rating: 4 }),
        'templates/post.html':
          '<%~ [title, heading, rating, coverImage, mood, tags, JSON.stringify(people), prevPost] %>',
        'templates/all.txt': `<%= site.tag('x').posts.at(0).rating %> <%= site.data.get('essays/a').meta.rating %> <%=
          site.data.allPosts.where('rating', 3).map(String) %> <%= JSON.parse(JSON.stringify(site.data.get('essays/a'))).rating %>`,
      },
    )
    const { warnings } = await site.build()
    expect(site.read('3/a.html')).toBe('A!,A!,3,c,m,x,y,[{"name":"N","age":1,"url":"u"}],B!')
    expect(site.read('all.txt')).toBe('3 3 A! 3')
    expect(warnings).toMatchObject([{ file: '_src/data/essays/a.md', line: 5, remedy: 'Did you mean "rating"?' }])
    expect(await site.build()).toMatchObject({ rendered: [], warnings })
  })

  test('one run reports every faulty post of every schema, each at its line', async () => {
    const site = siteWith(
      `site.route('{rating}/{slug}/', site.data.get('essays/*').schema(${essay}), 'post.html')
      site.data.get('books/*').schema(${strict})`,
      {
        'data/essays/a.md': post({ title: 'A', rating: 'five', kind: 'd' }),
        'data/essays/b.md': post({ rating: 9, titel: 'B' }),
        'data/essays/c.md':
          '---\ntitle: C\npeople:\n  - name: N\n    rating: 1\n  - name: M\n    age: old\nrating: []\n---\n',
        'data/essays/d.md': '+++\ntitle = "D"\ncover-image = 7\n+++\n',
        'data/books/e.md': post({ year: 'MMX', isbn: 'x', colour: 'red' }),
        'data/books/f.md': post({ year: 1 }),
      },
    )
    const { problems } = await site.build().catch((error) => error)
    expect(problems.map(brief)).toEqual([
      'essays/a.md:3 "rating" should be a number, and is "five".',
      'essays/a.md:4 "kind" should be "a", "b" or "c", and is "d".',
      'essays/b.md:3 This post has no "title".',
      'essays/b.md:2 "rating" should be at most 5, and is 9.',
      'essays/c.md:8 "rating" should be a number, and is a list.',
      'essays/c.md:7 "people > #2 > age" should be a number, and is "old".',
      'essays/d.md:3 "coverImage" should be text, and is 7.',
      'books/e.md:3 "isbn" should have at least 4 characters, and has 1.',
      'books/e.md:2 "year" is "MMX": Give the year in digits.',
      'books/e.md:4 The schema has no key "colour".',
      'books/f.md:1 This post has no "isbn".',
    ])
    expect(problems[2].remedy).toBe('Did you mean "title" for "titel"?')
  })

  test('dates keep their day, in any time zone of the machine', async () => {
    const site = siteWith(
      `site.helpers({ dayOf: (date) => date.getDate() })
      site.route('{made:%d}/{coerced.day}/{date.day}.txt', site.data.posts.schema(${dates}), 'dates.txt')`,
      {
        'config.yml': 'timezone: Asia/Tokyo',
        'data/2024-03-01-a.md': post({
          made: '2024-03-01 23:30 -05:00',
          coerced: '2024-03-01 00:30',
          iso: '2024-03-01',
        }),
        'templates/dates.txt': `<%= iso %><% for (const it of [date, made, coerced]) { %>
          <%= it %> <%= xmlschema(it) %> <%= dayOf(it) %> <%= it.toLocaleDateString('en-US') %> <%= it instanceof Date %><% } %>`,
      },
    )
    const built = await plainsite(['build'], { cwd: site.root, env: { TZ: 'America/Los_Angeles' } })
    expect(built).toMatchObject({ code: 0 })
    expect(site.read('01/01/01.txt').split(/\s{2,}/)).toEqual([
      '2024-03-01',
      '2024-03-01 2024-03-01T00:00:00+09:00 1 3/1/2024 true',
      '2024-03-01 2024-03-01T23:30:00-05:00 1 3/1/2024 true',
      '2024-03-01 2024-03-01T00:30:00+09:00 1 3/1/2024 true',
    ])
    await site.build()
    expect((await site.build()).rendered).toEqual([])

    site.write({
      'data/2024-03-01-a.md': post({ made: 'soon', coerced: '2024-03-01', iso: 'May 1, 2024' }),
      'data/2024-03-01-b.md': post({ made: '2024-03-01', coerced: '2024-02-30', iso: '2024-03-01' }),
    })
    const { problems } = await site.build().catch((error) => error)
    expect(problems.map(brief)).toEqual([
      '2024-03-01-a.md:2 "made" should be a date, and is "soon".',
      '2024-03-01-a.md:4 "iso" should be a date such as 2024-03-01, and is "May 1, 2024".',
      '2024-03-01-b.md:3 "coerced" should be a date, and is "2024-02-30".',
    ])
  })
})

test('an output is never stale, whatever it was made from and whatever it is', async () => {
  const site = siteWith(
    `const { word } = site.load('words.yml')
    site.data.posts.schema(z.object({ word: z.string().default(word), home: z.url().transform((it) => new URL(it)) }))
    site.data.posts.schema(z.object({ more: z.number().default(1) }))
    for (const key of ['word', 'home', 'more']) site.route(key + '.txt', 'a', key + '.txt')`,
    {
      'words.yml': 'word: one',
      'data/a.md': post({ home: 'https://a.example' }),
      'templates/word.txt': '<%= word %>',
      'templates/home.txt': '<%= meta.home.host %>',
      'templates/more.txt': '<%= more %>',
    },
  )
  await site.build()
  site.write({ 'words.yml': 'word: two', 'data/a.md': post({ home: 'https://b.example' }) })
  expect((await site.build()).rendered).toHaveLength(2)
  expect(['word.txt', 'home.txt', 'more.txt'].map(site.read)).toEqual(['two', 'b.example', '1'])
})

test('what a schema cannot do is a clear fault', async () => {
  const site = siteWith(
    `const { posts } = site.data
    posts.schema(z.object({ a: z.string().refine(async () => true) }))
    posts.schema(v.objectAsync({}))
    posts.take(1).schema(z.object({ a: z.string().transform(() => { throw new Error('No.') }) }))
    posts.take(1).schema(z.object({ draft: z.boolean().default(true) }))
    posts.schema({ a: z.string() })`,
    { 'data/a.md': post({ a: 'x' }), 'data/b.md': post({ a: 'y' }) },
  )
  const { problems } = await site.build().catch((error) => error)
  expect(problems.map(brief)).toEqual([
    '_src/routes.ts:5 This schema is asynchronous, and schema() does not wait.',
    '_src/routes.ts:6 This schema is asynchronous, and schema() does not wait.',
    'a.md:1 The schema failed on this post: No.',
    'a.md:1 A schema cannot make a post a draft.',
    '_src/routes.ts:9 This is not a Standard Schema.',
  ])

  site.write({
    'routes.ts': routes(`site.helpers({ any: () => ({ '~standard': { validate: (value) => ({ value }) } }) })
      site.route('a.html', 'a', 'post.html')`),
    'templates/post.html': '<%= site.data.posts.schema(any()) %>',
  })
  expect(await site.fault()).toContain('cannot be called from one')
})
