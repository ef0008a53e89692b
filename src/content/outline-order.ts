import { fault } from '../base/errors.ts'
import { compareText } from '../base/names.ts'
import { nameOf, withoutExtension } from '../base/paths.ts'
import type { CategoryEntity } from './category.ts'
import type { PostEntity } from './post.ts'

/** A page, a folder, or a folder with the page that introduces it. */
export type Part = { folder: CategoryEntity; post: PostEntity | undefined } | { folder?: undefined; post: PostEntity }

const DATE = /^\d{4}-\d\d?-\d\d?(?!\d)/
/** `2` or `2.1`, and whatever parts it from the rest of the name. `3d-printing` starts with no number. */
const NUMBER = /^(\d+(?:\.\d+)*)(?:$|[-_ ][-_. ]*|\.(?!\d)[-_. ]*)/

/** A name that is only a number, or that starts with a date, stays whole. */
const withoutNumber = (name: string): string => (DATE.test(name) ? name : name.replace(NUMBER, '') || name)

const README = /^readme$/i

/** `isFolderPage` is asked only of a README, so that no other post depends on what lies beside it. */
export function outlinePathOf(post: PostEntity, isFolderPage: () => boolean): string {
  const folders = (post.read('dataid') as string).split('/')
  const name = folders.pop() as string
  const path = folders.map(withoutNumber)
  if (name === 'index' || (README.test(name) && isFolderPage())) return path.join('/') || 'index'
  // A slug that front matter gives keeps its number, as `2-factor` must. A translation's data id has the original's.
  const slug = post.read('slug') as string
  const last = post.meta.read('slug') !== undefined ? slug : name === slug ? withoutNumber(name) : name
  return [...path, last].join('/')
}

/** A folder's own page is its index, else `guide.md` beside `guide/`, else its README. */
export function partOf(folder: CategoryEntity): Part {
  const published = (posts: PostEntity[] = []): PostEntity | undefined => posts.find((post) => post.isPublished)
  const readme = () => published([...folder.files].flatMap(([name, posts]) => (README.test(name) ? posts : [])))
  return { folder, post: folder.index ?? published(folder.parent?.files.get(folder.name)) ?? readme() }
}

export function titleOf({ folder, post }: Part): string {
  const given = folder?.meta.value('displayname') ?? folder?.meta.value('title')
  if (given !== undefined) return String(given)
  if (!post) return withoutNumber(folder?.name ?? '')
  const { title, slug } = post.entry
  if (title !== slug || post.field('title') !== undefined) return title
  return withoutNumber((README.test(title) && folder?.name) || title)
}

/** What a folder holds, in reading order. */
export function partsIn(folder: CategoryEntity): Part[] {
  const folders = [...folder.children.values()].filter((it) => it.isListed).map(partOf)
  const taken = new Set([partOf(folder).post, ...folders.map(({ post }) => post)])
  const pages = [...folder.files.values()].flat().filter((post) => post.isPublished && !taken.has(post))
  return [...folders, ...pages.map((post): Part => ({ post }))]
    .map((part) => ({
      part,
      rank: rankOf(part),
      title: sortable(titleOf(part)),
      id: part.folder?.dataId ?? part.post?.file,
    }))
    .sort((a, b) => compareRanks(a.rank, b.rank) || compareText(a.title, b.title) || compareText(`${a.id}`, `${b.id}`))
    .map(({ part }) => part)
}

/** The numbers that place a part among its neighbours. Without any, it comes last. */
function rankOf({ folder, post }: Part): number[] {
  for (const key of ['order', 'weight']) {
    const value = folder?.meta.value(key)
    if (value !== undefined) return [numberIn(value, key, () => ({ file: folder?.meta.sourceOf() }))]
  }
  for (const key of ['order', 'weight']) {
    const value = post?.field(key)
    if (post && value !== undefined) return [numberIn(value, key, () => post.placeOf(key))]
  }
  // The file's name counts, and not the slug, which front matter may have replaced.
  const name = folder?.name ?? withoutExtension(nameOf(post?.file ?? ''))
  const number = DATE.exec(name)?.[0] ?? NUMBER.exec(name)?.[1]
  return number?.split(/\D/).map(Number) ?? [Number.MAX_VALUE]
}

function numberIn(value: unknown, key: string, place: () => { file: string | undefined }): number {
  const number =
    typeof value === 'number' ? value : typeof value === 'string' && value.trim() ? Number(value) : Number.NaN
  if (Number.isFinite(number)) return number
  throw fault(
    `An outline is ordered by "${key}", and ${JSON.stringify(value)} is not a number.`,
    `Write: ${key}: 2`,
    place(),
  )
}

function compareRanks(a: number[], b: number[]): number {
  const differences = a.slice(0, b.length).map((number, at) => number - (b[at] as number))
  return differences.find(Boolean) ?? a.length - b.length
}

/** Sorts "Étape 2" before "etape 10" on every machine, which a collator would not promise. */
function sortable(title: string): string {
  return title
    .normalize('NFD')
    .replace(/[\u0300-\u036f]/g, '')
    .toLowerCase()
    .replace(/\d+/g, (digits) => digits.padStart(12, '0'))
}
