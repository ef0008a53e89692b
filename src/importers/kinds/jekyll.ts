import { posix } from 'node:path'
import { looseGet } from '../../base/names.ts'
import { extensionOf, folderOf, isHtmlPath, nameOf, withoutExtension } from '../../base/paths.ts'
import { carryCompiled, carryConfig, carryDocument, carryStatic, keepingHeading, MARKDOWN } from '../carry.ts'
import { literal } from '../code.ts'
import { type Document, type FieldChanges, writeDocument } from '../document.ts'
import type { Importer } from '../importer.ts'
import type { Plan } from '../plan.ts'
import { JekyllConfig } from './jekyll-config.ts'
import { carryCollections, carryPosts, routeArchives } from './jekyll-posts.ts'
import { JekyllTemplates } from './jekyll-templates.ts'

const REPLACED_PLUGINS =
  /^jekyll-(feed|sitemap|redirect-from|paginate|seo-tag|archives|sass-converter|coffeescript|optional-front-matter)$/

export const jekyll: Importer = {
  kind: 'jekyll',
  name: 'Jekyll',
  sharedKeys: ['layout', 'permalink', 'slug', 'published'],
  recognises: (old) => old.list(/^(_config\.(ya?ml|toml)$|_posts\/|_layouts\/)/).length > 0,

  describe(old, plan) {
    const config = new JekyllConfig(plan)
    old.encoding = config.text('encoding')
    plan.addKit('extensions/jekyll.ts', 'lib/jekyll-content.ts', 'lib/views.ts')
    plan.packages.add('liquidjs')
    plan.leave(plan.remaining(config.folder('destination', '_site')), 'build output')
    for (const path of plan.remaining(config.folder('plugins_dir', '_plugins')))
      plan.keep(
        path,
        'It is a Ruby plugin. Write its filters and tags in _src/extensions/jekyll.ts, and its pages in routes.ts.',
      )
    for (const name of config.plugins.filter((it) => !REPLACED_PLUGINS.test(it)))
      plan.note(`The plugin ${name} has no counterpart, so what it added is missing.`, 'Write it in _src/extensions.')

    const templates = new JekyllTemplates(plan, config)
    carrySassPartials(plan, config)
    const dataFiles = carryData(plan, config)
    carryPosts(plan, config, templates)
    carryCollections(plan, config, templates)
    routeArchives(plan, config, templates)
    for (const path of plan.remaining().filter((it) => config.publishes(it))) {
      if (old.opensWithFence(path) || config.isPageAnyway(path)) carryPage(plan, config, templates, path)
      else carryStatic(plan, path)
    }
    routeRest(plan, config)
    templates.standInForMissing()

    carryConfig(plan, config.header, {
      url: (config.text('url') ?? '').replace(/\/$/, '') + posix.join('/', config.text('baseurl') ?? '', '/'),
      smart_punctuation: true,
      ...(dataFiles.length ? { data_files: dataFiles } : {}),
      ...(templates.unportedTags.size ? { unported_tags: [...templates.unportedTags] } : {}),
    })
  },
}

/** Imports are looked for beside a stylesheet and then in assets, where a name with an underscore is not published. */
function carrySassPartials(plan: Plan, config: JekyllConfig): void {
  const folder = posix.join('.', String(looseGet(config.header.fields.sass, 'sass_dir') ?? '_sass'), '/')
  for (const path of plan.remaining(/\.s[ac]ss$/).filter((it) => !plan.old.opensWithFence(it))) {
    const within = path.startsWith(folder) ? path.slice(folder.length) : path
    const to = posix.join('assets', folderOf(within), nameOf(within).replace(/^_?/, '_'))
    if (config.publishes(path)) plan.add(to, { copyOf: path })
    else plan.carry(path, to)
  }
}

/** Gives the names of the data files. */
function carryData(plan: Plan, config: JekyllConfig): string[] {
  const folder = config.folder('data_dir', '_data')
  const files = plan.remaining(folder).filter((path) => /\.(ya?ml|json|csv|tsv)$/.test(path))
  for (const path of files) plan.carry(path, `site-data${path.slice(folder.length)}`)
  return files.map((path) => path.slice(folder.length + 1))
}

function carryPage(plan: Plan, config: JekyllConfig, templates: JekyllTemplates, path: string): void {
  const page = templates.read(path, 'pages')
  // A folder such as _pages is published only if the config includes it, and plainsite publishes none.
  const visible = path.replace(/(^|\/)[_.]+/g, '$1')
  const permalink = page.all.permalink ?? (visible === path ? undefined : usualPermalink(config, path))
  const changes: FieldChanges = { ...page.changes, ...ownUrl(page, permalink) }
  if (/\.(s[ac]ss|coffee)$/.test(path)) {
    if (page.isTemplate) carryCompiled(plan, path, `pages/${path}.liquid`, page.body)
    else carryCompiled(plan, path, `assets/${path}`, page.body)
  } else if (path === config.paginated) {
    plan.carry(path, 'templates/paginated.html', writeDocument({ ...page, body: page.source }, { ...page.defaults }))
    const later = (config.text('paginate_path') ?? '/page:num').replace(/\/?$/, '/').split(':num').map(literal)
    plan.route(
      `const pagers = posts.where('date').paginate(${config.pageSize})`,
      `site.route(({ number }) => (number === 1 ? ${literal(`${folderOf(path)}/`)} : ${later.join(' + number + ')}), pagers, 'paginated.html')`,
    )
  } else if (MARKDOWN.test(path)) {
    const to = /^(md|markdown)$/i.test(extensionOf(path)) ? visible : `${withoutExtension(visible)}.md`
    carryDocument(plan, page, `pages/${to}`, { ...keepingHeading({ ...page, fields: page.all }), ...changes })
  } else {
    // Any other page is a template by its name, so it keeps its Liquid as written.
    const { engine: _, ...others } = changes
    const to = /\.(html|xml)$/.test(path) ? visible : `${visible}.liquid`
    const url = extensionOf(path) || permalink ? {} : { permalink: `/${path}` }
    carryDocument(plan, { ...page, body: page.source }, `pages/${to}`, { ...others, ...url })
  }
}

function usualPermalink({ permalinkEnding }: JekyllConfig, path: string): string {
  if (!MARKDOWN.test(path) && !isHtmlPath(path)) return '/:path/:basename:output_ext'
  return withoutExtension(nameOf(path)) === 'index' ? '/:path/' : `/:path/:basename${permalinkEnding}`
}

/** Fills the placeholders that only a page's permalink has. */
function ownUrl({ path }: Document, permalink: unknown): FieldChanges {
  const parts: Record<string, string> = {
    path: folderOf(path),
    basename: withoutExtension(nameOf(path)),
    output_ext: MARKDOWN.test(path) ? '.html' : posix.extname(path),
  }
  const filled = String(permalink).replace(/:(path|basename|output_ext)/g, (_, name) => parts[name] ?? '')
  return filled === String(permalink) ? {} : { permalink: filled.replace(/\/+/g, '/') }
}

function routeRest(plan: Plan, config: JekyllConfig): void {
  const urls = { '/': 'slash', ':output_ext': 'html' }[config.permalinkEnding] ?? 'bare'
  const isFree = (url: string): boolean => !plan.old.has(url)
  const feed = String(looseGet(config.header.fields.feed, 'path') ?? 'feed.xml').replace(/^\//, '')
  const lines = [`site.mount('pages', { urls: '${urls}' })`]
  if (config.uses('feed') && isFree(feed))
    lines.push(`site.feed({ url: ${literal(feed)}, posts: posts.where('date').take(10) })`)
  if (config.uses('sitemap') && isFree('sitemap.xml')) lines.push('site.sitemap()')
  if (config.uses('redirect-from')) lines.push('site.redirects()')
  plan.route(...lines)
}
