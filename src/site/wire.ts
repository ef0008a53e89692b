import type { EngineFile, Site } from '../api/index.ts'
import { atTime } from '../base/date.ts'
import { digest } from '../base/hash.ts'
import type { PlainObject } from '../base/values.ts'
import { EntryIndex } from '../content/entry-index.ts'
import { FieldsEntity } from '../content/fields.ts'
import { SiteFiles } from '../content/files.ts'
import { LanguageEntity, Languages } from '../content/languages.ts'
import type { PostEntity } from '../content/post.ts'
import { Translations } from '../content/translations.ts'
import type { ContentTree } from '../content/tree.ts'
import { moduleEngine } from '../engines/module-engine.ts'
import { asTemplate, Engines, MODULE_EXTENSIONS } from '../engines/registry.ts'
import { type Body, bodyOf, keyOfDialect, Markup } from '../markup/markup.ts'
import { MarkupCache } from '../markup/markup-cache.ts'
import { PostBodies } from '../render/bodies.ts'
import { Components } from '../render/components/components.ts'
import { PostComponents } from '../render/components/in-posts.ts'
import { conversionsBy } from '../render/conversions.ts'
import { Copies } from '../render/copies.ts'
import { DerivedFiles } from '../render/derived.ts'
import { DerivedCache } from '../render/derived-cache.ts'
import { Facts } from '../render/facts.ts'
import { Files } from '../render/files.ts'
import { builtInHelpers } from '../render/helpers.ts'
import { onDemandOutputs } from '../render/on-demand.ts'
import { Renderer } from '../render/renderer.ts'
import { TEMPLATES_FOLDER, Templates } from '../render/templates.ts'
import { Transforms } from '../render/transforms.ts'
import { Links } from '../routing/links.ts'
import { Router } from '../routing/router.ts'
import { RouteTable } from '../routing/table.ts'
import type { Subject } from '../tracking/subject.ts'
import { Tracker } from '../tracking/tracker.ts'
import { entityOf } from '../tracking/view.ts'
import { AssetDigests } from './asset-digests.ts'
import { SiteContent } from './content.ts'
import { errorExplainer } from './explain.ts'
import { createSite } from './facade.ts'
import { SiteLanguages } from './languages.ts'
import { Mount } from './mount.ts'
import { Now } from './now.ts'
import type { OpenSite } from './open.ts'
import { siteReferences } from './references.ts'
import { Setup } from './setup.ts'
import { SiteReads } from './site-reads.ts'
import { NO_CACHE, saveSourceCache } from './source-cache.ts'

type Inputs = Pick<OpenSite, 'options' | 'settings' | 'sources' | 'code' | 'warn'>
type Wired = Omit<OpenSite, keyof Inputs | 'warnings'> & { setUp(): Promise<void> }

/**
 * Makes the parts of one site, and hands each what it uses. Posts print bodies, bodies hold links and templates, and
 * those read posts, so a few parts get a function that reaches one made further down.
 */
export function wireSite({ options, settings, sources, code, warn }: Inputs): Wired {
  const { local = false, drafts = false, future = false, cache } = options
  const { timezone, origin } = settings
  const isEmpty = cache === NO_CACHE
  const now = atTime(options.now ?? Date.now(), timezone)
  const tracker = new Tracker()
  const tree = (language?: LanguageEntity): ContentTree => content.tree(language)
  const usesKey = (key: string): boolean => reads.read(`key ${key}`) === true
  const explain = errorExplainer(code, () => ({ site, helpers: helperNames() }))

  // What pages read.
  const config = new FieldsEntity(tracker, 'config', settings.fields, settings.file)
  const params = new FieldsEntity(tracker, 'params', options.params ?? {}, 'params')
  const files = new Files(tracker, sources)
  const engines = new Engines()
  for (const extension of MODULE_EXTENSIONS) engines.register(asTemplate(extension), moduleEngine(code))
  const table = new RouteTable(settings.base)
  const english = new LanguageEntity(tracker, { code: 'en', prefix: '', url: table.urlOf(''), config, isNamed: false })
  const languages: Languages = new Languages(english, () => links.page?.language)
  const translations = new Translations(languages, engines, sources)
  const links = new Links({ languages, translations, tracker, table, engines, sources, warn, tree, origin, local })
  const siteFiles = new SiteFiles({ tracker, sources, publish: (file) => links.publish(file) })
  const derivedCache = new DerivedCache(sources.root, { isEmpty, isWritable: options.keepsDerived ?? false })
  const codeDigest = code.compiled.digest
  const derived = new DerivedFiles({ tracker, sources, table, cache: derivedCache, codeDigest, explain })
  const facts = new Facts({ tracker, sources, codeDigest, explain }, cache.facts)
  const copies = new Copies(sources, facts)

  // Posts and their bodies.
  const markupCache = new MarkupCache(sources.root, { empty: isEmpty })
  const markup = new Markup({
    tracker,
    cache: markupCache,
    dialect: { smart: settings.smartPunctuation },
    setupKey: () => digest(JSON.stringify([codeDigest, settings.fields])),
    wordingOf: (code) => siteLanguages.wordingOf(code),
    onDialect: options.onDialect,
    warn,
  })
  const conversions = () => renderer.siteValue('conversions')
  const convert = (body: Body, item: () => unknown): string => components.html(body, item)
  const templates = new Templates(files, { engines, convert })
  const components: Components = new Components({
    ...{ sources, siteFiles, templates, engines, word: (key) => siteLanguages.words.say(key), explain, warn },
    convert: (body) =>
      body.format === 'markdown' && !markup.isPure ? conversions().ofText(body.source()) : markup.html(body),
    scopeFor: (item, file) => renderer.scopeFor(item, file),
  })
  const scopeFor = (post: PostEntity, file: EngineFile) => renderer.scopeFor(post.view, file)
  const bodies = new PostBodies({
    ...{ engines, convert, markup, files, links, scopeFor, conversions, explain },
    components: new PostComponents(components, markup, tracker),
  })
  const index = new EntryIndex(sources, cache.entries)
  const content = new SiteContent({
    ...{ tracker, sources, index, engines, languages, translations, bodies, files: siteFiles, usesKey, warn },
    ...{ include: { drafts, future }, now: now[0], timezone },
    isOnlyKey: (name): boolean => reads.read(`onlyKey ${name}`) === true,
  })
  const reads = new SiteReads(files, content, code.compiled.script, now)
  const shared = new Map(
    [params, files, siteFiles, derived, links, reads].map((it): [string, Subject] => [it.address, it]),
  )
  const find = (address: string): Subject | undefined =>
    shared.get(address) ?? content.find(address) ?? siteLanguages.find(address)

  // What routes.ts fills in, and the `site` that it does so through.
  const helpers: PlainObject = Object.create(null)
  const builtIns: PlainObject = Object.create(null)
  const helperNames = (): string[] => [...Object.keys(helpers), ...Object.keys(builtIns)]
  const hasHelpers = (): boolean => tracker.isSettingUp || Reflect.ownKeys(helpers).length > 0
  const pageData = Object.create(null)
  const transforms = new Transforms((page) => copies.isRewritten(page))
  const isTemplateFile = (name: string): boolean => sources.idOf(`${TEMPLATES_FOLDER}/${name}`) !== undefined
  const router = new Router({
    languages,
    table,
    engines,
    isTemplateFile,
    data: () => tree(languages.current).root.view,
    explain,
    warn,
  })
  const setup = new Setup({ sources, code, tracker, content, table, links, router, transforms, explain })
  const digests = new AssetDigests(files, links, (page) => renderer.renderNested(page))
  const digestOf = (path: string): string => digests.digestOf(path)
  const siteLanguages: SiteLanguages = new SiteLanguages({
    ...{ tracker, settings, sources, content, table, links, transforms, setup, languages, helpers, builtIns },
    site: () => site,
  })
  const siteIn = (language: LanguageEntity | undefined): Site => siteLanguages.sites.of(language)
  const site: Site = createSite({
    ...{ tracker, setup, content, reads, siteFiles, derived, links, table, router, transforms, markup, engines },
    ...{ facts, copies },
    ...{ helpers, builtIns, siteLanguages, params: params.view, warn },
    now({ locale }) {
      options.witness?.noteUnseen()
      return new Now(now, reads, locale)
    },
    // The preview swaps a stylesheet in place, which needs the page's link to it to stay the same.
    assetSuffix: (path) => (options.preview ? '' : `?v=${digestOf(path)}`),
    mount: (folder, choices): Mount => {
      const context = {
        site: siteIn(languages.current),
        sources,
        engines,
        code,
        content,
        table,
        links,
        templates,
        renderer,
        files,
        setup,
      }
      return new Mount({ ...context, helpers, pageData, warn }, folder, choices)
    },
  })
  const markdown = (text: string): string => convert(bodyOf(text, 'markdown'), () => entityOf(links.page?.item)?.view)
  Object.assign(
    builtIns,
    builtInHelpers({
      quotes: () => siteLanguages.wordingOf()?.quotes,
      noteIntl: () => tracker.note(reads, 'intl'),
      site,
      markdown,
      digestOf,
      timezone: () => String(config.read('timezone') ?? 'UTC'),
    }),
  )
  siteLanguages.addHelpers(builtIns)

  const renderer: Renderer = new Renderer({
    get site() {
      return siteIn(links.page?.language)
    },
    ...{ tracker, files, templates, engines, convert, code, links, bodies, transforms },
    ...{ helpers, hasHelpers, builtIns, pageData, usesKey, explain, warn, onLookup: options.onLookup },
    onScope: () => options.witness?.noteUnseen(),
    conversions: conversionsBy(markup),
    references: siteReferences((code) => siteIn(code ? languages.find(code) : undefined), find, bodies),
    noteProcess: (member) => tracker.note(reads, member),
  })

  const sourceCache = () => ({
    fingerprints: sources.fingerprints,
    entries: index.entries,
    facts: facts.known,
    code: code.compiled,
  })
  return {
    words: siteLanguages.words,
    ...{ now, content, languages, markup, table, links, renderer, find, helperNames, sourceCache },
    onDemand: onDemandOutputs(sources, table, links, derived, transforms, copies),
    finish: (build) => setup.finish(build),
    setUp: () => setup.run(site),
    close: () => markupCache.close(),

    circumstances() {
      const kinds = (['template', 'markup', 'asset'] as const).map((kind) => engines.extensions(kind))
      const wordings = languages.all.map(({ code }) => siteLanguages.wordingOf(code))
      // An engine's functions may hold values that routes.ts took from the config.
      const added = setup.engines.length ? [setup.engines, settings.fields] : []
      return {
        code: codeDigest,
        mode: JSON.stringify([local, drafts, future]),
        base: digest(settings.base),
        markup: digest(JSON.stringify([keyOfDialect(markup.dialect), markup.extensionsKey, kinds, added, wordings])),
        pure: digest([hasHelpers(), ...setup.functions].join('\n')),
      }
    },

    unconvertedBodies() {
      const unconverted = new Map<string, Body>()
      // Extensions are closures, which no other thread can run.
      for (const { source = '', language } of markup.hasExtensions ? [] : table.pages) {
        // A post that was indexed before was converted then, unless the cache is gone.
        if (markupCache.exists() && index.entries.get(source) === cache.entries.get(source)) continue
        const post = tree(language).posts.get(source)
        const body = post && bodies.plainBody(post)
        if (body?.format === 'markdown' && !markupCache.has(markup.keyOf(body) ?? '')) unconverted.set(source, body)
      }
      return unconverted
    },

    async saveCaches(isComplete) {
      saveSourceCache(sources.root, sourceCache(), cache)
      if (isComplete) derivedCache.prune()
      await markupCache.save(() => content.allPosts().flatMap((post) => bodies.hint(post) ?? []))
    },
  }
}
