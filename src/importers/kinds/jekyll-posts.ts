import { posix } from 'node:path'
import { atTime, ZonedDate } from '../../base/date.ts'
import { looseGet } from '../../base/names.ts'
import { parseDate } from '../../base/parse-date.ts'
import { nameOf, withoutExtension } from '../../base/paths.ts'
import { carryDocument, carryStatic, contentOnly, MARKDOWN, postTemplates } from '../carry.ts'
import { call, literal } from '../code.ts'
import type { FieldChanges } from '../document.ts'
import type { Plan } from '../plan.ts'
import { type JekyllConfig, styleOrPattern } from './jekyll-config.ts'
import { withoutTitle } from './jekyll-fields.ts'
import type { JekyllDocument, JekyllTemplates } from './jekyll-templates.ts'

const POST = /^((?:[^_.][^/]*\/)*)_(posts|drafts)\/((?:[^_.][^/]*\/)*[^_.][^/]*)$/
const CONTENT = new RegExp(`${MARKDOWN.source}|\\.(html?|textile)$`, 'i')
const DATED = /^\d{4}-\d\d?-\d\d?-/
const ARCHIVES = {
  year: '/:year/',
  month: '/:year/:month/',
  day: '/:year/:month/:day/',
  tag: '/tag/:name/',
  category: '/category/:name/',
}

const wordsIn = (value: unknown): string[] =>
  typeof value === 'string' ? value.split(/\s+/).filter(Boolean) : [value ?? []].flat().map(String)
const withKnownExtension = (path: string): string => path.replace(/\.mk(dn|down)$/i, '.md')

/** Jekyll makes a title from the name of a document that has none. */
function titled(document: JekyllDocument): FieldChanges {
  if (document.all.title != null) return withoutTitle(document)
  const words = withoutExtension(nameOf(document.name)).replace(DATED, '').split('-')
  return { title: words.map((word) => word.charAt(0).toUpperCase() + word.slice(1).toLowerCase()).join(' ') }
}

export function carryPosts(plan: Plan, config: JekyllConfig, templates: JekyllTemplates): void {
  const pattern = styleOrPattern(String(config.collections().get('posts')?.permalink ?? config.permalink))
  const base = config.text('collections_dir') ? `${config.folder('collections_dir', '')}/` : ''
  const posts = config.remaining().flatMap((file) => {
    const { name } = file
    const [, above = '', type, within] = (name.startsWith(base) && POST.exec(name.slice(base.length))) || []
    const isPost = within && CONTENT.test(name) && (type === 'drafts' || DATED.test(nameOf(name)))
    if (!isPost || !config.reads(name, `${base}${above}_${type}`)) return []
    const post = templates.read(file, 'posts')
    const changes: FieldChanges = { ...post.changes, ...dateInZone(plan, post, config), ...titled(post) }
    if (above) {
      changes.categories = [...new Set([...above.split('/').filter(Boolean), ...wordsIn(post.all.categories)])]
      changes.source_path = name.slice(base.length)
    }
    if (post.all.tag) changes.tags = [post.all.tag].flat()
    else if (typeof post.all.tags === 'string' && /\s/.test(post.all.tags.trim())) changes.tags = wordsIn(post.all.tags)
    if (type === 'drafts') changes.draft = true
    return { post, to: `data/${above}${withKnownExtension(within)}`, changes }
  })
  // A site with no posts gets their route all the same, for its first.
  const unused = !templates.has('post') && templates.has('default') ? 'default' : 'post'
  const template = literal(carryAll(plan, templates, posts) || templates.layout(unused))
  plan.route(
    'const posts = postsOf(site)',
    routeOf(pattern, "posts.where('date')", template),
    '// Drafts are in the preview, and in a build with --drafts.',
    `site.route('drafts/{slug}/', posts.filter((post) => !post.date), ${template})`,
  )
}

/** Jekyll builds a site in which two documents have one URL, so that is only a warning. */
const routeOf = (pattern: string, data: string, template: string): string =>
  `site.route({ urlPattern: ${call('permalink', pattern)}, data: ${data}, template: ${template}, ifTaken: 'warn' })`

export function carryCollections(plan: Plan, config: JekyllConfig, templates: JekyllTemplates): void {
  for (const [label, { output, permalink }] of config.collections()) {
    if (label === 'posts') continue
    const folder = posix.join(config.folder('collections_dir', '.'), `_${label}`)
    const pattern = styleOrPattern(String(permalink ?? `/:collection/:path${config.permalinkEnding}`))
    const documents = config.remaining(folder).flatMap((file) => {
      const within = file.name.slice(folder.length + 1)
      if (!config.reads(file.name, folder)) return []
      if (!CONTENT.test(within) || !plan.old.opensWithFence(file.path)) {
        if (output && !plan.old.opensWithFence(file.path))
          carryStatic(plan, file.path, staticUrl(pattern, label, within))
        return []
      }
      const post = templates.read(file, label)
      const changes = { ...post.changes, ...dateInZone(plan, post, config), ...titled(post) }
      // plainsite gives a page to any post with a permalink.
      if (!output && post.all.permalink)
        Object.assign(changes, { permalink: undefined, old_permalink: post.all.permalink })
      return { post, to: `data/collections/${label}/${withKnownExtension(within)}`, changes }
    })
    const template = carryAll(plan, templates, documents)
    if (output && documents.length)
      plan.route(routeOf(pattern, `collection(site, ${literal(label)})`, literal(template)))
  }
}

/** A collection's pattern also places its other files. */
function staticUrl(pattern: string, label: string, within: string): string {
  const path = withoutExtension(within)
  const parts: Record<string, string> = { collection: label, path, name: nameOf(path), title: '', output_ext: '' }
  const filled = pattern.replace(/:(collection|path|name|title|output_ext)/g, (_, name) => parts[name] ?? '')
  const stem = /:(path|name)/.test(pattern) && !filled.includes(':') ? filled : `${label}/${path}`
  return posix.join('/', stem).replace(/^\/|\/$/g, '') + within.slice(path.length)
}

/** Carries documents, and gives the template for their route, if there are any. */
function carryAll(
  plan: Plan,
  templates: JekyllTemplates,
  all: { post: JekyllDocument; to: string; changes: FieldChanges }[],
): string {
  const templateOf = (post: JekyllDocument): string => templates.layout(post.all.layout) ?? contentOnly(plan)
  const { usual, changesFor } = postTemplates(
    all.map(({ post }) => templateOf(post)),
    '',
  )
  for (const { post, to, changes } of all) {
    const hasPage = !('old_permalink' in changes)
    const isOut = hasPage && !changes.draft && post.all.published !== false
    if (isOut && post.all.permalink) templates.permalinks.set(String(post.all.permalink), post.path)
    carryDocument(plan, post, to, { ...changes, ...(hasPage && ownPattern(post)), ...changesFor(templateOf(post)) })
  }
  return usual
}

/** plainsite reads a plain `permalink` itself. One with placeholders is left to Jekyll's rules. */
function ownPattern({ all }: JekyllDocument): FieldChanges {
  const pattern = styleOrPattern(String(all.permalink ?? ''))
  return pattern.includes(':') ? { permalink: undefined, url_pattern: pattern } : {}
}

/** Jekyll moves a time into the site's zone before it prints it or makes a URL, and plainsite keeps it as written. */
function dateInZone(plan: Plan, { path, all, yaml }: JekyllDocument, config: JekyllConfig): FieldChanges {
  // YAML takes a timestamp with no offset for UTC.
  const isTimestamp = /^date:\s*\d{4}-\d\d?-\d\d?[T ]+\d\d?:\d\d:\d\d\s*$/m.test(yaml ?? '')
  const written = all.date ? parseDate(String(all.date), isTimestamp ? 'UTC' : config.timezone) : undefined
  if (!written) return {}
  const moved = new ZonedDate(atTime(written[0], config.timezone))
  const differsIn = (parts: string): boolean => moved.format(parts) !== new ZonedDate(written).format(parts)
  if (!differsIn('%F %R')) return {}
  if (!config.text('timezone') && differsIn('%F')) {
    plan.note(
      'The day of this post depends on the time zone, and the config names none. It is dated in UTC, as GitHub Pages dates it.',
      'If the site was built in another zone, set "timezone" in a copy of it, and import that.',
      path,
    )
  }
  return { date: moved.format('%F %T %z') }
}

function archiveTypes(config: JekyllConfig): string[] {
  const enabled = wordsIn(config.setting('jekyll-archives', 'enabled'))
  return Object.keys(ARCHIVES).filter((type) =>
    enabled.some((it) => /^(all|true)$/.test(it) || it.startsWith(type.slice(0, 3))),
  )
}

/** The pages of jekyll-archives. */
export function routeArchives(plan: Plan, config: JekyllConfig, templates: JekyllTemplates): void {
  const setting = (key: string): unknown => config.setting('jekyll-archives', key)
  const lines = archiveTypes(config).map((type) => {
    const pattern = String(looseGet(setting('permalinks'), type) ?? looseGet(ARCHIVES, type))
      .replace(/:(year|month|day)/g, '{date.$1}')
      .replace(':name', '{slug}')
    const template = templates.layout(looseGet(setting('layouts'), type) ?? setting('layout') ?? 'archive')
    return `site.route(${literal(pattern)}, archives(site, '${type}'), ${literal(template ?? contentOnly(plan))})`
  })
  if (lines.length) plan.route(...lines)
}
