import type { Engine, EngineFile, Site } from '../api/index.ts'
import { atTime, type StoredDate } from '../base/date.ts'
import { fault, type Place, type Problem } from '../base/errors.ts'
import { digest } from '../base/hash.ts'
import { extensionOf } from '../base/paths.ts'
import type { PlainObject } from '../base/values.ts'
import { EntryIndex } from '../content/entry-index.ts'
import { FieldsEntity } from '../content/fields.ts'
import type { PostEntity } from '../content/post.ts'
import { ContentTree, type TreeContext } from '../content/tree.ts'
import { moduleEngine } from '../engines/module-engine.ts'
import { asTemplate, Engines } from '../engines/registry.ts'
import type { CoreFormat } from '../markup/markdown.ts'
import { bodyOf, Markup } from '../markup/markup.ts'
import { MarkupCache } from '../markup/markup-cache.ts'
import { PostBodies } from '../render/bodies.ts'
import { conversionsBy } from '../render/conversions.ts'
import { Files } from '../render/files.ts'
import { builtInHelpers } from '../render/helpers.ts'
import { Renderer } from '../render/renderer.ts'
import type { PageData } from '../render/rendering.ts'
import { TEMPLATES_FOLDER, Templates } from '../render/templates.ts'
import { Links } from '../routing/links.ts'
import { Router } from '../routing/router.ts'
import { RouteTable } from '../routing/table.ts'
import type { SiteCode } from '../sources/code.ts'
import type { Settings } from '../sources/config.ts'
import { lineOfKey } from '../sources/front-matter.ts'
import type { Sources } from '../sources/sources.ts'
import type { Subject } from '../tracking/subject.ts'
import { Tracker } from '../tracking/tracker.ts'
import { AssetDigests } from './asset-digests.ts'
import { explainError } from './explain.ts'
import { createSite } from './facade.ts'
import type { Mount } from './mount.ts'
import { siteReferences } from './references.ts'
import { SiteReads } from './site-reads.ts'
import { NO_CACHE, type SourceCache } from './source-cache.ts'

export interface OpenOptions {
  /** The site's root, exactly. */
  root: string
  /** From an earlier opening. With `NO_CACHE`, no cache is read at all. */
  memory: SourceCache
  local?: boolean
  drafts?: boolean
  future?: boolean
  preview?: boolean
  /** What a queued job was pushed with. */
  params?: PlainObject
  /** In milliseconds since 1970. */
  now?: number
  /** Told of each bare name that a template looks up, and whether it had a value. */
  onLookup?(name: string, file: EngineFile, found: boolean): void
}

export interface Inputs {
  options: OpenOptions
  settings: Settings
  sources: Sources
  code: SiteCode
  warn(warning: Problem): void
}

/** The parts of one opened site, wired to one another. */
export class Workshop {
  readonly options: OpenOptions
  readonly settings: Settings
  readonly sources: Sources
  readonly code: SiteCode
  readonly warn: (warning: Problem) => void
  readonly now: StoredDate
  readonly tracker = new Tracker()
  readonly engines = new Engines()
  readonly helpers: PlainObject = Object.create(null)
  readonly pageData: Record<string, PageData> = Object.create(null)
  readonly mounts: Mount[] = []
  /** What routes.ts has asked for, other than routes. */
  readonly setup = {
    afterRoutes: [] as (() => void | Promise<void>)[],
    modules: new Map<string, unknown>(),
  }
  readonly index: EntryIndex
  readonly config: FieldsEntity
  readonly params: FieldsEntity
  readonly files: Files
  readonly templates: Templates
  readonly markup: Markup
  readonly table: RouteTable
  readonly links: Links
  readonly reads: SiteReads
  readonly router: Router
  readonly bodies: PostBodies
  readonly digests: AssetDigests
  readonly site: Site
  readonly builtIns: PlainObject
  readonly renderer: Renderer
  #tree: ContentTree | undefined

  constructor({ options, settings, sources, code, warn }: Inputs) {
    this.options = options
    this.settings = settings
    this.sources = sources
    this.code = code
    this.warn = warn
    this.now = atTime(options.now ?? Date.now(), settings.timezone)
    const { tracker, engines, helpers, tree, explain, placeOfKey } = this
    const convert = this.#convert

    this.index = new EntryIndex(sources, options.memory.entries)
    this.config = new FieldsEntity(tracker, 'config', settings.fields, settings.file)
    this.params = new FieldsEntity(tracker, 'params', options.params ?? {}, 'params')
    engines.register(asTemplate('ts'), moduleEngine(code))
    const cache = new MarkupCache(sources.root, { empty: options.memory === NO_CACHE })
    const setupKey = (): string => digest(JSON.stringify([code.compiled.digest, settings.fields]))
    this.markup = new Markup({ tracker, cache, smart: settings.smartPunctuation, setupKey, warn })
    this.files = new Files(tracker, sources)
    this.templates = new Templates(this.files, { engines, convert })
    this.table = new RouteTable(settings.base)
    const { markup, files, table, templates, pageData } = this

    this.links = new Links({ tracker, table, tree, origin: settings.origin, local: options.local ?? false })
    this.reads = new SiteReads({
      files,
      tree,
      now: this.now,
      pages: () => this.mounts.flatMap((mount) => mount.pages),
    })
    const isTemplateFile = (name: string): boolean => sources.idOf(`${TEMPLATES_FOLDER}/${name}`) !== undefined
    this.router = new Router({
      table,
      engines,
      isTemplateFile,
      data: () => tree().root.view,
      explain,
      placeOfKey,
      warn,
    })
    const { links } = this
    const scopeFor = (post: PostEntity, file: EngineFile) => this.renderer.scopeFor(post.view, file)
    const conversions = () => this.renderer.siteValue('conversions')
    this.bodies = new PostBodies({ engines, convert, markup, files, links, scopeFor, conversions, explain })
    this.digests = new AssetDigests(files, links, () => this.renderer)
    this.site = createSite(this)
    const { bodies, site } = this
    this.builtIns = builtInHelpers({
      site,
      markdown: (text) => convert(text, 'markdown'),
      digestOf: (path) => this.digests.digestOf(path),
      timezone: () => String(this.config.read('timezone') ?? 'UTC'),
    })

    this.renderer = new Renderer({
      ...{
        tracker,
        site,
        files,
        templates,
        engines,
        convert,
        code,
        links,
        bodies,
        helpers,
        pageData,
        explain,
        placeOfKey,
        warn,
      },
      conversions: conversionsBy(markup),
      references: siteReferences(() => site, this.find, bodies),
      builtIns: this.builtIns,
      noteLocale: () => void this.reads.read('locale'),
      onLookup: options.onLookup,
    })
  }

  /** The posts. They are read when first asked for, so that engines added before then can claim their files. */
  readonly tree = (): ContentTree => {
    this.#tree ??= new ContentTree(this.treeContext())
    return this.#tree
  }

  /** Every post and mounted page, published or held back. */
  allPosts(): PostEntity[] {
    const pages = this.mounts.flatMap((mount) => Array.from(mount.tree.read.values(), ({ post }) => post))
    return [...this.tree().posts.values(), ...this.tree().heldBack, ...pages]
  }

  /** The function that routes.ts, an extension or a controller exports. */
  defaultExport(file: string, parameters: string): (argument: unknown) => unknown {
    const exported = this.setup.modules.get(file)
    if (typeof exported === 'function') return exported as (argument: unknown) => unknown
    throw fault(
      'This module has no function as its default export.',
      `Write: export default function ${parameters} { … }`,
      { file, line: 1 },
    )
  }

  treeContext(): TreeContext {
    const { tracker, bodies, sources, index, engines, config, warn, options } = this
    const include = { drafts: options.drafts ?? false, future: options.future ?? false }
    return {
      tracker,
      bodies,
      sources,
      index,
      engines,
      config,
      warn,
      include,
      now: this.now[0],
      timezone: this.settings.timezone,
    }
  }

  addEngine(extension: string, engine: Engine): void {
    this.engines.register(extension, engine)
    const missed = [...(this.#tree?.attachments ?? [])].find((file) => this.engines.chainOf(file).extensions.length > 0)
    if (missed) {
      throw fault(
        `The engine for .${extensionOf(missed)} comes too late for ${missed}.`,
        'Call site.engine before anything reads site.data.',
      )
    }
  }

  /** The subject at an address from an earlier build, if it is still there. */
  readonly find = (address: string): Subject | undefined =>
    this.tree().find(address) ??
    this.mounts.map((mount) => mount.tree.find(address)).find(Boolean) ??
    [this.params, this.config, this.files, this.links, this.reads].find((it) => it.address === address)

  readonly explain = (error: unknown, origin?: Error): Problem[] => explainError(this, error, origin)

  readonly placeOfKey = (post: PostEntity, key: string): Place & { file: string } => ({
    file: post.file,
    line: lineOfKey(
      this.sources.text(post.file, () => {}),
      key,
    ),
  })

  readonly #convert = (source: string, format: CoreFormat): string =>
    format === 'markdown' && !this.markup.isPure
      ? this.renderer.siteValue('conversions').ofText(source)
      : this.markup.html(bodyOf(source, format))
}
