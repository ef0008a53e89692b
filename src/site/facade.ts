import type { MarkedExtension } from 'marked'
import type { Config, PostList, Route, Site, SiteDate, Tag } from '../api/index.ts'
import { fault } from '../base/errors.ts'
import { SOURCE_FOLDER } from '../base/paths.ts'
import { checkOptions } from '../base/suggest.ts'
import type { PostEntity } from '../content/post.ts'
import { addFeed } from '../recipes/feed.ts'
import { Redirects } from '../recipes/redirects.ts'
import { addSitemap } from '../recipes/sitemap.ts'
import type { AnyRoute } from '../routing/router.ts'
import { IDENTITY, type Identity } from '../tracking/signature.ts'
import { entityOf } from '../tracking/view.ts'
import { Mount } from './mount.ts'
import { Now } from './now.ts'
import type { Workshop } from './workshop.ts'

/** The `site` that routes.ts, extensions and templates are handed. */
export function createSite(parts: Workshop): Site {
  const { reads, links, tracker, setup } = parts
  const duringSetup =
    <Args extends unknown[]>(name: string, run: (...args: Args) => void) =>
    (...args: Args): void => {
      if (!tracker.isSettingUp) {
        throw fault(
          `site.${name} was called after routes.ts had returned.`,
          'Call it in routes.ts or an extension, and await whatever comes before it.',
        )
      }
      run(...args)
    }

  const site: Site & { [IDENTITY]: Identity } = {
    [IDENTITY]: { signature: '@site', reference: ['site'] },
    config: parts.config.view as Config,
    get data() {
      return parts.tree().root.view
    },
    get pages() {
      return reads.read('pages') as PostList
    },
    params: parts.params.view,
    get tags() {
      return reads.read('tags') as Tag[]
    },
    tag: (name) => reads.read(`tag ${name}`) as Tag | undefined,
    get archive() {
      return parts.tree().archive().view
    },
    get latestUpdate() {
      return reads.read('latestUpdate') as SiteDate | undefined
    },

    route: duringSetup('route', (first: unknown, data?: unknown, template?: unknown) => {
      const isPositional = typeof first !== 'object' || first === null
      parts.router.add(isPositional ? ({ urlPattern: first, data, template } as AnyRoute) : (first as Route<unknown>))
    }),
    mount: duringSetup('mount', (folder, options) => parts.mounts.push(new Mount(parts, folder, options))),
    afterRoutes: duringSetup('afterRoutes', (callback) => setup.afterRoutes.push(callback)),
    get routes() {
      if (tracker.userCodeDepth === 0) tracker.renderAlways('its template reads site.routes')
      return parts.table.pages
        .filter(({ maker }) => maker.kind !== 'copy' && maker.kind !== 'asset')
        .map(({ path, url, item, redirectTo }) => ({ path, url, item, redirectTo }))
    },
    warn: (message, about) => parts.warn({ message, file: about && `${SOURCE_FOLDER}/${about.source}` }),

    feed: duringSetup('feed', (options) => addFeed(site, options)),
    sitemap: duringSetup('sitemap', (options) => addSitemap(site, options)),
    redirect: duringSetup('redirect', (from, to) => redirects.add(from, to)),
    redirects: duringSetup('redirects', (options) => redirects.addFromFrontMatter(options)),

    helpers: duringSetup('helpers', (helpers) =>
      Object.defineProperties(parts.helpers, Object.getOwnPropertyDescriptors(helpers)),
    ),
    markdown: duringSetup('markdown', (extension, options) => {
      checkOptions('site.markdown', options, ['pure'])
      parts.markup.use(extension as MarkedExtension, options?.pure === true)
    }),
    engine: duringSetup('engine', (extension, engine) => parts.addEngine(extension, engine)),

    urlFor: (target) => links.urlFor(target),
    absoluteUrl: (target) => links.absoluteUrl(target),
    // The preview swaps a stylesheet in place, which needs the page's link to it to stay the same.
    asset: (path) => links.urlFor(path) + (parts.options.preview ? '' : `?v=${parts.digests.digestOf(path)}`),
    get currentUrl() {
      return links.page?.url
    },

    now: new Now(parts.now, reads),
    env: (name) => reads.read(`env ${name}`) as string | undefined,
    load: <Value>(path: string) => reads.load(path) as Value,
  }
  const redirects = new Redirects(site, (post, key) => parts.placeOfKey(entityOf(post) as PostEntity, key))
  // Anything hung on the site would reach templates with no record of it.
  return Object.freeze(site)
}
