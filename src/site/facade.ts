import type { MarkedExtension } from 'marked'
import type { Fields, MountOptions, PostList, PureOptions, Recipes, Route, Site, SiteDate, Tag } from '../api/index.ts'
import { fault, type Problem } from '../base/errors.ts'
import { SOURCE_FOLDER } from '../base/paths.ts'
import { checkOptions } from '../base/suggest.ts'
import { mapValues, type PlainObject } from '../base/values.ts'
import type { SiteFiles } from '../content/files.ts'
import type { LanguageEntity } from '../content/languages.ts'
import { PostEntity } from '../content/post.ts'
import type { Engines } from '../engines/registry.ts'
import type { Markup } from '../markup/markup.ts'
import { imageMaker } from '../recipes/images/image.ts'
import { RECIPES } from '../recipes/index.ts'
import type { Copies } from '../render/copies.ts'
import type { DerivedFiles } from '../render/derived.ts'
import type { Facts } from '../render/facts.ts'
import type { Transforms } from '../render/transforms.ts'
import type { Links } from '../routing/links.ts'
import type { Page } from '../routing/page.ts'
import type { AnyRoute, Router } from '../routing/router.ts'
import type { RouteTable } from '../routing/table.ts'
import { expose } from '../tracking/membrane.ts'
import { IDENTITY, type Identity } from '../tracking/signature.ts'
import { spellOut } from '../tracking/spelling.ts'
import type { Tracker } from '../tracking/tracker.ts'
import { entityOf } from '../tracking/view.ts'
import type { SiteContent } from './content.ts'
import { fileAt } from './file-at.ts'
import { chooseHighlighter } from './highlighter.ts'
import type { SiteLanguages } from './languages.ts'
import { addMath } from './math.ts'
import type { Mount } from './mount.ts'
import type { Setup } from './setup.ts'
import type { SiteReads } from './site-reads.ts'

export interface FacadeContext {
  tracker: Tracker
  setup: Setup
  content: SiteContent
  reads: SiteReads
  siteFiles: SiteFiles
  derived: DerivedFiles
  facts: Facts
  copies: Copies
  links: Links
  table: RouteTable
  router: Router
  transforms: Transforms
  markup: Markup
  engines: Engines
  helpers: PlainObject
  builtIns: PlainObject
  siteLanguages: SiteLanguages
  params: Fields
  now(language: LanguageEntity): SiteDate
  assetSuffix(path: string): string
  mount(folder: string, options?: MountOptions): Mount
  warn(warning: Problem): void
}

/** The `site` that routes.ts, extensions and templates are handed. */
export function createSite(context: FacadeContext): Site {
  const { tracker, setup, content, reads, siteFiles, links, params, siteLanguages } = context
  const { languages, alternates } = siteLanguages
  const read = (member: string): unknown => reads.read(languages.current.asking(member))
  const duringSetup =
    <Args extends unknown[], Result>(name: string, run: (...args: Args) => Result) =>
    (...args: Args): Result => {
      if (tracker.isSettingUp) return run(...args)
      throw fault(
        `site.${name} was called after routes.ts had returned.`,
        'Call it in routes.ts or an extension, and await whatever comes before it.',
      )
    }
  const isPure = (name: string, options: PureOptions | undefined): boolean => {
    checkOptions(`site.${name}`, options, ['pure', 'inputs'])
    if (options?.inputs !== undefined) setup.functions.push(spellOut(options.inputs))
    return options?.pure === true
  }
  const recipes = mapValues(RECIPES as Record<string, (site: Site, ...args: never[]) => unknown>, (recipe, name) =>
    duringSetup(name, (...args: never[]) => recipe(site, ...args)),
  )

  const site: Site & { [IDENTITY]: Identity } = {
    [IDENTITY]: { signature: '@site', reference: ['site'] },
    ...(recipes as unknown as Recipes),
    params,
    get config() {
      return languages.current.config.view
    },
    get now() {
      return context.now(languages.current)
    },
    get data() {
      return content.tree(languages.current).root.view
    },
    get pages() {
      return read('pages') as PostList
    },
    get tags() {
      return read('tags') as Tag[]
    },
    tag: (name) => read(`tag ${name}`) as Tag | undefined,
    get archive() {
      return content.tree(languages.current).archive().view
    },
    get latestUpdate() {
      return read('latestUpdate') as SiteDate | undefined
    },

    route: duringSetup('route', (first: unknown, data?: unknown, template?: unknown) => {
      const isPositional = typeof first !== 'object' || first === null
      context.router.add(isPositional ? ({ urlPattern: first, data, template } as AnyRoute) : (first as Route<unknown>))
    }),
    mount: duringSetup('mount', (folder, options) => {
      for (const language of languages.calling ? [languages.calling] : languages.all) {
        const mount = languages.within(language, () => context.mount(folder, options))
        content.mounted.push(mount)
        setup.mounts.push(() => mount.route())
      }
    }),
    afterRoutes: duringSetup('afterRoutes', (callback) => void setup.afterRoutes.push(callback)),
    afterBuild: duringSetup('afterBuild', (callback) => void setup.afterBuild.push(callback)),
    get routes() {
      const isInTemplate = tracker.userCodeDepth === 0 && tracker.recording !== undefined
      if (isInTemplate) tracker.renderAlways('its template reads site.routes')
      return context.table.pages
        .filter(({ maker }) => maker.kind !== 'copy' && maker.kind !== 'asset')
        .filter(({ language }) => !languages.calling || language === languages.calling)
        .map((page) => siteLanguages.routed(page, isInTemplate ? expose(page.item) : page.item))
    },
    warn(warning, about) {
      const file = about && `${SOURCE_FOLDER}/${about.source}`
      context.warn(
        typeof warning === 'object' && warning?.message
          ? { file, ...warning, message: warning.message }
          : { file, message: String(warning) },
      )
    },
    placeOf(post, key) {
      const entity = entityOf(post)
      return entity instanceof PostEntity ? entity.placeOf(key) : {}
    },

    helpers: duringSetup('helpers', (helpers, { ifTaken, ...options } = {}) => {
      const members = Object.getOwnPropertyDescriptors(helpers)
      for (const name of ifTaken === 'keep' ? Object.keys(members) : [])
        if (name in context.helpers || name in context.builtIns) delete members[name]
      if (!isPure('helpers', options)) return void Object.defineProperties(context.helpers, members)
      for (const [name, { value }] of Object.entries(members)) {
        if (typeof value !== 'function')
          throw fault(`The pure helper "${name}" is not a function.`, 'Add it without { pure: true }.')
        setup.functions.push(`${name} ${value}`)
      }
      Object.defineProperties(context.builtIns, members)
    }),
    markdown: duringSetup('markdown', (extension, options) => {
      checkOptions('site.markdown', options, ['pure'])
      context.markup.use(extension as MarkedExtension, options?.pure === true)
    }),
    math: duringSetup('math', (options) => addMath(site, context.markup, context.derived, options)),
    highlighter: duringSetup('highlighter', (name) => chooseHighlighter(name, context.markup)),
    fence: duringSetup('fence', (language, render, options) =>
      context.markup.useFence(language, render, isPure('fence', options), options?.inputs),
    ),
    engine: duringSetup('engine', (extension, engine) => {
      context.engines.register(extension, engine)
      setup.engines.push(spellOut([extension, engine]))
      content.refuseLateEngine()
    }),
    transform: duringSetup('transform', (glob, transform, options) => {
      // The outputs of the site as a whole count as the default language's, so a loop changes each once.
      const { calling } = languages
      const takes = calling && (({ language = languages.default }: Page) => language === calling)
      context.transforms.add(glob, transform, isPure('transform', options), takes)
      setup.functions.push(`${calling?.code} ${glob} ${options?.pure} ${transform}`)
    }),
    derive: duringSetup('derive', (options, make) => context.derived.add(options, make)),
    fact: duringSetup('fact', (options, find) => context.facts.add(options, find)),
    rewrite: duringSetup('rewrite', (glob, options, rewrite) => context.copies.addRewrite(glob, options, rewrite)),

    languages: duringSetup('languages', (given, options) => siteLanguages.declare(given, options)),
    get lang() {
      return languages.current.view
    },
    get alternates() {
      return links.page ? alternates.of(links.page) : []
    },
    t: (key, values) => siteLanguages.words.say(key, values),

    urlFor: (target) => links.urlFor(target),
    absoluteUrl: (target) => links.absoluteUrl(target),
    asset: (path) => links.urlFor(path) + context.assetSuffix(path),
    get currentUrl() {
      return links.page?.url
    },

    env: (name) => reads.read(`env ${name}`) as string | undefined,
    load: <Value>(path: string) => reads.load(path) as Value,
    file: (path) => siteFiles.at(SOURCE_FOLDER, path),
    files: (glob) => siteFiles.matching(SOURCE_FOLDER, glob),
    fileAt: (link) => fileAt(links, siteFiles, link),
    image: (source, options) => image(source, options),
  }
  const image = imageMaker(site)
  // Anything hung on the site would reach templates with no record of it.
  return Object.freeze(site)
}
