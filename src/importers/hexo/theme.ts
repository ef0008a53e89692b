// The little that is taken from a Hexo theme: its menu, and the files that posts link to.
import { stringify } from 'yaml'
import type { PlainObject } from '../../base/values.ts'
import { readHeader } from '../document.ts'
import { type Link, linksIn } from '../menu.ts'
import type { Plan } from '../plan.ts'
import { type HexoConfig, objectAt } from './config.ts'
import type { HexoContent } from './content.ts'

const TERMS = [
  ['tag', 'tags', 'Tags'],
  ['category', 'categories', 'Categories'],
] as const

const themeOf = (config: HexoConfig): string => config.text('theme') ?? 'landscape'
const fieldsIn = ({ old }: Plan, path: string): PlainObject => readHeader(old.skim(path), path).fields

/** The files that set the theme's options, the strongest first. */
export function themeConfigs(config: HexoConfig): string[] {
  const theme = themeOf(config)
  return [`_config.${theme}.yml`, `${config.source}/_data/${theme}.yml`, `themes/${theme}/_config.yml`]
}

export const themeSettings = (plan: Plan, config: HexoConfig): PlainObject[] => [
  objectAt(config.fields.theme_config),
  ...themeConfigs(config).map((it) => fieldsIn(plan, it)),
]

/** Many themes make these pages themselves: the lists of tags and of categories, and one of friends' sites. */
export function addThemePages(plan: Plan, config: HexoConfig, { outputs, posts }: HexoContent): void {
  const add = (folder: string, fields: PlainObject, body = ''): void => {
    if (!folder || outputs.has(`${folder}/index.html`) || outputs.has(`${folder}.html`)) return
    plan.add(`pages/${folder}/index.md`, `---\n${stringify(fields)}---\n${body}`)
    outputs.add(`${folder}/index.html`)
  }
  for (const [kind, plural, title] of TERMS)
    if (posts.some(({ fields }) => fields[plural] ?? fields[kind]))
      add(config.folder(`${kind}_dir`, plural), { title, layout: `${plural}.html` })
  const { enable, items } = objectAt(themeSettings(plan, config).find((it) => it.links)?.links)
  const friends = linksIn(items).filter(({ url }) => /^https?:[^\s<>]+$/.test(url))
  const lines = friends.map(({ name, url }) => `- [${name.replace(/[!-/:-@[-`{-~]/g, '\\$&')}](<${url}>)\n`)
  if (enable === true && lines.length) add('links', { title: 'Links' }, lines.join(''))
}

/** The theme's menu, in the site's language. Without one, the archive and the pages at the top. */
export function menuOf(plan: Plan, config: HexoConfig, outputs: Set<string>): Link[] {
  const menus = [...themeSettings(plan, config), config.fields].flatMap((it) => [
    it.menu,
    objectAt(it.navbar).menu,
    it.nav,
    it.menus,
    it.menu_desktop,
  ])
  const written = menus.map((it) => linksIn(it)).find((it) => it.length)
  const usual = [...outputs].flatMap((path) => /^([^/]+)\/index\.html$/.exec(path)?.[1] ?? [])

  const languages = plan.old.list(`themes/${themeOf(config)}/languages`)
  const codes = [config.text('language'), config.language?.replace('Hans', 'CN'), 'default', 'en']
  const wordsFile = codes.flatMap((code) => languages.filter((it) => it.endsWith(`/${code}.yml`)))[0]
  const words = wordsFile ? fieldsIn(plan, wordsFile) : {}
  const translated = (name: string): string =>
    [objectAt(words.menu)[name], objectAt(words.nav)[name], objectAt(words[name]).menu].find(
      (it) => typeof it === 'string',
    ) ?? name.replace(/^[a-z](?=[a-z]*$)/, (letter) => letter.toUpperCase())

  return (written ?? usual.map((name) => ({ name, url: `/${name}/` }))).flatMap(({ name, url }) => {
    if (/^(https?:|mailto:|\/\/)/.test(url)) return name ? { name: translated(name), url } : []
    if (!name || /^(#|\w+:|$)/.test(url)) return []
    const path = url.replace(/^\.?\/|\/$/g, '')
    const page = [`${path}/index.html`.replace(/^\//, ''), path, `${path}.html`].find((it) => outputs.has(it))
    if (page || path.includes('/'))
      return { name: translated(name), url: `/${page?.replace(/(^|\/)index\.html$/, '$1') ?? url.replace(/^\//, '')}` }
    plan.note(`The menu's "${name}" led to no page of the site's own, and was left out.`, 'Add it in _src/config.yml.')
    return []
  })
}

/** Hexo published a theme's `source` with the site's. */
export function carryThemeFiles(plan: Plan, config: HexoConfig, content: HexoContent): void {
  const folder = `themes/${themeOf(config)}/source`
  const text = content.texts.map((it) => it.body).join('\n')
  for (const path of plan.remaining(folder)) {
    const name = path.slice(folder.length + 1)
    const isWanted =
      /^(CNAME|[^/]+\.(txt|ico|html))$/.test(name) || text.includes(`/${name}`) || text.includes(`/${encodeURI(name)}`)
    if (isWanted && !/(^|\/)[_.]/.test(name) && !content.outputs.has(name)) content.copy(path, name)
  }
  plan.leave(plan.remaining('themes'), "a Hexo theme. The site has the blog starter's look instead")
}
