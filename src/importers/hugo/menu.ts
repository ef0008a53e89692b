import { folderOf, nameOf, SOURCE_FOLDER } from '../../base/paths.ts'
import { isPlainObject, type PlainObject } from '../../base/values.ts'
import type { Plan } from '../plan.ts'
import { at, type Config, fieldsOf, isOn, type Language, lowered, textsOf } from './config.ts'
import { isPublic } from './content.ts'
import { fieldIn, type Page } from './sources.ts'

export interface MenuEntry {
  name: string
  url: string
}

export const prefixOf = ({ code }: Language, config: Config): string =>
  code !== config.languages[0].code || isOn(config.get('defaultcontentlanguageinsubdir')) ? `${code}/` : ''

/** A page's URL below its language. The site works URLs out as it is built, but its menu is plain config. */
function urlOf(page: Page, config: Config): string {
  const [slug, title] = [textsOf(fieldIn(page, 'slug'))[0], textsOf(fieldIn(page, 'title'))[0]]
  const [name, folder] = [nameOf(page.path), folderOf(page.path)]
  const [year, month, day] = String(fieldIn(page, 'date')).split(/\D/)
  const section = folder.replace(/\/.*/, '')
  const patterns = fieldsOf(at(page.language.config, 'permalinks.page') ?? page.language.config.permalinks)
  const pattern = patterns[section.toLowerCase() || '/']
  const parts: PlainObject = { year, month, day, section, sections: folder, title, slug: slug ?? title }
  const fill = (_: string, token: string): string => String(parts[token] ?? (/^slug/.test(token) ? slug : null) ?? name)
  const isSection = page.kind === 'branch'
  const own = typeof pattern === 'string' ? pattern.replace(/:(\w+)/g, fill) : `${folder}/${slug ?? name}`
  const path = (isSection ? page.path : own)
    .replace(/[^\p{L}\p{N}\p{M}\s./_+~@-]|^\/|\/$/gu, '')
    .replace(/[\s-]*\s[\s-]*/g, '-')
  const ending = /^$|\.html$/.test(path) ? '' : isOn(config.get('uglyurls')) ? '.html' : '/'
  return (isOn(config.get('disablepathtolower')) ? path : path.toLowerCase()) + ending
}

/** Such an alias can have no file, and relies on the host. */
export function noteRespelledAliases(plan: Plan, config: Config, pages: Page[]): void {
  const bare = (path: string): string => path.replace(/^\/|\/$/g, '')
  for (const page of pages) {
    const url = bare(textsOf(fieldIn(page, 'url'))[0] ?? prefixOf(page.language, config) + urlOf(page, config))
    if (
      textsOf(fieldIn(page, 'aliases')).some((it) => bare(it) !== url && bare(it).toLowerCase() === url.toLowerCase())
    )
      plan.note(
        "An alias differs from its page's URL only in case, and many disks cannot hold both, so the 404 page leads on.",
        'See that your host shows 404.html for a page that it lacks.',
        `${SOURCE_FOLDER}/${page.to}`,
      )
  }
}

/** The main menu, from the config and from front matter. Entries below another are left to the page that it leads to. */
export function menuOf(language: Language, config: Config, all: Page[]): MenuEntry[] {
  const home = `/${prefixOf(language, config)}`
  const pages = all.filter((page) => page.language === language)
  const linkTo = (page: Page): string => {
    const [written] = textsOf(fieldIn(page, 'url'))
    return written?.startsWith('/') ? written : home + (written ?? urlOf(page, config))
  }
  const menus = fieldsOf(language.config.menus)
  const main = ['main', 'header', 'nav', 'primary'].find((it) => it in menus) ?? Object.keys(menus)[0] ?? 'main'

  const entries = [menus[main] ?? []].flat().map((entry): PlainObject => {
    const { pageref, url = pageref, ...rest } = fieldsOf(entry)
    const path = String(pageref).replace(/^\/|(\/?_?index)?\.md$|\/$/g, '')
    const page = pages.find((it) => it.path.toLowerCase() === path.toLowerCase())
    if (page) return { name: fieldIn(page, 'linktitle', 'title'), ...rest, url: linkTo(page) }
    const written = String(url ?? '#')
    const isComplete = /^(\w+:|#|\/\/)/.test(written) || written.startsWith(home)
    return { ...rest, url: isComplete ? written : home + written.replace(/^\//, '') }
  })
  const listsSections = String(language.config.sectionpagesmenu).toLowerCase() === main
  for (const page of pages) {
    const named = lowered(fieldIn(page, 'menu', 'menus'))
    const isSection = listsSections && page.kind === 'branch' && /^[^/]+$/.test(page.path)
    const isNamed = isPlainObject(named) ? main in named : textsOf(named).includes(main)
    if (!(isSection || isNamed) || !isPublic(page, config, all)) continue
    const [name, weight] = [fieldIn(page, 'linktitle', 'title'), fieldIn(page, 'weight')]
    entries.push({ name, weight, ...fieldsOf(at(named, main)), url: linkTo(page) })
  }

  const leadsSomewhere = (entry: PlainObject): boolean => entry.url !== '#'
  const isReachable = ({ parent }: PlainObject): boolean =>
    entries.some((it) => leadsSomewhere(it) && parent !== undefined && (it.identifier ?? it.name) === parent)
  const weight = (entry: PlainObject): number => Number(entry.weight) || Number.MAX_VALUE
  const shown = entries.filter((it) => it.name && leadsSomewhere(it) && !isReachable(it))
  const withSlash = (url: string): string => url.replace(/^\/(?!\/)[^.?#]*[^/.?#]$/, '$&/')
  const sorted = shown.sort((a, b) => weight(a) - weight(b))
  const byUrl = new Map(sorted.map((it) => [withSlash(String(it.url)), String(it.name)]))
  return Array.from(byUrl, ([url, name]) => ({ name, url }))
}
