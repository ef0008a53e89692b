import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { filesIn, SKELETON } from '../authoring/starters.ts'
import { packageRoot } from '../base/package.ts'
import { isPlainObject, type PlainObject } from '../base/values.ts'
import { parseYaml } from '../sources/yaml.ts'
import { call, literal } from './code.ts'
import { attempt, changedYaml, readHeader } from './document.ts'
import { type Link, linksIn } from './menu.ts'
import type { Plan } from './plan.ts'

export const PLACEHOLDER = '<p>This page has not been moved here yet.</p>\n'

/** `page` and `home` also serve as layouts. */
export type StandIn = 'post' | 'list' | 'month' | 'page' | 'home'

const FOLDER = 'templates/stand-in'
/** Layouts for mounted pages, and a menu that is worked out from them. The starter has no need of those. */
const FROM_KIT = ['page', 'home', '_masthead']

const fromSkeleton = (path: string): string => readFileSync(join(SKELETON, '_src', path), 'utf8')

export const standInStylesheet = (): string =>
  ['base', 'prose', 'style', 'print'].map((name) => fromSkeleton(`assets/${name}.css`)).join('\n')

/** The name of a template with the blog starter's look, which `addStandIns` then adds. */
export function standIn(plan: Plan, role: StandIn): string {
  plan.addKit(...FROM_KIT.map((name) => `${FOLDER}/${name}.eta`))
  return `stand-in/${role}.eta`
}

/** For an include of a Jekyll theme. Without those that show a post or turn the page, a list would be empty. */
export function standInInclude(name: string): string {
  const isEntry = /^(archive-single|(post|article)[-_]?(card|item|entry|preview|box))\./.test(name)
  const kit = isEntry ? 'entry' : /^paginat(or|ion)\./.test(name) && 'pagination'
  return kit ? readFileSync(join(packageRoot, 'import-kits', FOLDER, `${kit}.liquid`), 'utf8') : ''
}

/** If any stand-in was named, adds the starter's templates and assets, in folders where they displace nothing. */
export function addStandIns(plan: Plan): void {
  if (!plan.files.has(`${FOLDER}/page.eta`)) return
  const config = readHeader(String(plan.files.get('config.yml') ?? ''), 'config.yml')
  const language = String(config.fields.lang ?? config.fields.language ?? config.fields.locale).replace('_', '-')
  const lang = /^[a-z]{2,3}(-\w+)*$/.test(language) ? language : 'en'
  const ownIcon = ['favicon.svg', 'favicon.ico', 'favicon.png'].find((name) => plan.files.has(`assets/${name}`))

  for (const [name, bytes] of filesIn(join(SKELETON, '_src/assets')))
    if (/\.(css|js)$/.test(name) || (name === 'favicon.svg' && !ownIcon)) plan.add(`assets/stand-in/${name}`, bytes)
  for (const [name, bytes] of filesIn(join(SKELETON, '_src/templates'))) {
    if (/^(404|archive)\./.test(name)) continue
    // They say that they are Eta, since `.html` may be Liquid or Jinja in this site.
    const template = bytes
      .toString()
      .replace(/\b(base|_\w+)\.html\b/g, '$1.eta')
      .replace(/(?<=(?:stylesheet|javascript)Tag\(')/g, 'stand-in/')
      .replace('/favicon.svg', `/${ownIcon ?? 'stand-in/favicon.svg'}`)
      .replace(/<%~ langAttributes\([\w.]+\) %>/g, `lang="${lang}"`)
    plan.add(`${FOLDER}/${name.replace('_masthead', '_banner').replace(/html$/, 'eta')}`, template)
  }
  const menu = oldMenu(plan, config.fields)
  if (menu && config.fields.menu === undefined) plan.files.set('config.yml', changedYaml(config, { menu }))
}

/** The menu that a missing theme would have read, from the config or a data file. */
function oldMenu({ old }: Plan, config: PlainObject): Link[] | undefined {
  const inFiles = old.list(/^_data\/(navigation|nav|menus?)\.ya?ml$/).map((file) => {
    const { value } = attempt(() => parseYaml(old.text(file), { file, line: 1 }))
    return isPlainObject(value) ? (value.main ?? value.header ?? value) : value
  })
  const menus = [config.navigation, config.nav, config['navbar-links'], ...inFiles].map((it) => linksIn(it))
  return menus
    .map((links) =>
      links.flatMap(({ name, url }) => (name && url ? { name, url: url.replace(/^(?!\w+:|\/)/, '/') } : [])),
    )
    .find((links) => links.length)
}

/** A route that stands in for an output other than a page: a real feed or sitemap where the name says so. */
export function standInRoute(url: string, posts?: string): string {
  if (/sitemap[^/]*\.xml$/i.test(url)) return call('site.sitemap', { url })
  if (!/(rss|atom|feed|articles|index)[^/]*\.xml$|\.(rss|atom)$/i.test(url))
    return `site.route(() => ${literal(url)}, {}, () => '')`
  const format = /rss/i.test(url) ? 'rss' : 'atom'
  return `site.feed({ url: ${literal(url)}, format: '${format}'${posts ? `, posts: ${posts}` : ''} })`
}

/** What to do about a template that holds Ruby. */
export const rubyAdvice = (then: string): string => `It holds Ruby. Rewrite it in Eta, and ${then}`
