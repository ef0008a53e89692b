import { join } from 'node:path'
import { expect, test } from 'vitest'
import { init } from '../../src/index.ts'
import { PROJECT, post, run, siteAt, tempFolder } from '../support/site.ts'
import { installSchemas } from './support.ts'

// Each @ts-expect-error is itself an error if the line below it compiles.
const SCHEMAS = `import type { Pager, Post, PostGroup, PostList, PostOf, Site } from 'plainsite'
import * as v from 'valibot'
import { z } from 'zod'

export const essay = z.object({
  title: z.string(), rating: z.number().default(3), date: z.iso.date(), seen: z.coerce.date().optional(),
  tags: z.array(z.string()), category: z.enum(['a', 'b']), file: z.string().optional(), author: z.object({ name: z.string() }),
})
export type Essay = PostOf<typeof essay>
const book = v.object({ pages: v.pipe(v.string(), v.transform(Number)), date: v.date() })
const either = z.union([z.object({ kind: z.literal('a'), a: z.number() }), z.object({ kind: z.literal('b') })])

export default (site: Site) => {
  const essays = site.data.get('essays/*').schema(essay)
  const books = site.data.posts.schema(book)
  const ratings: number[] = essays.filter((it) => it.rating > 1).sortBy('rating').take(2).map((it) => it.rating)
  essays.paginate(2)[0]?.nextPage?.posts.at(0)?.rating.toFixed()
  essays.groupBy((it) => it.rating)[0]?.posts.find((it) => it.seen?.format('%F'))?.author.name
  for (const it of essays) [it.date.year, it.tags[0]?.slug, it.category.name, it.meta.category.length, it.meta.other]
  books.map((it) => it.pages + it.date.getDate() + it.date.day)
  site.data.posts.schema(either).map((it) => it.kind === 'a' && it.a)
  site.route('{rating}/{author.name:slug}/{date.year}/{seen:%Y}/{meta.other}/{slug}/', essays, (it) => it.rating.toFixed())
  site.route({ urlPattern: '{pages}/', data: books, template: 'a' })

  // Whatever takes plain posts takes these.
  const plain: [PostList, Pager[], PostGroup<unknown>[], Post?] = [essays, essays.paginate(1), essays.groupBy('a'), books.at(0)]
  site.feed({ posts: essays })
  site.route('{anyKey}/', plain[0], (it) => site.urlFor(it) + ratings)

  // @ts-expect-error
  site.route('{ratng}/', essays, 'a')
  // @ts-expect-error
  site.route({ urlPattern: '{author.nmae}/', data: essays.reverse(), template: 'a' })
  // @ts-expect-error
  essays.map((it) => it.ratng)
  // @ts-expect-error
  books.filter((it) => it.pages.trim())
  // @ts-expect-error
  essays.paginate(2)[0]?.posts.at(0)?.ratng
  // @ts-expect-error
  essays.at(0)?.seen.year
  // @ts-expect-error
  site.data.posts.schema({ title: z.string() })
}
`

const TEMPLATES = `import { type ComponentProps, type Html, type PageProps, type Pager, raw, type Site } from 'plainsite'

const Card = ({ title, children }: { title: string; children?: Html }) => <div className="card">{title}{children}</div>
const Nothing = () => null
export const Note = ({ kind, body, args }: ComponentProps<{ kind: string }>) => <p class={['a', { [kind]: args[0] }]}>{body}</p>
export const List = ({ posts, site }: PageProps<Pager>) => <>{posts.map((it) => <Card key={it.slug} title={it.title}>{raw(it.excerpt)}</Card>)}{site.config.name}</>
export const route = (site: Site) => site.route('a.html', {}, () => <Nothing />)
export default ({ title, content, item, include, anyKey }: PageProps) => (
  <main style={{ marginTop: 4 }} data-a={anyKey}><a href={item.url}>{title.trim()}</a>{content.html}{include('a', {}, <br />)}</main>
)
// @ts-expect-error
;<Card titel="a" />
// @ts-expect-error
;<button onClick={() => {}} />
`

const TYPED_TEMPLATE = `import type { PageProps } from 'plainsite'
import type { Essay } from './schemas.ts'

export default ({ rating, item }: PageProps<Essay>) => <p>{rating.toFixed()}{item.author.name}</p>
// @ts-expect-error
export const wrong = ({ ratng }: PageProps<Essay>) => <p>{ratng}</p>
`

test('in a new site, JSX is typed and builds with no node_modules, and a schema types its posts', async () => {
  const site = siteAt(tempFolder())
  await init(site)
  const check = () =>
    run(process.execPath, [join(PROJECT, 'node_modules/typescript/bin/tsc'), '-p', '_src'], { cwd: site.root })
  site.write({
    'lib/views.tsx': TEMPLATES,
    'templates/own.tsx':
      "import type { PageProps } from 'plainsite'\nexport default ({ title }: PageProps) => <h1>{title}</h1>",
    'data/own.md': post({ title: 'Own', template: 'own', permalink: '/own.html' }),
  })
  expect(await check()).toMatchObject({ code: 0, stdout: '' })
  await site.build()
  expect(site.read('own.html')).toBe('<h1>Own</h1>')

  installSchemas(site)
  site.write({ 'lib/schemas.ts': SCHEMAS, 'lib/essay.tsx': TYPED_TEMPLATE })
  expect(await check()).toMatchObject({ code: 0, stdout: '' })
})
