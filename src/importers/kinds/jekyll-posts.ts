import { posix } from 'node:path'
import { atTime, ZonedDate } from '../../base/date.ts'
import { looseGet } from '../../base/names.ts'
import { parseDate } from '../../base/parse-date.ts'
import { nameOf, withoutExtension } from '../../base/paths.ts'
import {
  carryDocument,
  carryStatic,
  contentOnly,
  keepingHeading,
  MARKDOWN,
  postTemplates,
  routeDatedPosts,
} from '../carry.ts'
import { call, literal } from '../code.ts'
import type { FieldChanges } from '../document.ts'
import type { Plan } from '../plan.ts'
import { type JekyllConfig, styleOrPattern } from './jekyll-config.ts'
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

export function carryPosts(plan: Plan, config: JekyllConfig, templates: JekyllTemplates): void {
  const pattern = styleOrPattern(String(config.collections().get('posts')?.permalink ?? config.permalink))
  const base = config.text('collections_dir') ? `${config.folder('collections_dir', '')}/` : ''
  const posts = plan.remaining(CONTENT).flatMap((path) => {
    const [, above = '', type, within] = (path.startsWith(base) && POST.exec(path.slice(base.length))) || []
    if (!within || config.excludes(path) || (type === 'posts' && !DATED.test(nameOf(path)))) return []
    const post = templates.read(path, 'posts')
    const name = withoutExtension(nameOf(path)).replace(DATED, '')
    const changes: FieldChanges = { ...post.changes, ...dateInZone(plan, post, config, pattern), ...ownPattern(post) }
    if (!post.all.title)
      changes.title = name
        .split('-')
        .map((word) => word.charAt(0).toUpperCase() + word.slice(1).toLowerCase())
        .join(' ')
    if (above) changes.categories = [...new Set([...above.split('/').filter(Boolean), ...wordsIn(post.all.categories)])]
    if (post.all.tag) changes.tags = [post.all.tag].flat()
    if (type === 'drafts') changes.draft = true
    return { post, to: `data/${above}${withKnownExtension(within)}`, changes }
  })
  plan.routes.imports.push(`import { ${routeHelpers(config).join(', ')} } from './lib/jekyll-content.ts'`)
  routeDatedPosts(plan, call('permalink', pattern), literal(carryAll(plan, templates, posts, 'post')), 'postsOf(site)')
}

function routeHelpers(config: JekyllConfig): string[] {
  const hasCollections = [...config.collections()].some(([label, { output }]) => label !== 'posts' && output)
  return [
    archiveTypes(config).length ? 'archives' : [],
    hasCollections ? 'collection' : [],
    'permalink',
    'postsOf',
  ].flat()
}

export function carryCollections(plan: Plan, config: JekyllConfig, templates: JekyllTemplates): void {
  for (const [label, { output, permalink }] of config.collections()) {
    if (label === 'posts') continue
    const folder = posix.join(config.folder('collections_dir', '.'), `_${label}`)
    const documents = plan.remaining(folder).flatMap((path) => {
      const within = path.slice(folder.length + 1)
      if (!config.publishes(within)) return []
      if (!CONTENT.test(path) || !plan.old.opensWithFence(path)) {
        if (output) carryStatic(plan, path, `${label}/${within}`)
        return []
      }
      const post = templates.read(path, label)
      const changes = { ...keepingHeading({ ...post, fields: post.all }), ...post.changes, ...ownPattern(post) }
      return { post, to: `data/collections/${label}/${withKnownExtension(within)}`, changes }
    })
    const template = carryAll(plan, templates, documents, 'page')
    const pattern = String(permalink ?? `/:collection/:path${config.permalinkEnding}`)
    if (output)
      plan.route(`site.route(${call('permalink', pattern)}, collection(site, ${literal(label)}), ${literal(template)})`)
  }
}

/** Carries documents, and gives the template for their route. */
function carryAll(
  plan: Plan,
  templates: JekyllTemplates,
  all: { post: JekyllDocument; to: string; changes: FieldChanges }[],
  usualLayout: string,
): string {
  if (all.length === 0) return templates.layout(usualLayout) as string
  const templateOf = (post: JekyllDocument): string => templates.layout(post.all.layout) ?? contentOnly(plan)
  const { usual, changesFor } = postTemplates(
    all.map(({ post }) => templateOf(post)),
    '',
  )
  for (const { post, to, changes } of all)
    carryDocument(plan, post, to, { ...changes, ...changesFor(templateOf(post)) })
  return usual
}

/** plainsite reads a plain `permalink` itself. One with placeholders is left to Jekyll's rules. */
function ownPattern({ all }: JekyllDocument): FieldChanges {
  const pattern = styleOrPattern(String(all.permalink ?? ''))
  return pattern.includes(':') ? { permalink: undefined, url_pattern: pattern } : {}
}

/** Jekyll moves a time into the site's zone before it makes a URL, and plainsite keeps the day as written. */
function dateInZone(
  plan: Plan,
  { path, all, yaml }: JekyllDocument,
  config: JekyllConfig,
  pattern: string,
): FieldChanges {
  // YAML takes a timestamp with no offset for UTC.
  const isTimestamp = /^date:\s*\d{4}-\d\d?-\d\d?[T ]+\d\d?:\d\d:\d\d\s*$/m.test(yaml ?? '')
  const written = all.date ? parseDate(String(all.date), isTimestamp ? 'UTC' : config.timezone) : undefined
  if (!written) return {}
  const moved = new ZonedDate(atTime(written[0], config.timezone))
  const shown = /:hour|:minute/.test(pattern) ? '%F %R' : '%F'
  if (moved.format(shown) === new ZonedDate(written).format(shown)) return {}
  if (!config.text('timezone')) {
    plan.note(
      'The day of this post depends on the time zone, and the config names none. It is dated in UTC, as GitHub Pages dates it.',
      'If the site was built in another zone, set "timezone" in a copy of it, and import that.',
      path,
    )
  }
  return { date: moved.format('%F %T %z') }
}

function archiveTypes(config: JekyllConfig): string[] {
  const enabled = wordsIn(looseGet(config.header.fields['jekyll-archives'], 'enabled'))
  return Object.keys(ARCHIVES).filter((type) =>
    enabled.some((it) => /^(all|true)$/.test(it) || it.startsWith(type.slice(0, 3))),
  )
}

/** The pages of jekyll-archives. */
export function routeArchives(plan: Plan, config: JekyllConfig, templates: JekyllTemplates): void {
  const setting = (key: string): unknown => looseGet(config.header.fields['jekyll-archives'], key)
  const lines = archiveTypes(config).map((type) => {
    const pattern = String(looseGet(setting('permalinks'), type) ?? looseGet(ARCHIVES, type))
      .replace(/:(year|month|day)/g, '{date.$1}')
      .replace(':name', '{slug}')
    const template = templates.layout(looseGet(setting('layouts'), type) ?? setting('layout') ?? 'archive')
    return `site.route(${literal(pattern)}, archives(site, '${type}'), ${literal(template ?? contentOnly(plan))})`
  })
  if (lines.length) plan.route(...lines)
}
