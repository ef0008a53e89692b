import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { SKELETON } from '../authoring/starters.ts'
import { call, literal } from './code.ts'
import type { Plan } from './plan.ts'

export const PLACEHOLDER = '<p>This page has not been moved here yet.</p>\n'

/** `page` and `home` also serve as layouts. */
export type StandIn = 'post' | 'list' | 'month' | 'page' | 'home'

const FROM_SKELETON = ['post', 'list', 'month', '_cover', '_details', '_disqus', '_trail', '_turn']
/** The skeleton's own need its script and icon, and know nothing of mounted pages. */
const FROM_KIT = ['base', 'page', 'home', '_posts']

const fromSkeleton = (path: string): string => readFileSync(join(SKELETON, '_src', path), 'utf8')

export const standInStylesheet = (): string =>
  ['base', 'prose', 'style', 'print'].map((name) => fromSkeleton(`assets/${name}.css`)).join('\n')

/** Adds the skeleton's templates to the site, and gives the name of one. */
export function standIn(plan: Plan, role: StandIn): string {
  if (plan.add('assets/stand-in.css', standInStylesheet())) {
    plan.addKit(...FROM_KIT.map((name) => `templates/stand-in/${name}.eta`))
    // They say that they are Eta, since `.html` may be Liquid or Jinja in this site.
    for (const name of FROM_SKELETON) {
      const template = fromSkeleton(`templates/${name}.html`).replace(/\b(base|_\w+)\.html\b/g, '$1.eta')
      plan.add(`templates/stand-in/${name}.eta`, template)
    }
  }
  return `stand-in/${role}.eta`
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
