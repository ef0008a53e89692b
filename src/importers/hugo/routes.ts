// Writes routes.ts and config.yml. Only the settings named here leave the old config, which may hold secrets.
import { stringify } from 'yaml'
import { isTimezone } from '../../base/date.ts'
import { isPlainObject, type PlainObject } from '../../base/values.ts'
import { call, indent, literal, objectLiteral } from '../code.ts'
import type { Plan } from '../plan.ts'
import { at, type Config, fieldsOf, given, isOn, type Language, textsOf } from './config.ts'
import { dateKeys } from './content.ts'
import { codeOf } from './files.ts'
import { hasPageLinks } from './markdown.ts'
import { menuOf, prefixOf } from './menu.ts'
import type { Page } from './sources.ts'
import { leastVersion } from './version.ts'

const textAt = (config: PlainObject, ...paths: string[]): string | undefined =>
  paths.map((path) => at(config, path)).find((it): it is string => typeof it === 'string' && it !== '')

function settingsOf({ config }: Language, whole: Config, version: number, bundledHtml: boolean): PlainObject {
  const dates = (['date', 'publishdate', 'expirydate'] as const).filter((it) => whole.get(`frontmatter.${it}`))
  const { page, term, section, taxonomy, ...flat } = fieldsOf(config.permalinks)
  const plain = Object.entries({ ...flat, page, term, section, taxonomy }).filter(([, it]) => typeof it === 'string')
  const ugly = config.uglyurls
  const disabled = textsOf(config.disablekinds).map((it) => it.toLowerCase())
  const hasTerms = !['taxonomy', 'term'].every((it) => disabled.includes(it))
  return given({
    permalinks: { ...Object.fromEntries(plain), ...fieldsOf(page), ...fieldsOf(term) },
    permalinkRules: Array.isArray(config.permalinks) && config.permalinks,
    listPermalinks: { ...fieldsOf(section), ...fieldsOf(taxonomy) },
    taxonomies: hasTerms && textsOf(Object.values(fieldsOf(config.taxonomies ?? { a: 'tags', b: 'categories' }))),
    mainSections: textsOf(config.mainsections ?? at(config, 'params.mainsections')),
    pageSize: Number(at(config, 'pagination.pagersize') ?? config.paginate ?? 10),
    pagePath: textAt(config, 'pagination.path', 'paginatepath'),
    uglyUrls: isPlainObject(ugly) ? Object.keys(ugly).filter((it) => isOn(ugly[it])) : isOn(ugly),
    prettyLists: Boolean(ugly) && version >= 148,
    plainTitles: config.capitalizelisttitles === false,
    keepCase: isOn(config.disablepathtolower),
    removeAccents: isOn(config.removepathaccents),
    dates: Object.fromEntries(dates.map((it) => [it, dateKeys(whole, it)])),
    edition: whole.edition,
    bundledHtml,
    buildExpired: isOn(config.buildexpired),
    buildFuture: isOn(config.buildfuture),
    cascade: config.cascade,
  })
}

/** The names of the feeds of one kind of list. Its other outputs are reported. */
function feedsOf(plan: Plan, config: Config, kind: string, disabled: string[]): string[] {
  const formats = textsOf(config.get(`outputs.${kind}`) ?? 'rss').map((it) => it.toLowerCase())
  return formats.flatMap((name) => {
    const format = fieldsOf(config.get(`outputformats.${name}`))
    const type = String(format.mediatype ?? `application/${name}`)
    const suffixes = at(fieldsOf(config.get('mediatypes'))[type], 'suffixes')
    const file = `${format.basename ?? 'index'}.${textsOf(suffixes)[0] ?? (type.includes('json') ? 'json' : 'xml')}`
    if (/rss|atom|feed/.test(`${name} ${type}`)) return disabled.includes(name) ? [] : file
    const remedy = 'The site has a search of its own. For anything else, add a route.'
    if (name !== 'html')
      plan.note(`The output format "${name}" came from a template, and is no longer written.`, remedy)
    return []
  })
}

/** It gives way to a page of the site's own. */
const NOT_FOUND = { urlPattern: '404.html', template: '404.html', ifTaken: 'warn' }

function routesOf(plan: Plan, config: Config, site: string): string[] {
  const disabled = textsOf(config.get('disablekinds')).map((it) => it.toLowerCase())
  // Before Hugo 0.73, a term was called a taxonomy, and a taxonomy a taxonomyTerm.
  const isOld = disabled.includes('taxonomyterm') || config.get('outputs.taxonomyterm') !== undefined
  const [terms, taxonomies] = isOld ? ['taxonomy', 'taxonomyterm'] : ['term', 'taxonomy']
  const lists = Object.entries({ home: 'home', sections: 'section', terms, taxonomies })
  const list = ([method, kind]: [string, string]): string =>
    call(`hugo.${method}`, given({ template: 'section.html', feeds: feedsOf(plan, config, kind, disabled) }))
  return [
    "hugo.pages({ template: 'post.html', archive: 'section.html' })",
    ...lists.filter(([, kind]) => !disabled.includes(kind)).map(list),
    ...(hasPageLinks(plan, config) ? ['hugo.linksToPages()'] : []),
    '',
    ...(plan.files.has('assets/404.html') ? [] : [`${site}.route(${literal(NOT_FOUND)})`]),
    `${site}.search({ posts: hugo.posts })`,
  ]
}

const block = (fields: PlainObject): string =>
  `{\n${Object.entries(fields)
    .map(([key, it]) => `  ${objectLiteral([[key, literal(it)]]).slice(2, -2)},\n`)
    .join('')}}`

export function writeRoutes(plan: Plan, config: Config, bundledHtml: boolean): void {
  const [first] = config.languages
  const code = codeOf(first.code, config)
  const isSeveral = config.published.length > 1 || prefixOf(first, config) !== ''
  const version = leastVersion(plan.old, config)
  const settings = config.published.map((it) => block(settingsOf(it, config, version, bundledHtml)))
  const isShared = new Set(settings).size === 1
  const each = config.published.map((it, index) => indent(`${literal(it.code)}: ${settings[index]},`))
  plan.routes.imports.push("import { Hugo, type Settings } from './lib/hugo/index.ts'")
  plan.route(
    "// What Hugo's config said of URLs. lib/hugo/settings.ts explains each key.",
    isShared
      ? `const settings: Settings = ${settings[0]}`
      : `const settings: Record<string, Settings> = {\n${each.join('\n')}\n}`,
  )
  if (dateKeys(config, 'date').some((it) => /^:(git|filemodtime)$/.test(it)))
    plan.note(
      'Hugo could take a date from git or from the file. A page with none of its own now has none.',
      'Give it a "date".',
    )
  const hasSitemap = !textsOf(config.get('disablekinds')).some((it) => it.toLowerCase() === 'sitemap')
  const url = textAt(config.fields, 'sitemap.filename') ?? 'sitemap.xml'
  const sitemap = url === 'sitemap.xml' ? 'site.sitemap()' : call('site.sitemap', { url })
  if (!isSeveral) {
    const language = /^en\b/i.test(code) ? [] : [call('site.languages', { [code]: {} })]
    plan.route(...language, 'const hugo = new Hugo(site, settings)', ...routesOf(plan, config, 'site'))
    if (hasSitemap) plan.routes.paragraphs.push(`${plan.routes.paragraphs.pop()}\n${sitemap}`)
    return
  }
  const loop = [
    `const hugo = new Hugo(local, ${isShared ? 'settings' : 'settings[local.lang.code]'}, { root: site, languages })`,
    ...routesOf(plan, config, 'local'),
    ...(hasSitemap ? [`site.sitemap({ url: \`\${local.lang}/${url.replace(/[`$\\]/g, '')}\` })`] : []),
  ]
  plan.route(
    "const languages = site.languages(site.load('languages.yml'))",
    'for (const local of languages) {',
    indent(loop.join('\n')),
    '}',
  )
  const [from, to] = prefixOf(first, config) ? ['/', `/${code}/`] : [`/${code}/`, '/']
  plan.route(call('site.redirect', from, to), ...(hasSitemap ? [sitemap] : []))
}

/** `params` are the keys of those that a shortcode reads. */
export function writeConfig(plan: Plan, config: Config, pages: Page[], params: Set<string>): void {
  const describe = (language: Language): PlainObject => {
    const it = language.config
    return given({
      name: textAt(it, 'title', 'params.title'),
      description: textAt(it, 'params.description', 'description', 'params.subtitle'),
      author: textAt(it, 'params.author.name', 'params.author', 'author.name', 'author'),
      menu: menuOf(language, config, pages),
      params: Object.fromEntries(Object.entries(fieldsOf(it.params)).filter(([key]) => params.has(key))),
    })
  }
  const [first] = config.languages
  const url = textAt(first.config, 'baseurl')
  const timezone = textAt(config.fields, 'timezone')
  const main = describe(first)
  const fields = given({
    url: url && !/^(https?:\/)?\//i.test(url) ? `https://${url}` : url?.replace(/^\/\//, 'https://'),
    language: codeOf(first.code, config),
    timezone: timezone && isTimezone(timezone) && timezone,
    disqus_id: textAt(config.fields, 'services.disqus.shortname', 'disqusshortname'),
    ...main,
  })
  plan.add('config.yml', stringify(fields))
  for (const path of config.files) plan.becomes(path, 'config.yml')
  plan.note(
    "Of Hugo's config, only what names the site and places its pages was taken. Analytics and theme settings were not.",
    `Copy what you still need from ${config.files[0]}.`,
  )
  if (config.published.some((it) => it.config.baseurl !== first.config.baseurl))
    plan.note('The languages had hosts of their own, and now share the first, each in a folder.')

  if (config.published.length === 1 && !prefixOf(first, config)) return
  const languages = config.published.map((language) => {
    const own = Object.entries({ menu: [], ...describe(language) })
    const settings = given({
      name: textAt(language.config, 'label', 'languagename'),
      dir: textAt(language.config, 'direction', 'languagedirection'),
      prefix: language === first && prefixOf(first, config).slice(0, -1),
      config: Object.fromEntries(own.filter(([key, it]) => JSON.stringify(it) !== JSON.stringify(main[key] ?? []))),
    })
    return [language.code, settings]
  })
  plan.add('languages.yml', `# The first is the default.\n${stringify(Object.fromEntries(languages))}`)
}
