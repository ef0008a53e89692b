import { posix } from 'node:path'
import { carryConfig } from '../carry.ts'
import { literal } from '../code.ts'
import type { Importer } from '../importer.ts'
import type { Plan } from '../plan.ts'
import { carryData, carrySassPartials } from './jekyll-assets.ts'
import { JekyllConfig } from './jekyll-config.ts'
import { withOwnSeparator } from './jekyll-fields.ts'
import { JekyllPages } from './jekyll-pages.ts'
import { carryCollections, carryPosts, routeArchives } from './jekyll-posts.ts'
import { JekyllTemplates } from './jekyll-templates.ts'

const REPLACED_PLUGINS =
  `archives coffeescript commonmark commonmark-ghpages compose default-layout feed gist include-cache
  optional-front-matter paginate paginate-v2 readme-index redirect-from relative-links remote-theme sass-converter seo-tag
  sitemap titles-from-headings watch`.split(/\s+/)

const KIT = [
  'extensions/jekyll.ts',
  'lib/views.ts',
  ...'content lax ruby variables'.split(' ').map((name) => `lib/jekyll/${name}.ts`),
  ...'attributes blocks html index lines lists print punctuation spans tables tree'
    .split(' ')
    .map((name) => `lib/kramdown/${name}.ts`),
]

export const jekyll: Importer = {
  kind: 'jekyll',
  name: 'Jekyll',
  sharedKeys: ['layout', 'permalink', 'slug', 'published'],
  recognises: (old) => old.list(/^(_config\.(ya?ml|toml)$|_posts\/|_layouts\/)/).length > 0,

  describe(old, plan) {
    const config = new JekyllConfig(plan)
    old.encoding = config.text('encoding')
    plan.addKit(...KIT)
    plan.packages.add('liquidjs')
    setAside(plan, config)

    const templates = new JekyllTemplates(plan, config)
    carrySassPartials(plan, config)
    carryData(plan, config)
    carryPosts(plan, config, templates)
    carryCollections(plan, config, templates)
    routeArchives(plan, config, templates)
    const pages = new JekyllPages(plan, config, templates)
    pages.carryAll()
    routePlugins(plan, config, pages)
    templates.standInForMissing()

    const code = plan.routes.paragraphs.join('\n')
    const helpers = ['archives', 'collection', 'listed', 'permalink', 'postsOf'].filter((name) =>
      code.includes(`${name}(`),
    )
    plan.routes.imports.push(`import { ${helpers.join(', ')} } from './lib/jekyll/content.ts'`)
    const origin = (config.text('url') ?? '').replace(/\/$/, '')
    const base = posix.join('/', config.text('baseurl')?.replace(/^(https?:)?\/\/[^/]*/, '') ?? '', '/')
    carryConfig(plan, config.header, {
      url: (`${origin}/`.endsWith(base) && base !== '/' ? origin.slice(0, 1 - base.length) : origin) + base,
      ...withOwnSeparator(config.header.fields),
      ...(templates.unportedTags.size ? { unported_tags: [...templates.unportedTags] } : {}),
    })
  },
}

/** Deals with what the new site has no use for. */
function setAside(plan: Plan, config: JekyllConfig): void {
  plan.leave(plan.remaining(config.folder('destination', '_site').replace(/^\.$/, '_site')), 'build output')
  const packages = config
    .remaining()
    .filter(({ name }) => /^(vendor|bower_components)\//.test(name) && !config.reads(name))
  plan.leave(
    packages.flatMap(({ path }) => (/\.s[ac]ss$/.test(path) ? [] : path)),
    'packages that Jekyll did not publish',
  )
  for (const { path } of config.remaining(config.folder('plugins_dir', '_plugins')))
    plan.keep(
      path,
      'It is a Ruby plugin. Write its filters and tags in _src/extensions/jekyll.ts, and its pages in routes.ts.',
    )
  const unported = config.plugins.filter((it) => !REPLACED_PLUGINS.includes(it.replace(/^jekyll-/, '')))
  if (unported.length)
    plan.note(`What these plugins added is missing: ${unported.join(', ')}.`, 'Write it in _src/extensions.')
  if (config.setting('autopages', 'enabled'))
    plan.note('The "autopages" of jekyll-paginate-v2 are missing.', 'Route site.tags in routes.ts.')
}

function routePlugins(plan: Plan, config: JekyllConfig, pages: JekyllPages): void {
  const lines: string[] = []
  const add = (output: string, line: string): void => {
    if (!pages.has(output)) lines.push(line)
  }
  const feed = (url: string, posts: string): void =>
    add(
      url,
      `site.feed({ url: ${literal(url)}, posts: ${posts}.take(${Number(config.setting('feed', 'posts_limit') ?? 10)}) })`,
    )
  const pathIn = (usual: string, ...keys: string[]): string =>
    String(config.setting('feed', ...keys, 'path') ?? usual).replace(/^\//, '')

  if (config.uses('feed')) {
    feed(pathIn('feed.xml'), "posts.where('date')")
    for (const category of [config.setting('feed', 'categories') ?? []].flat().map(String))
      feed(`feed/${category}.xml`, `listed(site, ${literal({ category })})`)
    const collections = config.setting('feed', 'collections') ?? []
    for (const collection of Array.isArray(collections) ? collections.map(String) : Object.keys(collections))
      if (collection !== 'posts')
        feed(
          pathIn(`feed/${collection}.xml`, 'collections', collection),
          `listed(site, ${literal({ collection })}).where('date')`,
        )
  }
  if (config.uses('sitemap')) {
    add('sitemap.xml', 'site.sitemap()')
    add('robots.txt', "site.route('robots.txt', {}, () => 'Sitemap: ' + site.absoluteUrl('/sitemap.xml') + '\\n')")
  }
  if (config.uses('redirect-from')) {
    lines.push('site.redirects()')
    const pairs = 'site.routes.filter((page) => page.redirectTo).map((page) => [page.url, page.redirectTo])'
    if (config.setting('redirect_from', 'json') !== false)
      add('redirects.json', `site.route('redirects.json', {}, () => JSON.stringify(Object.fromEntries(${pairs})))`)
  }
  if (lines.length) plan.route(...lines)
}
