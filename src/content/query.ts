import type { Category, Post, PostList } from '../api/index.ts'
import { fault } from '../base/errors.ts'
import { normalName } from '../base/names.ts'
import { folderOf, nameOf } from '../base/paths.ts'
import { suggest } from '../base/suggest.ts'
import type { CategoryEntity } from './category.ts'
import type { PostEntity } from './post.ts'

const tidy = (query: string): string => normalName(query).replace(/^\/+|\/+$/g, '')

function descend(from: CategoryEntity, path: string): CategoryEntity | undefined {
  return path
    .split('/')
    .filter(Boolean)
    .reduce<CategoryEntity | undefined>((at, name) => at?.children.get(name), from)
}

function postsNamed(from: CategoryEntity, path: string): PostEntity[] {
  return descend(from, folderOf(path))?.files.get(nameOf(path)) ?? []
}

export function findIn(from: CategoryEntity, query: string): Post | Category | PostList | undefined {
  const path = tidy(query)
  const [, folder = '', stars] = /^(?:([^*]*)\/)?(\*\*?)$/.exec(path) ?? []
  if (stars) return stars === '*' ? descend(from, folder)?.list() : descend(from, folder)?.wholeList()
  if (path.includes('*')) {
    const above = folderOf(path.slice(0, path.search(/[*?[{]/)))
    const posts = descend(from, above)
      ?.wholeList()
      .matching(from.dataId ? `${from.dataId}/${path}` : path)
    // A data id has no extension, so `*.md` is a mistake, and not a list that happens to be empty.
    return posts?.length === 0 && /\*\.\w+$/.test(path) ? undefined : posts
  }

  // `trip.md` is not hidden by a folder `trip` of its images. A trailing slash asks for the folder.
  const [post, twin] = query.endsWith('/') ? [] : postsNamed(from, path).filter((it) => it.isPublished)
  if (post && twin) {
    throw fault(`"${query}" names two posts: ${post.file} and ${twin.file}.`, 'Give one of them another slug.')
  }
  return post?.view ?? descend(from, path)?.view
}

export function notFound(from: CategoryEntity, query: string): never {
  const [held] = postsNamed(from, tidy(query))
  if (held) {
    const state = { draft: 'a draft', future: 'dated in the future', hidden: 'hidden' }[held.heldBack ?? 'hidden']
    throw fault(
      `"${query}" is ${state}, so it is not published.`,
      `Publish ${held.file}, or use find(), which gives undefined.`,
    )
  }
  throw fault(
    `Nothing matches the query "${query}".`,
    suggest(
      query.replace(/\*\*\/\*\.\w+$/, '**').replace(/\*\.\w+$/, '*'),
      queriesIn(from),
      'A query is a path under _src/data, without date or extension.',
    ),
  )
}

export function* queriesIn(category: CategoryEntity, prefix = ''): Generator<string> {
  for (const name of category.files.keys()) yield prefix + name
  for (const [name, child] of category.children) {
    yield* [prefix + name, `${prefix}${name}/*`, `${prefix}${name}/**`]
    yield* queriesIn(child, `${prefix}${name}/`)
  }
}
