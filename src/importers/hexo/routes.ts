// Writes routes.ts for a site from Hexo.
import { loadPackage } from '../../base/lazy.ts'
import { call, literal } from '../code.ts'
import type { Plan } from '../plan.ts'
import type { HexoConfig } from './config.ts'
import type { HexoContent } from './content.ts'

const SEARCH = /search|algolia|json-content/
/** Those that shaped no page, or whose work the new site does. */
const REPLACED =
  /emoji|^markdown-it-(footnote|container|task.*|sub|sup|ins|mark)$|^hexo-(cli|server|util|fs|log|admin|browsersync|git-backup|abbrlink|asset-image|(deployer|theme)-.*|renderer-(marked|kramed|markdown-it|pandoc|ejs|stylus|swig|pug|jade|njk|nunjucks|inferno|less|sass|scss)|generator-(index.*|archive|category|tag|feed|alias|(baidu-|seo-friendly-)?sitemap))$/

const homeOf = (config: HexoConfig): string => config.text('index_generator', 'path')?.replace(/^\/|\/$/g, '') ?? ''
const archiveOf = (config: HexoConfig): string => config.folder('archive_dir', 'archives')

/** Without its plugin for a home page, a site's own `index.md` is that. */
function listsAtHome({ old }: Plan, config: HexoConfig): boolean {
  const hasPage = ['md', 'html'].some((it) => old.has(`${config.source}/index.${it}`))
  return !hasPage || homeOf(config) !== '' || config.uses(/generator-index/)
}

/** The outputs that no page can have. */
export function listPaths(plan: Plan, config: HexoConfig): string[] {
  const folders = [...(listsAtHome(plan, config) ? [homeOf(config)] : []), archiveOf(config)]
  return folders.map((folder) => `${folder}/index.html`.replace(/^\//, ''))
}

export function writeRoutes(plan: Plan, config: HexoConfig, content: HexoContent): void {
  const hasAssets = config.fields.post_asset_folder === true
  const written = (config.text('permalink') ?? ':year/:month/:day/:title/').replace(/^\//, '')
  const pattern = hasAssets ? written.replace(/(?<!\/|\.html)$/, '/') : written
  if (/:id\b/.test(pattern) && content.posts.some((post) => !post.fields.id))
    plan.note(
      'Hexo made up the ":id" of posts that have no "id". Their URLs now have their names.',
      'Give each its old "id".',
    )
  plan.routes.imports.push(
    "import { forHome, routeArchives, routeList } from './lib/hexo/lists.ts'",
    `import { permalink${hasAssets ? ', routeAssetFolders' : ''} } from './lib/hexo/posts.ts'`,
    "import { categoriesAt, tagsAt } from './lib/hexo/terms.ts'",
  )
  const { language = 'en' } = config
  // A folder that is named after the language would lose its place in the URL.
  if (language !== 'en' && ![...content.outputs].some((path) => path.startsWith(`${language}/`)))
    plan.route(call('site.languages', { [language]: {} }))
  plan.route(
    'const posts = site.data.allPosts',
    `const urlPattern = permalink(site, ${literal(pattern)})`,
    "site.route({ urlPattern, data: posts, template: 'post.html', ifTaken: 'warn' })",
    ...(hasAssets ? ['routeAssetFolders(site, posts)'] : []),
    ...([...plan.files.keys()].some((path) => path.startsWith('pages/'))
      ? ["site.mount('pages', { layout: 'post.html' })"]
      : []),
  )

  const [, minus, key = 'date'] = /^(-?)(\w+)$/.exec(config.text('index_generator', 'order_by') ?? '-date') ?? []
  const sorted =
    key === 'date' && minus !== ''
      ? ''
      : call('.sortBy', key === 'updated' ? 'lastModified' : key, minus ? 'desc' : 'asc')
  const periods = ['yearly', 'monthly', 'daily'].flatMap((period) => {
    const value = config.setting('archive_generator', period)
    return typeof value === 'boolean' && value === (period === 'daily') ? [[period, value]] : []
  })
  plan.route(
    ...(listsAtHome(plan, config)
      ? [`routeList(site, ${literal(homeOf(config))}, forHome(posts${sorted}), ${config.perPage('index')})`]
      : []),
    `for (const { path, posts, name } of categoriesAt(site, ${literal(config.folder('category_dir', 'categories'))}))`,
    `  routeList(site, path, posts, ${config.perPage('category')}, name)`,
    `for (const { path, tag } of tagsAt(site, ${literal(config.folder('tag_dir', 'tags'))})) routeList(site, path, tag.posts, ${config.perPage('tag')})`,
    `routeArchives(site, ${literal(archiveOf(config))}, ${literal({ perPage: config.perPage('archive'), ...Object.fromEntries(periods) })})`,
  )
  routePlugins(plan, config, content)
}

function routePlugins(plan: Plan, config: HexoConfig, { outputs, hasAliases }: HexoContent): void {
  const lines: string[] = []
  const add = (output: string, line: (url: string) => string): void => {
    const url = output.replace(/^\//, '')
    if (!outputs.has(url)) lines.push(line(url))
    outputs.add(url)
  }
  const listed = (key: string, ...usual: string[]): string[] =>
    [config.setting(...key.split('.')) ?? usual].flat().map(String)
  // A site that came without its package.json is known by its settings.
  const has = (plugin: RegExp, key: string): boolean =>
    config.setting(key, 'enable') !== false && (config.packages.length ? config.uses(plugin) : key in config.fields)

  add('404.html', () => "site.route('404.html', {}, '404.html')")
  const limit = Number(config.setting('feed', 'limit') ?? 20)
  const posts = `posts: posts.where('date')${limit > 0 ? `.take(${limit})` : ''}`
  const excerpts = config.setting('feed', 'content') === false ? ', excerpts: true' : ''
  for (const [at, type] of has(/generator-feed/, 'feed') ? listed('feed.type', 'atom').entries() : [])
    add(
      listed('feed.path')[at] ?? `${type}.xml`,
      (url) =>
        `site.feed({ url: ${literal(url)}, format: '${/^rss/.test(type) ? 'rss' : 'atom'}', ${posts}${excerpts} })`,
    )
  const sitemaps = [
    ...(has(/generator-(seo-friendly-)?sitemap/, 'sitemap') ? listed('sitemap.path', 'sitemap.xml') : []),
    ...(has(/baidu-sitemap/, 'baidusitemap') ? listed('baidusitemap.path', 'baidusitemap.xml') : []),
  ]
  for (const path of sitemaps)
    if (path.endsWith('.xml')) add(path, (url) => call('site.sitemap', { url }))
    else plan.note(`The sitemap ${path} is missing.`, 'Give search engines the one in XML.')
  if (config.uses(SEARCH)) lines.push('site.search()')
  if (config.hasEmoji) {
    plan.add('lib/hexo/emoji.json', `${JSON.stringify(loadPackage<typeof import('gemoji')>('gemoji').nameToEmoji)}\n`)
    plan.routes.imports.push(
      "import emojiNames from './lib/hexo/emoji.json'",
      "import { emoji } from './lib/hexo/spans.ts'",
    )
    lines.push('site.markdown(emoji(emojiNames), { pure: true })')
  }
  if (hasAliases) lines.push('site.redirects()')
  for (const [from, to] of Object.entries(config.setting('alias') ?? {}))
    lines.push(call('site.redirect', from.replace(/^\/?/, '/'), String(to).replace(/^(?!\w+:)\/?/, '/')))
  if (lines.length) plan.route(...lines)

  if (config.uses(SEARCH))
    plan.note("The old theme's search index is not written.", "The site has plainsite's own search instead.")
  const missing = [...new Set([...config.markdownPlugins, ...config.packages])].filter(
    (name) => !REPLACED.test(name) && !SEARCH.test(name),
  )
  if (missing.length)
    plan.note(`What these plugins added is missing: ${missing.join(', ')}.`, 'Write it in _src/extensions.')
}
