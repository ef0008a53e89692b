import { setImmediate } from 'node:timers/promises'
import type { StandardSchema } from '../../api/index.ts'
import { type StoredDate, ZonedDate } from '../../base/date.ts'
import { fault, messageOf, type Place, type Problem, SiteError } from '../../base/errors.ts'
import { isYes, looseKey, normalName, tagSlug, wordsOf } from '../../base/names.ts'
import { parseDate } from '../../base/parse-date.ts'
import { isPlainObject, type PlainObject } from '../../base/values.ts'
import { zonedOf } from '../../base/written-date.ts'
import { findFrontMatter } from '../../sources/front-matter.ts'
import type { Entry } from '../entry.ts'
import { fieldOf } from '../fields.ts'
import type { PostEntity } from '../post.ts'
import { lineOfPath } from './lines.ts'
import { Output } from './output.ts'
import { type Path, type Verdict, validate } from './validate.ts'
import { problemsFor, slipsIn } from './wording.ts'

/** Each schema is given the front matter as it was written, whatever an earlier one made of it. */
const asWritten = new WeakMap<PostEntity, Entry>()

/** Gives the posts a schema's output, and returns those that fit it. The others' faults wait until routes.ts has run. */
export function applySchema(posts: readonly PostEntity[], schema: StandardSchema): PostEntity[] {
  if (typeof schema?.['~standard']?.validate !== 'function')
    throw fault('This is not a Standard Schema.', 'Pass one from a library such as zod: z.object({ … }).')
  if (posts[0] && !posts[0].tracker.isSettingUp)
    throw fault('schema() changes posts for every page, so it cannot be called from one.', 'Call it in routes.ts.')
  const asynchronous = fault(
    'This schema is asynchronous, and schema() does not wait.',
    'Leave out the checks that await, and make them in routes.ts on the list that schema() gives.',
  )
  return posts.filter((post) => {
    const { faults, timezone } = post.context
    const entry = asWritten.get(post) ?? post.entry
    asWritten.set(post, entry)
    const threw = (error: unknown): SiteError =>
      fault(`The schema failed on this post: ${messageOf(error)}`, undefined, { file: post.file, line: 1 })
    let verdict: ReturnType<typeof validate>
    try {
      verdict = validate(schema, entry.fields, impliedBy(entry), timezone)
    } catch (error) {
      faults.push(threw(error))
      return false
    }
    if (verdict instanceof Promise) {
      // zod also answers with a promise when a transform throws.
      faults.push(Promise.race([verdict.then(() => asynchronous, threw), setImmediate(asynchronous)]))
      return false
    }
    const problems = adopt(post, verdict)
    if (problems.length) faults.push(new SiteError(problems))
    return problems.length === 0
  })
}

/** What a post takes from its file's name and its first heading. */
function impliedBy({ date, heading, slug }: Entry): PlainObject {
  const written = date && new ZonedDate(date)
  return { slug, title: heading, date: written?.format('%T') === '00:00:00' ? String(written) : written?.toJSON() }
}

function adopt(post: PostEntity, verdict: Verdict): Problem[] {
  const { context } = post
  const placeOf = (path: Path): Place => {
    const { file } = post.placeOf(path[0] ?? '')
    const text = context.sources.text(file, () => {})
    return { file, line: lineOfPath(text.slice(0, findFrontMatter(text, file)?.bodyStart), path) }
  }
  const slips = slipsIn(verdict)
  for (const { written, meant } of slips) {
    const message = `The schema has no key "${written.at(-1)}".`
    context.warn({ ...placeOf(written), message, remedy: `Did you mean "${meant.at(-1)}"?` })
  }
  if (verdict.issues.length === 0 && !isPlainObject(verdict.output))
    throw fault('This schema does not give an object.', 'It is for the whole of the front matter: z.object({ … }).')
  const output = verdict.issues.length ? undefined : new Output(verdict, context.timezone)
  if (!output || output.issues.length)
    return (output ?? verdict).issues.flatMap((issue) => problemsFor(issue, slips, placeOf))

  // Which posts there are, and their tags, were settled before routes.ts ran.
  if (isYes(fieldOf(output.fields, 'draft')) && !post.heldBack) {
    const remedy = 'Write draft: true or draft: false in the post.'
    return [{ ...placeOf(['draft']), message: 'A schema cannot make a post a draft.', remedy }]
  }
  const slugsOf = (tags: unknown): string => wordsOf(tags).map(tagSlug).sort().join()
  const tags = fieldOf(output.fields, 'tags')
  if (slugsOf(tags) && slugsOf(tags) !== slugsOf(post.entry.tags)) {
    const message = 'The tags that the schema gives are in meta.tags, and the post is not listed under them.'
    context.warn({ ...placeOf(['tags']), message, remedy: 'Write them in the post.' })
  }
  post.replaceEntry(entryWith(post, output.fields, verdict))
  return []
}

function entryWith(post: PostEntity, output: PlainObject, verdict: Verdict): Entry {
  const { entry } = post
  const named = new Set(Object.keys(output).map(looseKey))
  // Any other key stays as it was written, or as an earlier schema made it.
  const earlier = Object.entries(entry.fields).filter(([key]) => !named.has(looseKey(key)))
  const fields: PlainObject = { ...output, ...Object.fromEntries(earlier) }
  const textOf = (key: string): string | undefined => {
    const value = fieldOf(output, key)
    return (typeof value === 'string' && value.trim()) || undefined
  }
  const dateOf = (key: 'date' | 'updated'): StoredDate | undefined => {
    const value = fieldOf(output, key)
    if (value instanceof Date) return zonedOf(value).stored()
    const isChanged = typeof value === 'string' && value !== verdict.input[key]
    return (isChanged && parseDate(value, post.context.timezone)) || entry[key]
  }
  const title = textOf('title') ?? entry.title
  return {
    ...entry,
    fields,
    title,
    heading: textOf('heading') ?? (entry.heading === entry.title ? title : entry.heading),
    slug: normalName(textOf('slug') ?? entry.slug),
    date: dateOf('date'),
    updated: dateOf('updated'),
  }
}
