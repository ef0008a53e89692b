// How each sort of file is carried over, whichever generator it comes from.
import { posix } from 'node:path'
import { isTimezone } from '../base/date.ts'
import { looseGet, looseKey } from '../base/names.ts'
import { extensionOf, folderOf, nameOf, SOURCE_FOLDER, withoutExtension } from '../base/paths.ts'
import type { PlainObject } from '../base/values.ts'
import { type Entry, readEntry } from '../content/entry.ts'
import { STANDARD_ENGINES } from '../engines/standard.ts'
import {
  attempt,
  changedFields,
  changedYaml,
  type Document,
  type FieldChanges,
  type Header,
  readHeader,
  writeDocument,
} from './document.ts'
import type { Plan } from './plan.ts'
import { PLACEHOLDER, standInStylesheet } from './stand-ins.ts'

export const MARKDOWN = /\.(md|markdown|mkdn?|mkdown|mdown)$/i
export const HIDDEN = /(^|\/)[_.]/

const STEERING_KEYS = 'template layout engine permalink urlformat slug draft published flags contenttype'.split(' ')
const CHECKED_KEYS = 'title heading slug date created updated tags'.split(' ')

const renamed = (fields: PlainObject, keys: string[]): FieldChanges =>
  Object.fromEntries(keys.flatMap((key) => [[key, undefined] as const, [`old_${key}`, fields[key]] as const]))

/** Carries a post or a page. Its text becomes UTF-8, and nothing in its front matter gains a meaning or stops a build. */
export function carryDocument(plan: Plan, original: Document, to: string, wanted: FieldChanges = {}): void {
  const { path, fields, unreadable, flaw } = original
  const file = `${SOURCE_FOLDER}/${to}`
  if (HIDDEN.test(to)) {
    plan.keep(
      path,
      `plainsite publishes no page under a name that starts with _ or a dot. Rename it, and move it to ${file}.`,
    )
    return
  }
  if (unreadable)
    plan.keep(path, `${unreadable.message} ${unreadable.remedy} Then put its text in ${file}, which stands in.`)
  if (flaw) plan.note(`${flaw.message} The front matter was written anew.`, 'Compare it with the old file.', file)
  const document = unreadable ? { ...original, body: PLACEHOLDER } : original

  const isForeign = (key: string): boolean => STEERING_KEYS.includes(key) && !plan.importer.sharedKeys.includes(key)
  const foreign = Object.keys(fields).filter((key) => isForeign(looseKey(key)))
  for (const key of foreign) plan.note(`"${key}" would steer plainsite, so it is now "old_${key}".`, undefined, file)
  const changes = { ...renamed(fields, foreign), ...wanted }

  for (const [key, value] of Object.entries(changedFields(fields, changes))) {
    if (!CHECKED_KEYS.includes(looseKey(key))) continue
    const { problem } = entryOf(`---\n${JSON.stringify({ [key]: value })}\n---\n`, 'post')
    if (!problem) continue
    Object.assign(changes, renamed({ [key]: value }, [key]))
    plan.note(`${problem.message} Its key is now "old_${key}".`, problem.remedy, file)
  }

  const layout = looseGet(changedFields(fields, changes), 'layout')
  if (to.startsWith('pages/') && isShadowed(plan, path, layout)) changes.layout = `/${layout}`

  const text = writeDocument(document, changes, /^pages\/.*\.(html|xml)$/.test(to))
  const { value: entry, problem } = entryOf(text, withoutExtension(nameOf(to)))
  if (problem) plan.keep(path, `${problem.message} ${problem.remedy} Then move it to ${file}.`)
  else plan.carry(path, to, text)
  if ((entry?.date?.[0] ?? 0) > Date.now())
    plan.note(
      'This is dated in the future, so builds hold it back until then.',
      'To have it now, build with --future.',
      file,
    )
}

/** plainsite looks for a layout beside the page first, and would take another page of that name for it. */
function isShadowed({ old }: Plan, path: string, layout: unknown): boolean {
  const beside = posix.join(folderOf(path), String(layout))
  return /^\w/.test(String(layout ?? '')) && [beside, `${beside}.html`].some((it) => it !== path && old.has(it))
}

function entryOf(text: string, name: string, format = 'html') {
  return attempt<Entry>(() => readEntry({ file: name, text, name, format, timezone: 'UTC' }))
}

/** plainsite takes the first heading of an untitled body out of it. Old layouts expect it to stay. */
export function keepingHeading({ path, body, fields }: Document): FieldChanges {
  if (looseGet(fields, 'title')) return {}
  const { value } = entryOf(`---\n---\n${body}`, 'post', MARKDOWN.test(path) ? 'markdown' : 'html')
  return value?.cut && !/\{[{%]/.test(value.title) ? { title: value.title } : {}
}

/** Carries a layout or a partial. Says whether it could be read. */
export function carryTemplate(plan: Plan, document: Document, to: string, changes: FieldChanges = {}): boolean {
  const { path, unreadable } = document
  if (unreadable) plan.keep(path, `${unreadable.message} ${unreadable.remedy} Then move it to ${SOURCE_FOLDER}/${to}.`)
  else plan.carry(path, to, writeDocument(document, changes))
  return !unreadable
}

/** Carries a file that was published as it is, also one that `assets` would compile. */
export function carryStatic(plan: Plan, path: string, url = path): void {
  if (STANDARD_ENGINES[extensionOf(url)]?.kind !== 'asset') plan.carry(path, `assets/${url}`)
  else if (!url.includes('/_') && !url.startsWith('_'))
    plan.carry(path, `pages/${withoutExtension(url)}.static${posix.extname(url)}`)
  else
    plan.keep(
      path,
      'In _src/assets it would be a partial, which is not published. Move it there if a stylesheet imports it.',
    )
}

/** A name that Liquid builds, as it is when each condition holds. */
const inFirstBranch = (name: string): string => name.replace(/\{%-?\s*els.*?endif\s*-?%\}|\{%.*?%\}|\s/gs, '')

/** Carries a stylesheet or script that is compiled. One that imports from a gem cannot be. */
export function carryCompiled(plan: Plan, path: string, to: string, source?: string): void {
  const stem = (name: string): string => nameOf(name).replace(/^_|\.(s[ac]ss|css)$/g, '')
  const stems = new Set(plan.old.list(/\.(s[ac]ss|css)$/).flatMap((it) => (it === path ? [] : it.split('/').map(stem))))
  const code = /\.s[ac]ss$/.test(path) ? plan.old.skim(path).replace(/\/\*[\s\S]*?\*\//g, '') : ''
  const imported = [
    ...code
      .replace(/(?<=@(?:import|use)\s+)(["'])[^"';]*\{%[^;]*\1(?=;)/g, inFirstBranch)
      .matchAll(/^\s*@(?:import|use|forward)\s+(?:["']([^"'\n]+)["']|([\w/-]+)$)/gm),
  ]
  const missing = imported
    .map((it) => it[1] ?? it[2] ?? '')
    .find((it) => !/:|^\/\/|\.css$|\{/.test(it) && !stems.has(stem(it)))
  if (!missing) {
    plan.carry(path, to, source)
    return
  }
  const output = `${to.replace(/^\w+\/|(\.css)?\.s[ac]ss(\.liquid)?$/g, '')}.css`
  plan.keep(path, `It imports "${missing}", which is not in the site. Put both in _src/assets, in place of ${output}.`)
  plan.add(`assets/${output}`, standInStylesheet())
}

/** The old config, whose file need not exist. */
export function readConfig({ old }: Plan, path: string): Header & { path: string } {
  const yaml = old.has(path) ? old.text(path) : ''
  return { ...readHeader(yaml.replace(/^---[ \t]*\n|^(---|\.\.\.)\s*$(?![\s\S])/gm, ''), path), path }
}

/** Writes config.yml: the old one, less what would steer plainsite or stop it. */
export function carryConfig(plan: Plan, config: Header & { path?: string }, wanted: FieldChanges = {}): void {
  const { path, fields, flaw } = config
  const file = `${SOURCE_FOLDER}/config.yml`
  const isUnfit = (key: string): boolean =>
    /^(dest|engine|externalfolders)$/.test(looseKey(key)) ||
    (key === 'timezone' && Boolean(fields[key]) && !isTimezone(String(fields[key])))
  const unfit = Object.keys(fields).filter(isUnfit)
  for (const key of unfit) plan.note(`plainsite would misread "${key}", so it is now "old_${key}".`, undefined, file)
  if (flaw) plan.note(`${flaw.message} The config was written anew.`, `Compare it with ${path}.`, file)

  const changes = { ...renamed(fields, unfit), ...wanted }
  const url = String(changedFields(fields, changes).url ?? '')
  if (url && !/^(https?:\/\/|\/(?!\/))/i.test(url)) changes.url = `https://${url.replace(/^\/\//, '')}`
  if (!fields.name && typeof fields.title === 'string') changes.name = fields.title
  plan.add(
    'config.yml',
    changedYaml(config, changes) || '# Where the site is published.\n# url: https://example.com/\n',
  )
  if (path && plan.old.has(path)) plan.becomes(path, 'config.yml')
}

/**
 * A route's template is the layout that most posts name. In plainsite `layout` wraps that template, so a post that
 * wants another in its place says `template`.
 */
export function postTemplates(
  layouts: string[],
  fallback: string,
): { usual: string; changesFor(layout: string): FieldChanges } {
  const counts = new Map<string, number>()
  for (const layout of layouts) counts.set(layout, (counts.get(layout) ?? 0) + 1)
  const usual = [...counts].sort((a, b) => b[1] - a[1])[0]?.[0] ?? fallback
  return { usual, changesFor: (layout) => (layout === usual ? {} : { layout: undefined, template: layout }) }
}

/** Routes the posts of a blog. A draft has no date to fill a URL with. */
export function routeDatedPosts(plan: Plan, urlPattern: string, template: string, posts = 'site.data.allPosts'): void {
  plan.route(
    `const posts = ${posts}`,
    `site.route(${urlPattern}, posts.where('date'), ${template})`,
    '// Drafts are in the preview, and in a build with --drafts.',
    `site.route('drafts/{slug}/', posts.filter((post) => !post.date), ${template})`,
  )
}

/** The template of a post that had no layout. */
export function contentOnly(plan: Plan): string {
  plan.add('templates/content-only.eta', '<%~ content %>')
  return 'content-only.eta'
}
